//! Durations: making them, computing with them, and their text.

use std::cmp::Ordering;
use std::fmt;
use std::sync::LazyLock;

use regex::Regex;

use super::span::{Amount, SECONDS_IN_MONTH, Span};
use super::text::whole;
use super::{DAY, HOUR, MINUTE, SECOND, invalid, narrow};
use crate::text::excerpt;
use crate::{Error, Map};

/// Months, days and seconds are kept apart, because none is a fixed number of another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration {
    /// A year is twelve of them.
    pub months: i64,
    /// A week is seven of them.
    pub days: i64,
    /// Rounded down, so that `nanoseconds` is never negative.
    pub seconds: i64,
    /// From 0 to 999,999,999.
    pub nanoseconds: u32,
}

/// The two forms of ISO 8601, with each amount named for its unit.
static FORMS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
    let by_units = "[+-]?P (?:(?<years>#)Y)? (?:(?<months>#)M)? (?:(?<weeks>#)W)? (?:(?<days>#)D)?
         (?:T (?:(?<hours>#)H)? (?:(?<minutes>#)M)? (?:(?<seconds>#)S)?)?";
    let as_date_time =
        "[+-]?P (?<years>[0-9]{4}) -?(?<months>0[0-9]|1[0-2]) -?(?<days>[0-2][0-9]|3[01])
         (?:T (?<hours>[01][0-9]|2[0-3])
            (?: :?(?<minutes>[0-5][0-9]) (?: :?(?<seconds>[0-5][0-9](?:[.,][0-9]+)?))? )? )?";
    [whole(&by_units.replace('#', "[+-]?[0-9]+(?:[.,][0-9]+)?")), whole(as_date_time)]
});

impl Duration {
    pub(super) fn new(months: i128, days: i128, nanoseconds: i128) -> Result<Self, Error> {
        Ok(Self {
            months: narrow(months)?,
            days: narrow(days)?,
            seconds: narrow(nanoseconds.div_euclid(SECOND))?,
            nanoseconds: nanoseconds.rem_euclid(SECOND) as u32,
        })
    }

    /// `duration({days: 1, hours: 1.5})`.
    pub(super) fn from_map(map: &Map) -> Result<Self, Error> {
        let mut span = Span::default();
        for (unit, value) in map {
            let amount = Amount::of_value(value).ok_or_else(|| {
                invalid(format!("{} must be a number, not {}", excerpt(unit), value.type_of()))
            })?;
            span.add(amount?, &unit.to_ascii_lowercase()).ok_or_else(|| {
                invalid(format!("{} is not a unit of a duration", excerpt(unit)))
            })??;
        }
        span.settle()
    }

    /// Reads ISO 8601: `P1DT1.5H` or `P0000-00-01T01:30`.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let upper = text.to_ascii_uppercase();
        let (form, parts) = (FORMS.iter())
            .find_map(|form| Some((form, form.captures(&upper)?)))
            .filter(|_| !upper.ends_with(['P', 'T']))
            .ok_or_else(|| invalid(format!("{} cannot be read as a DURATION", excerpt(text))))?;
        let mut span = Span::default();
        for unit in form.capture_names().flatten() {
            if let Some(amount) = parts.name(unit) {
                span.add(Amount::parse(amount.as_str())?, unit).transpose()?;
            }
        }
        span.scaled((if text.starts_with('-') { -1 } else { 1 }, 1))?.settle()
    }

    /// The seconds and their fraction, in nanoseconds.
    pub(super) fn time(&self) -> i128 {
        i128::from(self.seconds) * SECOND + i128::from(self.nanoseconds)
    }

    /// The total order of `ORDER BY`: by average length, then by components.
    pub fn sort_order(&self, other: &Self) -> Ordering {
        let length = |duration: &Self| {
            let months = i128::from(duration.months) * SECONDS_IN_MONTH * SECOND;
            months + i128::from(duration.days) * DAY + duration.time()
        };
        (length(self), self).cmp(&(length(other), other))
    }

    /// The sum, part by part. It fails on overflow.
    pub fn plus(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, |left, right| left + right)
    }

    /// The difference, part by part. It fails on overflow.
    pub fn minus(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, |left, right| left - right)
    }

    /// With the sign of each part changed. It fails on overflow.
    pub fn negated(&self) -> Result<Self, Error> {
        Self::default().minus(self)
    }

    /// `duration * factor`. A fraction of one part flows into the smaller ones.
    pub fn times(&self, factor: f64) -> Result<Self, Error> {
        Span::of(self).scaled(Amount::of_float(factor)?.ratio())?.settle()
    }

    /// `duration / divisor`. A fraction of one part flows into the smaller ones.
    pub fn divided_by(&self, divisor: f64) -> Result<Self, Error> {
        /// The largest that fixed point holds.
        const HUGE: f64 = 1e20;
        if divisor == 0.0 {
            return Err(Error::division_by_zero());
        }
        let (numerator, denominator) = Amount::of_float(divisor.clamp(-HUGE, HUGE))?.ratio();
        let beyond = (divisor.abs() / HUGE).max(1.0) as i128;
        Span::of(self).scaled((denominator, numerator))?.scaled((1, beyond))?.settle()
    }

    fn combined(&self, other: &Self, combine: fn(i128, i128) -> i128) -> Result<Self, Error> {
        Self::new(
            combine(self.months.into(), other.months.into()),
            combine(self.days.into(), other.days.into()),
            combine(self.time(), other.time()),
        )
    }
}

/// `P1Y2M3DT4H5M6.5S`, each amount with its own sign.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::default() {
            return f.write_str("PT0S");
        }
        let amount = |amount: i128, unit| {
            if amount == 0 { String::new() } else { format!("{amount}{unit}") }
        };
        let (months, time) = (i128::from(self.months), self.time());
        let (years, months) = (amount(months / 12, 'Y'), amount(months % 12, 'M'));
        write!(f, "P{years}{months}{}", amount(self.days.into(), 'D'))?;
        if time != 0 {
            write!(f, "T{}{}", amount(time / HOUR, 'H'), amount(time % HOUR / MINUTE, 'M'))?;
        }
        let rest = (time % MINUTE).abs();
        if rest != 0 {
            let seconds = format!("{}.{:09}", rest / SECOND, rest % SECOND);
            let sign = if time < 0 { "-" } else { "" };
            write!(f, "{sign}{}S", seconds.trim_end_matches('0').trim_end_matches('.'))?;
        }
        Ok(())
    }
}
