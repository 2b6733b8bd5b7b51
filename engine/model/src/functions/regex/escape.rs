//! What follows a backslash in a Java pattern, inside or outside a class.

use super::{malformed, unsupported};
use crate::Error;

pub(super) enum Escape {
    Character(char),
    /// In the syntax of the `regex` crate.
    Class(String),
}

/// Reads the escape at the start of `rest`. Java's predefined classes hold only ASCII.
pub(super) fn escape(rest: &mut &str) -> Result<Escape, Error> {
    let letter = next(rest).ok_or_else(|| malformed("it ends with a backslash"))?;
    let class = |members: &str| {
        let negation = if letter.is_ascii_uppercase() { "^" } else { "" };
        Ok(Escape::Class(format!("[{negation}{members}]")))
    };
    Ok(Escape::Character(match letter {
        'd' | 'D' => return class("0-9"),
        'w' | 'W' => return class("[:word:]"),
        's' | 'S' => return class("[:space:]"),
        'h' | 'H' => return class(r"\t\p{Zs}\x{180E}"),
        'v' | 'V' => return class(r"\n-\r\x{85}\x{2028}\x{2029}"),
        'p' | 'P' => return class(&property(rest)?),
        't' => '\t',
        'n' => '\n',
        'r' => '\r',
        'f' => '\x0c',
        'a' => '\x07',
        'e' => '\x1b',
        'x' => match braced(rest) {
            Some(digits) => code_point(digits, 16)?,
            None => code_point(take(rest, 2)?, 16)?,
        },
        'u' => code_point(take(rest, 4)?, 16)?,
        '0' => {
            let most = if rest.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
            let digits = rest.chars().take(most).take_while(|digit| digit.is_digit(8)).count();
            code_point(take(rest, digits)?, 8)?
        }
        'c' => char::from(take(rest, 1)?.as_bytes()[0] ^ 0x40),
        '1'..='9' | 'k' => return Err(unsupported("back-references")),
        'G' | 'N' | 'X' => return Err(unsupported(&format!("\\{letter}"))),
        _ if letter.is_ascii_alphabetic() => {
            return Err(malformed(&format!("\\{letter} means nothing here")));
        }
        _ => letter,
    }))
}

fn property(rest: &mut &str) -> Result<String, Error> {
    const POSIX: &str =
        "ASCII Alnum Alpha Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit";
    let name = braced(rest).map_or_else(|| take(rest, 1), Ok)?;
    if POSIX.split(' ').any(|posix| posix == name) {
        return Ok(format!("[:{}:]", name.to_lowercase()));
    }
    // Java wants a prefix on all but the general categories, and has its own digits and words.
    let is_plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    match name.strip_prefix("Is") {
        Some(name) if is_plain(name) && !name.to_lowercase().contains("digit") => {
            Ok(format!(r"\p{{{name}}}"))
        }
        None if is_plain(name) && name.len() <= 2 => Ok(format!(r"\p{{gc={name}}}")),
        _ => Err(unsupported("this character property")),
    }
}

fn code_point(digits: &str, radix: u32) -> Result<char, Error> {
    let number = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
    match number {
        Some(0xD800..=0xDFFF) => Err(unsupported("surrogates")),
        _ => number
            .and_then(char::from_u32)
            .ok_or_else(|| malformed("a character's number is wrong")),
    }
}

pub(super) fn next(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

/// The inside of `{…}`, if that comes next.
pub(super) fn braced<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let (inside, after) = rest.strip_prefix('{')?.split_once('}')?;
    *rest = after;
    Some(inside)
}

fn take<'a>(rest: &mut &'a str, bytes: usize) -> Result<&'a str, Error> {
    let (taken, after) =
        rest.split_at_checked(bytes).ok_or_else(|| malformed("an escape is cut short"))?;
    *rest = after;
    Ok(taken)
}
