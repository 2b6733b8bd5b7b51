//! The conditions of everyday queries: one or two plain tests, which a planner turns into seeks.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Expr};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    /// A condition, which on a large graph holds no pattern.
    pub(super) fn everyday_filter(&mut self, percent: usize) -> Option<Expr> {
        self.dice.chance(if self.is_bare { percent * 3 / 4 } else { percent }).then_some(())?;
        self.apply(&[
            (5, true, |it| it.plain_tests(None)),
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

    fn plain_test(&mut self, binding: &Binding) -> Option<Expr> {
        let has_id = ENTITY.accepts(binding.of_type) && self.calls(Function::Id);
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
                (1, has_id && self.estimate.has_few_entities(), |it, binding| {
                    let id = Expr::call(Function::Id, vec![binding.expr()]);
                    Some(Expr::compare(ComparisonOp::Equal, id, it.small(&[0, 1])))
                }),
            ],
        )
    }
}
