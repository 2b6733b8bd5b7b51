//! The operators that take a given list.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind};

use super::Typed;
use super::boolean::QUANTIFIERS;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    pub(super) fn list_operator_on(&mut self, (list, of_type): &Typed) -> Option<Typed> {
        use Function::{Head, Last, Reverse, Size, Tail};
        let may_iterate = self.estimate.affords(self.estimate.longest_list);
        self.apply_to(
            (list, of_type.item()?),
            &[
                (3, self.calls(Size), |_, (list, _)| {
                    Some((Expr::call(Size, vec![list.clone()]), INTEGER))
                }),
                (4, true, |it, (list, item)| {
                    let (function, result) = it.dice.one_of(&[
                        (Head, item),
                        (Last, item),
                        (Tail, item.list()),
                        (Reverse, item.list()),
                    ]);
                    it.calls(function).then(|| (Expr::call(function, vec![list.clone()]), result))
                }),
                (3, self.has(Feature::DynamicAccess), |it, (list, item)| {
                    let position = it.small(&[0, 1, -1, 0, 2]);
                    Some((ExprKind::Index(list.clone().into(), position.into()).into(), item))
                }),
                (2, self.has(Feature::Slices), |it, (list, item)| {
                    let from = it.maybe(65, |it| it.small(&[1, 0, -1, -2]).into());
                    let percent = if from.is_some() { 55 } else { 100 };
                    let to = it.maybe(percent, |it| it.small(&[1, 2, -1, 5]).into());
                    Some((
                        ExprKind::Slice { list: list.clone().into(), from, to }.into(),
                        item.list(),
                    ))
                }),
                (2, true, |it, (list, item)| {
                    let other = it.beside(item.list());
                    Some((Expr::binary(BinaryOp::Add, list.clone(), other), item.list()))
                }),
                (2, true, |it, (list, item)| {
                    Some((Expr::binary(BinaryOp::In, it.beside(item), list.clone()), BOOLEAN))
                }),
                (6, may_iterate && self.has(Feature::ListComprehension), |it, list| {
                    it.deeper(|it| it.comprehension_over(list))
                }),
                (4, may_iterate && self.has(Feature::Quantifiers), |it, list| {
                    it.deeper(|it| it.quantifier_over(list))
                }),
                (3, may_iterate && self.has(Feature::Reduce), |it, list| {
                    it.deeper(|it| it.reduction_over(list))
                }),
            ],
        )
    }

    /// The item of an iteration, its property, or something derived from either.
    fn about_item(&mut self, item: &Binding) -> Typed {
        let whole = (item.expr(), item.of_type);
        let derived = self.maybe(50, |it| it.operator_on(&whole)).flatten();
        derived.unwrap_or_else(|| self.aspect(item))
    }

    fn test_of_item(&mut self, item: &Binding) -> Expr {
        let value = self.about_item(item);
        self.tested(value)
    }

    fn comprehension_over(&mut self, (list, item): (&Expr, Type)) -> Option<Typed> {
        let (source, (filter, map)) = self.iteration_over(list.clone(), item, |it, item| {
            let map = it.maybe(70, |it| it.about_item(item));
            (it.maybe(if map.is_some() { 30 } else { 95 }, |it| it.test_of_item(item).into()), map)
        });
        let result = map.as_ref().map_or(item, |(_, of_type)| *of_type);
        let map = map.map(|(map, _)| map.into());
        Some((ExprKind::ListComprehension { source, filter, map }.into(), result.list()))
    }

    fn quantifier_over(&mut self, (list, item): (&Expr, Type)) -> Option<Typed> {
        let quantifier = self.dice.one_of(&QUANTIFIERS);
        let (source, test) = self.iteration_over(list.clone(), item, Self::test_of_item);
        Some((ExprKind::Quantified { quantifier, source, predicate: test.into() }.into(), BOOLEAN))
    }

    /// Adds up numbers or strings, and gathers anything else in a list.
    fn reduction_over(&mut self, (list, item): (&Expr, Type)) -> Option<Typed> {
        let (source, (total, step)) = self.iteration_over(list.clone(), item, |it, item| {
            let (value, of_type) = match it.about_item(item) {
                (value, of_type @ (INTEGER | FLOAT | STRING)) => (value, of_type),
                (value, of_type) if of_type.is_list() => (value, of_type),
                (value, of_type) => (ExprKind::List(vec![value]).into(), of_type.list()),
            };
            let total = it.fresh(of_type);
            (total.clone(), Expr::binary(BinaryOp::Add, total.expr(), value).into())
        });
        let initial = match total.of_type {
            of_type if of_type.is_list() => ExprKind::List(Vec::new()).into(),
            of_type => self.constant(of_type),
        };
        let (accumulator, initial) = (total.variable(), initial.into());
        Some((ExprKind::Reduce { accumulator, initial, source, step }.into(), total.of_type))
    }
}
