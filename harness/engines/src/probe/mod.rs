//! Learning an engine's dialect from a few hundred small queries.
//!
//! A feature counts as lacking only if the engine refuses it, and a ruling is adopted only if it
//! predicts every answer that bears on it. Any other error or wrong answer switches nothing off,
//! and its query is a witness for a campaign to report.

mod features;
mod functions;
mod histories;
mod queries;
mod report;
mod rulings;

use cydiff_core::{Case, Failure, Judge, Outcome, Reference, Target, Verdict};
use cydiff_model::{Dialect, ErrorKind, Feature, Graph, Map, Table};
use strum::IntoEnumIterator;

use crate::is_refusal;
pub use report::{Gap, GapKind, Probe};

/// It keeps to the generator's schema, so that an engine which needs one can hold it.
const GRAPH: &str = "CREATE (a:A {k: 1, s: 'x'})-[:T {k: 1}]->(b:B {k: 2}), (a)-[:U {k: 2}]->(b), \
    (b)-[:T {k: 3}]->(:C {k: 3})";

/// An engine that breaks down this often is not worth more waiting.
const MOST_BREAKDOWNS: usize = 3;

/// Narrows `base` to what the engine accepts and follows. Fails only with `Unreachable`.
pub fn probe(target: &mut dyn Target, base: &Dialect) -> Result<Probe, Failure> {
    probe_while(target, base, &mut |_| true)
}

/// As [`probe()`]. After each query, `goes_on` is told how many have been sent. Once it says no,
/// the result is what has been learned, with a gap of the kind [`GapKind::Unprobed`].
pub fn probe_while(
    target: &mut dyn Target,
    base: &Dialect,
    goes_on: &mut dyn FnMut(usize) -> bool,
) -> Result<Probe, Failure> {
    let found = Probe { engine: target.name().into(), dialect: base.clone(), gaps: Vec::new() };
    let mut prober =
        Prober { target, found, goes_on, asked: 0, graph: Held::Unknown, answers: Vec::new() };
    // What a campaign can least do without comes first.
    let steps = [
        rulings::float_digits,
        features::probe_values,
        features::probe,
        rulings::probe,
        histories::probe,
        functions::probe,
    ];
    match steps.into_iter().try_for_each(|step| step(&mut prober)) {
        Ok(()) => {}
        Err(Halt::Unreachable(failure)) => return Err(failure),
        Err(Halt::GivenUp(why)) => prober.record(GapKind::Unprobed, "the rest", why),
    }
    prober.judge_answers();
    prober.found.gaps.sort_by_key(|gap| gap.kind.rank());
    Ok(prober.found)
}

enum Halt {
    Unreachable(Failure),
    GivenUp(String),
}

enum Response {
    Table(Table),
    /// The query and the engine's words.
    Refusal(String),
    /// As `Refusal`, for any other error of the query.
    Error(String),
    /// It says nothing of the dialect. A breakdown or an internal error is recorded.
    Nothing,
}

/// What the engine holds.
enum Held {
    Unknown,
    /// `GRAPH`, as it was read back, if it could be.
    Built(Option<Graph>),
}

struct Prober<'a> {
    target: &'a mut dyn Target,
    found: Probe,
    goes_on: &'a mut dyn FnMut(usize) -> bool,
    asked: usize,
    graph: Held,
    /// The queries that gave a table. They are judged once the dialect is known.
    answers: Vec<(String, Outcome)>,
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

fn is_update(query: &str) -> bool {
    ["CREATE", "INSERT", "MERGE", "SET", "REMOVE", "DELETE"].iter().any(|it| query.contains(it))
}

impl Prober<'_> {
    /// Comes before an answer is used, as a query that was given up says nothing.
    fn count_query(&mut self) -> Result<(), Halt> {
        self.asked += 1;
        if (self.goes_on)(self.asked) {
            return Ok(());
        }
        Err(Halt::GivenUp(format!("it was stopped at query {}", self.asked)))
    }

    fn build(&mut self) -> Result<(), Halt> {
        let built = build(self.target);
        self.count_query()?;
        built.map_err(|failure| match failure {
            Failure::Unreachable(_) => Halt::Unreachable(failure),
            _ => Halt::GivenUp(format!("it cannot build a graph: {}", first_line(&failure))),
        })
    }

    fn ask(&mut self, query: &str) -> Result<Response, Halt> {
        if matches!(self.graph, Held::Unknown) {
            self.build()?;
            let graph = self.target.graph().ok();
            if graph.is_none() {
                // Reading it may have broken the engine. A campaign will say so.
                self.build()?;
            }
            self.graph = Held::Built(graph);
        }
        let result = self.target.query(query, &case(query).params);
        self.count_query()?;
        let graph = match &self.graph {
            Held::Built(Some(_)) if is_update(query) && result.is_ok() => self.target.graph().ok(),
            Held::Built(graph) => graph.clone(),
            Held::Unknown => None,
        };
        if is_update(query) {
            self.graph = Held::Unknown;
        }
        let failure = match result {
            Ok(table) => {
                let outcome = graph.map(|graph| Outcome { result: Ok(table.clone()), graph });
                self.answers.extend(outcome.map(|outcome| (query.into(), outcome)));
                return Ok(Response::Table(table));
            }
            Err(failure) => failure,
        };
        let evidence = format!("{query} → {}", first_line(&failure));
        match failure {
            Failure::Unreachable(_) => return Err(Halt::Unreachable(failure)),
            Failure::Breakdown(_) => self.record_breakdown(query, &failure)?,
            _ if is_refusal(&failure) => return Ok(Response::Refusal(evidence)),
            Failure::Error(error) if error.clone().unmasked().kind != ErrorKind::InternalError => {
                return Ok(Response::Error(evidence));
            }
            Failure::Error(_) => self.record_fault(GapKind::Fault, subject(query), evidence, query),
            _ => {}
        }
        Ok(Response::Nothing)
    }

    /// Finds the features that are accepted and then ignored, or done wrongly.
    fn judge_answers(&mut self) {
        let judge = Judge::new(self.found.dialect.clone());
        for (query, outcome) in std::mem::take(&mut self.answers) {
            if let Verdict::Diverge(how) = judge.verdict(&case(&query), &outcome) {
                self.record_fault(
                    GapKind::Fault,
                    subject(&query),
                    format!("{query} → {how}"),
                    &query,
                );
            }
        }
    }

    fn record(&mut self, kind: GapKind, name: impl ToString, evidence: String) {
        self.found.gaps.push(Gap { kind, name: name.to_string(), evidence, witness: None });
    }

    /// As `record`, for a gap that a campaign is to report.
    fn record_fault(&mut self, kind: GapKind, name: impl ToString, evidence: String, query: &str) {
        let (name, witness) = (name.to_string(), Some(case(query)));
        self.found.gaps.push(Gap { kind, name, evidence, witness });
    }

    fn record_breakdown(&mut self, query: &str, failure: &Failure) -> Result<(), Halt> {
        self.graph = Held::Unknown;
        let kind = GapKind::Breakdown;
        self.record_fault(kind, query, first_line(failure), query);
        if self.found.gaps.iter().filter(|gap| gap.kind == kind).count() >= MOST_BREAKDOWNS {
            return Err(Halt::GivenUp(format!("it broke down {MOST_BREAKDOWNS} times")));
        }
        Ok(())
    }
}

/// The feature or the function that a query of the probe is about.
fn subject(query: &str) -> String {
    let feature = Feature::iter().find(|feature| queries::queries(*feature).contains(&query));
    let function = || functions::called_by(query).map(String::from);
    feature.map(|it| it.to_string()).or_else(function).unwrap_or_else(|| query.into())
}
