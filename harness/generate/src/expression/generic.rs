//! The expressions that can have any type.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, Case, CaseArm, Expr, ExprKind};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;
use crate::value::null;

impl Builder<'_> {
    pub(super) fn generic(&mut self, wanted: Type) -> Option<Expr> {
        let may_list = wanted.depth < 2;
        self.apply_to(
            wanted,
            &[
                (8, self.calls(Function::Coalesce), |it, wanted| {
                    let mut arguments = it.several(&[0, 5, 1], |it| it.expr(wanted));
                    arguments.push(it.operand(wanted));
                    Some(Expr::call(Function::Coalesce, arguments))
                }),
                (6, self.has(Feature::Case), Self::searched_case),
                (5, self.has(Feature::Case), Self::simple_case),
                (7, may_list && self.has(Feature::DynamicAccess), |it, wanted| {
                    let list = it.expr(wanted.list());
                    Some(ExprKind::Index(list.into(), it.position().into()).into())
                }),
                (4, may_list, |it, wanted| {
                    let function = it.dice.one_of(&[Function::Head, Function::Last]);
                    it.calls(function).then(|| Expr::call(function, vec![it.expr(wanted.list())]))
                }),
                (4, self.has(Feature::Reduce), Self::reduce),
                (6, true, Self::look_up),
                (
                    if wanted.is_graph_part() { 5 } else { 1 },
                    self.has(Feature::Maps),
                    |it, wanted| {
                        let map = ExprKind::Map(vec![("held".into(), it.expr(wanted))]);
                        Some(Expr::from(map).property("held"))
                    },
                ),
            ],
        )
    }

    fn searched_case(&mut self, wanted: Type) -> Option<Expr> {
        Some(self.case(None, wanted, |it| vec![it.condition()]))
    }

    fn simple_case(&mut self, wanted: Type) -> Option<Expr> {
        let of_type = self.some_type();
        let operand = self.expr(of_type);
        Some(self.case(Some(operand), wanted, |it| {
            let alternatives = if it.uses(Feature::CaseAlternatives, 15) { 2 } else { 1 };
            (0..alternatives)
                .map(|_| it.maybe(88, |it| it.operand(of_type)).unwrap_or_else(null))
                .collect()
        }))
    }

    fn case(
        &mut self,
        operand: Option<Expr>,
        wanted: Type,
        when: impl Fn(&mut Self) -> Vec<Expr>,
    ) -> Expr {
        let arms =
            self.several(&[0, 6, 3, 1], |it| CaseArm { when: when(it), then: it.operand(wanted) });
        let otherwise = self.maybe(70, |it| it.operand(wanted));
        ExprKind::Case(Case { operand, arms, otherwise }.into()).into()
    }

    /// An index into a list, or an end of a slice.
    pub fn position(&mut self) -> Expr {
        match self.dice.count(&[14, 4, 2]) {
            0 => self.small(&[0, 1, -1, 2, -2, 5, -5]),
            1 => self.expr(INTEGER),
            _ => null(),
        }
    }

    fn reduce(&mut self, wanted: Type) -> Option<Expr> {
        // A type that each step keeps, and values that do not double at each step.
        let op = match wanted {
            INTEGER | FLOAT => self.dice.one_of(&[BinaryOp::Add, BinaryOp::Subtract]),
            BOOLEAN => self.dice.one_of(&[BinaryOp::And, BinaryOp::Or]),
            STRING => BinaryOp::Add,
            _ if wanted == INTEGER.list() => BinaryOp::Add,
            _ => return None,
        };
        let initial = self.operand(wanted).into();
        let item = if self.dice.chance(50) { self.item_type() } else { wanted };
        let (source, (accumulator, step)) = self.iteration(item, |it, _| {
            let total = it.fresh(wanted);
            let accumulator = it.bind(Binding { is_hidden: true, ..total.clone() });
            (accumulator, Expr::binary(op, total.expr(), it.expr(wanted)).into())
        })?;
        Some(ExprKind::Reduce { accumulator, initial, source, step }.into())
    }

    /// `e.key` or `e['key']`, where `e` need not be a variable.
    fn look_up(&mut self, wanted: Type) -> Option<Expr> {
        let keys = self.vocabulary.keys.iter().filter(|key| wanted.accepts(key.of_type));
        let key = self.dice.among(keys)?.name;
        let owner = self.argument(KEYED)?;
        if !self.uses(Feature::DynamicAccess, 50) {
            return Some(owner.property(key));
        }
        let key = if self.dice.chance(15) { null() } else { self.spell(key.into()) };
        Some(ExprKind::Index(owner.into(), key.into()).into())
    }
}
