//! What an everyday query asks about a node's neighbours, in each of the ways to ask.

use cydiff_model::{Feature, Function};
use cydiff_syntax::ast::{
    ClauseKind, Expr, ExprKind, Imports, Item, Pattern, Projection, SortKey, SubqueryKind, UnaryOp,
};

use super::source::matching;
use super::step::Step;
use super::{Rows, query_of};
use crate::builder::Builder;
use crate::clause::Shape;
use crate::expression::Typed;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    /// Whether a node has some neighbour, as the condition of a `WHERE`.
    pub(super) fn neighbour_test(&mut self, anchor: &Binding) -> Option<Expr> {
        let test = match self.uses(Feature::PatternPredicates, 40) {
            true => self.nested(|it| it.bare_pattern(anchor)),
            false => match self.about_neighbours(anchor)? {
                (test, BOOLEAN) => test,
                (count, INTEGER) => {
                    Expr::compare(self.comparison_op(INTEGER), count, self.small(&[1, 0, 2]))
                }
                list => {
                    let value = self.plainly(|it| it.derived(list));
                    self.tested(value)
                }
            },
        };
        Some(if self.dice.chance(35) { Expr::unary(UnaryOp::Not, test) } else { test })
    }

    fn bare_pattern(&mut self, anchor: &Binding) -> Expr {
        let elements = self.pattern_from(anchor, false);
        ExprKind::Pattern(Pattern { elements, ..Pattern::default() }.into()).into()
    }

    /// Whether a node has neighbours, how many, or what they hold.
    pub(super) fn about_neighbours(&mut self, anchor: &Binding) -> Option<Typed> {
        use Feature::*;
        let may_list = self.is_small();
        self.nested(|it| {
            it.apply_to(
                anchor,
                &[
                    (3, it.has(ExistsSubquery), |it, anchor| {
                        Some((it.neighbour_query(SubqueryKind::Exists, anchor), BOOLEAN))
                    }),
                    (3, it.has(CountSubquery), |it, anchor| {
                        Some((it.neighbour_query(SubqueryKind::Count, anchor), INTEGER))
                    }),
                    (2, it.has(PatternPredicates) && it.calls(Function::Exists), |it, anchor| {
                        Some((Expr::call(Function::Exists, vec![it.bare_pattern(anchor)]), BOOLEAN))
                    }),
                    (2, it.has(PatternComprehension) && it.calls(Function::Size), |it, anchor| {
                        let (list, _) = it.neighbour_comprehension(anchor)?;
                        Some((Expr::call(Function::Size, vec![list]), INTEGER))
                    }),
                    (3, may_list && it.has(PatternComprehension), Self::neighbour_comprehension),
                    (2, may_list && it.has(CollectSubquery), Self::collected_neighbours),
                ],
            )
        })
    }

    /// As [`Self::about_neighbours`], with no new name, so that it may stand in any clause.
    pub fn anonymous_neighbours(&mut self, anchor: &Binding) -> Option<Typed> {
        use Feature::*;
        self.estimate.affords(self.estimate.degree(Default::default())).then_some(())?;
        let (kind, of_type) = self.pick(&[
            (3, self.has(CountSubquery), (Some(SubqueryKind::Count), INTEGER)),
            (2, self.has(ExistsSubquery), (Some(SubqueryKind::Exists), BOOLEAN)),
            (2, self.has(PatternComprehension) && self.calls(Function::Size), (None, INTEGER)),
        ])?;
        let elements = self.nested(|it| it.pattern_from(anchor, false));
        let Some(kind) = kind else {
            let pattern = Pattern { elements, ..Pattern::default() }.into();
            let map = Expr::literal(1).into();
            let list = ExprKind::PatternComprehension { pattern, filter: None, map };
            return Some((Expr::call(Function::Size, vec![list.into()]), of_type));
        };
        let query = query_of(vec![matching(false, elements, None)]);
        Some((ExprKind::Subquery(kind, query.into()).into(), of_type))
    }

    /// The first clause of a subquery: a hop from the node, or a scan that is compared with it.
    fn correlated_match(&mut self, anchor: &Binding, optional: bool) -> ClauseKind {
        let scan = self.maybe(25, |it| it.related_scan(optional)).flatten();
        scan.unwrap_or_else(|| self.expansion(anchor, optional))
    }

    fn neighbour_query(&mut self, kind: SubqueryKind, anchor: &Binding) -> Expr {
        let mut clauses = vec![self.correlated_match(anchor, false)];
        if self.is_small() && self.dice.chance(self.optional(45)) {
            self.tersely(|it| {
                clauses.extend(it.maybe(50, Self::reading_step).into_iter().flatten());
                clauses.push(it.return_clause(Shape::Renamed));
            });
        }
        ExprKind::Subquery(kind, query_of(clauses).into()).into()
    }

    fn neighbour_comprehension(&mut self, anchor: &Binding) -> Option<Typed> {
        let elements = self.pattern_from(anchor, true);
        let pattern = self.perhaps_named(elements).into();
        let filter = self.about_newest(|it| it.everyday_filter(25)).map(Box::new);
        let value = self.about_newest(Self::plain_value);
        let (map, item) = value.unwrap_or((Expr::literal(1), INTEGER));
        let list = ExprKind::PatternComprehension { pattern, filter, map: map.into() };
        Some((list.into(), item.list()))
    }

    fn collected_neighbours(&mut self, anchor: &Binding) -> Option<Typed> {
        let first = self.correlated_match(anchor, false);
        let value = self.about_newest(Self::plain_value)?;
        let column = self.fresh(value.1);
        let query = query_of(vec![first, self.returning(value.0, &column)]);
        Some((ExprKind::Subquery(SubqueryKind::Collect, query.into()).into(), value.1.list()))
    }

    /// The end of a subquery with one column, perhaps only its first or its distinct values.
    fn returning(&mut self, expr: Expr, column: &Binding) -> ClauseKind {
        let items = vec![Item { expr, alias: Some(column.variable()) }];
        let distinct = self.uses(Feature::Distinct, 12);
        let mut projection = Projection { items, distinct, ..Projection::default() };
        if self.is_small() && column.of_type.has_fixed_order() && self.uses(Feature::OrderBy, 35) {
            let order = vec![SortKey { expr: column.expr(), descending: self.dice.chance(50) }];
            projection.paging.order = order;
            if self.uses(Feature::SkipLimit, 70) {
                projection.paging = self.page(projection.paging.order);
            }
        }
        ClauseKind::Return(projection)
    }

    pub(super) fn neighbour_column(&mut self, rows: &Rows) -> Step {
        let anchor = rows.anchor.as_ref()?;
        let projection = match self.dice.chance(35) {
            true => {
                Projection { filter: Some(self.neighbour_test(anchor)?), ..self.project_all(None) }
            }
            false => {
                let value = self.about_neighbours(anchor)?;
                self.project(vec![(anchor.expr(), NODE), value])
            }
        };
        Some(vec![ClauseKind::With(projection)])
    }

    /// `CALL { WITH a MATCH (a)-->(b) RETURN … }`
    pub(super) fn neighbour_subquery(&mut self, rows: &Rows) -> Step {
        let anchor = rows.anchor.as_ref()?;
        let is_scoped = self.uses(Feature::CallScope, 50);
        let (first, last, column, rows) = self.nested(|it| {
            it.scope
                .iter_mut()
                .for_each(|binding| binding.is_hidden |= binding.name != anchor.name);
            let optional = it.uses(Feature::OptionalMatch, 25);
            let first = it.correlated_match(anchor, optional);
            let aggregate = it.maybe(55, |it| it.plain_aggregate(false)).flatten();
            let rows = if aggregate.is_some() { 1.0 } else { it.estimate.load.rows };
            let (expr, of_type) = aggregate.or_else(|| it.about_newest(Self::plain_value))?;
            let column = it.fresh(of_type);
            Some((first, it.returning(expr, &column), column, rows))
        })?;
        self.bind(column);
        self.estimate.multiply(rows);
        let mut clauses = vec![first, last];
        if !is_scoped {
            let items = vec![Item { expr: anchor.expr(), alias: None }];
            clauses.insert(0, ClauseKind::With(Projection { items, ..Projection::default() }));
        }
        let imports =
            if is_scoped { Imports::Listed(vec![anchor.variable()]) } else { Imports::LeadingWith };
        Some(vec![ClauseKind::Subquery { imports, query: query_of(clauses) }])
    }
}
