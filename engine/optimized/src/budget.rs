//! What ends a run early: an error, a spent budget, a limit, or having seen enough.

use std::cell::Cell;
use std::sync::Arc;

use cydiff_model::{Error, Stop, Value, limits};

pub type Result<T = ()> = std::result::Result<T, Halt>;

#[derive(Debug)]
pub enum Halt {
    Stop(Box<Stop>),
    /// The consumer wants no more rows. Whoever set that consumer up catches this.
    Enough,
}

impl Halt {
    pub fn impossible(what: &'static str) -> Self {
        Stop::Impossible(what).into()
    }

    /// Whether it is an error of the language, which a row that is dropped later need not raise.
    pub fn is_error(&self) -> bool {
        matches!(self, Self::Stop(stop) if matches!(**stop, Stop::Error(_)))
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(Box::new(stop))
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Stop::Error(error).into()
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stop(stop) => *stop,
            Halt::Enough => Self::Impossible("an early stop was not caught"),
        }
    }
}

/// Turns an early stop into success.
pub fn until_enough(result: Result) -> Result {
    match result {
        Err(Halt::Enough) => Ok(()),
        other => other,
    }
}

/// The steps that are left, if they are counted.
#[derive(Debug)]
pub struct Budget(Option<Cell<u64>>);

impl Budget {
    pub fn new(steps: Option<u64>) -> Self {
        Self(steps.map(Cell::new))
    }

    pub fn left(&self) -> Option<u64> {
        self.0.as_ref().map(Cell::get)
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result {
        if let Some(left) = &self.0 {
            let Some(rest) = left.get().checked_sub(steps as u64) else {
                return Err(Stop::BudgetSpent.into());
            };
            left.set(rest);
        }
        Ok(())
    }

    /// Pays for a list before it is made, as if a table held its items.
    pub fn spend_on_list(&self, items: usize) -> Result {
        self.spend(items)?;
        self.spend(items.saturating_sub(Holdings::FREE).saturating_mul(Holdings::STEPS_A_PART))
    }

    /// Pays for a value by its size, which bounds the cost of comparing, hashing or copying it.
    #[inline]
    pub fn spend_on(&self, value: &Value) -> Result {
        if self.0.is_some() { self.spend(size(value)) } else { Ok(()) }
    }
}

fn size(value: &Value) -> usize {
    1 + match value {
        Value::List(items) => items.iter().map(size).sum(),
        Value::Map(entries) => entries.values().map(size).sum(),
        Value::String(text) => text.len() / 16,
        Value::Path(path) => path.nodes.len(),
        Value::Graphlet(graphlet) => graphlet.nodes.len() + graphlet.relationships.len(),
        _ => 0,
    }
}

/// The memory of a table, in values. Rows and values that each keep to their own limit can still
/// exhaust it together.
#[derive(Clone, Debug, Default)]
pub struct Holdings(usize);

impl Holdings {
    const MOST: usize = 5 * limits::VALUE_PARTS;
    /// Past so many, each part costs steps. So a budget bounds memory to a few bytes a step.
    const FREE: usize = 1 << 15;
    const STEPS_A_PART: usize = 16;

    #[inline]
    pub fn add(&mut self, value: &Value, budget: &Budget) -> Result {
        self.grow(share(value), budget)
    }

    #[inline]
    pub fn grow(&mut self, parts: usize, budget: &Budget) -> Result {
        self.0 = self.0.saturating_add(parts);
        if self.0 > Self::MOST {
            return Err(limits::exceeded("values in a table", Self::MOST).into());
        }
        budget.spend(Self::STEPS_A_PART * parts.min(self.0.saturating_sub(Self::FREE)))
    }
}

/// One holder's share of a value's memory.
fn share(value: &Value) -> usize {
    1 + match value {
        Value::List(items) => match Arc::strong_count(items) {
            ..=2 => items.iter().map(share).sum(),
            holders => items.len() / holders,
        },
        Value::Map(entries) if Arc::strong_count(entries) <= 2 => entries.values().map(share).sum(),
        Value::String(text) => text.len() / 24 / Arc::strong_count(text),
        Value::Path(path) => (4 + path.nodes.len()) / Arc::strong_count(path),
        _ => 0,
    }
}
