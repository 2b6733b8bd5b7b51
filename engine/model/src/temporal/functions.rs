//! The temporal functions.

use super::arithmetic::Interval;
use super::fields::Fields;
use super::truncate::truncate;
use super::zone::Zone;
use super::{Clock, Duration, MILLISECOND, SECOND, Shape, Temporal, invalid, narrow, within};
use crate::Function::{self, *};
use crate::{Error, Map, Types, Value};

/// The value of a temporal function, for arguments that fit its signature and are not null.
pub(crate) fn apply(function: Function, arguments: &[Value], clock: Clock) -> Result<Value, Error> {
    match function.signature().result {
        Types::INTEGER => Ok(narrow(clock.instant() / MILLISECOND)?.into()),
        Types::DURATION => duration(function, arguments).map(Value::from),
        of_type => temporal(function, of_type, arguments, clock).map(Value::from),
    }
}

fn duration(function: Function, arguments: &[Value]) -> Result<Duration, Error> {
    match arguments {
        [Value::String(text)] => Duration::parse(text),
        [Value::Map(map)] => Duration::from_map(map),
        [Value::Temporal(start), Value::Temporal(end)] => {
            let interval = Interval::new(start, end)?;
            match function {
                DurationInMonths => Duration::new(interval.months()?, 0, 0),
                DurationInDays => Duration::new(0, interval.days(), 0),
                DurationInSeconds => Duration::new(0, 0, interval.nanoseconds()),
                _ => interval.duration(),
            }
        }
        _ => Err(function.misused(arguments)),
    }
}

fn temporal(
    function: Function,
    of_type: Types,
    arguments: &[Value],
    clock: Clock,
) -> Result<Temporal, Error> {
    let shape = Shape::of(of_type);
    let since_epoch = |instant| Temporal::at_instant(instant, Some(&Zone::UTC));
    match arguments {
        _ if asks_the_time(function, arguments) => {
            let zone = arguments.first().map_or(Ok(Zone::UTC), zone_of)?;
            Ok(Temporal::at_instant(clock.instant(), Some(&zone))?.narrowed(shape))
        }
        [Value::String(unit)] if function.is_truncation() => {
            truncate(of_type, unit, &since_epoch(clock.instant())?, &Map::new(), clock)
        }
        [Value::String(text)] => Temporal::parse(of_type, text),
        [Value::Map(map)] => Fields::read(of_type, map)?.build(shape, clock),
        [Value::Temporal(source)] => {
            let mut fields = Fields::default();
            fields.select(shape, source)?;
            fields.build(shape, clock)
        }
        [Value::String(unit), Value::Temporal(value)] => {
            truncate(of_type, unit, value, &Map::new(), clock)
        }
        [Value::String(unit), Value::Temporal(value), Value::Map(overrides)] => {
            truncate(of_type, unit, value, overrides, clock)
        }
        [Value::Integer(milliseconds)] => since_epoch(i128::from(*milliseconds) * MILLISECOND),
        [Value::Integer(seconds), Value::Integer(fraction)] => {
            let fraction = within("nanosecond", (*fraction).into(), 0, SECOND - 1)?;
            since_epoch(i128::from(*seconds) * SECOND + fraction)
        }
        _ => Err(function.misused(arguments)),
    }
}

/// Whether the result depends on the clock.
pub(crate) fn reads_clock(function: Function, arguments: &[Value]) -> bool {
    let names_a_zone = |argument: &Value| {
        let Value::Map(map) = argument else { return false };
        timezone_in(map).is_some_and(|zone| zone_of(zone).is_ok_and(|zone| zone.name.is_some()))
    };
    !arguments.contains(&Value::Null)
        && (asks_the_time(function, arguments)
            || function.is_truncation() && arguments.len() == 1
            || matches!(function, Time | TimeTruncate) && arguments.iter().any(names_a_zone))
}

fn asks_the_time(function: Function, arguments: &[Value]) -> bool {
    match (function, arguments) {
        (Timestamp, _) | (Date | LocalTime | Time | LocalDateTime | DateTime, []) => true,
        (Date | LocalTime | Time | LocalDateTime | DateTime, [Value::Map(map)]) => {
            map.len() == 1 && timezone_in(map).is_some()
        }
        _ => matches!(
            function.name().split_once('.'),
            Some((_, "transaction" | "statement" | "realtime"))
        ),
    }
}

fn timezone_in(map: &Map) -> Option<&Value> {
    map.iter().find(|(key, _)| key.eq_ignore_ascii_case("timezone")).map(|(_, zone)| zone)
}

/// The zone in which to read the clock: `'+01:00'` or `{timezone: '+01:00'}`.
fn zone_of(argument: &Value) -> Result<Zone, Error> {
    let zone = match argument {
        Value::Map(map) if map.len() == 1 => timezone_in(map),
        other => Some(other),
    };
    match zone {
        Some(Value::String(text)) => Zone::parse(text),
        _ => Err(invalid("the clock takes only a timezone, as a string")),
    }
}
