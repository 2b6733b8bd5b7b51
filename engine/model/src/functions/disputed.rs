//! Calls on which the sources disagree, or are silent while real engines differ.

use super::Function::{self, *};
use super::convert::needs_no_exponent;
use super::math::as_float;
use crate::Value;
use crate::temporal::Temporal;

impl Function {
    /// Whether a right engine may give another result than [`Function::apply`] does, or fail.
    pub fn is_disputed(self, arguments: &[Value]) -> bool {
        if let [number] = arguments
            && let Some(x) = as_float(number)
        {
            return match self {
                // openCypher 9 gives null outside the domain; Neo4j documents NaN or an infinity.
                Sqrt => x < 0.0,
                Log | Log10 => x <= 0.0,
                Asin | Acos => x.abs() > 1.0,
                Cot => x == 0.0,
                // Java's rounding goes through a 64-bit integer.
                Round => !fits_integer(x),
                Sign => x.is_nan(),
                ToInteger => matches!(number, Value::Float(_)) && !fits_integer(x),
                // No source says when an exponent is used, or how the infinities are spelt.
                ToString => matches!(number, Value::Float(_)) && !needs_no_exponent(x),
                _ => false,
            };
        }
        match (self, arguments) {
            (
                Range
                | DateTruncate
                | LocalTimeTruncate
                | TimeTruncate
                | LocalDateTimeTruncate
                | DateTimeTruncate,
                _,
            ) => arguments.contains(&Value::Null),
            (ToBoolean, [Value::String(text)]) => text.trim().len() < text.len(),
            (ToInteger | ToFloat, [Value::String(text)]) => is_odd_number(text),
            (Replace | Split, [Value::String(_), Value::String(search), ..]) => search.is_empty(),
            (Split, [Value::String(text), _]) => text.is_empty(),
            (Trim | LTrim | RTrim, [Value::String(text)]) => {
                text.contains(|it: char| it.is_whitespace() && !it.is_ascii())
            }
            (ToString, [Value::Temporal(temporal)]) => has_optional_zeros(temporal),
            _ => false,
        }
    }
}

fn fits_integer(float: f64) -> bool {
    float.abs() < i64::MAX as f64
}

/// A number to some engines only: padded, suffixed, in another base, too long, or a word.
fn is_odd_number(text: &str) -> bool {
    let is_plain = text.len() <= 18 && text.parse::<f64>().is_ok_and(fits_integer);
    let unsigned = text.trim().trim_start_matches(['+', '-', '.']).to_ascii_lowercase();
    let looks_numeric = unsigned.starts_with(|first: char| first.is_ascii_digit())
        || matches!(unsigned.as_str(), "nan" | "inf" | "infinity");
    looks_numeric && !is_plain
}

/// Engines differ on writing zero seconds, and on the zeros that end a fraction.
fn has_optional_zeros(temporal: &Temporal) -> bool {
    match (temporal.field("second"), temporal.field("nanosecond")) {
        (Ok(Value::Integer(second)), Ok(Value::Integer(0))) => second == 0,
        (_, Ok(Value::Integer(fraction))) => {
            fraction.to_string().trim_end_matches("000").ends_with('0')
        }
        _ => false,
    }
}
