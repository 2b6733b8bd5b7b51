//! The syntax tree. A [`Checked`](crate::Checked) query uses a subset of it.

mod clause;
mod expression;
mod operator;
mod pattern;
mod sugar;
mod uses;

pub use clause::*;
use cydiff_model::{Name, Span};
pub use expression::*;
pub(crate) use operator::Level;
pub use pattern::*;
pub(crate) use sugar::Sugar;

/// A name where it is bound or referred to.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// Without backticks.
    pub name: Name,
    /// Where it stands.
    pub span: Span,
}

impl<T: Into<Name>> From<T> for Variable {
    fn from(name: T) -> Self {
        Self { name: name.into(), span: Span::default() }
    }
}
