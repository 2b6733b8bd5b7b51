//! Expressions, built from the type that is wanted down to the leaves.

mod boolean;
mod collection;
mod derived;
mod derived_from_list;
mod filter;
mod function;
mod generic;
mod mistyped;
mod newer;
mod recall;
mod related;
mod scalar;
mod subquery;
mod temporal;
mod unpredictable;

pub use boolean::COMPARISONS;
use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind};

pub use derived::Typed;
pub use recall::Remembered;

use crate::builder::Builder;
use crate::types::*;
use crate::value::null;

impl Builder<'_> {
    pub fn expr(&mut self, wanted: Type) -> Expr {
        if self.dice.chance(42) { self.compound(wanted) } else { self.leaf(wanted) }
    }

    /// An expression with an operator or a function, if there is room for one.
    pub fn compound(&mut self, wanted: Type) -> Expr {
        if self.is_repetitive
            && self.dice.chance(30)
            && let Some(earlier) = self.recall(wanted)
        {
            return earlier;
        }
        let built = self.deeper(|it| {
            let of_type = if it.dice.chance(60) { it.narrowed(wanted) } else { wanted };
            it.apply_to(
                of_type,
                &[
                    (62, true, Self::operation),
                    (if of_type == BOOLEAN { 2 } else { 20 }, true, Self::call),
                    (if of_type == BOOLEAN { 7 } else { 18 }, true, Self::generic),
                    (9, true, Self::newer),
                ],
            )
        });
        built.map(|built| self.remember(built, wanted)).unwrap_or_else(|| self.leaf(wanted))
    }

    /// What only values of this type can be made by.
    fn operation(&mut self, wanted: Type) -> Option<Expr> {
        match wanted {
            BOOLEAN => self.boolean(),
            INTEGER | FLOAT | NUMBER => self.number(wanted),
            STRING => self.string(),
            MAP => self.map(),
            PATH => self.shortest_path_value(),
            DURATION => self.duration(),
            _ if wanted.is_list() => self.list(wanted),
            _ => self.temporal(wanted),
        }
    }

    pub fn leaf(&mut self, wanted: Type) -> Expr {
        let is_constant = !wanted.is_graph_part();
        let leaf = self.apply_to(
            wanted,
            &[
                (110, true, Self::variable),
                (80, true, Self::property),
                (26, is_constant, |it, wanted| Some(it.constant(wanted))),
                (6, self.is_terse, |it, wanted| Some(it.trivial(wanted))),
                (8, self.has(Feature::DynamicAccess), Self::item_of_variable),
                (8, !is_constant && !self.sees(wanted), Self::call),
                (8, !is_constant && wanted.is_list(), Self::list_of_variables),
                (1, is_constant && !wanted.is_list(), Self::mixed_property),
                (50, self.is_repetitive, Self::recall),
                (30, self.is_ill_typed, Self::mistyped),
            ],
        );
        leaf.unwrap_or_else(null)
    }

    /// Null, or the empty value of a type.
    fn trivial(&mut self, wanted: Type) -> Expr {
        match wanted {
            _ if !self.dice.chance(50) => null(),
            _ if wanted.is_list() => ExprKind::List(Vec::new()).into(),
            MAP if self.has(Feature::Maps) => ExprKind::Map(Vec::new()).into(),
            STRING => Expr::literal(""),
            INTEGER => Expr::literal(0),
            _ => null(),
        }
    }

    /// A constant as often as not, as the right side of an operator tends to be.
    pub fn operand(&mut self, wanted: Type) -> Expr {
        let is_constant = !wanted.is_graph_part() && !self.dice.chance(50);
        if is_constant { self.constant(wanted) } else { self.expr(wanted) }
    }

    /// `left op right`, now and then the other way round.
    pub fn binary(&mut self, op: BinaryOp, left: Type, right: Type) -> Expr {
        if self.dice.chance(20) {
            Expr::binary(op, self.operand(left), self.expr(right))
        } else {
            Expr::binary(op, self.expr(left), self.operand(right))
        }
    }

    pub fn property(&mut self, wanted: Type) -> Option<Expr> {
        let keys = self.vocabulary.keys.iter().filter(|key| wanted.accepts(key.of_type));
        let key = self.dice.among(keys)?.name;
        let end = self.maybe(8, Self::end_of_relationship).flatten();
        Some(end.or_else(|| self.variable(KEYED))?.property(key))
    }

    fn end_of_relationship(&mut self) -> Option<Expr> {
        let function = self.dice.one_of(&[Function::StartNode, Function::EndNode]);
        let relationship = self.variable(RELATIONSHIP).filter(|_| self.calls(function))?;
        Some(Expr::call(function, vec![relationship]))
    }

    fn item_of_variable(&mut self, wanted: Type) -> Option<Expr> {
        let list = self.variable(wanted.list())?;
        Some(ExprKind::Index(list.into(), self.small(&[0, 0, 1, -1]).into()).into())
    }

    fn list_of_variables(&mut self, wanted: Type) -> Option<Expr> {
        let item = wanted.item()?;
        Some(ExprKind::List(self.several(&[0, 1, 2, 1], |it| it.leaf(item))).into())
    }

    fn narrowed(&mut self, wanted: Type) -> Type {
        match wanted {
            ANY => self.some_type(),
            NUMBER => self.storable_type(wanted),
            _ => wanted,
        }
    }

    /// A type, most often one that the variables in scope can give.
    pub fn some_type(&mut self) -> Type {
        let of_type = self.apply(&[
            (60, self.sees(KEYED), |it| Some(it.key().of_type)),
            (50, true, |it| Some(it.binding_where(|it| !ENTITY.accepts(it.of_type))?.of_type)),
            (if self.language.has(Feature::Temporal) { 30 } else { 10 }, true, |it| {
                Some(it.scalar_type())
            }),
            (4, true, |it| Some(it.scalar_type().list())),
            (1, true, |it| Some(it.scalar_type().list().list())),
            (2, self.has(Feature::MixedTypes), |it| {
                Some(it.dice.one_of(&[ANY, ANY.list(), NUMBER]))
            }),
            (4, self.has(Feature::Maps), |_| Some(MAP)),
            (7, self.sees(ENTITY), |_| Some(NODE)),
            (4, self.sees(RELATIONSHIP), |_| Some(RELATIONSHIP)),
            (10, true, |it| it.binding_where(|it| it.of_type.is_list())?.of_type.item()),
            (14, self.sees(PATH), |it| Some(it.dice.one_of(&[NODE, RELATIONSHIP]).list())),
            (30, self.has(Feature::Graphlets) && self.sees(GRAPH_PART), |_| Some(GRAPHLET)),
        ]);
        of_type.unwrap_or(INTEGER)
    }

    /// A type for the items of a list.
    pub fn item_type(&mut self) -> Type {
        let listed = self.binding_where(|it| it.of_type.is_list()).filter(|_| self.dice.chance(65));
        let of_type = listed.map_or_else(|| self.some_type(), |list| list.of_type);
        of_type.item().unwrap_or(of_type)
    }
}
