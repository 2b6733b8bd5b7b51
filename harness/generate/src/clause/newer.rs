//! The clauses that Cypher 5 and Cypher 25 added.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{ClauseKind, Element, Expr, ExprKind, Pattern, Query, SetItem};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    pub(super) fn newer_reading(&mut self) -> Option<ClauseKind> {
        use Feature::*;
        self.apply(&[
            (3, self.has(Let), |it| Some(it.let_clause())),
            (3, self.has(Filter) && self.sees(ANY), |it| {
                it.estimate.multiply(0.8);
                Some(ClauseKind::filter(it.filter()))
            }),
            (4, self.has(OptionalCall) && self.has(CallSubquery), Self::optional_call),
        ])
    }

    /// No definition sees another of its clause.
    fn let_clause(&mut self) -> ClauseKind {
        let values = self.several(&[0, 3, 1], |it| {
            let of_type = it.some_type();
            (it.expr(of_type), of_type)
        });
        ClauseKind::define(values.into_iter().map(|(value, of_type)| {
            let binding = Binding { witness: self.witness(&value), ..self.fresh(of_type) };
            (self.bind(binding), value)
        }))
    }

    fn optional_call(&mut self) -> Option<ClauseKind> {
        let (first_own, rows) = (self.scope.len(), self.estimate.load.rows);
        let ClauseKind::Subquery { imports, query } = self.reading_subquery()? else { return None };
        self.scope[first_own..].iter_mut().for_each(|binding| binding.may_be_null = true);
        self.estimate.load.rows = self.estimate.load.rows.max(rows);
        Some(ClauseKind::optional_call(imports, query))
    }

    pub(super) fn newer_update(&mut self) -> Option<ClauseKind> {
        use Feature::*;
        self.apply(&[
            (1, self.has(Insert) && self.has(Create), |it| match it.create() {
                ClauseKind::Create(patterns) if patterns.iter().all(is_insertable) => {
                    Some(ClauseKind::insert(patterns))
                }
                other => Some(other),
            }),
            (1, self.has(DynamicProperties), Self::write_by_key),
        ])
    }

    /// `SET n[key] = value` or `REMOVE n[key]`
    fn write_by_key(&mut self) -> Option<ClauseKind> {
        let (target, key) = (self.variable(ENTITY)?, self.key());
        let mut entry = vec![self.spell(key.name.into())];
        entry.extend(self.maybe(70, |it| it.stored(key)));
        Some(ClauseKind::Set(vec![SetItem::Extend {
            target,
            map: Expr::call(Function::Entry, entry),
        }]))
    }

    /// Now and then ends a query with `FINISH`: after its last update, or in place of its `RETURN`.
    pub(super) fn finish(&mut self, query: &mut Query, is_updating: bool) {
        let [clauses] = &mut query.branches[..] else { return };
        if clauses.len() > 1 && self.uses(Feature::Finish, if is_updating { 4 } else { 1 }) {
            clauses.pop_if(|last| matches!(last.kind, ClauseKind::Return(_)));
            clauses.push(ClauseKind::finish().into());
        }
    }
}

fn is_insertable(pattern: &Pattern) -> bool {
    let is_literal = |map: &Expr| matches!(map.kind, ExprKind::Map(_));
    let fits = |element: &Element| match element {
        Element::Node(node) => node.properties.iter().all(is_literal),
        Element::Relationship(link) => link.properties.iter().all(is_literal),
        _ => false,
    };
    pattern.variable.is_none() && pattern.elements.iter().all(fits)
}
