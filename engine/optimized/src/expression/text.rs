//! Operators on a column of strings whose other operands are constant. Each gives `None` for what
//! it does not cover, which includes every failure and every disputed call.

use std::sync::Arc;

use cydiff_model::{Function, Value};
use cydiff_syntax::ast::BinaryOp;

use super::Op;
use crate::column::{Column, Dictionary, NULL_CODE};

/// Longer strings go row by row, where each costs steps by its length.
const LONGEST: usize = 256;

pub fn text_kernel(op: &Op, operands: &[&Column]) -> Option<Column> {
    let (subject, rest) = operands.split_first()?;
    match (op, rest) {
        (Op::Binary(op), [Column::Constant(Value::String(part))]) => {
            let test: fn(&str, &str) -> bool = match op {
                BinaryOp::StartsWith => |text, part| text.starts_with(part),
                BinaryOp::EndsWith => |text, part| text.ends_with(part),
                BinaryOp::Contains => |text, part| text.contains(part),
                _ => return None,
            };
            Some(Column::Truths(each(subject, None, |text| Some(test(text, part)))?))
        }
        (Op::Function(Function::Size), []) => {
            let sizes = each(subject, -1, |text| text.chars().count() as i64)?;
            let present = sizes.iter().map(|&size| size >= 0).collect();
            Some(Column::Integers(sizes).masked(present))
        }
        (Op::Function(Function::ToLower), []) => recased(subject, str::make_ascii_lowercase),
        (Op::Function(Function::ToUpper), []) => recased(subject, str::make_ascii_uppercase),
        (Op::Function(Function::Left), [length]) => slices(subject, 0, count(length)?),
        (Op::Function(Function::Substring), [start, length]) => {
            slices(subject, count(start)?, count(length)?)
        }
        _ => None,
    }
}

/// A result for each row, if each is a short string or null.
fn each<T: Clone>(column: &Column, null: T, mut result: impl FnMut(&str) -> T) -> Option<Vec<T>> {
    let of = |value: &Value| match value {
        Value::String(text) if text.len() <= LONGEST => Some(result(text)),
        Value::Null => Some(null.clone()),
        _ => None,
    };
    match column {
        Column::Coded(dictionary, codes) => {
            codes.iter().map(|&code| dictionary.value(code)).map(of).collect()
        }
        Column::Values(values) => values.iter().map(of).collect(),
        _ => None,
    }
}

fn count(column: &Column) -> Option<usize> {
    match *column {
        Column::Constant(Value::Integer(count @ 0..0x8000_0000)) => Some(count as usize),
        _ => None,
    }
}

/// For ASCII alone.
fn recased(column: &Column, recase: fn(&mut str)) -> Option<Column> {
    let mut is_ascii = true;
    let values = each(column, Value::Null, |text| {
        is_ascii &= text.is_ascii();
        let mut copy = Arc::<str>::from(text);
        Arc::get_mut(&mut copy).into_iter().for_each(recase);
        Value::String(copy)
    })?;
    is_ascii.then_some(Column::Values(values))
}

/// Parts of strings repeat, so they are coded, and only the first of each is allocated.
fn slices(column: &Column, start: usize, length: usize) -> Option<Column> {
    let offset = |text: &str, count| text.char_indices().nth(count).map_or(text.len(), |it| it.0);
    let mut parts = Dictionary::default();
    let codes = each(column, NULL_CODE, |text| {
        let rest = &text[offset(text, start)..];
        parts.intern_text(&rest[..offset(rest, length)])
    })?;
    Some(Column::Coded(Arc::new(parts), codes))
}
