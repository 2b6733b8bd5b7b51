//! Values of the wrong type, written so that no static check can tell.

use cydiff_model::Feature;
use cydiff_syntax::ast::{BinaryOp, Case, CaseArm, Expr, ExprKind};

use crate::builder::Builder;
use crate::types::*;
use crate::value::literal;

impl Builder<'_> {
    /// A property that has the wanted type on some entities only, so the query may fail.
    pub(super) fn mixed_property(&mut self, _: Type) -> Option<Expr> {
        let key = self.vocabulary.mixed_key()?;
        Some(self.variable(ENTITY)?.property(key.name))
    }

    /// An expression that may stand for a value of the wanted type, and that in some rows or in all
    /// has another.
    pub fn mistyped(&mut self, wanted: Type) -> Option<Expr> {
        if wanted == ANY {
            return None;
        }
        let (right, wrong) = (self.well_typed(wanted)?, self.of_another_type(wanted)?);
        self.apply_to(
            (&right, &wrong, wanted),
            &[
                (3, self.has(Feature::DynamicAccess), |it, (right, wrong, _)| {
                    let both = ExprKind::List(vec![right.clone(), wrong.clone()]);
                    let parity = |key| Expr::binary(BinaryOp::Modulo, key, Expr::literal(2));
                    let key = it.vocabulary.main_key.name;
                    let entity = it.maybe(50, |it| it.variable(ENTITY)).flatten();
                    let index = entity.map_or(Expr::literal(1), |it| parity(it.property(key)));
                    Some(ExprKind::Index(Box::new(both.into()), index.into()).into())
                }),
                (2, self.has(Feature::Case), |it, (right, wrong, _)| {
                    let when = vec![it.deeper(|it| Some(it.plainly(Self::truth)))?];
                    let arms = vec![CaseArm { when, then: wrong.clone() }];
                    let case = Case { operand: None, arms, otherwise: Some(right.clone()) };
                    Some(ExprKind::Case(case.into()).into())
                }),
                // Neo4j knows before it runs that no property holds an entity or a map.
                (4, !wanted.is_graph_part() && wanted.base != MAP.base, |it, (.., wanted)| {
                    let keys = it.vocabulary.keys.iter();
                    let key = it.dice.among(keys.filter(|key| !wanted.accepts(key.of_type)))?.name;
                    Some(it.variable(ENTITY)?.property(key))
                }),
            ],
        )
    }

    fn well_typed(&mut self, wanted: Type) -> Option<Expr> {
        let variable = self.variable(wanted);
        variable.or_else(|| (!wanted.is_graph_part()).then(|| literal(self.value(wanted))))
    }

    fn of_another_type(&mut self, wanted: Type) -> Option<Expr> {
        let types = [INTEGER, STRING, BOOLEAN, INTEGER.list(), MAP, NODE, RELATIONSHIP, PATH];
        // Two numbers or two lists would have a static type.
        let differs = |it: Type| match wanted {
            _ if wanted.is_list() => !it.is_list(),
            _ => !(wanted.accepts(it) || it == INTEGER && NUMBER.accepts(wanted)),
        };
        let is_at_hand =
            |it: Type| self.language.has_type(it) && (!it.is_graph_part() || self.sees(it));
        let types: Vec<_> = types.into_iter().filter(|&it| differs(it) && is_at_hand(it)).collect();
        let of_type = self.dice.among(types.into_iter())?;
        self.well_typed(of_type)
    }
}
