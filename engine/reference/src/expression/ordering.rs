//! Orderability and equivalence: `ORDER BY`, `DISTINCT` and grouping. They never give null.

use std::cmp::Ordering;

use cydiff_model::{Types, Value};

use super::comparison::as_list;
use crate::Result;
use crate::evaluator::Evaluator;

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
        self.budget.acts(1)?;
        let (left, right) = (self.open.comparable(left)?, self.open.comparable(right)?);
        let families = [self.family(&left)?, self.family(&right)?];
        let [left_rank, right_rank] =
            families.map(|it| GLOBAL_SORT_ORDER.iter().position(|of| *of == it));
        match families[0] {
            _ if left_rank != right_rank => Ok(left_rank.cmp(&right_rank)),
            Types::NUMBER => self.order_numbers(&left, &right),
            Types::LIST => self.order_lists(&left, &right),
            _ if left == right && families[0] != Types::MAP => Ok(Ordering::Equal),
            _ => self.order_within_type(&self.open.settle(&left)?, &self.open.settle(&right)?),
        }
    }

    fn order_within_type(&self, left: &Value, right: &Value) -> Result<Ordering> {
        match (left, right) {
            (Value::Boolean(left), Value::Boolean(right)) => Ok(left.cmp(right)),
            (Value::String(left), Value::String(right)) => Ok(left.chars().cmp(right.chars())),
            (Value::Duration(left), Value::Duration(right)) => Ok(left.sort_order(right)),
            (Value::Path(left), Value::Path(right)) => self.order(&as_list(left), &as_list(right)),
            (Value::Temporal(left), Value::Temporal(right)) => {
                Ok(left.chronological(right).unwrap_or(Ordering::Equal))
            }
            _ => self.open.rank(left, right, &|one, other| self.equivalent(one, other)),
        }
    }

    /// NaN is the largest number.
    fn order_numbers(&self, left: &Value, right: &Value) -> Result<Ordering> {
        Ok(self.compare_numbers(left, right)?.unwrap_or_else(|| is_nan(left).cmp(&is_nan(right))))
    }

    fn order_lists(&self, left: &Value, right: &Value) -> Result<Ordering> {
        let (left_size, right_size) = (self.open.len(left)?, self.open.len(right)?);
        for index in 0..left_size.min(right_size) {
            let order = self.order(&self.open.at(left, index)?, &self.open.at(right, index)?)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(left_size.cmp(&right_size))
    }

    /// Equality, except that null is equivalent to null, and NaN to NaN.
    pub fn equivalent(&self, left: &Value, right: &Value) -> Result<bool> {
        self.budget.acts(1)?;
        let (left, right) = (self.open.comparable(left)?, self.open.comparable(right)?);
        match (&left, &right, self.family(&left)? & self.family(&right)?) {
            (Value::Map(left), Value::Map(right), _) => Ok(left.keys().eq(right.keys())
                && self.all_equivalent(left.values(), right.values())?),
            (.., Types::NUMBER) => Ok(!self.open.surely_differ(&left, &right)
                && self.order_numbers(&left, &right)?.is_eq()),
            (.., Types::LIST) => self.equivalent_lists(&left, &right),
            (.., common) => Ok(!common.is_empty() && self.is_same(&left, &right)?),
        }
    }

    fn equivalent_lists(&self, left: &Value, right: &Value) -> Result<bool> {
        if self.open.len(left)? != self.open.len(right)? {
            return Ok(false);
        }
        if left == right {
            return Ok(true);
        }
        for index in 0..self.open.len(left)? {
            if !self.equivalent(&self.open.at(left, index)?, &self.open.at(right, index)?)? {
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

    /// Sorts each tie that starts within the first `wanted` items into finer ones.
    pub fn refine<'t, T>(
        &self,
        ties: Vec<Vec<&'t T>>,
        mut wanted: usize,
        order: Order<T>,
    ) -> Result<Vec<Vec<&'t T>>> {
        let mut finer = Vec::new();
        for tie in ties {
            let size = tie.len();
            finer.extend(if wanted > 0 { self.sort(tie, order)? } else { vec![tie] });
            wanted = wanted.saturating_sub(size);
        }
        Ok(finer)
    }

    /// Sorts items into ties, by inserting each among the ties so far.
    pub fn sort<'t, T>(&self, items: Vec<&'t T>, order: Order<T>) -> Result<Vec<Vec<&'t T>>> {
        let mut ties: Vec<Vec<&T>> = Vec::new();
        'items: for item in items {
            let (mut low, mut high) = (0, ties.len());
            while low < high {
                let middle = (low + high) / 2;
                match order(item, ties[middle][0])? {
                    Ordering::Less => high = middle,
                    Ordering::Greater => low = middle + 1,
                    Ordering::Equal => {
                        ties[middle].push(item);
                        continue 'items;
                    }
                }
            }
            ties.insert(low, vec![item]);
        }
        Ok(ties)
    }
}

fn is_nan(value: &Value) -> bool {
    matches!(value, Value::Float(float) if float.is_nan())
}
