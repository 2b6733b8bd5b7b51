//! Arithmetic, concatenation and the predicates on strings. Null in, null out.

use cydiff_model::functions::matches_regex;
use cydiff_model::{Error, Function, Stop, Types, Value, limits};
use cydiff_syntax::ast::{BinaryOp, UnaryOp};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::{Point, Slope};
use crate::store::wrong_type;

impl Evaluator<'_> {
    pub(super) fn signed(&self, sign: UnaryOp, operand: Value) -> Result<Value> {
        self.open.apply(&[operand], Slope::Steady, |operands| match (sign, &operands[0]) {
            (UnaryOp::Minus, Value::Integer(integer)) => checked(integer.checked_neg()),
            (UnaryOp::Minus, Value::Float(float)) => Ok((-float).into()),
            (UnaryOp::Minus, Value::Duration(duration)) => Ok(duration.negated()?.into()),
            (_, Value::Null | Value::Integer(_) | Value::Float(_) | Value::Duration(_)) => {
                Ok(operands[0].clone())
            }
            (_, other) => Err(wrong_type("a number or a duration", other)),
        })
    }

    pub(super) fn operate(&self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        use BinaryOp::{Add, Divide, Modulo, Multiply, Power, Subtract};
        if left.is_null() || right.is_null() {
            let types = match op {
                Subtract => Types::NUMBER | Types::DURATION | Types::TEMPORAL,
                Multiply | Divide | Modulo | Power => Types::NUMBER | Types::DURATION,
                _ => Types::ANY,
            };
            return Ok(self.open.null_beside([(&left, types), (&right, types)]));
        }
        if op == Add
            && (self.open.type_of(&left)? | self.open.type_of(&right)?).contains(Types::LIST)
        {
            return self.concatenate(&left, &right);
        }
        let is_steady = matches!(op, Add | Subtract | Multiply)
            || (op == Divide && !matches!(right, Value::Open(_)));
        let slope = if is_steady { Slope::Steady } else { Slope::Any };
        let is_whole = |value: &Value| as_float(value).is_some_and(|float| float.fract() == 0.0);
        let operands = [left, right];
        let result = self.open.apply(&operands, slope, |it| match it {
            [Value::String(_), _] | [_, Value::String(_)] if op == Add => {
                self.join_text(&it[0], &it[1])
            }
            _ => operate(op, &it[0], &it[1]),
        })?;
        self.open.weigh(&result, 1)?;
        // Every `pow` is exact where a float can hold the power of two whole numbers.
        let is_exact = operands.iter().all(is_whole)
            && is_whole(&result)
            && as_float(&result).is_some_and(|it| it.abs() < 9e15);
        Ok(if op == Power && !is_exact { self.open.inexact(result, 0.0) } else { result })
    }

    /// `+` beside a string writes its other operand as `toString` does.
    fn join_text(&self, left: &Value, right: &Value) -> Result<Value> {
        let text = |value: &Value| {
            let written = || self.leaf_value(Function::ToString, std::slice::from_ref(value));
            let refusal = Err(wrong_type("a string or a number", value));
            match value {
                Value::String(_) | Value::Integer(_) | Value::Float(_) => written(),
                Value::Boolean(_) | Value::Temporal(_) | Value::Duration(_) => {
                    self.disputed(Point::StringPlusOther, refusal, written())
                }
                _ => refusal,
            }
        };
        let (Value::String(left), Value::String(right)) = (text(left)?, text(right)?) else {
            return Err(Stop::Impossible("a text that is no string"));
        };
        limits::check_string(left.len() + right.len())?;
        Ok([left, right].concat().into())
    }

    /// A value that is no list counts as a list of one.
    fn concatenate(&self, left: &Value, right: &Value) -> Result<Value> {
        let items = |value: &Value| match self.open.type_of(value)? {
            Types::LIST => self.open.items(value),
            _ => Ok(vec![value.clone()]),
        };
        let size = |value: &Value| if let Value::List(items) = value { items.len() } else { 1 };
        limits::check_list(size(left) + size(right))?;
        self.checked([items(left)?, items(right)?].concat().into())
    }
}

fn operate(op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    use BinaryOp::{Add, Contains, Divide, EndsWith, Matches, Multiply, StartsWith, Subtract};
    use Value::{Duration, Integer, String, Temporal};
    let mismatch = || {
        let (left, right) = (left.type_of(), right.type_of());
        Error::wrong_type(format!("cannot apply {op:?} to {left} and {right}"))
    };
    let float = |value| as_float(value).ok_or_else(mismatch);
    Ok(match (op, left, right) {
        (StartsWith, String(text), String(part)) => text.starts_with(&**part).into(),
        (EndsWith, String(text), String(part)) => text.ends_with(&**part).into(),
        (Contains, String(text), String(part)) => text.contains(&**part).into(),
        (Matches, String(text), String(pattern)) => matches_regex(text, pattern)?.into(),
        (StartsWith | EndsWith | Contains | Matches, ..) => Value::Null,
        (Add, Temporal(start), Duration(span)) | (Add, Duration(span), Temporal(start)) => {
            start.plus(span)?.into()
        }
        (Subtract, Temporal(start), Duration(span)) => start.minus(span)?.into(),
        (Add, Duration(left), Duration(right)) => left.plus(right)?.into(),
        (Subtract, Duration(left), Duration(right)) => left.minus(right)?.into(),
        (Multiply, Duration(span), factor) | (Multiply, factor, Duration(span)) => {
            span.times(float(factor)?)?.into()
        }
        (Divide, Duration(span), divisor) => span.divided_by(float(divisor)?)?.into(),
        (_, Integer(left), Integer(right)) if op != BinaryOp::Power => {
            on_integers(op, *left, *right)?
        }
        _ => on_floats(op, float(left)?, float(right)?).into(),
    })
}

/// Division rounds toward zero, and the remainder has the sign of the dividend.
fn on_integers(op: BinaryOp, left: i64, right: i64) -> Result<Value> {
    match op {
        BinaryOp::Add => checked(left.checked_add(right)),
        BinaryOp::Subtract => checked(left.checked_sub(right)),
        BinaryOp::Multiply => checked(left.checked_mul(right)),
        _ if right == 0 => Err(Error::division_by_zero().into()),
        BinaryOp::Divide => checked(left.checked_div(right)),
        _ => Ok(left.wrapping_rem(right).into()),
    }
}

fn on_floats(op: BinaryOp, left: f64, right: f64) -> f64 {
    match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Modulo => left % right,
        _ => left.powf(right),
    }
}

fn checked(integer: Option<i64>) -> Result<Value> {
    Ok(integer.ok_or_else(Error::integer_overflow)?.into())
}

fn as_float(value: &Value) -> Option<f64> {
    match value {
        Value::Integer(integer) => Some(*integer as f64),
        Value::Float(float) => Some(*float),
        _ => None,
    }
}
