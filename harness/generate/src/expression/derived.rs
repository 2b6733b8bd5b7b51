//! Expressions built upwards, by applying operators to a value that the query already holds.
//!
//! Building down from a wanted type seldom comes upon a given path, list or aggregate. Here each
//! operator that takes the value is about as likely as any other, and so is each pair of them.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, Case, CaseArm, Expr, ExprKind, UnaryOp};

use crate::builder::Builder;
use crate::types::*;

/// An expression and its type.
pub type Typed = (Expr, Type);

impl Builder<'_> {
    /// The value under one operator, or under a few.
    pub fn derived(&mut self, value: Typed) -> Typed {
        let operators = self.dice.count(&[0, 6, 4, 1]);
        (0..operators).fold(value, |value, _| self.operator_on(&value).unwrap_or(value))
    }

    /// Something that is derived from a variable.
    pub fn derived_from_variable(&mut self) -> Option<Typed> {
        let binding = self.binding(ANY)?;
        let is_whole = self.dice.chance(50);
        let value =
            if is_whole { (binding.expr(), binding.of_type) } else { self.aspect(&binding) };
        Some(self.derived(value))
    }

    /// As [`Self::derived`], for an aggregate, beside which only constants may stand.
    pub fn derived_from_aggregate(&mut self, aggregate: Typed) -> Typed {
        self.locally(|it| {
            it.scope.iter_mut().for_each(|binding| binding.is_hidden = true);
            it.plainly(|it| it.derived(aggregate))
        })
    }

    /// The value if it is a truth, and else a comparison of it.
    pub fn tested(&mut self, (value, of_type): Typed) -> Expr {
        if of_type == BOOLEAN {
            return value;
        }
        let other = self.beside(of_type);
        Expr::compare(self.comparison_op(of_type), value, other)
    }

    /// An operator's other operand, which is kept short.
    pub(super) fn beside(&mut self, wanted: Type) -> Expr {
        let is_constant = !wanted.is_graph_part() && !self.dice.chance(30);
        if is_constant { self.constant(wanted) } else { self.leaf(wanted) }
    }

    pub(super) fn operator_on(&mut self, value: &Typed) -> Option<Typed> {
        let of_type = value.1;
        self.apply_to(
            value,
            &[
                (if of_type == PATH { 30 } else { 6 }, true, Self::function_of),
                (5, true, Self::generic_operator_on),
                (30, of_type.is_list(), Self::list_operator_on),
                (8, KEYED.accepts(of_type), Self::entry_of),
                (4, of_type == NODE, |it, (node, _)| {
                    let node = it.visible().find(|binding| binding.expr() == *node)?.clone();
                    it.anonymous_neighbours(&node)
                }),
                (5, NUMBER.accepts(of_type), |it, (number, of_type)| {
                    use BinaryOp::*;
                    let op = it.dice.one_of(&[Add, Subtract, Multiply, Divide, Modulo]);
                    let is_division = matches!(op, Divide | Modulo);
                    let other = if is_division { it.small(&[2, 3]) } else { it.beside(*of_type) };
                    Some((Expr::binary(op, number.clone(), other), *of_type))
                }),
                (1, NUMBER.accepts(of_type), |_, (number, of_type)| {
                    Some((Expr::unary(UnaryOp::Minus, number.clone()), *of_type))
                }),
                (2, of_type == STRING, |it, (text, _)| {
                    Some((Expr::binary(BinaryOp::Add, text.clone(), it.beside(STRING)), STRING))
                }),
                (2, of_type == STRING && self.has(Feature::StringPredicates), |it, (text, _)| {
                    Some((it.string_predicate_on(text.clone())?, BOOLEAN))
                }),
                (12, of_type == BOOLEAN, |it, (truth, _)| it.logical_operator_on(truth)),
            ],
        )
    }

    fn generic_operator_on(&mut self, value: &Typed) -> Option<Typed> {
        self.apply_to(
            value,
            &[
                (2, true, |it, (value, _)| {
                    let op = it.dice.one_of(&[UnaryOp::IsNull, UnaryOp::IsNotNull]);
                    Some((Expr::unary(op, value.clone()), BOOLEAN))
                }),
                (3, value.1 != BOOLEAN, |it, value| Some((it.tested(value.clone()), BOOLEAN))),
                (1, value.1.depth < 2, |it, (value, of_type)| {
                    let list = it.beside(of_type.list());
                    Some((Expr::binary(BinaryOp::In, value.clone(), list), BOOLEAN))
                }),
                (2, self.calls(Function::Coalesce), |it, (value, of_type)| {
                    let arguments = vec![value.clone(), it.beside(*of_type)];
                    Some((Expr::call(Function::Coalesce, arguments), *of_type))
                }),
                (2, value.1.depth < 2, |it, (value, of_type)| {
                    let mut items = it.several(&[2, 3, 1], |it| it.beside(*of_type));
                    items.insert(it.dice.between(0, items.len()), value.clone());
                    Some((ExprKind::List(items).into(), of_type.list()))
                }),
                (2, self.has(Feature::Maps), Self::map_holding),
                (1, self.has(Feature::Case), |it, (value, of_type)| {
                    let when = it.beside(*of_type);
                    Some(it.choice(Some(value.clone()), when))
                }),
                (2, self.has(Feature::Case), |it, (value, of_type)| {
                    let test = it.plain_value_test()?;
                    let arms = vec![CaseArm { when: vec![test], then: value.clone() }];
                    let otherwise = it.maybe(60, |it| it.beside(*of_type));
                    Some((
                        ExprKind::Case(Case { operand: None, arms, otherwise }.into()).into(),
                        *of_type,
                    ))
                }),
            ],
        )
    }

    fn plain_value_test(&mut self) -> Option<Expr> {
        let binding = self.binding(ANY)?;
        let value = self.aspect(&binding);
        Some(self.tested(value))
    }

    /// A map may be stored later, so for a typed engine its key must be a column of that type.
    fn map_holding(&mut self, (value, of_type): &Typed) -> Option<Typed> {
        let keys = self.vocabulary.keys.iter().filter(|key| key.of_type == *of_type);
        let key = self.dice.among(keys).map(|key| key.name);
        let key = key.or(self.has(Feature::Schemaless).then_some("held"))?;
        Some((ExprKind::Map(vec![(key.into(), value.clone())]).into(), MAP))
    }

    fn entry_of(&mut self, (owner, _): &Typed) -> Option<Typed> {
        let is_variable = matches!(owner.kind, ExprKind::Variable(_));
        if is_variable && self.has(Feature::Maps) && self.uses(Feature::MapProjection, 35) {
            return Some((self.projection_of(owner.clone()), MAP));
        }
        let key = self.key();
        if self.uses(Feature::DynamicAccess, 20) {
            let name = self.spell(key.name.into());
            return Some((ExprKind::Index(owner.clone().into(), name.into()).into(), key.of_type));
        }
        Some((owner.clone().property(key.name), key.of_type))
    }

    fn logical_operator_on(&mut self, truth: &Expr) -> Option<Typed> {
        self.apply_to(
            truth,
            &[
                (2, true, |_, truth| Some((Expr::unary(UnaryOp::Not, truth.clone()), BOOLEAN))),
                (3, true, |it, truth| {
                    let op = it.connective_op();
                    let other = it.plain_value_test().unwrap_or_else(|| it.constant(BOOLEAN));
                    Some((Expr::binary(op, truth.clone(), other), BOOLEAN))
                }),
                (1, true, |it, truth| {
                    let other = it.constant(BOOLEAN);
                    Some((Expr::compare(it.comparison_op(BOOLEAN), truth.clone(), other), BOOLEAN))
                }),
                (4, self.has(Feature::Case), |it, truth| Some(it.choice(None, truth.clone()))),
            ],
        )
    }

    pub fn connective_op(&mut self) -> BinaryOp {
        use BinaryOp::*;
        self.pick(&[(3, true, And), (3, true, Or), (1, self.has(Feature::Xor), Xor)]).unwrap_or(And)
    }

    /// A `CASE` of one arm.
    fn choice(&mut self, operand: Option<Expr>, when: Expr) -> Typed {
        let of_type = self.dice.one_of(&[INTEGER, INTEGER, STRING, BOOLEAN, INTEGER.list()]);
        let arms = vec![CaseArm { when: vec![when], then: self.beside(of_type) }];
        let otherwise = self.maybe(75, |it| it.beside(of_type));
        (ExprKind::Case(Case { operand, arms, otherwise }.into()).into(), of_type)
    }
}
