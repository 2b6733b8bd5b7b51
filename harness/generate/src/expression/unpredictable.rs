//! Ids, random values and the clock. The judge can follow these only as far as a comparison or a
//! column of the result, so they go nowhere else.

use cydiff_model::Function;
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Expr, ExprKind};
use strum::IntoEnumIterator;

use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    pub(super) fn id_comparison(&mut self) -> Option<Expr> {
        let of_type = self.binding(ENTITY)?.of_type;
        if self.calls(Function::ElementId) && self.dice.chance(35) {
            let (left, right) = (self.element_id(of_type)?, self.element_id(of_type)?);
            return Some(match self.dice.count(&[2, 1, 2]) {
                0 => Expr::compare(ComparisonOp::Equal, left, right),
                1 => Expr::compare(ComparisonOp::NotEqual, left, right),
                _ => {
                    let ids = ExprKind::List(vec![right, self.element_id(of_type)?]);
                    Expr::binary(BinaryOp::In, left, ids.into())
                }
            });
        }
        if self.estimate.has_few_entities() && self.dice.chance(50) {
            let op = self.dice.one_of(&[ComparisonOp::Equal, ComparisonOp::NotEqual]);
            return Some(Expr::compare(op, self.id(of_type)?, self.small(&[0, 1, 5])));
        }
        let (left, right) = (self.id(of_type)?, self.id(of_type)?);
        let is_ordered = self.estimate.has_few_entities() && self.dice.chance(30);
        let op = if is_ordered { ComparisonOp::Less } else { self.comparison_op(of_type) };
        Some(Expr::compare(op, left, right))
    }

    fn id(&mut self, of_type: Type) -> Option<Expr> {
        Some(Expr::call(Function::Id, vec![self.variable(of_type)?]))
    }

    fn element_id(&mut self, of_type: Type) -> Option<Expr> {
        Some(Expr::call(Function::ElementId, vec![self.variable(of_type)?]))
    }

    /// A column whose value the language leaves open.
    pub fn unpredictable(&mut self) -> Option<Expr> {
        self.apply(&[
            (6, self.calls(Function::Id), |it| it.id(ENTITY)),
            (3, self.calls(Function::ElementId), |it| it.element_id(ENTITY)),
            (1, self.calls(Function::RandomUuid), |_| {
                Some(Expr::call(Function::RandomUuid, Vec::new()))
            }),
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
