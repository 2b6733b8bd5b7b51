//! How far an aggregate of floats can be from the natural result, in any order of adding.

use cydiff_model::Value;

use super::apply::PlainRule;
use super::number::{Interval, LAST_DIGITS};
use super::{OpenState, Operation};
use crate::Result;
use crate::store::wrong_type;

/// A number that is about to be aggregated.
struct Summand {
    natural: Value,
    value: f64,
    /// How far from `value` it may lie.
    error: f64,
}

impl OpenState<'_> {
    pub fn rounded(
        &self,
        operation: Operation,
        values: &[Value],
        rule: PlainRule,
    ) -> Result<Value> {
        let terms = values.iter().map(|it| self.summand(it)).collect::<Result<Vec<_>>>()?;
        let naturals: Vec<_> = terms.iter().map(|term| term.natural.clone()).collect();
        let result = rule(&naturals)?;
        let Value::Float(natural) = result else { return Ok(result) };
        Ok(match operation {
            Operation::Deviation => self.deviation(natural, &terms),
            Operation::Interpolation => self.interpolation(natural, &terms),
            Operation::Mean => self.total(natural, self.error_of_mean(&terms), &terms),
            _ => self.total(natural, self.error_of_sum(&terms), &terms),
        })
    }

    fn summand(&self, value: &Value) -> Result<Summand> {
        let mut value = self.choose(value)?;
        if self.bounds(&value).is_none() {
            value = self.force(&value)?;
        }
        let bounds = self.bounds(&value).ok_or_else(|| wrong_type("a number", value.type_of()))?;
        self.note_unbounded(bounds.random);
        let is_open = matches!(value, Value::Open(_));
        Ok(Summand {
            natural: if is_open { bounds.natural.into() } else { value },
            value: bounds.natural,
            error: if is_open && !bounds.random { bounds.high - bounds.low } else { 0.0 },
        })
    }

    fn error_of_sum(&self, terms: &[Summand]) -> f64 {
        let is_exact =
            terms.iter().all(is_round) || (terms.len() <= 2 && terms.iter().all(is_precise));
        if is_exact { 0.0 } else { self.error_of_adding(terms) }
    }

    /// An engine may divide a sum, or keep a running mean.
    fn error_of_mean(&self, terms: &[Summand]) -> f64 {
        let is_exact = (terms.len() <= 2 && terms.iter().all(is_round))
            || (terms.len() == 1 && is_precise(&terms[0]));
        if is_exact { 0.0 } else { 2.0 * self.error_of_adding(terms) / terms.len() as f64 }
    }

    /// One pass or two may have computed the variance.
    fn deviation(&self, natural: f64, terms: &[Summand]) -> Value {
        let largest = terms.iter().map(|term| term.value.abs()).fold(0.0, f64::max);
        let error = 8.0 * largest * self.error_of_adding(terms) / terms.len() as f64;
        let variance = natural * natural;
        self.note_unbounded(!(variance + error).is_finite());
        let (low, high) = ((variance - error).max(0.0).sqrt(), (variance + error).sqrt());
        self.interval(Interval { natural, low, high, random: false })
    }

    fn interpolation(&self, natural: f64, ends: &[Summand]) -> Value {
        let error: f64 = ends.iter().map(|end| end.value.abs() * LAST_DIGITS + end.error).sum();
        self.note_unbounded(!(natural + error).is_finite());
        self.widened(Interval::exactly(natural), error)
    }

    /// A bound on the error of adding these terms in any order.
    fn error_of_adding(&self, terms: &[Summand]) -> f64 {
        let magnitude: f64 =
            terms.iter().map(|term| term.value.abs()).filter(|it| it.is_finite()).sum();
        // Whether a partial sum overflows depends on the order.
        self.note_unbounded(magnitude > f64::MAX / 2.0);
        terms.len() as f64 * f64::EPSILON * magnitude
            + terms.iter().map(|term| term.error).sum::<f64>()
    }

    /// A total of zeros has either sign, since an engine may start from 0 or from the first term.
    fn total(&self, total: f64, error: f64, terms: &[Summand]) -> Value {
        if terms.iter().all(|term| term.value == 0.0 && term.value.is_sign_negative()) {
            return self.one_of_distinct(vec![0.0.into(), (-0.0).into()]);
        }
        self.widened(Interval::exactly(total), error)
    }
}

/// Whether a float holds the term exactly.
fn is_precise(term: &Summand) -> bool {
    let is_long = matches!(term.natural, Value::Integer(it) if it.unsigned_abs() >= 1 << 53);
    term.error == 0.0 && !is_long
}

/// Whether it has so few digits that millions like it add up with no rounding.
fn is_round(term: &Summand) -> bool {
    term.error == 0.0 && term.value.abs() < 1e6 && (term.value * 256.0).fract() == 0.0
}
