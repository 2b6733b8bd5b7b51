//! The proleptic Gregorian calendar, with ISO weeks.

use super::{DAY, within};
use crate::Error;

const LAST_YEAR: i128 = 999_999_999;
const DAYS_IN_400_YEARS: i128 = 146_097;

/// How long the calendar takes to repeat, weekdays included.
pub(super) const CYCLE: i128 = DAYS_IN_400_YEARS * DAY;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Date {
    year: i32,
    month: u8,
    day: u8,
}

impl Date {
    pub const EPOCH: Self = Self { year: 1970, month: 1, day: 1 };

    pub fn new(year: i128, month: i128, day: i128) -> Result<Self, Error> {
        within("year", year, -LAST_YEAR, LAST_YEAR)?;
        within("month", month, 1, 12)?;
        within("day", day, 1, month_length(year, month))?;
        Ok(Self { year: year as i32, month: month as u8, day: day as u8 })
    }

    /// As `new`, but a day past the end of the month becomes its last.
    pub fn clamped(year: i128, month: i128, day: i128) -> Result<Self, Error> {
        Self::new(year, month, day.min(month_length(year, month)))
    }

    /// The date so many days after 1970-01-01.
    pub fn from_days(days: i128) -> Result<Self, Error> {
        let year = year_of(days);
        let (mut month, mut day) = (1, days - new_year(year) + 1);
        while day > month_length(year, month) {
            day -= month_length(year, month);
            month += 1;
        }
        Self::new(year, month, day)
    }

    pub fn from_ordinal(year: i128, day: i128) -> Result<Self, Error> {
        within("ordinalDay", day, 1, new_year(year + 1) - new_year(year))?;
        Self::from_days(new_year(year) + day - 1)
    }

    pub fn from_week(year: i128, week: i128, day: i128) -> Result<Self, Error> {
        within("week", week, 1, (first_monday(year + 1) - first_monday(year)) / 7)?;
        within("dayOfWeek", day, 1, 7)?;
        Self::from_days(first_monday(year) + (week - 1) * 7 + day - 1)
    }

    pub fn from_quarter(year: i128, quarter: i128, day: i128) -> Result<Self, Error> {
        let first = within("quarter", quarter, 1, 4)? * 3 - 2;
        within("dayOfQuarter", day, 1, days_in(year, first..first + 3))?;
        Self::new(year, first, 1)?.plus_days(day - 1)
    }

    pub fn year(self) -> i128 {
        self.year.into()
    }

    pub fn month(self) -> i128 {
        self.month.into()
    }

    pub fn day(self) -> i128 {
        self.day.into()
    }

    pub fn quarter(self) -> i128 {
        (self.month() + 2) / 3
    }

    pub fn day_of_quarter(self) -> i128 {
        days_in(self.year(), self.quarter() * 3 - 2..self.month()) + self.day()
    }

    pub fn ordinal_day(self) -> i128 {
        days_in(self.year(), 1..self.month()) + self.day()
    }

    /// Monday is 1.
    pub fn day_of_week(self) -> i128 {
        days_since_monday(self.days()) + 1
    }

    /// A week belongs to the year of its Thursday.
    pub fn week_year(self) -> i128 {
        year_of(self.days() + 4 - self.day_of_week())
    }

    pub fn week(self) -> i128 {
        (self.days() - first_monday(self.week_year())) / 7 + 1
    }

    /// Days since 1970-01-01.
    pub fn days(self) -> i128 {
        new_year(self.year()) + self.ordinal_day() - 1
    }

    /// Nanoseconds since 1970-01-01T00:00.
    pub fn midnight(self) -> i128 {
        self.days() * DAY
    }

    pub fn plus_days(self, days: i128) -> Result<Self, Error> {
        Self::from_days(self.days() + days)
    }

    pub fn plus_months(self, months: i128) -> Result<Self, Error> {
        let months = self.months() + months;
        Self::clamped(months.div_euclid(12), months.rem_euclid(12) + 1, self.day())
    }

    /// Whole months, rounded towards zero.
    pub fn months_until(self, end: Self) -> i128 {
        let position = |date: Self| date.months() * 32 + date.day();
        (position(end) - position(self)) / 32
    }

    fn months(self) -> i128 {
        self.year() * 12 + self.month() - 1
    }
}

fn month_length(year: i128, month: i128) -> i128 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn days_in(year: i128, months: std::ops::Range<i128>) -> i128 {
    months.map(|month| month_length(year, month)).sum()
}

/// 1 January, in days since 1970-01-01.
fn new_year(year: i128) -> i128 {
    let leap_years = |last: i128| last.div_euclid(4) - last.div_euclid(100) + last.div_euclid(400);
    (year - 1970) * 365 + leap_years(year - 1) - leap_years(1969)
}

fn year_of(days: i128) -> i128 {
    let guess = 1970 + (days * 400).div_euclid(DAYS_IN_400_YEARS);
    guess - i128::from(days < new_year(guess)) + i128::from(days >= new_year(guess + 1))
}

fn days_since_monday(days: i128) -> i128 {
    (days + 3).rem_euclid(7)
}

/// Week 1 is the one that holds 4 January.
fn first_monday(year: i128) -> i128 {
    let fourth = new_year(year) + 3;
    fourth - days_since_monday(fourth)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_calendar_agrees_with_jiff() {
        let epoch = jiff::civil::date(1970, 1, 1);
        for days in (-4_000_000..2_900_000).step_by(97).chain(9_000..13_000) {
            let theirs = epoch + jiff::Span::new().days(days);
            let week = theirs.iso_week_date();
            let ours = Date::from_days(days.into()).unwrap();
            assert_eq!(
                [
                    ours.year(),
                    ours.month(),
                    ours.day(),
                    ours.week_year(),
                    ours.week(),
                    ours.ordinal_day()
                ],
                [
                    theirs.year(),
                    theirs.month().into(),
                    theirs.day().into(),
                    week.year(),
                    week.week().into(),
                    theirs.day_of_year()
                ]
                .map(i128::from),
            );
            assert_eq!(ours.days(), days.into());
            assert_eq!(
                Date::from_week(ours.week_year(), ours.week(), ours.day_of_week()),
                Ok(ours)
            );
            assert_eq!(
                Date::from_quarter(ours.year(), ours.quarter(), ours.day_of_quarter()),
                Ok(ours)
            );
        }
    }
}
