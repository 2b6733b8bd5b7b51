//! One run of a query: its settings, and what comes of it.

use std::cell::RefCell;

use cydiff_model::temporal::Clock;
use cydiff_model::{Error, Graph, Stop, Value};
use cydiff_syntax::{Checked, Context};

use crate::budget::Budget;
use crate::evaluator::Evaluator;
use crate::open::{Choices, Latitude, Open};
use crate::store::Store;
use crate::table::{Record, Tie};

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

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    pub mode: Mode,
    pub steps: u64,
    pub clock: Clock,
    /// Also collect the errors of expressions that this run has no need to evaluate.
    pub speculate: bool,
}

impl Settings {
    pub fn new(mode: Mode, steps: u64, clock: Clock) -> Self {
        Self { mode, steps, clock, speculate: false }
    }
}

/// The rows that a query returns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Answer {
    pub ties: Vec<Tie<Vec<Value>>>,
    /// Whether the ties must come in this order.
    pub ordered: bool,
}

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
    let budget = Budget::of(settings.steps);
    let evaluator = Evaluator {
        statement: &query.statement,
        context,
        rulings: context.dialect.rulings,
        clock: settings.clock,
        budget: &budget,
        open: Latitude::new(settings.mode, settings.clock, choices, &budget),
        store: RefCell::new(Store::new(graph)),
        fixed_points: RefCell::default(),
        domains: settings.speculate.then(RefCell::default),
    };
    let table = evaluator.query(&query.statement.query, &Record::default());
    let result = table.and_then(|table| evaluator.answer(table));
    let store = evaluator.store.into_inner();
    let changed = (result.is_ok() && store.version > 0).then(|| store.graph.into_owned());
    Run {
        result,
        changed,
        deleted: store.deleted,
        errors: evaluator.open.errors(),
        open: evaluator.open.open_values(),
        ascending: evaluator.open.ascending(),
        unbounded: evaluator.open.is_unbounded(),
        steps: budget.spent(),
    }
}
