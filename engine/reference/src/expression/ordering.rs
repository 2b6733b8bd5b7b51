//! Orderability and equivalence: `ORDER BY`, `DISTINCT` and grouping. They never give null.

use std::cmp::Ordering;

use cydiff_model::{Types, Value};

use crate::Result;
use crate::open::{Choice, Evaluator};

const GLOBAL_SORT_ORDER: [Types; 16] = [
    Types::MAP,
    Types::NODE,
    Types::RELATIONSHIP,
    Types::LIST,
    Types::PATH,
    Types::GRAPHLET,
    Types::DATE_TIME,
    Types::LOCAL_DATE_TIME,
    Types::DATE,
    Types::TIME,
    Types::LOCAL_TIME,
    Types::DURATION,
    Types::STRING,
    Types::BOOLEAN,
    Types::NUMBER,
    Types::NULL,
];

type Order<'o, T> = &'o dyn Fn(&T, &T) -> Result<Ordering>;

impl Evaluator<'_> {
    /// The total order of all values: by type, and within a type as `<` has it.
    pub fn order(&self, left: &Value, right: &Value) -> Result<Ordering> {
        let (family, other) = (self.family(left)?, self.family(right)?);
        let place = |family| GLOBAL_SORT_ORDER.iter().position(|it| *it == family);
        match family {
            _ if family != other => Ok(place(family).cmp(&place(other))),
            Types::NUMBER => self.order_numbers(left, right),
            Types::LIST => self.order_lists(left, right),
            _ if self.equivalent(left, right)? => Ok(Ordering::Equal),
            Types::PATH => self.order_lists(&self.as_list(left)?, &self.as_list(right)?),
            _ => self.order_unequal(&self.look(left)?, &self.look(right)?),
        }
    }

    /// Maps, nodes, relationships and graphlets are in an order of the engine's own.
    fn order_unequal(&self, left: &Value, right: &Value) -> Result<Ordering> {
        Ok(match (left, right) {
            (Value::Boolean(left), Value::Boolean(right)) => left.cmp(right),
            (Value::String(left), Value::String(right)) => left.chars().cmp(right.chars()),
            (Value::Duration(left), Value::Duration(right)) => left.sort_order(right),
            (Value::Temporal(left), Value::Temporal(right)) => {
                left.chronological(right).unwrap_or(Ordering::Equal)
            }
            _ if self.any(Choice::Precedes(left, right))? == true.into() => Ordering::Less,
            _ => Ordering::Greater,
        })
    }

    /// NaN is the largest number.
    fn order_numbers(&self, left: &Value, right: &Value) -> Result<Ordering> {
        Ok(if self.stands(left, Ordering::Less, right)? {
            Ordering::Less
        } else if self.stands(left, Ordering::Greater, right)? {
            Ordering::Greater
        } else {
            self.is_nan(left)?.cmp(&self.is_nan(right)?)
        })
    }

    pub(super) fn is_nan(&self, number: &Value) -> Result<bool> {
        Ok(!self.stands(number, Ordering::Equal, number)?)
    }

    /// Dictionary order.
    fn order_lists(&self, left: &Value, right: &Value) -> Result<Ordering> {
        let (left, right) = (self.list(left)?, self.list(right)?);
        for index in 0..left.len().min(right.len()) {
            let order = self.order(&left.at(index)?, &right.at(index)?)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(left.len().cmp(&right.len()))
    }

    /// Equality, except that null is equivalent to null, and NaN to NaN.
    pub fn equivalent(&self, left: &Value, right: &Value) -> Result<bool> {
        match self.shared_family(left, right)? {
            None => Ok(false),
            Some(Types::MAP) => {
                let (left, right) = (self.entries(left)?, self.entries(right)?);
                Ok(left.keys().eq(right.keys())
                    && self.all_equivalent(left.values(), right.values())?)
            }
            Some(Types::LIST) => Ok(left == right || self.equivalent_lists(left, right)?),
            Some(family) => Ok(self.stands(left, Ordering::Equal, right)?
                || (family == Types::NUMBER && self.is_nan(left)? && self.is_nan(right)?)),
        }
    }

    fn equivalent_lists(&self, left: &Value, right: &Value) -> Result<bool> {
        let (left, right) = (self.list(left)?, self.list(right)?);
        if left.len() != right.len() {
            return Ok(false);
        }
        for index in 0..left.len() {
            if !self.equivalent(&left.at(index)?, &right.at(index)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn all_equivalent<'v>(
        &self,
        left: impl IntoIterator<Item = &'v Value>,
        right: impl IntoIterator<Item = &'v Value>,
    ) -> Result<bool> {
        for (left, right) in left.into_iter().zip(right) {
            if !self.equivalent(left, right)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A merge sort that keeps equal items together. `sort_by` will not do, since the order may fail.
pub fn sort_into_ties<T>(mut items: Vec<T>, order: Order<T>) -> Result<Vec<Vec<T>>> {
    if items.len() < 2 {
        return Ok(items.into_iter().map(|item| vec![item]).collect());
    }
    let second_half = items.split_off(items.len() / 2);
    let firsts = sort_into_ties(items, order)?;
    let mut seconds = sort_into_ties(second_half, order)?.into_iter().peekable();
    let mut ties = Vec::new();
    for mut tie in firsts {
        while let Some(other) = seconds.peek() {
            match order(&other[0], &tie[0])? {
                Ordering::Less => ties.extend(seconds.next()),
                Ordering::Equal => tie.extend(seconds.next().into_iter().flatten()),
                Ordering::Greater => break,
            }
        }
        ties.push(tie);
    }
    ties.extend(seconds);
    Ok(ties)
}
