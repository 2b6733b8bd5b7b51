//! Durations with fractions of months, days and seconds, in decimal fixed point.

use super::{Duration, SECOND};
use crate::{Error, Value};

const DIGITS: usize = 18;
const ONE: i128 = 10_i128.pow(DIGITS as u32);
const SECONDS_IN_DAY: i128 = 86_400;
/// A twelfth of 365.2425 days.
pub(super) const SECONDS_IN_MONTH: i128 = 2_629_746;

/// A number, times [`ONE`].
#[derive(Clone, Copy)]
pub(super) struct Amount(i128);

impl Amount {
    /// Reads a decimal such as `-1.5` or `1,5`.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let digits = format!("{whole}{fraction:0<DIGITS$.DIGITS$}");
        digits.parse().map(Self).map_err(|_| Error::integer_overflow())
    }

    /// By its shortest decimal, so that 0.3 seconds are 300 milliseconds and not just under.
    pub fn of_float(float: f64) -> Result<Self, Error> {
        if !float.is_finite() {
            return Err(super::invalid(format!("a duration needs a finite number, not {float}")));
        }
        Self::parse(&float.to_string())
    }

    pub fn of_value(value: &Value) -> Option<Result<Self, Error>> {
        match value {
            Value::Integer(integer) => Some(Ok(Self(i128::from(*integer) * ONE))),
            Value::Float(float) => Some(Self::of_float(*float)),
            _ => None,
        }
    }

    /// The numerator and the denominator, with no needless zeros.
    pub fn ratio(self) -> (i128, i128) {
        let (mut numerator, mut denominator) = (self.0, ONE);
        while denominator > 1 && numerator % 10 == 0 {
            (numerator, denominator) = (numerator / 10, denominator / 10);
        }
        (numerator, denominator)
    }
}

/// Months, days and seconds, each times [`ONE`].
#[derive(Default)]
pub(super) struct Span([i128; 3]);

impl Span {
    pub fn of(duration: &Duration) -> Self {
        let [months, days] = [duration.months, duration.days].map(|whole| i128::from(whole) * ONE);
        Self([months, days, duration.time() * (ONE / SECOND)])
    }

    /// Adds so many of a unit, named in lower case and in the plural; `None` if there is no such unit.
    pub fn add(&mut self, amount: Amount, unit: &str) -> Option<Result<(), Error>> {
        let (group, ratio) = match unit {
            "years" => (0, (12, 1)),
            "quarters" => (0, (3, 1)),
            "months" => (0, (1, 1)),
            "weeks" => (1, (7, 1)),
            "days" => (1, (1, 1)),
            "hours" => (2, (3600, 1)),
            "minutes" => (2, (60, 1)),
            "seconds" => (2, (1, 1)),
            "milliseconds" => (2, (1, 1_000)),
            "microseconds" => (2, (1, 1_000_000)),
            "nanoseconds" => (2, (1, 1_000_000_000)),
            _ => return None,
        };
        let sum = scale(amount.0, ratio).and_then(|amount| add(self.0[group], amount));
        Some(sum.map(|sum| self.0[group] = sum))
    }

    pub fn scaled(self, ratio: (i128, i128)) -> Result<Self, Error> {
        let [months, days, seconds] = self.0.map(|amount| scale(amount, ratio));
        Ok(Self([months?, days?, seconds?]))
    }

    /// A fraction of a month becomes days, and a fraction of a day seconds, by their average
    /// lengths. A fraction of a nanosecond is dropped.
    pub fn settle(self) -> Result<Duration, Error> {
        const NANOSECOND: i128 = ONE / SECOND;
        let [months, days, seconds] = self.0;
        let days = add(days, months % ONE * SECONDS_IN_MONTH / SECONDS_IN_DAY)?;
        let seconds = add(seconds, days % ONE * SECONDS_IN_DAY)?;
        // A third of a day falls just short of eight hours in any number of digits.
        let seconds = add(seconds, seconds.signum() * NANOSECOND / 100)?;
        Duration::new(months / ONE, days / ONE, seconds / NANOSECOND)
    }
}

fn add(left: i128, right: i128) -> Result<i128, Error> {
    left.checked_add(right).ok_or_else(Error::integer_overflow)
}

/// In two steps, so that it overflows only if the result would.
fn scale(amount: i128, (numerator, denominator): (i128, i128)) -> Result<i128, Error> {
    let exactly = || {
        let whole = amount.checked_div(denominator)?.checked_mul(numerator)?;
        whole.checked_add((amount % denominator).checked_mul(numerator)? / denominator)
    };
    exactly().ok_or_else(Error::integer_overflow)
}
