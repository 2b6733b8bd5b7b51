//! Rounding. A tie is a matter of decimal digits, as Neo4j documents: 2.15 is halfway between 2.1
//! and 2.2, although the nearest float is not.

use std::cmp::Ordering;

use super::out_of_range;
use crate::text::excerpt;
use crate::{Detail, Error, ErrorKind};

/// Halves go up, as Neo4j documents: -1.5 gives -1.0. Adding 0.5 first would itself round.
pub(super) fn to_whole(float: f64) -> f64 {
    float.floor() + f64::from(float - float.floor() >= 0.5)
}

pub(super) fn to_precision(float: f64, precision: f64, mode: Option<&str>) -> Result<f64, Error> {
    if precision <= -1.0 {
        return Err(out_of_range("the precision of round() cannot be negative"));
    }
    let places = precision as usize;
    if places == 0 && mode.is_none() {
        return Ok(to_whole(float));
    }
    // The shortest digits that read back as the float, with no exponent and no zeros at the end.
    let text = float.abs().to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let (kept, dropped) = fraction.split_at(places.min(fraction.len()));
    let digits: u64 = format!("{whole}{kept}").parse().unwrap_or_default();
    let grows = match (mode.unwrap_or("HALF_UP"), dropped.cmp("5")) {
        ("UP", _) => true,
        ("DOWN", _) => false,
        ("CEILING", _) => float > 0.0,
        ("FLOOR", _) => float < 0.0,
        ("HALF_EVEN", Ordering::Equal) => digits % 2 == 1,
        ("HALF_UP", to_half) => to_half.is_ge(),
        ("HALF_DOWN" | "HALF_EVEN", to_half) => to_half.is_gt(),
        (other, _) => return Err(unknown_mode(other)),
    };
    if dropped.is_empty() {
        return Ok(float + 0.0);
    }
    let size: f64 = format!("{}e-{places}", digits + u64::from(grows)).parse().unwrap_or(float);
    // Decimal numbers have no negative zero.
    Ok(size.copysign(float) + 0.0)
}

fn unknown_mode(mode: &str) -> Error {
    let message = format!(
        "round() has no mode {}; it has UP, DOWN, CEILING, FLOOR, HALF_UP, HALF_DOWN and HALF_EVEN",
        excerpt(mode)
    );
    Error::runtime(ErrorKind::ArgumentError, Detail::InvalidArgumentValue, message)
}
