//! Text → syntax tree, by recursive descent.
//!
//! Nothing is parsed twice. Where the grammar is ambiguous the parser looks ahead, stepping over
//! whole brackets, so its time is linear in the length of the text.

mod atom;
mod clause;
mod cursor;
mod expression;
mod labels;
mod literal;
mod lookahead;
mod path;
mod pattern;
mod sugar;
mod types;

use cydiff_model::{Error, Span, limits};

use crate::ast::Statement;
use cursor::Parser;

type Result<T> = std::result::Result<T, Error>;

/// Parses one statement, which may end with `;`.
pub fn parse(text: &str) -> std::result::Result<Statement, Error> {
    if text.len() > limits::QUERY_BYTES {
        return Err(limits::exceeded_at(Span::default(), "bytes in a query", limits::QUERY_BYTES));
    }
    Parser::new(text).statement()
}
