//! The aggregating functions: each maps a bag of non-null values to one value.

use std::cmp::Ordering;

use cydiff_model::temporal::Duration;
use cydiff_model::{Aggregator, Error, Function, Types, Value};

use super::aggregation::Call;
use crate::Result;
use crate::expression::as_float;
use crate::open::{Choice, Evaluator, Operation, Point, Table};
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// g(V), where V is the first column of the call.
    pub(super) fn aggregator(&self, call: &Call, rows: Table, shares: &[Value]) -> Result<Value> {
        let values = rows.column(&call.columns[0]);
        match call.aggregator {
            Aggregator::Count => Ok(rows.size()),
            Aggregator::Collect => self.any(Choice::Column(rows, &call.columns[0])),
            Aggregator::Min => self.extreme(values, Ordering::Less),
            Aggregator::Max => self.extreme(values, Ordering::Greater),
            Aggregator::Sum => self.sum(&values),
            Aggregator::Avg => self.average(&values),
            Aggregator::StDev => self.deviation(&values, 1),
            Aggregator::StDevP => self.deviation(&values, 0),
            Aggregator::PercentileCont => self.continuous_percentile(&values, shares),
            Aggregator::PercentileDisc => self.discrete_percentile(&values, shares),
            Aggregator::GraphletUnion => self.fold_graphlets(Function::GraphletUnion, &values),
            Aggregator::GraphletIntersection => {
                self.fold_graphlets(Function::GraphletIntersection, &values)
            }
        }
    }

    /// Any of the first, or of the last, values under orderability.
    fn extreme(&self, values: Vec<Value>, toward: Ordering) -> Result<Value> {
        let mut best = Vec::new();
        for value in values {
            match best.first().map(|best| self.order(&value, best)).transpose()? {
                Some(Ordering::Equal) => best.push(value),
                Some(order) if order != toward => {}
                _ => best = vec![value],
            }
        }
        self.any(Choice::OneOf(best))
    }

    /// Σ V
    fn sum(&self, values: &[Value]) -> Result<Value> {
        if self.are_durations(values)? {
            return Ok(self.sum_of_durations(values)?.into());
        }
        self.apply(Operation::Sum, values, |numbers| {
            let total = Value::from(sum_of_floats(numbers)?);
            let integers: Vec<_> = numbers.iter().filter_map(as_integer).collect();
            // In some order, a partial sum overflows.
            self.may(sum_of_integers(integers.iter().filter(|it| **it > 0)))?;
            self.may(sum_of_integers(integers.iter().filter(|it| **it < 0)))?;
            match sum_of_integers(&integers) {
                _ if integers.len() < numbers.len() => Ok(total),
                Err(overflow) => self.disputed(Point::SumOverflow, [Err(overflow), Ok(total)]),
                exact => exact,
            }
        })
    }

    /// Σ V / |V|
    fn average(&self, values: &[Value]) -> Result<Value> {
        let count = values.len() as f64;
        if values.is_empty() {
            return Ok(Value::Null);
        }
        if self.are_durations(values)? {
            return Ok(self.sum_of_durations(values)?.divided_by(count)?.into());
        }
        self.apply(Operation::Mean, values, |numbers| Ok((sum_of_floats(numbers)? / count).into()))
    }

    fn are_durations(&self, values: &[Value]) -> Result<bool> {
        values.first().map_or(Ok(false), |first| Ok(self.type_of(first)? == Types::DURATION))
    }

    fn sum_of_durations(&self, values: &[Value]) -> Result<Duration> {
        values.iter().try_fold(Duration::default(), |total, value| match self.look(value)? {
            Value::Duration(duration) => Ok(total.plus(&duration)?),
            other => Err(wrong_type("a duration", other.type_of())),
        })
    }

    fn fold_graphlets(&self, operation: Function, values: &[Value]) -> Result<Value> {
        let Some(first) = values.first() else { return Ok(Value::Null) };
        values.iter().try_fold(first.clone(), |total, value| {
            self.combine_graphlets(operation, &total, value)
        })
    }
}

pub(super) fn number(value: &Value) -> Result<f64> {
    as_float(value).ok_or_else(|| wrong_type("a number", value.type_of()))
}

pub(super) fn sum_of_floats(numbers: &[Value]) -> Result<f64> {
    numbers.iter().try_fold(0.0, |sum, term| Ok(sum + number(term)?))
}

fn sum_of_integers<'i>(integers: impl IntoIterator<Item = &'i i64>) -> Result<Value> {
    let sum: i128 = integers.into_iter().copied().map(i128::from).sum();
    Ok(i64::try_from(sum).map_err(|_| Error::integer_overflow())?.into())
}

fn as_integer(value: &Value) -> Option<i64> {
    if let Value::Integer(integer) = value { Some(*integer) } else { None }
}
