//! Standard deviations and percentiles.

use cydiff_model::{Detail, Error, ErrorKind, Function, Types, Value};

use super::aggregators::{number, sum_of_floats};
use crate::Result;
use crate::expression::sort_into_ties;
use crate::open::{Choice, Evaluator, Operation, Point};

impl Evaluator<'_> {
    /// √(Σ(x − mean)² / (n − correction))
    pub(super) fn deviation(&self, values: &[Value], correction: usize) -> Result<Value> {
        self.expect_numbers(values)?;
        if values.is_empty() {
            return self.disputed(Point::DeviationOfNothing, [Ok(0.0.into()), Ok(Value::Null)]);
        }
        if values.len() <= correction {
            return Ok(0.0.into());
        }
        self.apply(Operation::Deviation, values, |numbers| {
            let mean = sum_of_floats(numbers)? / numbers.len() as f64;
            let squares = numbers.iter().map(|it| Ok((number(it)? - mean).powi(2)));
            Ok((squares.sum::<Result<f64>>()? / (numbers.len() - correction) as f64).sqrt().into())
        })
    }

    /// The first value at or above that share of the sorted values.
    pub(super) fn discrete_percentile(&self, values: &[Value], shares: &[Value]) -> Result<Value> {
        let Some(share) = self.share(shares)? else { return Ok(Value::Null) };
        let sorted = self.sorted_numbers(values)?;
        let index = ((share * sorted.len() as f64).ceil() as usize).saturating_sub(1);
        Ok(sorted[index].clone())
    }

    /// Interpolates between the two values around that share of the sorted values.
    pub(super) fn continuous_percentile(
        &self,
        values: &[Value],
        shares: &[Value],
    ) -> Result<Value> {
        let Some(share) = self.share(shares)? else { return Ok(Value::Null) };
        let sorted = self.sorted_numbers(values)?;
        let position = share * (sorted.len() - 1) as f64;
        let around = [position.floor(), position.ceil()].map(|it| sorted[it as usize].clone());
        match position.fract() {
            0.0 => self.call(Function::ToFloat, &around[..1]),
            part => self.apply(Operation::Interpolation, &around, |it| {
                Ok((number(&it[0])? * (1.0 - part) + number(&it[1])? * part).into())
            }),
        }
    }

    fn sorted_numbers(&self, values: &[Value]) -> Result<Vec<Value>> {
        self.expect_numbers(values)?;
        let mut sorted = Vec::new();
        for tie in sort_into_ties(values.to_vec(), &|left, right| self.order(left, right))? {
            let size = tie.len();
            sorted.extend(vec![self.any(Choice::OneOf(tie))?; size]);
        }
        Ok(sorted)
    }

    fn expect_numbers(&self, values: &[Value]) -> Result<()> {
        values.iter().try_for_each(|value| self.expect(value, Types::NUMBER))
    }

    /// The percentile, as any one of the class's rows gives it.
    fn share(&self, shares: &[Value]) -> Result<Option<f64>> {
        let shares = shares.iter().map(|share| self.lazily(self.valid_share(share)));
        match self.look(&self.any(Choice::OneOf(shares.collect::<Result<_>>()?))?)? {
            Value::Float(share) => Ok(Some(share)),
            _ => Ok(None),
        }
    }

    fn valid_share(&self, share: &Value) -> Result<Value> {
        let share = number(&self.look(share)?)?;
        if !(0.0..=1.0).contains(&share) {
            let (kind, detail) = (ErrorKind::ArgumentError, Detail::NumberOutOfRange);
            return Err(Error::runtime(kind, detail, "a percentile lies between 0 and 1").into());
        }
        Ok(share.into())
    }
}
