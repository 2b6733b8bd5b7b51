//! Dates and times in ISO 8601.

use std::fmt;
use std::sync::LazyLock;

use regex::Regex;

use super::calendar::Date;
use super::zone::Zone;
use super::{HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND, Shape, Temporal, invalid, within};
use crate::text::excerpt;
use crate::{Error, Types};

static DATE: LazyLock<Regex> = LazyLock::new(|| {
    whole(
        "(?<year>[0-9]{4} | [+-][0-9]{1,18})
         (?: -?(?<month>[0-9]{2}) (?:-?(?<day>[0-9]{2}))?
           | -?W(?<week>[0-9]{2}) (?:-?(?<weekday>[0-9]))?
           | -?Q(?<quarter>[0-9]) (?:-?(?<quarterday>[0-9]{2}))?
           | -?(?<ordinal>[0-9]{3}) )?",
    )
});

static TIME: LazyLock<Regex> = LazyLock::new(|| {
    whole(
        r"T? (?<hour>[0-9]{2})
          (?: :?(?<minute>[0-9]{2}) (?: :?(?<second>[0-9]{2}) (?:[.,](?<fraction>[0-9]{1,9}))? )? )?
          (?<offset>Z | [+-][0-9:]+)? (?:\[(?<zone>[^\]]+)\])?",
    )
});

/// A pattern of ours, in which white space means nothing, that must match a whole text.
pub(super) fn whole(pattern: &str) -> Regex {
    Regex::new(&format!("(?x)^(?:{pattern})$")).expect("our own pattern is valid")
}

impl Temporal {
    /// Reads the ISO 8601 form of the given type, as `Display` writes it.
    pub fn parse(of_type: Types, text: &str) -> Result<Self, Error> {
        let malformed = || invalid(format!("{} cannot be read as a {of_type}", excerpt(text)));
        let shape = Shape::of(of_type);
        let (date, time) = match text.split_once('T') {
            _ if !shape.date => (None, text),
            Some((date, time)) if shape.time && !time.starts_with('T') => (Some(date), time),
            _ => (Some(text), "00"),
        };
        let date = date.map(|date| DATE.captures(date).ok_or_else(malformed)).transpose()?;
        let time = TIME.captures(time).ok_or_else(malformed)?;
        let offset = time.name("offset").map(|part| Zone::fixed(part.as_str())).transpose()?;
        let named = time.name("zone").map(|part| Zone::named(part.as_str())).transpose()?;
        if offset.is_some() && !shape.zone || named.is_some() && of_type != Types::DATE_TIME {
            return Err(malformed());
        }
        let local = date.as_ref().map_or(Ok(Date::EPOCH), date_of)?.midnight() + time_of(&time)?;
        let parsed = match (offset, named) {
            (Some(offset), Some(named)) => {
                let parsed = Self::at_instant(offset.instant_of(local), Some(&named))?;
                if parsed.local() != local {
                    return Err(invalid(format!(
                        "the offset in {} is not its zone's",
                        excerpt(text)
                    )));
                }
                parsed
            }
            (offset, named) => Self::at_local(local, Some(&offset.or(named).unwrap_or(Zone::UTC)))?,
        };
        Ok(parsed.narrowed(shape))
    }
}

fn number(parts: &regex::Captures, name: &str) -> Option<i128> {
    parts.name(name)?.as_str().parse().ok()
}

fn date_of(parts: &regex::Captures) -> Result<Date, Error> {
    let or_first = |name| number(parts, name).unwrap_or(1);
    let year = or_first("year");
    if let Some(week) = number(parts, "week") {
        Date::from_week(year, week, or_first("weekday"))
    } else if let Some(quarter) = number(parts, "quarter") {
        Date::from_quarter(year, quarter, or_first("quarterday"))
    } else if let Some(day) = number(parts, "ordinal") {
        Date::from_ordinal(year, day)
    } else {
        Date::new(year, or_first("month"), or_first("day"))
    }
}

fn time_of(parts: &regex::Captures) -> Result<i128, Error> {
    let part = |name, most| within(name, number(parts, name).unwrap_or(0), 0, most);
    let digits = parts.name("fraction").map_or(0, |fraction| fraction.len() as u32);
    let fraction = number(parts, "fraction").unwrap_or(0) * 10_i128.pow(9 - digits);
    Ok(part("hour", 23)? * HOUR
        + part("minute", 59)? * MINUTE
        + part("second", 59)? * SECOND
        + fraction)
}

impl fmt::Display for Temporal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(date) = self.date {
            match date.year() {
                year @ 0..=9999 => write!(f, "{year:04}")?,
                year => write!(f, "{year:+05}")?,
            }
            write!(f, "-{:02}-{:02}", date.month(), date.day())?;
        }
        if let Some(time) = self.time {
            f.write_str(if self.date.is_some() { "T" } else { "" })?;
            write_time(f, time)?;
        }
        self.zone.iter().try_for_each(|zone| write!(f, "{zone}"))
    }
}

/// As the TCK writes it: seconds only if there are any, and fractions in threes.
fn write_time(f: &mut fmt::Formatter<'_>, time: i128) -> fmt::Result {
    write!(f, "{:02}:{:02}", time / HOUR, time % HOUR / MINUTE)?;
    if time % MINUTE != 0 {
        write!(f, ":{:02}", time % MINUTE / SECOND)?;
    }
    match time % SECOND {
        0 => Ok(()),
        fraction if fraction % MILLISECOND == 0 => write!(f, ".{:03}", fraction / MILLISECOND),
        fraction if fraction % MICROSECOND == 0 => write!(f, ".{:06}", fraction / MICROSECOND),
        fraction => write!(f, ".{fraction:09}"),
    }
}
