//! Arithmetic, concatenation and the predicates on strings. Null in, null out.

use cydiff_model::functions::matches_regex;
use cydiff_model::{Error, Function, Name, Stop, Types, Value, limits};
use cydiff_syntax::ast::{BinaryOp, UnaryOp};

use crate::Result;
use crate::open::{Choice, Evaluator, Operation, Point};
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// `-x` and `+x`
    pub(super) fn signed(&self, sign: UnaryOp, operand: Value) -> Result<Value> {
        self.apply(Operation::Sign, &[operand], |operands| match (sign, &operands[0]) {
            (UnaryOp::Minus, Value::Integer(integer)) => checked(integer.checked_neg()),
            (UnaryOp::Minus, Value::Float(float)) => Ok((-float).into()),
            (UnaryOp::Minus, Value::Duration(duration)) => Ok(duration.negated()?.into()),
            (_, Value::Null | Value::Integer(_) | Value::Float(_) | Value::Duration(_)) => {
                Ok(operands[0].clone())
            }
            (_, other) => Err(wrong_type("a number or a duration", other.type_of())),
        })
    }

    /// `a op b`
    pub(super) fn operate(&self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        use BinaryOp::{Add, Divide, Modulo, Multiply, Power, Subtract};
        if left.is_null() || right.is_null() {
            let types = match op {
                Subtract => Types::NUMBER | Types::DURATION | Types::TEMPORAL,
                Multiply | Divide | Modulo | Power => Types::NUMBER | Types::DURATION,
                _ => Types::ANY,
            };
            return self.null_beside([(&left, types), (&right, types)]);
        }
        if op == Add && (self.type_of(&left)? | self.type_of(&right)?).contains(Types::LIST) {
            let (left, right) = (self.as_items(left)?, self.as_items(right)?);
            limits::check_list(left.len() + right.len())?;
            return Ok(left.into_iter().chain(right).collect());
        }
        let operands = [left, right];
        let result = self.apply(Operation::Binary(op), &operands, |it| match it {
            [Value::String(_), _] | [_, Value::String(_)] if op == Add => {
                let (left, right) = (self.as_text(&it[0])?, self.as_text(&it[1])?);
                limits::check_string(left.len() + right.len())?;
                Ok([left, right].concat().into())
            }
            _ => operate(op, &it[0], &it[1]),
        })?;
        match op == Power && !is_exact_power(&operands, &result) {
            true => self.any(Choice::Near { value: result, least_size: 0.0 }),
            false => Ok(result),
        }
    }

    /// `+` beside a string writes its other operand as `toString` does.
    fn as_text(&self, value: &Value) -> Result<Name> {
        let written = || self.leaf(Function::ToString, std::slice::from_ref(value));
        let refusal = || Err(wrong_type("a string or a number", value.type_of()));
        let text = match value {
            Value::String(text) => return Ok(text.clone()),
            Value::Integer(_) | Value::Float(_) => written(),
            Value::Boolean(_) | Value::Temporal(_) | Value::Duration(_) => {
                self.disputed(Point::StringPlusOther, [refusal(), written()])
            }
            _ => refusal(),
        };
        match text? {
            Value::String(text) => Ok(text),
            _ => Err(Stop::Impossible("a text that is no string")),
        }
    }

    /// `+` beside a list takes any other value for a list of one.
    fn as_items(&self, value: Value) -> Result<Vec<Value>> {
        if self.type_of(&value)? == Types::LIST {
            self.list(&value)?.items()
        } else {
            Ok(vec![value])
        }
    }
}

/// Every `pow` is exact where a float can hold the power of two whole numbers.
fn is_exact_power(operands: &[Value], power: &Value) -> bool {
    let whole = |value: &Value| as_float(value).filter(|float| float.fract() == 0.0);
    operands.iter().all(|it| whole(it).is_some()) && whole(power).is_some_and(|it| it.abs() < 9e15)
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

pub fn as_float(value: &Value) -> Option<f64> {
    match value {
        Value::Integer(integer) => Some(*integer as f64),
        Value::Float(float) => Some(*float),
        _ => None,
    }
}
