//! Functions of strings. Positions and lengths count code points.

use std::collections::BTreeSet;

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
        (Trim | BTrim, []) => text.trim().into(),
        (LTrim, []) => text.trim_start().into(),
        (RTrim, []) => text.trim_end().into(),
        (LTrim | RTrim | BTrim, [Value::String(unwanted)]) => trim(function, text, unwanted).into(),
        (CharLength | CharacterLength, []) => (text.chars().count() as i64).into(),
        (ToLower | Lower, []) => bounded(text.to_lowercase())?,
        (ToUpper | Upper, []) => bounded(text.to_uppercase())?,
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
        (Split, [Value::List(delimiters)]) if delimiters.iter().any(Value::is_null) => Value::Null,
        (Split, [Value::List(delimiters)]) => split_at_any(text, delimiters)?,
        _ => return Err(function.misused(arguments)),
    })
}

/// The first so many characters, and the rest.
fn cut(text: &str, characters: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(characters).map_or(text.len(), |(index, _)| index))
}

fn trim<'a>(function: Function, text: &'a str, unwanted: &str) -> &'a str {
    let unwanted: BTreeSet<char> = unwanted.chars().collect();
    let is_unwanted = |character| unwanted.contains(&character);
    match function {
        LTrim => text.trim_start_matches(is_unwanted),
        RTrim => text.trim_end_matches(is_unwanted),
        _ => text.trim_matches(is_unwanted),
    }
}

pub(super) fn bounded(text: String) -> Result<Value, Error> {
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

/// Where two delimiters start at one place, the one that is listed first counts.
fn split_at_any(text: &str, delimiters: &[Value]) -> Result<Value, Error> {
    const MOST_DELIMITERS: usize = 1_000;
    if delimiters.len() > MOST_DELIMITERS {
        return Err(limits::exceeded("delimiters", MOST_DELIMITERS));
    }
    let delimiters = delimiters.iter().map(|delimiter| match delimiter {
        Value::String(delimiter) => Ok(&**delimiter),
        other => Err(Split.misused(&[text.into(), other.clone()])),
    });
    let delimiters = delimiters.collect::<Result<Vec<_>, _>>()?;
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (position, _) in text.char_indices() {
        let is_here = |delimiter: &&&str| {
            text[position..].starts_with(**delimiter) && (position > start || !delimiter.is_empty())
        };
        if position >= start
            && let Some(delimiter) = delimiters.iter().find(is_here)
        {
            pieces.push(&text[start..position]);
            limits::check_list(pieces.len() + 1)?;
            start = position + delimiter.len();
        }
    }
    Ok(pieces.into_iter().chain([&text[start..]]).collect())
}

/// A version 4 UUID, with the bits of three random floats.
pub(super) fn uuid(arguments: &[Value]) -> Result<Value, Error> {
    let [Value::Float(first), Value::Float(second), Value::Float(third)] = *arguments else {
        return Err(RandomUuid.misused(arguments));
    };
    let bits = |float: f64, count: i32| (float.fract() * 2f64.powi(count)) as u64;
    let (start, middle, end) = (bits(first, 48), bits(second, 26), bits(third, 48));
    let (version, variant) = (0x4000 | middle >> 14, 0x8000 | middle & 0x3fff);
    let (start, rest) = (start >> 16, start & 0xffff);
    Ok(format!("{start:08x}-{rest:04x}-{version:04x}-{variant:04x}-{end:012x}").into())
}
