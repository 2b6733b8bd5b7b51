//! The conditions of everyday queries: a few plain tests, which a planner turns into seeks.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Expr, UnaryOp};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    /// A condition, which on a large graph holds no pattern.
    pub(super) fn everyday_filter(&mut self, percent: usize) -> Option<Expr> {
        self.dice.chance(if self.is_bare { percent * 3 / 4 } else { percent }).then_some(())?;
        self.apply(&[
            (7, true, |it| it.plain_tests(None)),
            (1, true, |it| Some(Expr::unary(UnaryOp::Not, it.plain_tests(None)?))),
            (2, true, |it| {
                let (inner, outer) = (it.connective_op(), it.connective_op());
                let mut pair = it.plain_tests(Some(inner))?;
                if it.dice.chance(25) {
                    pair = Expr::unary(UnaryOp::Not, pair);
                }
                let third = it.maybe(70, |it| it.plain_tests(None)).flatten();
                Some(third.into_iter().fold(pair, |pair, third| Expr::binary(outer, pair, third)))
            }),
            (2, true, |it| it.plain_tests(Some(BinaryOp::And))),
            (2, true, |it| it.plain_tests(Some(BinaryOp::Or))),
            (5, true, |it| {
                Some(if it.is_small() { it.filter() } else { it.plainly(Self::filter) })
            }),
        ])
    }

    /// One test or two. The second is most often about another variable.
    pub(super) fn plain_tests(&mut self, connective: Option<BinaryOp>) -> Option<Expr> {
        let first = self.binding(ANY)?;
        let test = self.plain_test(&first)?;
        let Some(connective) = connective else { return Some(test) };
        let other = self.binding_where(|it| it.name != first.name).filter(|_| self.dice.chance(70));
        Some(Expr::binary(connective, test, self.plain_test(&other.unwrap_or(first))?))
    }

    /// Compares a variable or its property with another variable, or looks for it in a list.
    pub(super) fn relation(&mut self, own: &Binding) -> Option<Expr> {
        let other = self.binding_where(|it| it.name != own.name)?;
        let wanted = other.of_type.item().unwrap_or(other.of_type);
        let are_keyed = KEYED.accepts(own.of_type) && KEYED.accepts(other.of_type);
        let (left, right, of_type) =
            if wanted == own.of_type && (!are_keyed || self.dice.chance(40)) {
                (own.expr(), other.expr(), wanted)
            } else if are_keyed {
                let key = self.key();
                (own.expr().property(key.name), other.expr().property(key.name), key.of_type)
            } else {
                let keys = self.vocabulary.keys.iter().filter(|key| key.of_type == wanted);
                let key = self.dice.among(keys).filter(|_| KEYED.accepts(own.of_type))?;
                (own.expr().property(key.name), other.expr(), wanted)
            };
        if other.of_type.is_list() {
            let test = Expr::binary(BinaryOp::In, left, right);
            return Some(if self.dice.chance(30) { Expr::unary(UnaryOp::Not, test) } else { test });
        }
        let has_ids = ENTITY.accepts(of_type) && self.calls(Function::Id) && self.dice.chance(30);
        let [left, right] = [left, right]
            .map(|side| if has_ids { Expr::call(Function::Id, vec![side]) } else { side });
        Some(Expr::compare(self.comparison_op(of_type), left, right))
    }

    fn plain_test(&mut self, binding: &Binding) -> Option<Expr> {
        let has_id = ENTITY.accepts(binding.of_type) && self.calls(Function::Id);
        let is_compound = binding.of_type == PATH || binding.of_type.is_list();
        self.apply_to(
            binding,
            &[
                (8, true, |it, binding| {
                    let (subject, of_type) = it.aspect(binding);
                    (!of_type.is_graph_part()).then_some(())?;
                    let known = it.witness(&subject).filter(|value| !value.is_null());
                    let known = known.filter(|_| subject != binding.expr() || of_type != ANY);
                    let value = known.unwrap_or_else(|| it.value(of_type));
                    Some(Expr::compare(ComparisonOp::Equal, subject, it.spell(value)))
                }),
                (8, true, Self::fact_about),
                (6, self.has(Feature::StringPredicates), |it, binding| {
                    let key = it.vocabulary.keys.iter().find(|key| key.of_type == STRING)?.name;
                    KEYED.accepts(binding.of_type).then_some(())?;
                    it.string_predicate_on(binding.expr().property(key))
                }),
                (2, true, |it, binding| {
                    let op = it.dice.one_of(&[UnaryOp::IsNotNull, UnaryOp::IsNull]);
                    Some(Expr::unary(op, it.aspect(binding).0))
                }),
                (5, self.is_small(), Self::relation),
                (if is_compound { 24 } else { 3 }, self.is_small(), |it, binding| {
                    let value = it.derived((binding.expr(), binding.of_type));
                    Some(it.tested(value))
                }),
                (4, self.is_small() && binding.of_type == NODE, |it, binding| {
                    it.estimate.affords(it.estimate.degree(Default::default())).then_some(())?;
                    it.deeper(|it| it.neighbour_test(binding))
                }),
                (1, has_id && self.estimate.has_few_entities(), |it, binding| {
                    let id = Expr::call(Function::Id, vec![binding.expr()]);
                    Some(Expr::compare(ComparisonOp::Equal, id, it.small(&[0, 1])))
                }),
            ],
        )
    }
}
