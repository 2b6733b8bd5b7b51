//! Dates, times and durations, as the TCK and the date-time proposal define them.
//!
//! The calendar is our own because years run to ±999,999,999; `jiff` supplies the zones' rules.
//! The default time zone is UTC.

mod arithmetic;
mod calendar;
mod components;
mod construct;
mod duration;
mod fields;
mod functions;
mod span;
mod text;
mod truncate;
mod zone;

use std::cmp::Ordering;

use crate::{Detail, Error, ErrorKind, Types};
use calendar::Date;
pub use duration::Duration;
pub(crate) use functions::{apply, reads_clock};
use zone::Zone;

// Lengths of time, in nanoseconds.
const MICROSECOND: i128 = 1_000;
const MILLISECOND: i128 = 1_000 * MICROSECOND;
const SECOND: i128 = 1_000 * MILLISECOND;
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;

/// A date, a time or both, with or without a zone. `Ord` is identity, as for [`crate::Value`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Temporal {
    date: Option<Date>,
    /// Nanoseconds since local midnight.
    time: Option<i128>,
    /// Only with a time, and named only with a date too.
    zone: Option<Zone>,
}

/// The instant at which a query starts. Every reading of the clock in the query gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock {
    /// The time since 1970 began in UTC.
    pub since_epoch: std::time::Duration,
}

impl Clock {
    fn instant(self) -> i128 {
        self.since_epoch.as_nanos() as i128
    }
}

/// Which parts a temporal type has.
#[derive(Clone, Copy)]
struct Shape {
    date: bool,
    time: bool,
    zone: bool,
}

impl Shape {
    fn of(of_type: Types) -> Self {
        Self {
            date: !of_type.intersects(Types::LOCAL_TIME | Types::TIME),
            time: of_type != Types::DATE,
            zone: of_type.intersects(Types::TIME | Types::DATE_TIME),
        }
    }
}

impl Temporal {
    /// Which of the five temporal types it has.
    pub fn type_of(&self) -> Types {
        match (self.date, self.time, &self.zone) {
            (Some(_), None, _) => Types::DATE,
            (None, _, None) => Types::LOCAL_TIME,
            (None, _, Some(_)) => Types::TIME,
            (Some(_), Some(_), None) => Types::LOCAL_DATE_TIME,
            (Some(_), Some(_), Some(_)) => Types::DATE_TIME,
        }
    }

    /// Earlier or later; `None` for values of two types. `Equal` only for identical values: one
    /// instant in two zones is ordered by offset, then by the zone's name.
    pub fn chronological(&self, other: &Self) -> Option<Ordering> {
        (self.type_of() == other.type_of())
            .then(|| (self.instant(), &self.zone).cmp(&(other.instant(), &other.zone)))
    }

    /// What the wall clock shows, in nanoseconds since 1970-01-01T00:00.
    fn local(&self) -> i128 {
        self.date.map_or(0, Date::midnight) + self.time.unwrap_or(0)
    }

    /// The same in UTC.
    fn instant(&self) -> i128 {
        self.local() - self.zone.as_ref().map_or(0, Zone::shift)
    }

    /// The date and time at an instant, in a zone or else in none.
    fn at_instant(instant: i128, zone: Option<&Zone>) -> Result<Self, Error> {
        let zone = zone.map(|zone| zone.at(instant));
        let local = instant + zone.as_ref().map_or(0, Zone::shift);
        let date = Date::from_days(local.div_euclid(DAY))?;
        Ok(Self { date: Some(date), time: Some(local.rem_euclid(DAY)), zone })
    }

    /// The date and time at which the wall clock shows `local`.
    fn at_local(local: i128, zone: Option<&Zone>) -> Result<Self, Error> {
        Self::at_instant(zone.map_or(local, |zone| zone.instant_of(local)), zone)
    }

    /// Drops the parts that `shape` lacks.
    fn narrowed(self, shape: Shape) -> Self {
        let zone = self.zone.filter(|_| shape.zone);
        Self {
            date: self.date.filter(|_| shape.date),
            time: self.time.filter(|_| shape.time),
            zone: if shape.date { zone } else { zone.map(Zone::unnamed) },
        }
    }
}

fn invalid(message: impl Into<String>) -> Error {
    Error::runtime(ErrorKind::ArgumentError, Detail::InvalidArgumentValue, message)
}

/// Passes on the value of the component `name` if it is from `least` to `most`.
fn within(name: &str, value: i128, least: i128, most: i128) -> Result<i128, Error> {
    if (least..=most).contains(&value) {
        return Ok(value);
    }
    let message = format!("{name} must be from {least} to {most}, not {value}");
    Err(Error::runtime(ErrorKind::ArgumentError, Detail::NumberOutOfRange, message))
}

fn narrow(number: i128) -> Result<i64, Error> {
    number.try_into().map_err(|_| Error::integer_overflow())
}
