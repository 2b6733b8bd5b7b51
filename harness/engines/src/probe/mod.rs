//! Learning an engine's dialect from a few hundred small queries.
//!
//! A feature counts as lacking only if the engine refuses it, and a ruling is adopted only if it
//! predicts every answer that bears on it. Any other wrong answer is left for a campaign to find.

mod features;
mod functions;
mod report;
mod rulings;

use cydiff_core::{Case, Failure, Reference, Target};
use cydiff_model::{Dialect, Map, Table};

pub use report::{Gap, GapKind, Probe};

/// It keeps to the generator's schema, so that an engine which needs one can hold it.
const GRAPH: &str = "CREATE (a:A {k: 1, s: 'x'})-[:T {k: 1}]->(b:B {k: 2}), (a)-[:U {k: 2}]->(b), \
    (b)-[:T {k: 3}]->(:C {k: 3})";

/// An engine that breaks down this often is not worth more waiting.
const MOST_BREAKDOWNS: usize = 3;

/// Narrows `base` to what the engine accepts and follows. Fails only with `Unreachable`.
pub fn probe(target: &mut dyn Target, base: &Dialect) -> Result<Probe, Failure> {
    let found = Probe { engine: target.name().into(), dialect: base.clone(), gaps: Vec::new() };
    let mut prober = Prober { target, found, has_graph: false };
    let steps = [features::probe, functions::probe, rulings::probe];
    match steps.into_iter().try_for_each(|step| step(&mut prober)) {
        Ok(()) => {}
        Err(Halt::Unreachable(failure)) => return Err(failure),
        Err(Halt::GivenUp(why)) => prober.record(GapKind::Unprobed, "the rest", why),
    }
    Ok(prober.found)
}

enum Halt {
    Unreachable(Failure),
    GivenUp(String),
}

enum Answer {
    Table(Table),
    /// The query and the engine's words.
    Refusal(String),
    /// It is recorded, and says nothing of the dialect.
    Breakdown,
}

struct Prober<'a> {
    target: &'a mut dyn Target,
    found: Probe,
    /// Whether the engine holds `GRAPH`, unchanged.
    has_graph: bool,
}

/// The query on `GRAPH`. `$p` is 1.
fn case(query: &str) -> Case {
    let mut case = Case::new(vec![GRAPH.into()], query);
    if query.contains("$p") {
        case.params.insert("p".into(), 1.into());
    }
    case
}

fn build(target: &mut dyn Target) -> Result<(), Failure> {
    target.reset()?;
    target.query(GRAPH, &Map::new()).map(drop)
}

/// What the reference answers.
fn expected(query: &str) -> Result<Table, Failure> {
    let mut reference = Reference::new(Dialect::default());
    build(&mut reference)?;
    reference.query(query, &case(query).params)
}

fn first_line(failure: &Failure) -> String {
    let text = match failure {
        Failure::Error(error) => error.message.clone(),
        other => other.to_string(),
    };
    text.lines().next().unwrap_or_default().chars().take(160).collect()
}

impl Prober<'_> {
    fn ask(&mut self, query: &str) -> Result<Answer, Halt> {
        if !self.has_graph {
            build(self.target).map_err(|failure| match failure {
                Failure::Unreachable(_) => Halt::Unreachable(failure),
                _ => Halt::GivenUp(format!("it cannot build a graph: {}", first_line(&failure))),
            })?;
        }
        self.has_graph = !["CREATE", "MERGE", "SET", "REMOVE", "DELETE"]
            .iter()
            .any(|update| query.contains(update));
        match self.target.query(query, &case(query).params) {
            Ok(table) => Ok(Answer::Table(table)),
            Err(failure @ Failure::Unreachable(_)) => Err(Halt::Unreachable(failure)),
            Err(failure @ Failure::Breakdown(_)) => {
                self.record_breakdown(query, &failure).map(|()| Answer::Breakdown)
            }
            Err(failure) => Ok(Answer::Refusal(format!("{query} → {}", first_line(&failure)))),
        }
    }

    fn record(&mut self, kind: GapKind, name: impl ToString, evidence: String) {
        self.found.gaps.push(Gap { kind, name: name.to_string(), evidence, witness: None });
    }

    fn record_breakdown(&mut self, query: &str, failure: &Failure) -> Result<(), Halt> {
        self.has_graph = false;
        let (kind, witness) = (GapKind::Breakdown, Some(case(query)));
        self.found.gaps.push(Gap {
            kind,
            name: query.into(),
            evidence: first_line(failure),
            witness,
        });
        if self.found.gaps.iter().filter(|gap| gap.kind == kind).count() >= MOST_BREAKDOWNS {
            return Err(Halt::GivenUp(format!("it broke down {MOST_BREAKDOWNS} times")));
        }
        Ok(())
    }
}
