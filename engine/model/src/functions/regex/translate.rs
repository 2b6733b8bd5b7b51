//! A Java pattern in the syntax of the `regex` crate. The two look alike but differ on classes,
//! case, line ends and more, so every construct is read and written anew.

use super::escape::{Escape, braced, escape, next};
use super::{malformed, unsupported};
use crate::Error;
use crate::limits::{self, NESTING};

const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The anchors of a pattern that the crate matches as Java does on most texts, but not on all.
#[derive(Clone, Copy, Default)]
pub(super) struct Anchors {
    /// A `$` with more after it: Java's also matches before a last line end.
    inner_end: bool,
    /// `(?m)`: Java knows more line ends, and starts no line at the end of the text.
    multiline: bool,
}

impl Anchors {
    pub fn check(self, text: &str) -> Result<(), Error> {
        let differs = (self.inner_end || self.multiline) && text.ends_with(LINE_ENDS)
            || self.multiline && (text.is_empty() || text.contains(&LINE_ENDS[2..]));
        if differs {
            Err(unsupported("these anchors on a text with such line ends"))
        } else {
            Ok(())
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Flags {
    ignore_case: bool,
    unicode_case: bool,
    dot_all: bool,
    multiline: bool,
}

struct Translator<'a> {
    rest: &'a str,
    flags: Flags,
    depth: usize,
    anchors: Anchors,
}

pub(super) fn translate(pattern: &str) -> Result<(String, Anchors), Error> {
    let pattern = without_quoting(pattern);
    let mut translator = Translator {
        rest: &pattern,
        flags: Flags::default(),
        depth: 0,
        anchors: Anchors::default(),
    };
    let translation = translator.alternatives()?;
    if !translator.rest.is_empty() {
        return Err(malformed("a `)` closes nothing"));
    }
    Ok((translation, translator.anchors))
}

/// Spells out each character between `\Q` and `\E`.
fn without_quoting(mut pattern: &str) -> String {
    let mut plain = String::new();
    while let Some(character) = next(&mut pattern) {
        if character != '\\' {
            plain.push(character);
        } else if let Some(quoted) = pattern.strip_prefix('Q') {
            let (text, after) = quoted.split_once(r"\E").unwrap_or((quoted, ""));
            plain.extend(text.chars().map(literal));
            pattern = after;
        } else {
            plain.push('\\');
            plain.extend(next(&mut pattern));
        }
    }
    plain
}

fn literal(character: char) -> String {
    format!(r"\x{{{:X}}}", character as u32)
}

impl Translator<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<String, Error>) -> Result<String, Error> {
        if self.depth == NESTING {
            return Err(limits::exceeded("levels of brackets in a regular expression", NESTING));
        }
        self.depth += 1;
        let inside = read(self);
        self.depth -= 1;
        inside
    }

    /// Up to a `)` or the end.
    fn alternatives(&mut self) -> Result<String, Error> {
        let mut output = String::new();
        while !self.rest.starts_with(')')
            && let Some(first) = next(&mut self.rest)
        {
            if first == '|' {
                output.push('|');
            } else if let Some(atom) = self.atom(first)? {
                output += &atom;
                output += &self.quantifier()?;
            }
        }
        Ok(output)
    }

    /// `None` for `(?i)` and the like, which match nothing.
    fn atom(&mut self, first: char) -> Result<Option<String>, Error> {
        Ok(Some(match first {
            '(' => return self.group(),
            '[' => self.nested(Self::class).map(|class| self.folded(class))?,
            '*' | '+' | '?' => {
                return Err(malformed(&format!("a `{first}` has nothing to repeat")));
            }
            '{' if self.rest.starts_with(|digit: char| digit.is_ascii_digit()) => {
                return Err(unsupported("a count with nothing to repeat"));
            }
            '{' => return Err(malformed("a `{` starts no count")),
            '.' if self.flags.dot_all => "(?s:.)".into(),
            '.' => format!("[^{}]", LINE_ENDS.map(literal).concat()),
            '^' | '$' if self.flags.multiline => {
                self.anchors.multiline = true;
                format!("(?mR:{first})")
            }
            '^' => r"\A".into(),
            '$' => self.end(),
            '\\' if self.eat("Z") => self.end(),
            '\\' if self.eat("A") => r"\A".into(),
            '\\' if self.eat("z") => r"\z".into(),
            '\\' if self.eat("b") => r"(?-u:\b)".into(),
            '\\' if self.eat("B") => r"(?-u:\B)".into(),
            '\\' if self.eat("R") => r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])".into(),
            _ => match self.member(first)? {
                Escape::Character(character) => {
                    self.folded(format!("[{}]", self.range(character, character)))
                }
                Escape::Class(class) => class,
            },
        }))
    }

    fn end(&mut self) -> String {
        self.anchors.inner_end |= !self.rest.is_empty();
        r"\z".into()
    }

    fn quantifier(&mut self) -> Result<String, Error> {
        let quantifier = match braced(&mut self.rest) {
            Some(bounds) => count(bounds).ok_or_else(|| malformed("a count is wrong"))?,
            None => match ["*", "+", "?"].into_iter().find(|symbol| self.eat(symbol)) {
                Some(symbol) => symbol.into(),
                None => return Ok(String::new()),
            },
        };
        if self.eat("+") {
            return Err(unsupported("possessive quantifiers"));
        }
        // Reluctance changes which match is found, and not whether there is one.
        self.eat("?");
        Ok(quantifier)
    }

    fn group(&mut self) -> Result<Option<String>, Error> {
        let outer = self.flags;
        if ["?=", "?!", "?<=", "?<!", "?>"].iter().any(|start| self.rest.starts_with(start)) {
            return Err(unsupported("look-ahead, look-behind or atomic groups"));
        } else if self.eat("?<") {
            let is_name = |name: &str| {
                name.starts_with(char::is_alphabetic)
                    && name.bytes().all(|it| it.is_ascii_alphanumeric())
            };
            let named = self.rest.split_once('>').filter(|(name, _)| is_name(name));
            self.rest = named.ok_or_else(|| malformed("a group's name is wrong"))?.1;
        } else if self.eat("?") && self.set_flags()? == ')' {
            return Ok(None);
        }
        let inside = self.nested(Self::alternatives)?;
        self.flags = outer;
        if self.eat(")") {
            Ok(Some(format!("(?:{inside})")))
        } else {
            Err(malformed("a `(` is not closed"))
        }
    }

    /// Reads flags such as `i-s`, and gives the `:` or `)` after them.
    fn set_flags(&mut self) -> Result<char, Error> {
        let mut on = true;
        loop {
            match next(&mut self.rest) {
                Some(end @ (':' | ')')) => return Ok(end),
                Some('-') if on => on = false,
                Some('i') => self.flags.ignore_case = on,
                Some('u') => self.flags.unicode_case = on,
                Some('s') => self.flags.dot_all = on,
                Some('m') => self.flags.multiline = on,
                Some(flag @ ('c' | 'd' | 'x' | 'U')) => {
                    return Err(unsupported(&format!("the flag `{flag}`")));
                }
                _ => return Err(malformed("a `(?` has an unknown flag")),
            }
        }
    }

    /// The crate's way of ignoring case is Java's under `(?iu)`.
    fn folded(&self, class: String) -> String {
        if self.flags.ignore_case && self.flags.unicode_case {
            format!("(?i:{class})")
        } else {
            class
        }
    }

    /// From after its `[`. A `]` that comes first is a member.
    fn class(&mut self) -> Result<String, Error> {
        let negation = if self.eat("^") { "^" } else { "" };
        let mut members = String::new();
        loop {
            let first = next(&mut self.rest).ok_or_else(|| malformed("a `[` is not closed"))?;
            members += &match first {
                ']' if !members.is_empty() => return Ok(format!("[{negation}{members}]")),
                '[' => self.nested(Self::class)?,
                '&' if self.eat("&") => {
                    if members.is_empty() || self.rest.starts_with([']', '&']) {
                        return Err(unsupported("an intersection with nothing"));
                    }
                    "&&".into()
                }
                _ => match self.member(first)? {
                    Escape::Character(least) => self.range_from(least)?,
                    Escape::Class(class) => class,
                },
            };
        }
    }

    fn member(&mut self, first: char) -> Result<Escape, Error> {
        if first != '\\' {
            return Ok(Escape::Character(first));
        }
        if self.flags.ignore_case && self.rest.starts_with(['p', 'P']) {
            return Err(unsupported("character properties that ignore case"));
        }
        escape(&mut self.rest)
    }

    fn range_from(&mut self, least: char) -> Result<String, Error> {
        if self.rest.starts_with("-]") || self.rest.starts_with("-[") || !self.eat("-") {
            return Ok(self.range(least, least));
        }
        match next(&mut self.rest).map(|first| self.member(first)).transpose()? {
            Some(Escape::Character(most)) if least <= most => Ok(self.range(least, most)),
            _ => Err(malformed("a range of characters is wrong")),
        }
    }

    /// Members of a class. Under `(?i)` alone, Java ignores the case only of ASCII.
    fn range(&self, least: char, most: char) -> String {
        let mut members = format!("{}-{}", literal(least), literal(most));
        if self.flags.ignore_case {
            let letters = (least..=most.min('z')).filter(char::is_ascii_alphabetic);
            members.extend(letters.map(|letter| char::from(letter as u8 ^ b' ')));
        }
        members
    }
}

/// `{2}`, `{2,}` or `{2,5}`.
fn count(bounds: &str) -> Option<String> {
    let number = |text: &str| text.parse::<i32>().ok().filter(|_| !text.starts_with(['+', '-']));
    let (least, most) = bounds.split_once(',').unwrap_or((bounds, bounds));
    let least = number(least)?;
    (most.is_empty() || least <= number(most)?).then(|| format!("{{{bounds}}}"))
}
