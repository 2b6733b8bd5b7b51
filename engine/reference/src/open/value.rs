//! Looking at a value that may be open, no further than a rule needs.

use cydiff_model::{Map, Types, Value, limits};
use itertools::Itertools;

use super::identity::natural_id;
use super::rank::Alike;
use super::{Mode, OpenState, Pending};
use crate::Result;

impl OpenState<'_> {
    /// Raises the error that a value stands for, if it does. An open value is never null.
    pub fn shape(&self, value: &Value) -> Result<Value> {
        match self.pending(value) {
            Some(Pending::Failed(error)) => Err(error.into()),
            Some(Pending::Chosen(chosen)) => self.shape(&chosen),
            _ => Ok(value.clone()),
        }
    }

    /// Enough of a value to compare it: any of several equivalent ones will do.
    pub fn comparable(&self, value: &Value) -> Result<Value> {
        match self.pending(value) {
            None => Ok(value.clone()),
            Some(Pending::OneOf { options, equivalent: true, .. }) => self.comparable(&options[0]),
            Some(Pending::OneOf { .. }) => self.comparable(&self.choose(value)?),
            Some(Pending::Chosen(chosen)) => self.comparable(&chosen),
            Some(_) => self.shape(value),
        }
    }

    /// A value's type; both integer and float where it may be 1 or 1.0.
    pub fn type_of(&self, value: &Value) -> Result<Types> {
        match self.pending(value) {
            None => Ok(value.type_of()),
            Some(Pending::Failed(error)) => Err(error.into()),
            Some(Pending::List { .. }) => Ok(Types::LIST),
            Some(Pending::Float(_)) => Ok(Types::FLOAT),
            Some(Pending::Id(_)) => Ok(Types::INTEGER),
            Some(Pending::OneOf { options, .. }) => {
                Ok(options.iter().map(Value::type_of).collect())
            }
            Some(Pending::Now(it) | Pending::Chosen(it) | Pending::Unique { natural: it, .. }) => {
                self.type_of(&it)
            }
        }
    }

    /// Makes the choice, if the value is one of several.
    pub(super) fn choose(&self, value: &Value) -> Result<Value> {
        match (value, self.pending(value)) {
            (Value::Open(handle), Some(Pending::OneOf { mut options, clause, .. })) => {
                let chosen = options.swap_remove(self.pick_for(clause, options.len()));
                self.pending.borrow_mut()[*handle] = Pending::Chosen(chosen.clone());
                self.choose(&chosen)
            }
            (_, Some(Pending::Chosen(chosen))) => self.choose(&chosen),
            _ => self.shape(value),
        }
    }

    /// A value that is not itself open, though its parts may be.
    pub fn force(&self, value: &Value) -> Result<Value> {
        if !matches!(value, Value::Open(_)) {
            return Ok(value.clone());
        }
        let value = self.choose(value)?;
        let natural = match self.pending(&value) {
            Some(Pending::List { .. }) => return Ok(self.items(&value)?.into()),
            Some(Pending::Float(interval)) => interval.natural.into(),
            Some(Pending::Id(entity)) => natural_id(&entity),
            Some(Pending::Now(natural) | Pending::Unique { natural, .. }) => natural,
            _ => return Ok(value),
        };
        self.unbounded.set(true);
        Ok(natural)
    }

    /// A value with nothing open in it.
    pub fn settle(&self, value: &Value) -> Result<Value> {
        if !holds_open(value) {
            return Ok(value.clone());
        }
        self.budget.step()?;
        match self.force(value)? {
            Value::List(items) => items.iter().map(|item| self.settle(item)).collect(),
            Value::Map(map) => {
                let entries = map.iter().map(|(key, value)| Ok((key.clone(), self.settle(value)?)));
                Ok(entries.collect::<Result<Map>>()?.into())
            }
            other => Ok(other),
        }
    }

    /// Any of these values, or null if there are none.
    pub fn one_of(&self, options: Vec<Value>, alike: Alike) -> Result<Value> {
        let options = options.into_iter().unique().collect_vec();
        let mut equivalent = !options.iter().any(holds_open);
        for other in options.iter().skip(1) {
            equivalent = equivalent && alike(&options[0], other)?;
        }
        Ok(self.choice(options.iter(), equivalent))
    }

    /// Any of these values, which a comparison can tell apart.
    pub fn one_of_distinct(&self, options: Vec<Value>) -> Value {
        self.choice(options.iter(), false)
    }

    /// Any of these equivalent values, or null if there are none.
    pub fn representative<'v>(&self, options: impl IntoIterator<Item = &'v Value>) -> Value {
        self.choice(options.into_iter(), true)
    }

    fn choice<'v>(&self, options: impl Iterator<Item = &'v Value>, equivalent: bool) -> Value {
        let mut options: Vec<_> = options.dedup().cloned().collect();
        if options.len() > 1 {
            options = options.into_iter().unique().collect();
        }
        // The rules take it that a stand-in is never null, and is of one type or is a number.
        let is_alike = |option: &Value| {
            let types = option.type_of() | options[0].type_of();
            types == option.type_of() || types == Types::NUMBER
        };
        let may_wait =
            |option: &Value| !holds_open(option) && !option.is_null() && is_alike(option);
        if options.len() > 1 && self.is_lazy() && options.iter().all(may_wait) {
            return self.stand_in(Pending::OneOf {
                options,
                equivalent,
                clause: self.clause.get(),
            });
        }
        options.get(self.pick(options.len())).cloned().unwrap_or_default()
    }

    /// Refuses a new list or map that is too large or too deep.
    pub fn bounded(&self, value: Value) -> Result<Value> {
        if !matches!(value, Value::List(_) | Value::Map(_) | Value::Open(_)) {
            return Ok(value);
        }
        self.weigh(&value, limits::VALUE_DEPTH)?;
        Ok(limits::check_value(value)?)
    }

    /// Charges the budget for a new value's size, so that sharing cannot hide it.
    pub fn weigh(&self, value: &Value, depth: usize) -> Result<()> {
        let inside = |item| match depth.checked_sub(1) {
            Some(depth) => self.weigh(item, depth),
            None => {
                Err(limits::exceeded("levels of lists and maps in a value", limits::VALUE_DEPTH)
                    .into())
            }
        };
        self.budget.acts(1)?;
        match (value, self.pending(value)) {
            (Value::String(text), _) => self.budget.acts(text.len() / 16),
            (Value::List(items), _) => items.iter().try_for_each(inside),
            (Value::Map(map), _) => map.values().try_for_each(inside),
            (_, Some(Pending::List { items, .. })) => {
                items.iter().flatten().try_for_each(|it| self.weigh(it, depth.saturating_sub(1)))
            }
            _ => Ok(()),
        }
    }

    /// Visits each open value inside a value.
    pub(super) fn each_open(
        &self,
        value: &Value,
        visit: &mut dyn FnMut(usize, &Pending),
    ) -> Result<()> {
        self.budget.acts(1)?;
        match (value, self.pending(value)) {
            (Value::List(items), _) => items.iter().try_for_each(|it| self.each_open(it, visit)),
            (Value::Map(map), _) => map.values().try_for_each(|it| self.each_open(it, visit)),
            (Value::Open(handle), Some(pending)) => {
                visit(*handle, &pending);
                match &pending {
                    Pending::List { items, .. } => {
                        items.iter().flatten().try_for_each(|it| self.each_open(it, visit))
                    }
                    Pending::Chosen(chosen) => self.each_open(chosen, visit),
                    _ => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    /// Whether choices are put off.
    pub(super) fn is_lazy(&self) -> bool {
        matches!(self.mode, Mode::Symbolic | Mode::Concrete)
    }
}

pub fn holds_open(value: &Value) -> bool {
    match value {
        Value::Open(_) => true,
        Value::List(items) => items.iter().any(holds_open),
        Value::Map(map) => map.values().any(holds_open),
        _ => false,
    }
}
