//! Choices of ours where the sources are silent, which no scenario may demand of another engine.

use cydiff_model::temporal::{Duration, Temporal};
use cydiff_model::{Detail, Types};

use crate::{call, map};

#[test]
fn a_duration_divides_without_rounding_errors() {
    assert_eq!(Duration::parse("P1D").unwrap().divided_by(3.0), Duration::parse("PT8H"));
    assert_eq!(Duration::parse("PT1S").unwrap().times(0.3), Duration::parse("PT0.3S"));
}

#[test]
fn an_unknown_or_mistyped_component_is_an_error() {
    for result in [
        call("date", &[map([("year", 2015.into()), ("moon", 1.into())]).into()]),
        call("date", &[map([("year", "2015".into())]).into()]),
        call("duration", &[map([("fortnights", 1.into())]).into()]),
        Temporal::parse(Types::DATE, "2015").unwrap().field("hour"),
        Duration::default().field("day"),
    ] {
        assert_eq!(result.unwrap_err().detail, Detail::InvalidArgumentValue);
    }
}
