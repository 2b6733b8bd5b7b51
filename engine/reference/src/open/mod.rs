//! All that the language leaves open.
//!
//! The rules say *that* something is open, in the words of [`vocabulary`], and the compiler lets
//! them reach nothing else here. This folder decides what becomes of it. It puts a choice off for as
//! long as it can, by standing a `Value::Open` in for the value. What a later rule does look at is
//! chosen through [`Choices`], and what none looks at is left for the judge.

mod answer;
mod apply;
mod assignments;
mod dispute;
mod evaluator;
mod failure;
mod footprint;
mod identity;
mod list;
mod number;
mod partition;
mod rank;
mod record;
mod rounding;
mod row;
mod rows;
mod run;
mod schedule;
mod shuffle;
mod speculation;
mod table;
mod truth;
mod turn;
mod update;
mod value;
mod vocabulary;

use std::cell::{Cell, RefCell};

use cydiff_model::temporal::Clock;
use cydiff_model::{Error, Function, Span, Types, Value};
pub use dispute::Point;
pub use evaluator::Evaluator;
use failure::Failure;
use hashbrown::HashMap;
pub use list::List;
pub use partition::Class;
pub use record::Record;
use row::Row;
pub use row::Size;
pub use run::{Answer, Database, Mode, Run, Settings, evaluate};
pub use table::{Table, Tie};
pub use truth::Truth;
use turn::Clauses;
pub use vocabulary::{Choice, Operation};

use crate::budget::Budget;

/// The one way in which a run makes an open choice.
pub trait Choices {
    /// One of `0..among`, for the clause at the span. 0 is the natural choice.
    fn pick(&mut self, among: usize, clause: Span) -> usize;

    /// How many to keep of each kind of row, `keep` in all. The default reaches each answer by
    /// exactly one sequence of picks.
    fn select(&mut self, counts: &[usize], mut keep: usize, clause: Span) -> Vec<usize> {
        let mut later: usize = counts.iter().sum();
        let kept = counts.iter().map(|&count| {
            later -= count;
            let (least, most) = (keep.saturating_sub(later), count.min(keep));
            let kept =
                if least == most { most } else { most - self.pick(most - least + 1, clause) };
            keep -= kept;
            kept
        });
        kept.collect()
    }
}

/// Always the natural choice.
pub struct Natural;

impl Choices for Natural {
    fn pick(&mut self, _: usize, _: Span) -> usize {
        0
    }
}

/// What a `Value::Open` stands for. It stands for the same value wherever it occurs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Open {
    /// The items of each tie in any order, one tie after another.
    List(Vec<Vec<Value>>),
    /// Any of these.
    OneOf(Vec<Value>),
    /// Any float from `low` to `high`.
    Float {
        /// What our evaluator gives.
        natural: f64,
        /// The least.
        low: f64,
        /// The greatest.
        high: f64,
    },
    /// Any integer, as long as no other node, or no other relationship, has it.
    Id(Value),
    /// Any value of this one's type.
    Now(Value),
    /// It does not occur in the answer.
    Unused,
    /// Any value of the natural one's type, as long as no other of the same sort is that value.
    Unique {
        /// What our evaluator gives.
        natural: Value,
        /// What it identifies: nodes, relationships, or just strings.
        sort: Types,
    },
}

/// What a `Value::Open` stands for during a run.
#[derive(Clone)]
enum Pending {
    Failed(Error),
    /// The items are in the order of the shuffle's origin; `None` where one was filtered out.
    List {
        shuffle: usize,
        items: std::rc::Rc<[Option<Value>]>,
    },
    OneOf {
        options: Vec<Value>,
        equivalent: bool,
        clause: Span,
    },
    Float(number::Interval),
    Id(Value),
    Now(Value),
    Unique {
        natural: Value,
        sort: Types,
    },
    Chosen(Value),
}

/// The open things of one run. No rule can get hold of it.
pub struct OpenState<'a> {
    mode: Mode,
    choices: RefCell<&'a mut dyn Choices>,
    budget: &'a Budget,
    clause: Cell<Span>,
    /// The clause that last cut a table short. Which rows it kept may be chosen much later.
    cutting_clause: Cell<Span>,
    pending: RefCell<Vec<Pending>>,
    shuffles: RefCell<Vec<shuffle::Shuffle>>,
    rankings: RefCell<rank::Rankings>,
    /// Open values that come out the same each time they are asked for in one version of the graph.
    remembered: RefCell<HashMap<(Function, Value, usize), Value>>,
    failures: RefCell<Vec<Failure>>,
    required: Cell<Option<Failure>>,
    unbounded: Cell<bool>,
    sides: RefCell<HashMap<Point, usize>>,
    random_state: Cell<u64>,
}

impl<'a> OpenState<'a> {
    fn new(mode: Mode, clock: Clock, choices: &'a mut dyn Choices, budget: &'a Budget) -> Self {
        Self {
            mode,
            choices: RefCell::new(choices),
            budget,
            clause: Cell::default(),
            cutting_clause: Cell::default(),
            pending: RefCell::default(),
            shuffles: RefCell::default(),
            rankings: RefCell::default(),
            remembered: RefCell::default(),
            failures: RefCell::default(),
            required: Cell::default(),
            unbounded: Cell::default(),
            sides: RefCell::default(),
            random_state: Cell::new(clock.since_epoch.as_nanos() as u64),
        }
    }

    /// Runs a clause, so that its choices can be traced to it.
    fn within<T>(&self, clause: Span, run: impl FnOnce() -> T) -> T {
        let outer = self.clause.replace(clause);
        let result = run();
        // What is chosen after the last clause is put down to it.
        if outer.end > clause.end {
            self.clause.set(outer);
        }
        result
    }

    /// Notes that the run has used one of endlessly many values, if it has.
    fn note_unbounded(&self, has: bool) {
        self.unbounded.set(self.unbounded.get() || has);
    }

    fn pick(&self, among: usize) -> usize {
        self.pick_for(self.clause.get(), among)
    }

    fn pick_for(&self, clause: Span, among: usize) -> usize {
        if among > 1 { self.choices.borrow_mut().pick(among, clause) } else { 0 }
    }

    fn stand_in(&self, pending: Pending) -> Value {
        let mut all = self.pending.borrow_mut();
        all.push(pending);
        Value::Open(all.len() - 1)
    }

    fn pending(&self, value: &Value) -> Option<Pending> {
        match value {
            Value::Open(handle) => Some(self.pending.borrow()[*handle].clone()),
            _ => None,
        }
    }

    fn remember(&self, key: (Function, Value, usize), make: impl FnOnce() -> Value) -> Value {
        let known = self.remembered.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = make();
            self.remembered.borrow_mut().insert(key, value.clone());
            value
        })
    }

    fn open_values(&self) -> Vec<Open> {
        self.pending.borrow().iter().map(|it| self.publish(it)).collect()
    }

    fn errors(&self) -> Vec<Error> {
        self.failures.borrow().iter().map(|it| self.error(*it)).collect()
    }

    fn publish(&self, pending: &Pending) -> Open {
        match pending {
            Pending::List { shuffle, items } => {
                Open::List(self.shuffles.borrow()[*shuffle].ties(items))
            }
            Pending::OneOf { options, .. } => Open::OneOf(options.clone()),
            Pending::Chosen(value) => Open::OneOf(vec![value.clone()]),
            &Pending::Float(number::Interval { natural, low, high, .. }) => {
                Open::Float { natural, low, high }
            }
            Pending::Id(entity) => Open::Id(entity.clone()),
            Pending::Now(value) => Open::Now(value.clone()),
            Pending::Unique { natural, sort } => {
                Open::Unique { natural: natural.clone(), sort: *sort }
            }
            Pending::Failed(_) => Open::Unused,
        }
    }
}
