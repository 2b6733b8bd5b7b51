//! Cypher's syntax: text → syntax tree → checked, sugar-free query, and back to text.

#![warn(missing_docs)]

pub mod ast;
mod check;
mod checked;
mod keyword;
mod lexer;
mod parse;
mod print;
pub mod schema;
mod script;
mod unsupported;
pub mod visit;

pub use check::{check, check_portable, compile, features, forms};
pub use checked::{Checked, Context};
pub use parse::parse;
pub use script::{ScriptPart, script_parts, split_script, with_literals};
