//! Cypher's syntax: text → syntax tree → checked, sugar-free query, and back to text.

pub mod ast;
mod checked;
pub mod visit;

pub use checked::{Checked, Context};
use cydiff_model::Error;

/// Parses one statement.
pub fn parse(_text: &str) -> Result<ast::Statement, Error> {
    todo!()
}

/// Parses and checks one statement.
pub fn compile(_text: &str, _context: &Context) -> Result<Checked, Error> {
    todo!()
}
