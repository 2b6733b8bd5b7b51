//! Playing a scenario's steps on a target.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use cydiff_core::{Case, Divergence, Failure, Judge, Outcome, Target, Verdict};
use cydiff_model::{Dialect, Error, Graph, Table};
use serde::{Deserialize, Serialize};

use crate::action::{Action, Expectation};
use crate::compare::{ErrorPattern, Order, canonical};
use crate::effects::SideEffects;
use crate::{DiffLine, Scenario, Shown, Step, diff};

/// Gives the statements that build a named graph, or why it cannot.
pub type GraphLoader = Box<dyn Fn(&str) -> Result<Vec<String>, String>>;

/// Why a scenario did not pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Failed(Box<Mismatch>),
    /// It can neither pass nor fail on this engine.
    Skipped(String),
    Unreachable(String),
    /// Its runner was told to stop first. A session itself never gives this.
    Stopped,
}

/// What went wrong in a failed scenario.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mismatch {
    /// One line, which is the same each time that the engine goes wrong in the same way.
    pub summary: String,
    /// The engine's own words, which may not be.
    pub message: Option<String>,
    pub diff: Vec<DiffLine>,
    pub setup: Vec<String>,
    /// Each parameter as a Cypher expression.
    pub params: BTreeMap<String, String>,
    pub query: Option<String>,
}

impl Halt {
    /// A failure with nothing to show but its cause.
    pub fn failed(summary: impl Into<String>) -> Self {
        Self::with(summary, None, Vec::new())
    }

    fn with(summary: impl Into<String>, message: Option<String>, diff: Vec<DiffLine>) -> Self {
        let summary = summary.into();
        Self::Failed(Box::new(Mismatch { summary, message, diff, ..Mismatch::default() }))
    }

    /// `what` failed, where it should not have.
    fn after(what: &str, text: &str, failure: &Failure) -> Self {
        let (summary, message) = match failure {
            Failure::Unreachable(cause) => return Self::Unreachable(cause.clone()),
            Failure::Error(error) => {
                let kind = ErrorPattern::of(error).kind.unwrap_or_else(|| "an error".into());
                (format!("{what} raised {kind}"), error.annotate(text))
            }
            Failure::Breakdown(cause) => (format!("{what} broke the engine"), cause.clone()),
            _ => (format!("{what} could not be run"), failure.to_string()),
        };
        Self::with(summary, Some(message), Vec::new())
    }
}

/// Plays a whole scenario that needs no named graph. Its tags other than `@tuning` are not heeded.
pub fn play(scenario: &Scenario, dialect: &Dialect, target: &mut dyn Target) -> Result<(), Halt> {
    let no_graphs = Box::new(|name: &str| Err(format!("there is no graph named {name}")));
    let mut session = Session::new(dialect.clone(), scenario.tuning(), no_graphs);
    scenario.steps.iter().try_for_each(|step| session.perform(step, target))?;
    session.finish()
}

/// The state of one scenario between its steps.
pub struct Session {
    judge: Judge,
    graphs: GraphLoader,
    /// All that has been given so far. Its set-up rebuilds the target's graph.
    given: Case,
    /// Whether the target has been reset for this scenario.
    started: bool,
    /// The last query, which `Then` steps are about.
    last: Option<Run>,
    /// The graphs before and after the last query that was not a control query.
    graphs_around: Option<Result<[Graph; 2], Failure>>,
    asserted: bool,
}

struct Run {
    case: Case,
    result: Result<Table, Error>,
    is_control: bool,
    /// Whether a step has accepted its error.
    excused: bool,
}

impl Session {
    pub fn new(dialect: Dialect, tuning: u64, graphs: GraphLoader) -> Self {
        let mut given = Case::default();
        given.tuning = tuning;
        let judge = Judge::new(dialect).patient();
        Self {
            judge,
            graphs,
            given,
            started: false,
            last: None,
            graphs_around: None,
            asserted: false,
        }
    }

    /// Plays one step. The first resets the target.
    pub fn perform(&mut self, step: &Step, target: &mut dyn Target) -> Result<(), Halt> {
        let action = Action::read(step).map_err(Halt::failed)?;
        self.act(action, target).map_err(|halt| self.with_case(halt))
    }

    /// Ends a scenario whose steps have all passed.
    pub fn finish(&self) -> Result<(), Halt> {
        self.no_stray_error().map_err(|halt| self.with_case(halt))?;
        if self.asserted { Ok(()) } else { Err(Halt::failed("the scenario asserts nothing")) }
    }

    fn with_case(&self, mut halt: Halt) -> Halt {
        if let (Halt::Failed(mismatch), Some(Run { case, .. })) = (&mut halt, &self.last) {
            (mismatch.setup, mismatch.query) = (case.setup.clone(), Some(case.query.clone()));
            let params =
                case.params.iter().map(|(name, value)| (name.to_string(), value.to_string()));
            mismatch.params = params.collect();
        }
        halt
    }

    fn act(&mut self, action: Action, target: &mut dyn Target) -> Result<(), Halt> {
        if !matches!(action, Action::Expect(_)) {
            self.no_stray_error()?;
            self.last = None;
        }
        let wipes = matches!(action, Action::EmptyGraph | Action::NamedGraph(_));
        if !self.started || wipes && !self.given.setup.is_empty() {
            self.reset(target)?;
        }
        match action {
            Action::EmptyGraph => Ok(()),
            Action::NamedGraph(name) => {
                let statements = (self.graphs)(&name).map_err(Halt::failed)?;
                statements.into_iter().try_for_each(|statement| self.set_up(statement, target))
            }
            Action::Setup(statement) => self.set_up(statement, target),
            Action::Parameters(params) => {
                self.given.params.extend(params);
                Ok(())
            }
            Action::Procedure(procedure) => {
                target.declare(&procedure).map_err(cannot_declare)?;
                self.given.procedures.push(procedure);
                Ok(())
            }
            Action::Query(query) => self.query(query, target),
            Action::ControlQuery(query) => self.run(query, true, target),
            Action::Expect(expectation) => self.expect(&expectation, target),
        }
    }

    fn reset(&mut self, target: &mut dyn Target) -> Result<(), Halt> {
        target.reset().map_err(|failure| Halt::after("emptying the graph", "", &failure))?;
        target.tune(self.given.tuning);
        self.given.setup.clear();
        self.started = true;
        self.given
            .procedures
            .iter()
            .try_for_each(|known| target.declare(known))
            .map_err(cannot_declare)
    }

    fn set_up(&mut self, statement: String, target: &mut dyn Target) -> Result<(), Halt> {
        let result = target.query(&statement, &self.given.params);
        result.map_err(|failure| Halt::after("the set-up", &statement, &failure))?;
        self.given.setup.push(statement);
        Ok(())
    }

    fn query(&mut self, query: String, target: &mut dyn Target) -> Result<(), Halt> {
        let before = read_graph(target)?;
        self.run(query, false, target)?;
        let after = read_graph(target)?;
        self.graphs_around = Some(before.and_then(|before| Ok([before, after?])));
        Ok(())
    }

    fn run(
        &mut self,
        query: String,
        is_control: bool,
        target: &mut dyn Target,
    ) -> Result<(), Halt> {
        let mut case = self.given.clone();
        case.query.clone_from(&query);
        let (result, halt) = match target.query(&query, &case.params) {
            Ok(table) => (Ok(table), None),
            Err(Failure::Error(error)) => (Err(error), None),
            Err(failure) => {
                (Ok(Table::default()), Some(Halt::after("the query", &query, &failure)))
            }
        };
        if result.is_ok() {
            self.given.setup.push(query);
        }
        self.last = Some(Run { case, result, is_control, excused: false });
        halt.map_or(Ok(()), Err)
    }

    fn no_stray_error(&self) -> Result<(), Halt> {
        self.last.iter().filter(|run| !run.excused).try_for_each(|run| run.table().map(drop))
    }

    fn expect(&mut self, expectation: &Expectation, target: &mut dyn Target) -> Result<(), Halt> {
        let run = self.last.as_ref().ok_or_else(|| Halt::failed("no query has been executed"))?;
        match expectation {
            Expectation::Rows(expected, order) => {
                self.expect_rows(expected, run.table()?, *order)?
            }
            Expectation::NoRows => {
                let table = run.table()?;
                let empty = Table { columns: table.columns.clone(), ..Table::default() };
                self.expect_rows(&empty, table, Order { of_rows: false, of_lists: true })?;
            }
            Expectation::SideEffects(expected) => return self.expect_effects(*expected),
            Expectation::Error(expected) => self.expect_error(expected, run)?,
            Expectation::Allowed => self.expect_allowed(run, target)?,
        }
        self.last.iter_mut().for_each(|run| run.excused = true);
        self.asserted = true;
        Ok(())
    }

    fn expect_rows(&self, expected: &Table, observed: &Table, order: Order) -> Result<(), Halt> {
        let form = |table, order| canonical(table, order, self.judge.dialect.comparison);
        let (wanted, found) = (form(expected, order), form(observed, order));
        let as_bag = Order { of_rows: false, ..order };
        let summary = match found.rows.len().cmp(&wanted.rows.len()) {
            _ if wanted == found => return Ok(()),
            _ if wanted.columns != found.columns => "wrong columns",
            Ordering::Greater => "extra rows",
            Ordering::Less => "missing rows",
            _ if form(expected, as_bag) == form(observed, as_bag) => "wrong order",
            _ => "wrong values",
        };
        Err(Halt::with(summary, None, diff(&wanted, &found, true)))
    }

    fn expect_effects(&mut self, expected: SideEffects) -> Result<(), Halt> {
        let around = self.graphs_around.as_ref();
        let around =
            around.ok_or_else(|| Halt::failed("only a control query has been executed"))?;
        let graphs = around.as_ref().map_err(cannot_read)?;
        same_effects("wrong side effects", expected, graphs)?;
        self.asserted = true;
        Ok(())
    }

    fn expect_error(&self, expected: &ErrorPattern, run: &Run) -> Result<(), Halt> {
        let fail = |summary, message, observed| {
            Err(Halt::with(summary, message, diff(&Shown::error(expected), &observed, false)))
        };
        match (&run.result, &self.graphs_around) {
            (Ok(table), _) => fail("missing error", None, Shown::table(table)),
            (Err(error), _) if !expected.admits(error, self.judge.dialect.comparison.errors) => {
                let message = error.annotate(&run.case.query);
                fail("wrong error", Some(message), Shown::error(ErrorPattern::of(error)))
            }
            (_, Some(Ok(graphs))) if !run.is_control => {
                same_effects("the failed query changed the graph", SideEffects::default(), graphs)
            }
            _ => Ok(()),
        }
    }

    fn expect_allowed(&self, run: &Run, target: &mut dyn Target) -> Result<(), Halt> {
        let graph = read_graph(target)?.map_err(|failure| cannot_read(&failure))?;
        let observed = Outcome { result: run.result.clone(), graph };
        let divergence = match self.judge.verdict(&run.case, &observed) {
            Verdict::Agree => return Ok(()),
            Verdict::Inconclusive(doubt) => {
                return Err(Halt::Skipped(format!("inconclusive: {doubt}")));
            }
            Verdict::Diverge(divergence) => divergence,
        };
        // The engine's own words stay out of the diff, which must not vary from run to run.
        let show = |outcome: &Outcome| {
            let shown = match &outcome.result {
                Ok(table) => Shown::table(table),
                Err(error) => Shown::error(ErrorPattern::of(error)),
            };
            match divergence {
                Divergence::WrongGraph | Divergence::WrongSetup => shown.with_graph(&outcome.graph),
                _ => shown,
            }
        };
        let lines = self.judge.outcomes(&run.case, 1).ok().and_then(|allowed| {
            Some(diff(&show(allowed.outcomes.first()?), &show(&observed), allowed.ordered))
        });
        let message = run.result.as_ref().err().map(|error| error.annotate(&run.case.query));
        Err(Halt::with(divergence.to_string(), message, lines.unwrap_or_default()))
    }
}

impl Run {
    fn table(&self) -> Result<&Table, Halt> {
        let halt =
            |error: &Error| Halt::after("the query", &self.case.query, &error.clone().into());
        self.result.as_ref().map_err(halt)
    }
}

/// An engine whose graph cannot be read fails only the steps that need it.
fn read_graph(target: &mut dyn Target) -> Result<Result<Graph, Failure>, Halt> {
    match target.graph() {
        Err(failure @ (Failure::Unreachable(_) | Failure::Breakdown(_))) => {
            Err(cannot_read(&failure))
        }
        graph => Ok(graph),
    }
}

fn cannot_read(failure: &Failure) -> Halt {
    Halt::after("reading the graph", "", failure)
}

fn cannot_declare(failure: Failure) -> Halt {
    match failure {
        Failure::Unsupported(_) => Halt::Skipped("the engine cannot be given a procedure".into()),
        _ => Halt::after("declaring the procedure", "", &failure),
    }
}

fn same_effects(summary: &str, expected: SideEffects, graphs: &[Graph; 2]) -> Result<(), Halt> {
    let observed = SideEffects::between(&graphs[0], &graphs[1]);
    if observed == expected {
        return Ok(());
    }
    let show = |effects: SideEffects| {
        let columns = vec!["side effect".into(), "count".into()];
        Shown { columns, rows: effects.rows(), ..Shown::default() }
    };
    Err(Halt::with(summary, None, diff(&show(expected), &show(observed), true)))
}
