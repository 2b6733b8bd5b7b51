//! Standard deviations and percentiles.

use cydiff_model::{Detail, Error, ErrorKind, Value};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::Point;

impl Evaluator<'_> {
    /// √(Σ(x − mean)² / (n − correction))
    pub(super) fn deviation(&self, values: &[Value], correction: usize) -> Result<Value> {
        let terms = self.open.numbers(values)?;
        if terms.is_empty() {
            return self.disputed(Point::DeviationOfNothing, Ok(0.0.into()), Ok(Value::Null));
        }
        if terms.len() <= correction {
            return Ok(0.0.into());
        }
        let mean = terms.iter().map(|term| term.value).sum::<f64>() / terms.len() as f64;
        let squares: f64 = terms.iter().map(|term| (term.value - mean).powi(2)).sum();
        Ok(self.open.deviation(squares / (terms.len() - correction) as f64, &terms))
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
        let around =
            [position.floor(), position.ceil()].map(|index| sorted[index as usize].clone());
        let around = self.open.numbers(&around)?;
        Ok(self.open.between(&around[0], &around[1], position.fract()))
    }

    fn sorted_numbers(&self, values: &[Value]) -> Result<Vec<Value>> {
        self.open.numbers(values)?;
        let mut sorted = Vec::new();
        for tie in self.sort(values.iter().collect(), &|left, right| self.order(left, right))? {
            sorted.extend(vec![self.open.representative(tie.iter().copied()); tie.len()]);
        }
        Ok(sorted)
    }

    /// The percentile, as any one of the class's rows gives it.
    fn share(&self, shares: &[Value]) -> Result<Option<f64>> {
        let checked = shares.iter().map(|share| {
            let number = self.open.numbers(std::slice::from_ref(share))?[0].value;
            if !(0.0..=1.0).contains(&number) {
                let (kind, detail) = (ErrorKind::ArgumentError, Detail::NumberOutOfRange);
                return Err(
                    Error::runtime(kind, detail, "a percentile lies between 0 and 1").into()
                );
            }
            Ok(Value::Float(number))
        });
        let checked = checked.map(|share| self.open.defer(share)).collect::<Result<Vec<_>>>()?;
        match self.open.settle(&self.open.one_of(checked))? {
            Value::Float(share) => Ok(Some(share)),
            _ => Ok(None),
        }
    }
}
