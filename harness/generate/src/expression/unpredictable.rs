//! `id()`, `rand()` and the clock. The judge can follow these only as far as a comparison or a
//! column of the result, so they go nowhere else.

use cydiff_model::Function;
use cydiff_syntax::ast::{ComparisonOp, Expr};
use strum::IntoEnumIterator;

use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    pub(super) fn id_comparison(&mut self) -> Option<Expr> {
        let of_type = self.binding(ENTITY)?.of_type;
        let (left, right) = (self.id(of_type)?, self.id(of_type)?);
        let is_ordered = self.estimate.has_few_entities() && self.dice.chance(30);
        let op = if is_ordered { ComparisonOp::Less } else { self.comparison_op(of_type) };
        Some(Expr::compare(op, left, right))
    }

    fn id(&mut self, of_type: Type) -> Option<Expr> {
        Some(Expr::call(Function::Id, vec![self.variable(of_type)?]))
    }

    /// A column whose value the language leaves open.
    pub fn unpredictable(&mut self) -> Option<Expr> {
        self.apply(&[
            (6, self.calls(Function::Id), |it| it.id(ENTITY)),
            (2, self.calls(Function::Rand), |_| Some(Expr::call(Function::Rand, Vec::new()))),
            (1, self.calls(Function::Timestamp), |_| {
                Some(Expr::call(Function::Timestamp, Vec::new()))
            }),
            (80, true, Self::clock),
        ])
    }

    fn clock(&mut self) -> Option<Expr> {
        let readings = Function::iter().filter(|function| {
            let signature = function.signature();
            let result = Type { base: signature.result, depth: 0 };
            signature.required == 0
                && result.constructor().is_some()
                && self.language.has_type(result)
        });
        let function = self.dice.among(readings)?;
        self.calls(function).then(|| Expr::call(function, Vec::new()))
    }
}
