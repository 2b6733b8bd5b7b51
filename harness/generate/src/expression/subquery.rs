//! Expressions that hold a pattern or a query.

use cydiff_model::Feature;
use cydiff_syntax::ast::{Clause, Expr, ExprKind, Query, SubqueryKind};

use crate::builder::Builder;
use crate::pattern::Place;
use crate::types::*;

impl Builder<'_> {
    /// Builds something that matches patterns for each row, if there is time for that.
    fn correlated<T>(&mut self, build: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let starts = if self.sees(NODE) { 1.0 } else { self.estimate.nodes };
        let work = starts * self.estimate.degree(Default::default());
        self.estimate.affords(work).then(|| self.nested(build))?
    }

    pub(super) fn exists(&mut self) -> Option<Expr> {
        self.subquery_value(SubqueryKind::Exists)
    }

    pub(super) fn count_subquery(&mut self) -> Option<Expr> {
        self.subquery_value(SubqueryKind::Count)
    }

    fn subquery_value(&mut self, kind: SubqueryKind) -> Option<Expr> {
        let query = self.correlated(|it| {
            if it.dice.chance(it.if_terse(55, 30)) {
                return Some(it.returning_query(&[5, 2], None));
            }
            let mut clauses = vec![it.match_clause(false)?.into()];
            clauses.extend(it.maybe(15, |it| it.match_clause(false)).flatten().map(Clause::from));
            Some(Query::from(clauses))
        })?;
        Some(ExprKind::Subquery(kind, query.into()).into())
    }

    pub(super) fn collect_subquery(&mut self, item: Type) -> Option<Expr> {
        let (query, rows) = self.correlated(|it| {
            Some((it.returning_query(&[5, 1], Some(item)), it.estimate.load.rows))
        })?;
        self.estimate.note_list(rows);
        Some(ExprKind::Subquery(SubqueryKind::Collect, query.into()).into())
    }

    pub(super) fn pattern_predicate(&mut self) -> Option<Expr> {
        (self.sees(NODE) || self.is_terse).then_some(())?;
        let pattern = self.correlated(|it| it.patterns(Place::Predicate).pop())?;
        Some(ExprKind::Pattern(pattern.into()).into())
    }

    pub(super) fn pattern_comprehension(&mut self, item: Type) -> Option<Expr> {
        let (comprehension, rows) = self.correlated(|it| {
            let pattern = it.patterns(Place::Comprehension).pop()?.into();
            let filter = it.maybe(25, |it| it.filter().into());
            let map = it.expr(item).into();
            Some((ExprKind::PatternComprehension { pattern, filter, map }, it.estimate.load.rows))
        })?;
        self.estimate.note_list(rows);
        Some(comprehension.into())
    }

    /// `shortestPath((a)-[*]-(b))`, between two bound nodes.
    pub fn shortest_path_value(&mut self) -> Option<Expr> {
        self.has(Feature::ShortestPath).then_some(())?;
        let pattern = self.correlated(Self::shortest_path_between_variables)?;
        Some(ExprKind::Pattern(pattern.into()).into())
    }
}
