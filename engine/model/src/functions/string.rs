//! Functions of strings. Positions and lengths count code points.

use super::Function::{self, *};
use super::out_of_range;
use crate::{Error, Value, limits};

pub(super) fn apply(function: Function, arguments: &[Value]) -> Result<Value, Error> {
    let [Value::String(text), rest @ ..] = arguments else {
        return Err(function.misused(arguments));
    };
    let count = |number: &i64| {
        let negative = |_| out_of_range(format!("{}() cannot take {number}", function.name()));
        u64::try_from(*number).map(|count| count.try_into().unwrap_or(usize::MAX)).map_err(negative)
    };
    Ok(match (function, rest) {
        (Trim, []) => text.trim().into(),
        (LTrim, []) => text.trim_start().into(),
        (RTrim, []) => text.trim_end().into(),
        (ToLower, []) => bounded(text.to_lowercase())?,
        (ToUpper, []) => bounded(text.to_uppercase())?,
        (Left, [Value::Integer(length)]) => cut(text, count(length)?).0.into(),
        (Right, [Value::Integer(length)]) => {
            cut(text, text.chars().count().saturating_sub(count(length)?)).1.into()
        }
        (Substring, [Value::Integer(start)]) => cut(text, count(start)?).1.into(),
        (Substring, [Value::Integer(start), Value::Integer(length)]) => {
            cut(cut(text, count(start)?).1, count(length)?).0.into()
        }
        (Replace, [Value::String(search), Value::String(with)]) => replace(text, search, with)?,
        (Split, [Value::String(delimiter)]) => split(text, delimiter)?,
        _ => return Err(function.misused(arguments)),
    })
}

/// The first so many characters, and the rest.
fn cut(text: &str, characters: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(characters).map_or(text.len(), |(index, _)| index))
}

fn bounded(text: String) -> Result<Value, Error> {
    limits::check_string(text.len()).map(|()| text.into())
}

fn replace(text: &str, search: &str, with: &str) -> Result<Value, Error> {
    let found = text.matches(search).count();
    let kept = text.len() - found * search.len();
    limits::check_string(found.saturating_mul(with.len()).saturating_add(kept))?;
    Ok(text.replace(search, with).into())
}

/// An empty delimiter stands between characters, and not at the ends.
fn split(text: &str, delimiter: &str) -> Result<Value, Error> {
    let keep = |piece: &&str| !(delimiter.is_empty() && piece.is_empty());
    if text.is_empty() {
        return Ok(Value::from_iter([text]));
    }
    limits::check_list(text.split(delimiter).filter(keep).count())?;
    Ok(text.split(delimiter).filter(keep).collect())
}
