//! `Display` for the syntax tree: one line of Cypher that parses back to the same tree.
//!
//! Parentheses appear only where they are needed, or where openCypher's grammar and its proposal on
//! precedence would read the text differently.

mod clause;
mod expression;
mod pattern;
mod sugar;

use std::fmt::{self, Display, Formatter, from_fn};

use cydiff_model::quote_name;

use crate::ast::Variable;
use crate::keyword::Keyword;
use crate::lexer::is_word;

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        name(&self.name).fmt(f)
    }
}

/// A name, in backticks unless it is a plain word.
fn name(name: &str) -> impl Display {
    from_fn(move |f| {
        // Campaigns print every case, and nearly every name is spared an allocation here.
        let is_plain = name.is_ascii() && is_word(name) && Keyword::named(name).is_none();
        if is_plain { f.write_str(name) } else { f.write_str(&quote_name(name)) }
    })
}

fn joined<I>(items: I, separator: &str) -> impl Display
where
    I: IntoIterator<Item: Display> + Clone,
{
    from_fn(move |f| {
        items.clone().into_iter().enumerate().try_for_each(|(position, item)| {
            f.write_str(if position == 0 { "" } else { separator })?;
            item.fmt(f)
        })
    })
}

fn commas(items: &[impl Display]) -> impl Display {
    joined(items, ", ")
}

/// An optional part after the text that introduces it.
fn after(prefix: &str, part: &Option<impl Display>) -> impl Display {
    from_fn(move |f| part.iter().try_for_each(|part| write!(f, "{prefix}{part}")))
}

fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

fn enclosed(condition: bool, [open, close]: [char; 2], inside: impl Display) -> impl Display {
    from_fn(move |f| if condition { write!(f, "{open}{inside}{close}") } else { inside.fmt(f) })
}

fn parenthesized(condition: bool, inside: impl Display) -> impl Display {
    enclosed(condition, ['(', ')'], inside)
}

/// Writes optional parts with a space between each two.
struct Spaced<'a, 'f> {
    f: &'a mut Formatter<'f>,
    started: bool,
}

impl Spaced<'_, '_> {
    fn part(&mut self, prefix: &str, part: Option<impl Display>) -> fmt::Result {
        let Some(part) = part else { return Ok(()) };
        let space = when(std::mem::replace(&mut self.started, true), " ");
        write!(self.f, "{space}{prefix}{part}")
    }
}
