//! Reading a component of a temporal value or a duration, by its name in any case.

use super::calendar::Date;
use super::zone::Zone;
use super::{Duration, HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND, Temporal, invalid, narrow};
use crate::text::excerpt;
use crate::{Error, Types, Value};

impl Temporal {
    /// `value.year` and the like.
    pub fn field(&self, name: &str) -> Result<Value, Error> {
        let key = name.to_ascii_lowercase();
        match (key.as_str(), &self.zone) {
            ("timezone", Some(Zone { name: Some(name), .. })) => Ok(name.clone().into()),
            ("timezone" | "offset", Some(zone)) => Ok(zone.clone().unnamed().to_string().into()),
            _ => integer(self.number(&key), self.type_of(), name),
        }
    }

    fn number(&self, key: &str) -> Option<i128> {
        let has_instant = self.type_of() == Types::DATE_TIME;
        match key {
            "offsetminutes" => Some(self.zone.as_ref()?.shift() / MINUTE),
            "offsetseconds" => Some(self.zone.as_ref()?.shift() / SECOND),
            "epochseconds" if has_instant => Some(self.instant().div_euclid(SECOND)),
            "epochmillis" if has_instant => Some(self.instant().div_euclid(MILLISECOND)),
            _ => {
                (self.date.and_then(|date| of_date(date, key))).or_else(|| of_time(self.time?, key))
            }
        }
    }
}

fn of_date(date: Date, key: &str) -> Option<i128> {
    Some(match key {
        "year" => date.year(),
        "quarter" => date.quarter(),
        "month" => date.month(),
        "week" => date.week(),
        "weekyear" => date.week_year(),
        "day" => date.day(),
        "ordinalday" => date.ordinal_day(),
        "dayofquarter" | "quarterday" => date.day_of_quarter(),
        "dayofweek" | "weekday" => date.day_of_week(),
        _ => return None,
    })
}

fn of_time(time: i128, key: &str) -> Option<i128> {
    Some(match key {
        "hour" => time / HOUR,
        "minute" => time % HOUR / MINUTE,
        "second" => time % MINUTE / SECOND,
        "millisecond" => time % SECOND / MILLISECOND,
        "microsecond" => time % SECOND / MICROSECOND,
        "nanosecond" => time % SECOND,
        _ => return None,
    })
}

impl Duration {
    /// `duration.days` and the like.
    pub fn field(&self, name: &str) -> Result<Value, Error> {
        integer(self.number(&name.to_ascii_lowercase()), Types::DURATION, name)
    }

    fn number(&self, key: &str) -> Option<i128> {
        let [months, days, seconds, fraction] =
            [self.months, self.days, self.seconds, self.nanoseconds.into()].map(i128::from);
        Some(match key {
            "years" => months / 12,
            "quarters" => months / 3,
            "months" => months,
            "quartersofyear" => months % 12 / 3,
            "monthsofyear" => months % 12,
            "monthsofquarter" => months % 3,
            "weeks" => days / 7,
            "days" => days,
            "daysofweek" => days % 7,
            "hours" => seconds / 3600,
            "minutes" => seconds / 60,
            "seconds" => seconds,
            "minutesofhour" => seconds / 60 % 60,
            "secondsofminute" => seconds % 60,
            "milliseconds" => self.time().div_euclid(MILLISECOND),
            "microseconds" => self.time().div_euclid(MICROSECOND),
            "nanoseconds" => self.time(),
            "millisecondsofsecond" => fraction / MILLISECOND,
            "microsecondsofsecond" => fraction / MICROSECOND,
            "nanosecondsofsecond" => fraction,
            _ => return None,
        })
    }
}

fn integer(number: Option<i128>, of_type: Types, name: &str) -> Result<Value, Error> {
    let missing = || invalid(format!("a {of_type} has no component {}", excerpt(name)));
    Ok(narrow(number.ok_or_else(missing)?)?.into())
}
