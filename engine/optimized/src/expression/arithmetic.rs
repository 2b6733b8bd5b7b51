//! The operators that need only their operands' values.

use std::borrow::Cow;

use cydiff_model::functions::{float_text, matches_regex};
use cydiff_model::{Error, Value, limits};
use cydiff_syntax::ast::{BinaryOp, UnaryOp};

use super::logic::{and, not, or, truth};
use super::{Rules, equals, expected};
use crate::budget::Result;

pub fn unary(op: UnaryOp, operand: &Value) -> Result<Value> {
    Ok(match (op, operand) {
        (UnaryOp::Not, _) => not(truth(operand)?).into(),
        (UnaryOp::IsNull, _) => operand.is_null().into(),
        (UnaryOp::IsNotNull, _) => (!operand.is_null()).into(),
        (_, Value::Null) => Value::Null,
        (UnaryOp::Plus, Value::Integer(_) | Value::Float(_) | Value::Duration(_)) => {
            operand.clone()
        }
        (_, Value::Integer(integer)) => {
            integer.checked_neg().ok_or_else(Error::integer_overflow)?.into()
        }
        (_, Value::Float(float)) => (-float).into(),
        (_, Value::Duration(duration)) => duration.negated()?.into(),
        _ => return Err(expected("a number or a duration", operand).into()),
    })
}

pub fn binary(op: BinaryOp, left: &Value, right: &Value, rules: Rules) -> Result<Value> {
    Ok(match op {
        BinaryOp::And => and(truth(left)?, truth(right)?).into(),
        BinaryOp::Or => or(truth(left)?, truth(right)?).into(),
        BinaryOp::Xor => truth(left)?.zip(truth(right)?).map(|(left, right)| left != right).into(),
        BinaryOp::In => member(left, right, rules)?,
        BinaryOp::StartsWith | BinaryOp::EndsWith | BinaryOp::Contains | BinaryOp::Matches => {
            let (Value::String(text), Value::String(part)) = (left, right) else {
                return Ok(Value::Null);
            };
            Value::Boolean(match op {
                BinaryOp::StartsWith => text.starts_with(&**part),
                BinaryOp::EndsWith => text.ends_with(&**part),
                BinaryOp::Contains => text.contains(&**part),
                _ => matches_regex(text, part)?,
            })
        }
        BinaryOp::Add if rules.as_neo4j && joins_in_neo4j(left, right) => join_text(left, right)?,
        _ => arithmetic(op, left, right)?,
    })
}

fn joins_in_neo4j(left: &Value, right: &Value) -> bool {
    use Value::{Boolean, Duration, String, Temporal};
    matches!(
        (left, right),
        (String(_), Boolean(_) | Temporal(_) | Duration(_))
            | (Boolean(_) | Temporal(_) | Duration(_), String(_))
    )
}

fn member(wanted: &Value, list: &Value, rules: Rules) -> Result<Value> {
    let Some(items) = items_after_in(list, rules)? else { return Ok(Value::Null) };
    let mut found = Some(false);
    for item in items {
        found = or(found, equals(wanted, item, rules.nulls_equal));
        if found == Some(true) {
            break;
        }
    }
    Ok(found.into())
}

/// As [`items`], but Neo4j takes any other value for a list of one.
pub fn items_after_in(list: &Value, rules: Rules) -> Result<Option<&[Value]>> {
    match items(list) {
        Err(_) if rules.as_neo4j => Ok(Some(std::slice::from_ref(list))),
        other => other,
    }
}

/// The items of a list; `None` for null.
pub fn items(list: &Value) -> Result<Option<&[Value]>> {
    match list {
        Value::List(items) => Ok(Some(items)),
        Value::Null => Ok(None),
        other => Err(expected("a list", other).into()),
    }
}

fn arithmetic(op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    use BinaryOp::{Add, Divide, Modulo, Multiply, Power, Subtract};
    use Value::{Duration, Float, Integer, List, Null, String, Temporal};
    if let (Integer(left), Integer(right)) = (left, right)
        && op != Power
    {
        let divides_by_zero = matches!(op, Divide | Modulo) && *right == 0;
        let error = if divides_by_zero { Error::division_by_zero } else { Error::integer_overflow };
        return Ok(Integer(on_integers(op, *left, *right).ok_or_else(error)?));
    }
    Ok(match (op, left, right, float(left), float(right)) {
        (_, Null, ..) | (_, _, Null, ..) => Null,
        (.., Some(left), Some(right)) => Float(on_floats(op, left, right)),
        (Add, List(_), ..) | (Add, _, List(_), ..) => join_lists(left, right)?,
        (Add, String(_), String(_) | Integer(_) | Float(_), ..)
        | (Add, Integer(_) | Float(_), String(_), ..) => join_text(left, right)?,
        (Add, Temporal(at), Duration(by), ..) | (Add, Duration(by), Temporal(at), ..) => {
            at.plus(by)?.into()
        }
        (Subtract, Temporal(at), Duration(by), ..) => at.minus(by)?.into(),
        (Add, Duration(left), Duration(right), ..) => left.plus(right)?.into(),
        (Subtract, Duration(left), Duration(right), ..) => left.minus(right)?.into(),
        (Multiply, Duration(duration), _, _, Some(factor))
        | (Multiply, _, Duration(duration), Some(factor), _) => duration.times(factor)?.into(),
        (Divide, Duration(duration), _, _, Some(divisor)) => duration.divided_by(divisor)?.into(),
        _ => {
            let (left, right) = (left.type_of(), right.type_of());
            return Err(Error::wrong_type(format!("cannot compute {left} {op} {right}")).into());
        }
    })
}

/// `None` on overflow or division by zero, and for an operator that gives no integer.
#[inline]
pub fn on_integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Divide => left.checked_div(right),
        BinaryOp::Modulo => (right != 0).then(|| left.wrapping_rem(right)),
        _ => None,
    }
}

#[inline]
pub fn on_floats(op: BinaryOp, left: f64, right: f64) -> f64 {
    match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Modulo => left % right,
        _ => left.powf(right),
    }
}

pub fn float(number: &Value) -> Option<f64> {
    match number {
        Value::Integer(integer) => Some(*integer as f64),
        Value::Float(float) => Some(*float),
        _ => None,
    }
}

fn join_lists(left: &Value, right: &Value) -> Result<Value> {
    let [left, right] = [left, right].map(|side| match side {
        Value::List(items) => &items[..],
        item => std::slice::from_ref(item),
    });
    limits::check_list(left.len() + right.len())?;
    Ok(limits::check_value(left.iter().chain(right).cloned().collect())?)
}

fn join_text(left: &Value, right: &Value) -> Result<Value> {
    let [left, right] = [left, right].map(|side| match side {
        Value::String(text) => Cow::Borrowed(&**text),
        Value::Float(float) => float_text(*float).into(),
        Value::Integer(integer) => integer.to_string().into(),
        Value::Boolean(boolean) => boolean.to_string().into(),
        Value::Temporal(temporal) => temporal.to_string().into(),
        Value::Duration(duration) => duration.to_string().into(),
        _ => unreachable!("only scalars are joined"),
    });
    limits::check_string(left.len() + right.len())?;
    Ok([&*left, &*right].concat().into())
}
