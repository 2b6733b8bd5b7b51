//! Temporal values as counts from the Unix epoch or from midnight, which is how servers send them.

use cydiff_model::temporal::{Clock, Duration, Temporal};
use cydiff_model::{Error, Function, Map, Types, Value};

const NANOSECONDS: i64 = 1_000_000_000;

pub(crate) fn duration(months: i64, days: i64, seconds: i64, nanoseconds: i64) -> Duration {
    let seconds = seconds.saturating_add(nanoseconds.div_euclid(NANOSECONDS));
    Duration { months, days, seconds, nanoseconds: nanoseconds.rem_euclid(NANOSECONDS) as u32 }
}

fn after(of_type: Types, origin: &str, elapsed: Duration) -> Result<Value, Error> {
    Ok(Temporal::parse(of_type, origin)?.plus(&elapsed)?.into())
}

pub(crate) fn date(days: i64) -> Result<Value, Error> {
    after(Types::DATE, "1970-01-01", duration(0, days, 0, 0))
}

pub(crate) fn local_time(seconds: i64, nanoseconds: i64) -> Result<Value, Error> {
    after(Types::LOCAL_TIME, "00:00", duration(0, 0, seconds, nanoseconds))
}

pub(crate) fn time(nanoseconds: i64, offset: i64) -> Result<Value, Error> {
    after(Types::TIME, &format!("00:00{}", offset_text(offset)), duration(0, 0, 0, nanoseconds))
}

pub(crate) fn local_date_time(seconds: i64, nanoseconds: i64) -> Result<Value, Error> {
    after(Types::LOCAL_DATE_TIME, "1970-01-01T00:00", duration(0, 0, seconds, nanoseconds))
}

/// The zone is an offset or a name.
pub(crate) fn date_time(seconds: i64, nanoseconds: i64, zone: &str) -> Result<Value, Error> {
    let instant =
        after(Types::DATE_TIME, "1970-01-01T00:00Z", duration(0, 0, seconds, nanoseconds))?;
    let fields = Map::from_iter([("datetime".into(), instant), ("timezone".into(), zone.into())]);
    call(Function::DateTime, &[fields.into()])
}

/// The months, days and seconds from the epoch to a later time.
pub(crate) fn calendar_span(seconds: i64) -> Result<Value, Error> {
    call(Function::DurationBetween, &[local_date_time(0, 0)?, local_date_time(seconds, 0)?])
}

pub(crate) fn offset_text(offset: i64) -> String {
    let (sign, size) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
    format!("{sign}{:02}:{:02}:{:02}", size / 3600, size / 60 % 60, size % 60)
}

pub(crate) fn integer_field(temporal: &Temporal, name: &str) -> Result<i64, Error> {
    match temporal.field(name)? {
        Value::Integer(integer) => Ok(integer),
        _ => Err(Error::wrong_type(format!("{name} is not an integer"))),
    }
}

/// Of a date or a date-time. One with no zone is read as UTC.
pub(crate) fn seconds_since_epoch(temporal: &Temporal) -> Result<i64, Error> {
    let key = if temporal.type_of() == Types::DATE { "date" } else { "datetime" };
    match call(
        Function::DateTime,
        &[Map::from_iter([(key.into(), temporal.clone().into())]).into()],
    )? {
        Value::Temporal(instant) => integer_field(&instant, "epochSeconds"),
        _ => Err(Error::wrong_type("not an instant")),
    }
}

pub(crate) fn nanoseconds_since_midnight(temporal: &Temporal) -> Result<i64, Error> {
    let field = |name| integer_field(temporal, name);
    let seconds = (field("hour")? * 60 + field("minute")?) * 60 + field("second")?;
    Ok(seconds * NANOSECONDS + field("nanosecond")?)
}

fn call(function: Function, arguments: &[Value]) -> Result<Value, Error> {
    let result = function.apply(arguments, Clock::default());
    result.unwrap_or_else(|| Err(Error::wrong_type("not a leaf function")))
}
