//! `=~`, whose patterns are Java's. They are translated for the `regex` crate, which never
//! backtracks; what it cannot do is refused rather than answered wrongly.

mod escape;
mod translate;

use std::cell::RefCell;
use std::collections::VecDeque;

use regex::{Regex, RegexBuilder};

use crate::limits::{self, COMPILED_REGEX_BYTES, NESTING, REGEX_BYTES, REGEX_WORK};
use crate::{Detail, Error, ErrorKind};
use translate::{Anchors, translate};

const CACHED: usize = 16;

struct Compiled {
    pattern: String,
    size_limit: usize,
    regex: Regex,
    anchors: Anchors,
}

thread_local! {
    /// The latest first.
    static CACHE: RefCell<VecDeque<Compiled>> = const { RefCell::new(VecDeque::new()) };
}

/// `text =~ pattern`: whether the whole text matches.
pub fn matches_regex(text: &str, pattern: &str) -> Result<bool, Error> {
    let affordable = REGEX_WORK / (text.len() as u64).next_power_of_two();
    let size_limit = affordable.min(COMPILED_REGEX_BYTES as u64) as usize;
    CACHE.with_borrow_mut(|cache| {
        let found =
            cache.iter().position(|it| it.pattern == pattern && it.size_limit == size_limit);
        if found.is_none() {
            cache.push_front(compile(pattern, size_limit)?);
            cache.truncate(CACHED);
        }
        let compiled = &cache[found.unwrap_or(0)];
        compiled.anchors.check(text)?;
        Ok(compiled.regex.is_match(text))
    })
}

fn compile(pattern: &str, size_limit: usize) -> Result<Compiled, Error> {
    if pattern.len() > REGEX_BYTES {
        return Err(limits::exceeded("bytes in a regular expression", REGEX_BYTES));
    }
    let (translation, anchors) = translate(pattern)?;
    let regex = RegexBuilder::new(&format!(r"\A(?:{translation})\z"))
        .size_limit(size_limit)
        // The crate counts a group, its alternatives, its sequence and its quantifier.
        .nest_limit(5 * NESTING as u32)
        .build()
        .map_err(|error| match error {
            regex::Error::CompiledTooBig(_) => limits::exceeded(
                "bytes in a compiled regular expression, for a text of this length",
                size_limit,
            ),
            _ => unsupported("this character property"),
        })?;
    Ok(Compiled { pattern: pattern.into(), size_limit, regex, anchors })
}

fn malformed(cause: &str) -> Error {
    let message = format!("invalid regular expression: {cause}");
    Error::runtime(ErrorKind::SemanticError, Detail::InvalidArgumentValue, message)
}

fn unsupported(what: &str) -> Error {
    let message = format!("cydiff's regular expressions do not support {what}");
    Error::runtime(ErrorKind::SemanticError, Detail::UnsupportedFeature, message)
}
