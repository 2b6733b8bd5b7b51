//! Conversions between scalar types. A string that cannot be read gives null.

use super::Function::{self, *};
use crate::{Error, Value};

pub(super) fn apply(function: Function, argument: &Value) -> Result<Value, Error> {
    Ok(match (function, argument) {
        _ if argument.type_of() == function.signature().result => argument.clone(),
        (ToBoolean, Value::Integer(integer)) => (*integer != 0).into(),
        (ToBoolean, Value::String(text)) => {
            text.trim().to_ascii_lowercase().parse::<bool>().ok().into()
        }
        (ToInteger, Value::Boolean(boolean)) => i64::from(*boolean).into(),
        (ToInteger, Value::Float(float)) if float.is_nan() => Value::Null,
        (ToInteger, Value::Float(float)) => {
            truncate(*float).ok_or_else(Error::integer_overflow)?.into()
        }
        (ToInteger, Value::String(text)) => read_integer(text).into(),
        (ToFloat, Value::Integer(integer)) => (*integer as f64).into(),
        (ToFloat, Value::String(text)) => read_float(text.trim()).into(),
        (ToString, Value::Boolean(boolean)) => boolean.to_string().into(),
        (ToString, Value::Integer(integer)) => integer.to_string().into(),
        (ToString, Value::Float(float)) => float_text(*float).into(),
        (ToString, Value::Temporal(temporal)) => temporal.to_string().into(),
        (ToString, Value::Duration(duration)) => duration.to_string().into(),
        _ => return Err(function.misused(std::slice::from_ref(argument))),
    })
}

/// `toIntegerOrNull` and the like.
pub(super) fn or_null(function: Function, argument: &Value) -> Value {
    apply(function.conversion(), argument).unwrap_or_default()
}

impl Function {
    /// `toInteger` for `toIntegerOrNull`, and so on. Any other function stands for itself.
    pub(super) fn conversion(self) -> Self {
        match self {
            ToBooleanOrNull => ToBoolean,
            ToIntegerOrNull => ToInteger,
            ToFloatOrNull => ToFloat,
            ToStringOrNull => ToString,
            other => other,
        }
    }
}

fn truncate(float: f64) -> Option<i64> {
    const LEAST: f64 = i64::MIN as f64;
    (LEAST..-LEAST).contains(&float).then_some(float as i64)
}

/// Only an exponent sends it through a float, which would lose digits.
fn read_integer(text: &str) -> Option<i64> {
    let float = read_float(text)?;
    match text.split('.').next() {
        Some(whole) if float.abs() >= 1.0 && !text.contains(['e', 'E']) => whole.parse().ok(),
        _ => truncate(float),
    }
}

/// Rust also reads `inf` and `nan`, in any case; `toString` writes neither.
fn read_float(text: &str) -> Option<f64> {
    let unsigned = text.trim_start_matches(['+', '-']);
    let is_word = unsigned.starts_with(char::is_alphabetic);
    text.parse().ok().filter(|_| !is_word || matches!(unsigned, "NaN" | "Infinity"))
}

/// A float as `toString` and `+` on a string write it, which is Java's way: `0.5`, `1.0E7`.
pub fn float_text(float: f64) -> String {
    if float.is_infinite() {
        return if float > 0.0 { "Infinity" } else { "-Infinity" }.into();
    }
    if float.is_nan() || needs_no_exponent(float) {
        return format!("{float:?}");
    }
    let text = format!("{float:E}");
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}

pub(super) fn needs_no_exponent(float: f64) -> bool {
    float == 0.0 || (1e-3..1e7).contains(&float.abs())
}
