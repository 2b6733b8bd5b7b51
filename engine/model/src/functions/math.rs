//! Mathematical functions. Outside its domain, each gives what IEEE 754 gives.

use std::f64::consts;

use super::Function::{self, *};
use super::round;
use crate::{Error, Value};

pub(super) fn apply(function: Function, arguments: &[Value]) -> Result<Value, Error> {
    let float = |index| arguments.get(index).and_then(as_float).unwrap_or(f64::NAN);
    let x = float(0);
    Ok(Value::Float(match (function, arguments) {
        (Abs, [Value::Integer(integer)]) => {
            return integer.checked_abs().map(Value::from).ok_or_else(Error::integer_overflow);
        }
        (Sign, _) => return Ok((i64::from(x > 0.0) - i64::from(x < 0.0)).into()),
        (IsNan, _) => return Ok(x.is_nan().into()),
        (Abs, _) => x.abs(),
        (Ceil, _) => x.ceil(),
        (Floor, _) => x.floor(),
        (Round, [_, _, Value::String(mode)]) => round::to_precision(x, float(1), Some(mode))?,
        (Round, [_, _]) => round::to_precision(x, float(1), None)?,
        (Round, _) => round::to_whole(x),
        (Sqrt, _) => x.sqrt(),
        (E, _) => consts::E,
        (Pi, _) => consts::PI,
        (Exp, _) => x.exp(),
        (Log, _) => x.ln(),
        (Log10, _) => x.log10(),
        (Sin, _) => x.sin(),
        (Cos, _) => x.cos(),
        (Tan, _) => x.tan(),
        (Cot, _) => x.tan().recip(),
        (Asin, _) => x.asin(),
        (Acos, _) => x.acos(),
        (Atan, _) => x.atan(),
        (Atan2, _) => x.atan2(float(1)),
        (Degrees, _) => x.to_degrees(),
        (Radians, _) => x.to_radians(),
        (Haversin, _) => (1.0 - x.cos()) / 2.0,
        _ => return Err(function.misused(arguments)),
    }))
}

pub(super) fn as_float(value: &Value) -> Option<f64> {
    match *value {
        Value::Integer(integer) => Some(integer as f64),
        Value::Float(float) => Some(float),
        _ => None,
    }
}
