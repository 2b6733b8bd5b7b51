//! Playing a scenario's steps on a target.

mod expect;
mod state;

use std::collections::BTreeMap;

use cydiff_core::{Case, Failure, Judge, Target};
use cydiff_model::{Dialect, Error, ErrorPattern, Graph, Table};
use cydiff_syntax::schema::Catalogue;
use serde::{Deserialize, Serialize};

use crate::action::{Action, JUDGED};
use crate::record::Record;
use crate::{DiffLine, Scenario, Step};

/// Gives the statements that build a named graph, or why it cannot.
pub type GraphLoader = Box<dyn Fn(&str) -> Result<Vec<String>, String>>;

/// Why a scenario did not pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// A step failed.
    Failed(Box<Mismatch>),
    /// It can neither pass nor fail on this engine.
    Skipped(String),
    /// The engine is gone for good.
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
    /// What was expected, against what the engine gave.
    pub diff: Vec<DiffLine>,
    /// The statements and steps before the query.
    pub setup: Vec<String>,
    /// Each parameter as a Cypher expression.
    pub params: BTreeMap<String, String>,
    /// The last query or step, if there was one.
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
    let played = scenario.steps.iter().try_for_each(|step| session.perform(step, target));
    session.clean_up(target);
    played.and_then(|()| session.finish())
}

/// The state of one scenario between its steps.
pub struct Session {
    judge: Judge,
    graphs: GraphLoader,
    record: Record,
    /// The indexes and constraints that the target has accepted.
    catalogue: Catalogue,
    is_in_transaction: bool,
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
    subject: Subject,
    /// Whether a step has accepted its error.
    excused: bool,
}

/// The kind of step that gave a result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Query,
    ControlQuery,
    Schema,
    Begin,
    /// A commit or a rollback.
    End,
}

impl Session {
    /// A scenario that is judged by this dialect, with this [`Case::tuning`].
    pub fn new(dialect: Dialect, tuning: u64, graphs: GraphLoader) -> Self {
        let judge = Judge::new(dialect).patient();
        Self {
            judge,
            graphs,
            record: Record::new(tuning),
            catalogue: Catalogue::default(),
            is_in_transaction: false,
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
        if self.record.is_gathering {
            return Err(unjudged());
        }
        if self.asserted { Ok(()) } else { Err(Halt::failed("the scenario asserts nothing")) }
    }

    fn with_case(&self, mut halt: Halt) -> Halt {
        if let (Halt::Failed(mismatch), Some(Run { case, .. })) = (&mut halt, &self.last) {
            let steps = case.steps.iter().map(ToString::to_string);
            mismatch.setup = case.setup.iter().cloned().chain(steps).collect();
            mismatch.query = Some(case.query.clone());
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
        if (wipes && self.record.empty_graph()) || !self.started {
            self.reset(target)?;
        }
        let is_gathering = self.record.is_gathering;
        match action {
            Action::EmptyGraph => {}
            Action::NamedGraph(name) => {
                let statements = (self.graphs)(&name).map_err(Halt::failed)?;
                statements.into_iter().try_for_each(|statement| self.set_up(statement, target))?;
            }
            Action::Setup(statement) => self.set_up(statement, target)?,
            Action::Parameters(params) => self.record.given.params.extend(params),
            Action::Procedure(procedure) => {
                target.declare(&procedure).map_err(cannot_declare)?;
                self.record.given.procedures.push(procedure);
            }
            Action::History { blind } => self.record.start_history(blind),
            Action::Query(text) | Action::ControlQuery(text) if is_gathering => {
                self.record.step(text)
            }
            Action::Control(step) if is_gathering => self.record.given.steps.push(step),
            Action::Query(query) => self.query(query, target)?,
            Action::ControlQuery(query) => self.run(query, Subject::ControlQuery, target)?,
            Action::Control(step) => self.control(step, target)?,
            Action::JudgeHistory => self.judge_history(target)?,
            Action::Expect(_) if is_gathering => return Err(unjudged()),
            Action::Expect(expectation) => self.expect(&expectation, target)?,
        }
        Ok(())
    }

    fn reset(&mut self, target: &mut dyn Target) -> Result<(), Halt> {
        self.clean_up(target);
        target.reset().map_err(|failure| Halt::after("emptying the graph", "", &failure))?;
        target.tune(self.record.given.tuning);
        self.started = true;
        let mut procedures = self.record.given.procedures.iter();
        procedures.try_for_each(|known| target.declare(known)).map_err(cannot_declare)
    }

    fn set_up(&mut self, statement: String, target: &mut dyn Target) -> Result<(), Halt> {
        if !self.record.is_gathering {
            let result = self.send(&statement, target)?;
            result.map_err(|failure| Halt::after("the set-up", &statement, &failure))?;
        }
        self.record.set_up(statement);
        Ok(())
    }

    fn query(&mut self, query: String, target: &mut dyn Target) -> Result<(), Halt> {
        let (before, was_in_transaction) = (read_graph(target)?, self.is_in_transaction);
        self.run(query, Subject::Query, target)?;
        let after = read_graph(target)?;
        // A failure in a transaction undoes the statements before it too.
        let is_comparable = was_in_transaction == self.is_in_transaction;
        self.graphs_around = is_comparable.then(|| before.and_then(|before| Ok([before, after?])));
        Ok(())
    }

    fn run(
        &mut self,
        query: String,
        subject: Subject,
        target: &mut dyn Target,
    ) -> Result<(), Halt> {
        let case = self.record.case(&query);
        let (result, halt) = match self.send(&query, target)? {
            Ok(table) => (Ok(table), None),
            Err(Failure::Error(error)) => (Err(error), None),
            Err(failure) => {
                (Ok(Table::default()), Some(Halt::after("the query", &query, &failure)))
            }
        };
        self.record.set_up(query);
        if result.is_err() {
            self.record.retract();
        }
        self.last = Some(Run { case, result, subject, excused: false });
        halt.map_or(Ok(()), Err)
    }

    fn no_stray_error(&self) -> Result<(), Halt> {
        self.last.iter().filter(|run| !run.excused).try_for_each(|run| run.table().map(drop))
    }
}

impl Run {
    fn table(&self) -> Result<&Table, Halt> {
        let halt = |error: &Error| match self.subject {
            Subject::Schema | Subject::Begin => {
                Halt::Skipped(format!("the engine refuses `{}`", self.case.query))
            }
            Subject::End => Halt::after("ending the transaction", "", &error.clone().into()),
            _ => Halt::after("the query", &self.case.query, &error.clone().into()),
        };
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

fn unjudged() -> Halt {
    Halt::failed(format!("a history is not run until the step `{JUDGED}`"))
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
