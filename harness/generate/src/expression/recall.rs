//! Expressions that a query uses more than once. Optimizers share, merge and cancel those.

use cydiff_model::Name;
use cydiff_syntax::ast::Expr;

use crate::builder::Builder;
use crate::language::Language;
use crate::types::Type;

/// An expression, with all that its meaning depended on.
#[derive(Clone, Debug)]
pub struct Remembered {
    expr: Expr,
    of_type: Type,
    /// Each name in it, with its type if it was visible.
    names: Vec<(Name, Option<Type>)>,
    language: Language,
    /// The rows for which it was cheap enough.
    rows: f64,
}

impl Builder<'_> {
    pub(super) fn remember(&mut self, expr: Expr, of_type: Type) -> Expr {
        if self.is_repetitive {
            let names =
                expr.variables().into_iter().map(|name| (name.clone(), self.meaning(&name)));
            let names = names.map(|(name, meaning)| (name, meaning.flatten())).collect();
            let (language, rows) = (self.language, self.estimate.evaluations());
            self.remembered.push(Remembered { expr: expr.clone(), of_type, names, language, rows });
        }
        expr
    }

    /// An earlier expression that is as valid here as it was there.
    pub(super) fn recall(&mut self, wanted: Type) -> Option<Expr> {
        let is_valid = |it: &&Remembered| {
            wanted.accepts(it.of_type)
                && self.language.includes(&it.language)
                && self.estimate.evaluations() <= 4.0 * it.rows
                && it.names.iter().all(|(name, was)| self.meaning(name) == was.map(Some))
        };
        let valid: Vec<_> = self.remembered.iter().filter(is_valid).collect();
        self.dice.among(valid.into_iter()).map(|it| it.expr.clone())
    }

    /// `None` for a free name, and `Some(None)` for one that is taken but hidden.
    fn meaning(&self, name: &Name) -> Option<Option<Type>> {
        let binding = self.scope.iter().find(|binding| binding.name == *name)?;
        Some((!binding.is_hidden).then_some(binding.of_type))
    }
}
