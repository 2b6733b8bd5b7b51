//! One run of a query: its settings, and what comes of it.

use std::borrow::Cow;
use std::cell::RefCell;
use std::mem::take;

use cydiff_model::temporal::Clock;
use cydiff_model::{Error, Graph, Stop, Value};
use cydiff_syntax::{Checked, Context};

use super::{Choices, Evaluator, Open, OpenState, Record, Tie};
use crate::budget::Budget;
use crate::store::{Index, Journal, Store};

/// How a run treats what the language leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Makes no choice: rows stay in the order in which they arise.
    Natural,
    /// Chooses only what a later rule looks at. The answer keeps the rest open, and so stands for
    /// many outcomes.
    Symbolic,
    /// As `Symbolic`, and then chooses the rest, apart from the order of an unordered result.
    Concrete,
    /// Chooses a whole order for every table and list, with no reasoning. It defines what the
    /// other modes must allow.
    Plain,
}

/// How to run a query.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// What becomes of open choices.
    pub mode: Mode,
    /// The budget. A step is about one record built.
    pub steps: u64,
    /// What the query takes for the present.
    pub clock: Clock,
    /// Also collect the errors of expressions that this run has no need to evaluate.
    pub speculate: bool,
}

impl Settings {
    /// Without speculation.
    pub fn new(mode: Mode, steps: u64, clock: Clock) -> Self {
        Self { mode, steps, clock, speculate: false }
    }
}

/// The rows that a query returns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Answer {
    /// Together they hold every row.
    pub ties: Vec<Tie<Vec<Value>>>,
    /// Whether the ties must come in this order.
    pub ordered: bool,
}

/// What comes of one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// An error here is one that the result depends on.
    pub result: Result<Answer, Stop>,
    /// The graph afterwards, if the query changed it.
    pub changed: Option<Graph>,
    /// What the query deleted.
    pub deleted: Graph,
    /// Every error that an engine may raise, one of each sort.
    pub errors: Vec<Error>,
    /// What each `Value::Open` in the answer and the graph stands for.
    pub open: Vec<Open>,
    /// Sequences of open numbers that the run took to be ascending.
    pub ascending: Vec<Vec<usize>>,
    /// Whether the run used one of endlessly many values, so that choices do not cover all that
    /// the query may do.
    pub unbounded: bool,
    /// What it spent of its budget.
    pub steps: u64,
}

/// output(G, Q) = ⟦Q⟧(T_unit)
pub fn evaluate(
    query: &Checked,
    context: &Context,
    graph: &Graph,
    settings: Settings,
    choices: &mut dyn Choices,
) -> Run {
    let (run, ..) = run(query, context, Cow::Borrowed(graph), Index::default(), settings, choices);
    Run { changed: run.changed.filter(|_| run.result.is_ok()), ..run }
}

/// A graph that queries change in place, so that each costs time only for what it touches.
#[derive(Clone, Debug, Default)]
pub struct Database {
    graph: Graph,
    index: Index,
    /// What the last query replaced.
    journal: Journal,
}

impl Database {
    /// The graph as it now is.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// As [`evaluate`], but the changes are made here, and not handed back. A query that fails
    /// makes none. In [`Mode::Symbolic`] the graph may come to hold open values.
    pub fn evaluate(
        &mut self,
        query: &Checked,
        context: &Context,
        settings: Settings,
        choices: &mut dyn Choices,
    ) -> Run {
        let Self { graph, index, .. } = take(self);
        let (mut run, index, journal) =
            run(query, context, Cow::Owned(graph), index, settings, choices);
        *self = Self { graph: run.changed.take().unwrap_or_default(), index, journal };
        if run.result.is_err() {
            self.undo();
        }
        run
    }

    /// Takes back the changes of the last query.
    pub fn undo(&mut self) {
        if self.journal.len() > 0 {
            take(&mut self.journal).undo(&mut self.graph);
            self.index = Index::default();
        }
    }
}

impl From<Graph> for Database {
    fn from(graph: Graph) -> Self {
        Self { graph, ..Self::default() }
    }
}

impl From<Database> for Graph {
    fn from(database: Database) -> Self {
        database.graph
    }
}

/// The run holds the graph if it was given it or has changed it, even after an error.
fn run(
    query: &Checked,
    context: &Context,
    graph: Cow<Graph>,
    index: Index,
    settings: Settings,
    choices: &mut dyn Choices,
) -> (Run, Index, Journal) {
    let budget = Budget::of(settings.steps);
    let evaluator = Evaluator {
        statement: &query.statement,
        context,
        rulings: context.dialect.rulings,
        clock: settings.clock,
        fixed_points: RefCell::default(),
        store: RefCell::new(Store::new(graph, index, &budget)),
        open: OpenState::new(settings.mode, settings.clock, choices, &budget),
        domains: settings.speculate.then(RefCell::default),
    };
    let table = evaluator.query(&query.statement.query, &Record::default());
    let result = table.and_then(|table| evaluator.answer(table));
    let (open, remains) = (evaluator.open, evaluator.store.into_inner().finish());
    let run = Run {
        result,
        changed: remains.graph,
        deleted: remains.deleted,
        errors: open.errors(),
        open: open.open_values(),
        ascending: open.ascending(),
        unbounded: open.unbounded.get(),
        steps: budget.spent(),
    };
    (run, remains.index, remains.journal)
}
