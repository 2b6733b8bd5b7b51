//! The aggregating functions: each maps a bag of non-null values to one value.

use std::cmp::Ordering;

use cydiff_model::temporal::Duration;
use cydiff_model::{Aggregator, Error, Function, Value};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// Each value comes with its place in the table's order.
    pub(super) fn aggregator(
        &self,
        aggregator: Aggregator,
        placed: Vec<(usize, Value)>,
        parameters: Vec<Value>,
    ) -> Result<Value> {
        let values: Vec<_> = placed.iter().map(|(_, value)| value.clone()).collect();
        match aggregator {
            Aggregator::Count => Ok((values.len() as i64).into()),
            Aggregator::Collect => self.open.list(placed),
            Aggregator::Min => self.extreme(&values, Ordering::Less),
            Aggregator::Max => self.extreme(&values, Ordering::Greater),
            Aggregator::Sum => self.sum(&values),
            Aggregator::Avg => self.average(&values),
            Aggregator::StDev => self.deviation(&values, 1),
            Aggregator::StDevP => self.deviation(&values, 0),
            Aggregator::PercentileCont => self.continuous_percentile(&values, &parameters),
            Aggregator::PercentileDisc => self.discrete_percentile(&values, &parameters),
            Aggregator::GraphletUnion => self.fold_graphlets(Function::GraphletUnion, &values),
            Aggregator::GraphletIntersection => {
                self.fold_graphlets(Function::GraphletIntersection, &values)
            }
        }
    }

    /// The first or the last value under orderability.
    fn extreme(&self, values: &[Value], toward: Ordering) -> Result<Value> {
        let mut best: Vec<&Value> = Vec::new();
        for value in values {
            match best.first().map(|best| self.order(value, best)).transpose()? {
                Some(Ordering::Equal) => best.push(value),
                Some(order) if order != toward => {}
                _ => best = vec![value],
            }
        }
        Ok(self.open.representative(best))
    }

    fn sum(&self, values: &[Value]) -> Result<Value> {
        if let Some(Value::Duration(_)) = values.first() {
            return Ok(sum_of_durations(values)?.into());
        }
        let terms = self.open.numbers(values)?;
        let integers: Vec<_> = terms.iter().filter_map(|term| term.integer).collect();
        let total = |keep: fn(&i64) -> bool| {
            i64::try_from(integers.iter().copied().filter(keep).map(i128::from).sum::<i128>())
        };
        // In some order, a partial sum overflows.
        if total(|term| *term > 0).is_err() || total(|term| *term < 0).is_err() {
            self.open.allow(Error::integer_overflow());
        }
        // No source says whether a total past the integers fails or is a float, and engines differ.
        match integers.len() == terms.len() && (total(|_| true).is_ok() || self.open.either()) {
            true => Ok(total(|_| true).map_err(|_| Error::integer_overflow())?.into()),
            false => Ok(self.open.float_sum(&terms)),
        }
    }

    fn average(&self, values: &[Value]) -> Result<Value> {
        match values.first() {
            None => Ok(Value::Null),
            Some(Value::Duration(_)) => {
                Ok(sum_of_durations(values)?.divided_by(values.len() as f64)?.into())
            }
            Some(_) => Ok(self.open.mean(&self.open.numbers(values)?)),
        }
    }

    fn fold_graphlets(&self, operation: Function, values: &[Value]) -> Result<Value> {
        let Some(first) = values.first() else { return Ok(Value::Null) };
        values.iter().try_fold(first.clone(), |total, value| {
            self.combine_graphlets(operation, &total, value)
        })
    }
}

fn sum_of_durations(values: &[Value]) -> Result<Duration> {
    values.iter().try_fold(Duration::default(), |total, value| match value {
        Value::Duration(duration) => Ok(total.plus(duration)?),
        other => Err(wrong_type("a duration", other)),
    })
}
