//! Cypher's syntax: text → syntax tree → checked, sugar-free query, and back to text.

pub mod ast;
mod checked;
mod keyword;
mod lexer;
mod parse;
mod print;
mod script;
pub mod visit;

pub use checked::{Checked, Context};
use cydiff_model::Error;
pub use parse::parse;
pub use script::split_script;

/// Parses and checks one statement.
pub fn compile(_text: &str, _context: &Context) -> Result<Checked, Error> {
    todo!()
}
