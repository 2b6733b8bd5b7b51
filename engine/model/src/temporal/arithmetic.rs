//! Adding a duration to a temporal value, and the duration between two.

use super::calendar::Date;
use super::{DAY, Duration, Temporal};
use crate::Error;

impl Temporal {
    /// Months and days move the calendar; then seconds move the instant. A time wraps at midnight,
    /// and a date takes only whole days from the seconds.
    pub fn plus(&self, duration: &Duration) -> Result<Self, Error> {
        self.shifted(duration.months.into(), duration.days.into(), duration.time())
    }

    /// `temporal - duration`, which adds the negated duration.
    pub fn minus(&self, duration: &Duration) -> Result<Self, Error> {
        self.shifted(-i128::from(duration.months), -i128::from(duration.days), -duration.time())
    }

    fn shifted(&self, months: i128, days: i128, nanoseconds: i128) -> Result<Self, Error> {
        let zone = self.zone.as_ref();
        let Some(date) = self.date else {
            let time = (self.local() + nanoseconds).rem_euclid(DAY);
            return Ok(Self { time: Some(time), ..self.clone() });
        };
        let date = date.plus_months(months)?;
        let Some(time) = self.time else {
            return Ok(Self {
                date: Some(date.plus_days(days + nanoseconds / DAY)?),
                ..self.clone()
            });
        };
        let moved = Self::at_local(date.midnight() + days * DAY + time, zone)?;
        Self::at_instant(moved.instant() + nanoseconds, zone)
    }
}

/// Two values as dates with times, in the first one's zone.
pub(super) struct Interval {
    start: Temporal,
    end: Temporal,
    /// Without two dates, there are no months or days to count.
    dated: bool,
}

impl Interval {
    /// A value with no time is at midnight. One with no date or no zone takes the other's.
    pub fn new(start: &Temporal, end: &Temporal) -> Result<Self, Error> {
        let complete = |value: &Temporal, other: &Temporal| {
            let date = value.date.or(other.date).unwrap_or(Date::EPOCH);
            let zone = value.zone.as_ref().or(other.zone.as_ref());
            Temporal::at_local(date.midnight() + value.time.unwrap_or(0), zone)
        };
        let dated = start.date.is_some() && end.date.is_some();
        let (start, end) = (complete(start, end)?, complete(end, start)?);
        let end = Temporal::at_instant(end.instant(), start.zone.as_ref())?;
        Ok(Self { start, end, dated })
    }

    /// Whole months, then whole days, then the time that is left.
    pub fn duration(mut self) -> Result<Duration, Error> {
        let months = self.months()?;
        self.start = self.start.shifted(months, 0, 0)?;
        let days = self.days();
        self.start = self.start.shifted(0, days, 0)?;
        Duration::new(months, days, self.nanoseconds())
    }

    pub fn months(&self) -> Result<i128, Error> {
        let start = self.start.date.unwrap_or(Date::EPOCH);
        Ok(start.months_until(start.plus_days(self.days())?))
    }

    pub fn days(&self) -> i128 {
        if self.dated { (self.end.local() - self.start.local()) / DAY } else { 0 }
    }

    pub fn nanoseconds(&self) -> i128 {
        self.end.instant() - self.start.instant()
    }
}
