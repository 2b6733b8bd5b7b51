//! Operators on numbers and strings.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, Expr, UnaryOp};

use crate::builder::Builder;
use crate::types::*;
use crate::value::null;

impl Builder<'_> {
    pub(super) fn number(&mut self, wanted: Type) -> Option<Expr> {
        let is_integer = wanted == INTEGER;
        self.apply_to(
            wanted,
            &[
                (24, true, Self::arithmetic),
                (10, true, Self::division),
                (4, true, |it, wanted| Some(Expr::unary(UnaryOp::Minus, it.expr(wanted)))),
                (1, true, |it, wanted| Some(Expr::unary(UnaryOp::Plus, it.expr(wanted)))),
                (4, !is_integer && self.has(Feature::Power), |it, _| {
                    let base = it.dice.one_of(&[INTEGER, FLOAT]);
                    Some(Expr::binary(BinaryOp::Power, it.expr(base), it.small(&[2, 0, 1, 3, -1])))
                }),
                (7, is_integer && self.calls(Function::Size), |it, _| {
                    let list = it.item_type().list();
                    Some(Expr::call(Function::Size, vec![it.expr(list)]))
                }),
                (5, is_integer && self.has(Feature::CountSubquery), |it, _| it.count_subquery()),
                (30, is_integer && self.has(Feature::Temporal), |it, _| it.temporal_field()),
            ],
        )
    }

    /// The type of an operand that leaves the result with the other operand's type.
    fn partner(&mut self, wanted: Type) -> Type {
        if self.dice.chance(30) { INTEGER } else { wanted }
    }

    fn arithmetic(&mut self, wanted: Type) -> Option<Expr> {
        let op = self.dice.one_of(&[BinaryOp::Add, BinaryOp::Subtract, BinaryOp::Multiply]);
        let partner = self.partner(wanted);
        Some(self.binary(op, wanted, partner))
    }

    fn division(&mut self, wanted: Type) -> Option<Expr> {
        let op = self.dice.one_of(&[BinaryOp::Divide, BinaryOp::Modulo]);
        let may_be_zero = wanted == INTEGER || self.has(Feature::NonFiniteFloats);
        let divisor = if may_be_zero && self.dice.chance(25) {
            self.expr(wanted)
        } else {
            self.small(&[2, 2, 3, -2, -1])
        };
        Some(Expr::binary(op, self.expr(wanted), divisor))
    }

    pub(super) fn string(&mut self) -> Option<Expr> {
        use Function::*;
        self.apply(&[
            (8, true, |it| Some(it.binary(BinaryOp::Add, STRING, STRING))),
            (3, self.has(Feature::MixedTypes), |it| {
                let other = it.scalar_type();
                Some(it.binary(BinaryOp::Add, STRING, other))
            }),
            (2, self.calls(Left), |it| Some(it.part_of_string(Left, 1))),
            (2, self.calls(Right), |it| Some(it.part_of_string(Right, 1))),
            (2, self.calls(Substring), |it| Some(it.part_of_string(Substring, 1))),
            (2, self.calls(Substring), |it| Some(it.part_of_string(Substring, 2))),
            (14, true, |it| it.call(STRING)),
        ])
    }

    fn part_of_string(&mut self, function: Function, numbers: usize) -> Expr {
        let mut arguments = vec![self.expr(STRING)];
        arguments.extend((0..numbers).map(|_| match self.dice.count(&[30, 1, 1]) {
            0 => self.modest_integer(&[1, 0, 2, 5]),
            1 => null(),
            _ => self.small(&[i32::MAX.into(), 1 << 31, 1 << 32, i64::MAX]),
        }));
        Expr::call(function, arguments)
    }

    /// A length or a position: one of the options, or a property if those are all small.
    pub fn modest_integer(&mut self, options: &[i64]) -> Expr {
        let entity = self.variable(ENTITY).filter(|_| !self.is_extreme && self.dice.chance(15));
        let key = self.vocabulary.main_key.name;
        entity.map_or_else(|| self.small(options), |entity| entity.property(key))
    }
}
