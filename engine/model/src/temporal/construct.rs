//! Making a temporal value from components, and from parts of other values.

use super::calendar::Date;
use super::fields::Field::{self, *};
use super::fields::Fields;
use super::zone::Zone;
use super::{
    Clock, HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND, Shape, Temporal, invalid, within,
};
use crate::Error;

/// The ways to name a day of a year, each from its largest unit to its smallest.
const CALENDARS: [&[Field]; 4] =
    [&[Month, Day], &[Week, DayOfWeek], &[Quarter, DayOfQuarter], &[OrdinalDay]];
const FRACTIONS: [Field; 3] = [Millisecond, Microsecond, Nanosecond];

impl Fields {
    /// A selected time that has a zone is converted to the zone that is asked for; any other time
    /// is taken to be in it.
    pub fn build(&self, shape: Shape, clock: Clock) -> Result<Temporal, Error> {
        if self.timezone.is_some() && !shape.zone {
            return Err(invalid("a local value takes a timezone only alone, to read the clock"));
        }
        let date = if shape.date { self.build_date()? } else { Date::EPOCH };
        let local = date.midnight() + self.build_time(shape)?;
        let (source, target) = match shape {
            Shape { zone: false, .. } => (None, None),
            Shape { date: true, .. } => (self.source_zone.clone(), self.timezone.clone()),
            // With no date to go by, a named zone stands for the offset that it has now.
            Shape { date: false, .. } => (
                self.source_zone.clone().map(Zone::unnamed),
                self.timezone.as_ref().map(|zone| zone.at(clock.instant()).unnamed()),
            ),
        };
        let source = source.as_ref().or(target.as_ref()).unwrap_or(&Zone::UTC);
        let target = target.as_ref().unwrap_or(source);
        Ok(Temporal::at_instant(source.instant_of(local), Some(target))?.narrowed(shape))
    }

    fn build_date(&self) -> Result<Date, Error> {
        let mut calendars = CALENDARS.into_iter().filter(|calendar| self.has_any(calendar));
        let calendar = calendars.next().unwrap_or(CALENDARS[0]);
        if let Some(other) = calendars.next() {
            return Err(invalid(format!(
                "a date cannot go by both {} and {}",
                calendar[0], other[0]
            )));
        }
        if self.date.is_none() {
            self.require(&[Year])?;
            // A time of day needs the day.
            let timed = self.numbers.range(Hour..).next().is_some() || self.time.is_some();
            if timed { self.require(calendar)? } else { self.require_larger(calendar)? }
        }
        let or_selected =
            |field, read: fn(Date) -> i128| self.get(field).or(self.date.map(read)).unwrap_or(1);
        let year = or_selected(Year, Date::year);
        let (month, day) = (or_selected(Month, Date::month), or_selected(Day, Date::day));
        match calendar[0] {
            Week => Date::from_week(
                or_selected(Year, Date::week_year),
                or_selected(Week, Date::week),
                or_selected(DayOfWeek, Date::day_of_week),
            ),
            Quarter => {
                let quarter = or_selected(Quarter, Date::quarter);
                let date = Date::from_quarter(year, quarter, self.get(DayOfQuarter).unwrap_or(1))?;
                match self.get(DayOfQuarter) {
                    Some(_) => Ok(date),
                    None => Date::clamped(year, date.month() + (month - 1) % 3, day),
                }
            }
            OrdinalDay => Date::from_ordinal(year, or_selected(OrdinalDay, Date::ordinal_day)),
            _ if self.has_any(&[Day]) => Date::new(year, month, day),
            _ => Date::clamped(year, month, day),
        }
    }

    fn build_time(&self, shape: Shape) -> Result<i128, Error> {
        if self.time.is_none() {
            self.require(if shape.date { &[] } else { &[Hour] })?;
            self.require(if self.has_any(&FRACTIONS) { &[Second] } else { &[] })?;
            self.require_larger(&[Hour, Minute, Second])?;
        }
        let selected = self.time.unwrap_or(0);
        let part = |field: Field, unit: i128, count: i128| {
            let amount = self.get(field).unwrap_or(selected / unit % count);
            Ok::<_, Error>(within(&field.to_string(), amount, 0, count - 1)? * unit)
        };
        let fraction = if self.has_any(&FRACTIONS) { self.fraction()? } else { selected % SECOND };
        Ok(part(Hour, HOUR, 24)? + part(Minute, MINUTE, 60)? + part(Second, SECOND, 60)? + fraction)
    }

    /// The largest unit given may fill the second; each of the others has three digits.
    fn fraction(&self) -> Result<i128, Error> {
        let units = FRACTIONS.into_iter().zip([MILLISECOND, MICROSECOND, 1]);
        let given = units.filter_map(|(field, unit)| Some((field, unit, self.get(field)?)));
        let parts = given.enumerate().map(|(index, (field, unit, amount))| {
            let most = if index == 0 { SECOND / unit - 1 } else { 999 };
            Ok(within(&field.to_string(), amount, 0, most)? * unit)
        });
        parts.sum()
    }

    fn require(&self, fields: &[Field]) -> Result<(), Error> {
        match fields.iter().find(|field| self.get(**field).is_none()) {
            Some(missing) => Err(invalid(format!("{missing} must be given"))),
            None => Ok(()),
        }
    }

    /// Only the smallest of `fields` may be left out.
    fn require_larger(&self, fields: &[Field]) -> Result<(), Error> {
        let smallest = fields.iter().rposition(|field| self.get(*field).is_some());
        self.require(&fields[..smallest.unwrap_or(0)])
    }
}
