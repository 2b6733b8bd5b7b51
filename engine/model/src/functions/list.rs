//! Functions of lists, maps, paths and graphlets.

use super::Function::{self, *};
use super::out_of_range;
use crate::{Detail, Error, ErrorKind, Map, Value, limits};

pub(super) fn apply(function: Function, argument: &Value) -> Result<Value, Error> {
    Ok(match (function, argument) {
        (Head, Value::List(items)) => items.first().cloned().into(),
        (Last, Value::List(items)) => items.last().cloned().into(),
        (Tail, Value::List(items)) => items.iter().skip(1).cloned().collect(),
        (Size, Value::List(items)) => (items.len() as i64).into(),
        (Size, Value::String(text)) => (text.chars().count() as i64).into(),
        (IsEmpty, Value::List(items)) => items.is_empty().into(),
        (IsEmpty, Value::String(text)) => text.is_empty().into(),
        (IsEmpty, Value::Map(map)) => map.is_empty().into(),
        (Reverse, Value::List(items)) => items.iter().rev().cloned().collect(),
        (Reverse, Value::String(text)) => text.chars().rev().collect::<String>().into(),
        (Length, Value::Path(path)) => (path.relationships.len() as i64).into(),
        (Nodes, Value::Path(path)) => path.nodes.iter().copied().collect(),
        (Nodes, Value::Graphlet(part)) => part.nodes.iter().copied().collect(),
        (Relationships, Value::Path(path)) => path.relationships.iter().copied().collect(),
        (Relationships, Value::Graphlet(part)) => part.relationships.iter().copied().collect(),
        _ => return Err(function.misused(std::slice::from_ref(argument))),
    })
}

pub(super) fn range(arguments: &[Value]) -> Result<Value, Error> {
    let (start, end, step) = match *arguments {
        [Value::Integer(start), Value::Integer(end)] => (start, end, 1),
        [Value::Integer(start), Value::Integer(end), Value::Integer(step)] => (start, end, step),
        _ => {
            let message = Range.misused(arguments).message + ": it needs integers";
            return Err(Error::runtime(
                ErrorKind::ArgumentError,
                Detail::InvalidArgumentType,
                message,
            ));
        }
    };
    if step == 0 {
        return Err(out_of_range("the step of range() cannot be 0"));
    }
    let count = if start == end || (start < end) == (step > 0) {
        (start.abs_diff(end) / step.unsigned_abs()).saturating_add(1)
    } else {
        0
    };
    limits::check_list(count.try_into().unwrap_or(usize::MAX))?;
    // Each item fits, though the distance to it may not.
    Ok((0..count as i64).map(|index| start.wrapping_add(index.wrapping_mul(step))).collect())
}

/// Unlike `+`, `||` joins only two strings or two lists.
pub(super) fn concatenate(arguments: &[Value]) -> Result<Value, Error> {
    match arguments {
        [Value::String(left), Value::String(right)] => {
            limits::check_string(left.len() + right.len())?;
            Ok(format!("{left}{right}").into())
        }
        [Value::List(left), Value::List(right)] => {
            limits::check_list(left.len() + right.len())?;
            limits::check_value(left.iter().chain(&**right).cloned().collect())
        }
        _ => Err(Concatenate.misused(arguments)),
    }
}

pub(super) fn entry(arguments: &[Value]) -> Result<Value, Error> {
    let [Value::String(key), value @ ..] = arguments else {
        return Err(Error::wrong_type("the key of a property must be a string"));
    };
    Ok(Map::from_iter([(key.clone(), value.first().cloned().unwrap_or_default())]).into())
}
