//! `date.truncate` and its kin.

use super::calendar::Date;
use super::fields::{Field, Fields};
use super::{Clock, DAY, HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND, Shape, Temporal, invalid};
use crate::text::excerpt;
use crate::{Error, Map, Types};

/// The start of the `unit` that holds `value`, with the components of `overrides` put in.
pub(super) fn truncate(
    of_type: Types,
    unit: &str,
    value: &Temporal,
    overrides: &Map,
    clock: Clock,
) -> Result<Temporal, Error> {
    let shape = Shape::of(of_type);
    let unfit = || {
        invalid(format!(
            "a {} cannot be truncated by {} to a {of_type}",
            value.type_of(),
            excerpt(unit)
        ))
    };
    let unit = unit.to_ascii_lowercase();
    let length = length_of(&unit);
    let date = match value.date {
        Some(date) if length.is_some() => Some(date),
        Some(date) if shape.date => Some(start_of(&unit, date).ok_or_else(unfit)??),
        None if length.is_some() && !shape.date => None,
        _ => return Err(unfit()),
    };
    let length = length.unwrap_or(DAY);
    let time = match value.time {
        _ if length == DAY && shape.date => 0,
        Some(time) if shape.time => time - time % length,
        _ => return Err(unfit()),
    };

    let mut fields = Fields::read(of_type, overrides)?;
    fields.date = fields.date.or(date);
    if fields.time.is_none() {
        fields.time = Some(time);
        // A timezone replaces the value's own, and leaves the wall clock as it is.
        fields.source_zone = value.zone.clone().filter(|_| fields.timezone.is_none());
    }
    // Smaller fractions of a second add to those that are kept.
    for (field, size) in [(Field::Millisecond, MILLISECOND), (Field::Microsecond, MICROSECOND)] {
        if length <= size && fields.numbers.keys().any(|given| *given > field) {
            fields.numbers.entry(field).or_insert(time / size % 1000);
        }
    }
    fields.build(shape, clock)
}

/// The length of a day or a smaller unit.
fn length_of(unit: &str) -> Option<i128> {
    Some(match unit {
        "day" => DAY,
        "hour" => HOUR,
        "minute" => MINUTE,
        "second" => SECOND,
        "millisecond" => MILLISECOND,
        "microsecond" => MICROSECOND,
        _ => return None,
    })
}

/// The first day of a week or a larger unit.
fn start_of(unit: &str, date: Date) -> Option<Result<Date, Error>> {
    let years = |count| Date::new(date.year() - date.year().rem_euclid(count), 1, 1);
    Some(match unit {
        "millennium" => years(1000),
        "century" => years(100),
        "decade" => years(10),
        "year" => years(1),
        "weekyear" => Date::from_week(date.week_year(), 1, 1),
        "quarter" => Date::from_quarter(date.year(), date.quarter(), 1),
        "month" => Date::new(date.year(), date.month(), 1),
        "week" => date.plus_days(1 - date.day_of_week()),
        _ => return None,
    })
}
