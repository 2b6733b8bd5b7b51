//! The middle of an everyday query: one more hop in any of its forms, a grouping or a ranking.

use cydiff_model::{Aggregator, Feature, Function};
use cydiff_syntax::ast::{
    Clause, ClauseKind, Element, Expr, ExprKind, Imports, Item, NodePattern, Paging, Pattern,
    Projection, Query, SortKey, SubqueryKind, UnaryOp,
};

use super::Rows;
use super::source::matching;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

type Step = Option<Vec<ClauseKind>>;

impl Builder<'_> {
    pub(super) fn everyday_step(&mut self, rows: &mut Rows) -> Vec<ClauseKind> {
        use Feature::*;
        let (with, is_anchored) = (self.has(With), rows.anchor.is_some());
        let collects = with && self.language.aggregates(Aggregator::Collect);
        let ranks = with && self.has(OrderBy) && self.has(SkipLimit);
        let has_list = self.visible().any(|it| it.of_type == PATH || it.of_type.is_list());
        let step = self.apply_to(
            &std::mem::take(rows),
            &[
                (3, is_anchored, |it, rows| Some(vec![it.expansion(rows.anchor.as_ref()?, false)])),
                (5, is_anchored && self.has(OptionalMatch), Self::optional_expansion),
                (6, is_anchored && with, Self::neighbour_column),
                (3, is_anchored && with && self.has(CallSubquery), Self::neighbour_subquery),
                (6, with && self.has(Aggregation), Self::grouping),
                (2, with && self.has(Distinct), |it, _| {
                    let value = it.grouping_value()?;
                    Some(vec![ClauseKind::With(Projection {
                        distinct: true,
                        ..it.project(vec![value])
                    })])
                }),
                (4, ranks, Self::first_rows),
                (3, collects && self.has(OrderBy) && self.has(Slices), |it, _| {
                    it.best_of_each_group()
                }),
                (2, collects && self.has(Unwind), |it, _| it.collected_and_unwound()),
                (3, with, |it, _| Some(vec![it.filtered_column()])),
                (4, with && self.sees(ANY), |it, _| {
                    let projection = it.project_all(None);
                    Some(vec![ClauseKind::With(Projection {
                        filter: it.filter_of_columns(90),
                        ..projection
                    })])
                }),
                (if has_list { 20 } else { 1 }, self.is_small() && self.has(Unwind), |it, _| {
                    Some(vec![it.unwind()?])
                }),
                (8, self.is_small(), |it, _| Some(it.reading_step())),
            ],
        );
        step.unwrap_or_default()
    }

    fn pattern_from(&mut self, anchor: &Binding, may_bind: bool) -> Vec<Element> {
        let start = NodePattern { variable: Some(anchor.variable()), ..NodePattern::default() };
        [Element::Node(start)].into_iter().chain(self.hop_from(anchor, may_bind).0).collect()
    }

    fn expansion(&mut self, anchor: &Binding, optional: bool) -> ClauseKind {
        let first_own = self.scope.len();
        let elements = self.pattern_from(anchor, true);
        let filter = self.about_newest(|it| it.everyday_filter(30));
        self.scope[first_own..].iter_mut().for_each(|binding| binding.may_be_null = optional);
        matching(optional, elements, filter)
    }

    /// Now and then it keeps only the rows that found nothing, or only the others.
    fn optional_expansion(&mut self, rows: &Rows) -> Step {
        let mut clauses = vec![self.expansion(rows.anchor.as_ref()?, true)];
        let found = self.scope.last().filter(|binding| binding.may_be_null).map(Binding::expr);
        if let Some(found) = found.filter(|_| self.uses(Feature::With, 35)) {
            let op = self.dice.one_of(&[UnaryOp::IsNull, UnaryOp::IsNotNull]);
            let filter = Some(Expr::unary(op, found));
            clauses.push(ClauseKind::With(Projection { filter, ..self.project_all(None) }));
        }
        Some(clauses)
    }

    /// Whether a node has some neighbour, as the condition of a `WHERE`.
    pub(super) fn neighbour_test(&mut self, anchor: &Binding) -> Option<Expr> {
        let test = match self.uses(Feature::PatternPredicates, 50) {
            true => self.nested(|it| it.bare_pattern(anchor)),
            false => match self.about_neighbours(anchor)? {
                (test, BOOLEAN) => test,
                (count, of_type) => self.plainly(|it| it.compared(count, of_type, of_type)),
            },
        };
        Some(if self.dice.chance(35) { Expr::unary(UnaryOp::Not, test) } else { test })
    }

    fn bare_pattern(&mut self, anchor: &Binding) -> Expr {
        let elements = self.pattern_from(anchor, false);
        ExprKind::Pattern(Pattern { elements, ..Pattern::default() }.into()).into()
    }

    /// Whether a node has neighbours, or how many, in each of the ways to ask.
    fn about_neighbours(&mut self, anchor: &Binding) -> Option<(Expr, Type)> {
        use Feature::*;
        fn subquery(it: &mut Builder, kind: SubqueryKind, anchor: &Binding) -> Expr {
            let query = Query::from(vec![Clause::from(it.expansion(anchor, false))]);
            ExprKind::Subquery(kind, query.into()).into()
        }
        self.nested(|it| {
            it.apply_to(
                anchor,
                &[
                    (2, it.has(ExistsSubquery), |it, anchor| {
                        Some((subquery(it, SubqueryKind::Exists, anchor), BOOLEAN))
                    }),
                    (3, it.has(CountSubquery), |it, anchor| {
                        Some((subquery(it, SubqueryKind::Count, anchor), INTEGER))
                    }),
                    (2, it.has(PatternPredicates) && it.calls(Function::Exists), |it, anchor| {
                        Some((Expr::call(Function::Exists, vec![it.bare_pattern(anchor)]), BOOLEAN))
                    }),
                    (2, it.has(PatternComprehension) && it.calls(Function::Size), |it, anchor| {
                        let elements = it.pattern_from(anchor, true);
                        let pattern = Pattern { elements, ..Pattern::default() }.into();
                        let map = it.about_newest(|it| it.leaf(INTEGER)).into();
                        let list = ExprKind::PatternComprehension { pattern, filter: None, map };
                        Some((Expr::call(Function::Size, vec![list.into()]), INTEGER))
                    }),
                ],
            )
        })
    }

    fn neighbour_column(&mut self, rows: &Rows) -> Step {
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
    fn neighbour_subquery(&mut self, rows: &Rows) -> Step {
        let anchor = rows.anchor.as_ref()?;
        let is_scoped = self.uses(Feature::CallScope, 50);
        let (expansion, (expr, of_type)) = self.nested(|it| {
            it.scope
                .iter_mut()
                .for_each(|binding| binding.is_hidden |= binding.name != anchor.name);
            let optional = it.uses(Feature::OptionalMatch, 25);
            let expansion = it.expansion(anchor, optional);
            let aggregate = it.maybe(65, |it| it.plain_aggregate(false)).flatten();
            Some((expansion, aggregate.or_else(|| it.about_newest(Self::plain_value))?))
        })?;
        let column = self.fresh(of_type);
        let items = vec![Item { expr, alias: Some(self.bind(column)) }];
        let mut clauses =
            vec![expansion, ClauseKind::Return(Projection { items, ..Default::default() })];
        if !is_scoped {
            let items = vec![Item { expr: anchor.expr(), alias: None }];
            clauses.insert(0, ClauseKind::With(Projection { items, ..Projection::default() }));
        }
        let imports =
            if is_scoped { Imports::Listed(vec![anchor.variable()]) } else { Imports::LeadingWith };
        let query = Vec::from_iter(clauses.into_iter().map(Clause::from)).into();
        Some(vec![ClauseKind::Subquery { imports, query }])
    }

    fn grouping(&mut self, rows: &Rows) -> Step {
        let anchor = rows.anchor.as_ref().filter(|_| self.dice.chance(40));
        let key = anchor.map(|node| (node.expr(), NODE)).or_else(|| self.grouping_value())?;
        let values = vec![key, self.plain_aggregate(false)?];
        let projection = self.project(values);
        let filter = self.filter_of_columns(45);
        Some(vec![ClauseKind::With(Projection { filter, ..projection })])
    }

    /// Among thousands of rows, the order must leave no ties.
    fn first_rows(&mut self, rows: &Rows) -> Step {
        let unique = rows.unique.clone();
        let any = self.is_small().then(|| self.sortable_value()).flatten();
        let order = vec![SortKey { expr: any.or(unique)?, descending: self.dice.chance(50) }];
        let paging = self.page(order);
        Some(vec![ClauseKind::With(Projection { paging, ..self.project_all(None) })])
    }

    /// `WITH key, x ORDER BY x WITH key, collect(x)[..2] AS best`
    fn best_of_each_group(&mut self) -> Step {
        let values = vec![self.grouping_value()?, (self.plainly(|it| it.leaf(INTEGER)), INTEGER)];
        let mut sorted = self.project(values);
        let (key, ranked) = (self.scope[0].clone(), self.scope[1].clone());
        sorted.paging.order =
            vec![SortKey { expr: ranked.expr(), descending: self.dice.chance(60) }];
        let list = self.aggregate_call(Aggregator::Collect, vec![ranked.expr()]).into();
        let best = ExprKind::Slice { list, from: None, to: Some(self.small(&[2, 1, 3]).into()) };
        let kept =
            self.project(vec![(key.expr(), key.of_type), (best.into(), ranked.of_type.list())]);
        Some(vec![ClauseKind::With(sorted), ClauseKind::With(kept)])
    }

    fn collected_and_unwound(&mut self) -> Step {
        let (value, of_type) = self.plain_value()?;
        let list = self.aggregate_call(Aggregator::Collect, vec![value]);
        let collected = self.project(vec![(list, of_type.list())]);
        // The list is left alone from here on: to return it in each row would take quadratic time.
        let list = self.scope.last_mut()?;
        list.is_hidden = true;
        let (list, item) = (list.expr(), self.fresh(of_type));
        Some(vec![
            ClauseKind::With(collected),
            ClauseKind::Unwind { list, variable: self.bind(item) },
        ])
    }

    fn filtered_column(&mut self) -> ClauseKind {
        let of_type = self.key().of_type;
        let value = (self.plainly(|it| it.compound(of_type)), of_type);
        let projection = self.project_all(Some(value));
        let filter = self.filter_of_columns(70);
        ClauseKind::With(Projection { filter, ..projection })
    }

    /// It holds no pattern, whose new names could be those that the projection has dropped.
    fn filter_of_columns(&mut self, percent: usize) -> Option<Expr> {
        self.plainly(|it| it.about_newest(|it| it.everyday_filter(percent)))
    }

    /// `SKIP` and `LIMIT`. On a large graph they fall about the ends of batches.
    pub(super) fn page(&mut self, order: Vec<SortKey>) -> Paging {
        let mut counts = vec![1, 2, 3];
        counts.extend(self.large.iter().flat_map(|large| large.edges()));
        let skip = self.maybe(if self.is_small() { 25 } else { 45 }, |it| it.small(&counts));
        counts.extend(self.large.iter().flat_map(|_| [5, 10, 10, 100]));
        let limit = self.maybe(if skip.is_some() { 70 } else { 100 }, |it| it.small(&counts));
        Paging { order, skip, limit }
    }
}
