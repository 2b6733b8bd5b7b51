//! The middle of an everyday query: one more hop in any of its forms, a grouping or a ranking.

use cydiff_model::{Aggregator, Feature};
use cydiff_syntax::ast::{
    ClauseKind, Element, Expr, ExprKind, Item, Match, Paging, Projection, SortKey, UnaryOp,
};

use super::Rows;
use super::source::matching;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

pub(super) type Step = Option<Vec<ClauseKind>>;

impl Builder<'_> {
    pub(super) fn everyday_step(&mut self, rows: &mut Rows) -> Vec<ClauseKind> {
        use Feature::*;
        let (with, is_anchored) = (self.has(With), rows.anchor.is_some());
        let collects = with && self.language.aggregates(Aggregator::Collect);
        let ranks = with && self.has(OrderBy) && self.has(SkipLimit);
        let has_list = self.visible().any(|it| it.of_type == PATH || it.of_type.is_list());
        let may_pack = collects && self.has(Unwind) && self.has(Maps) && self.sees(ANY);
        let step = self.apply_to(
            &std::mem::take(rows),
            &[
                (4, is_anchored, |it, rows| Some(vec![it.expansion(rows.anchor.as_ref()?, false)])),
                (8, is_anchored && self.has(OptionalMatch), Self::optional_expansion),
                (6, is_anchored && with, Self::neighbour_column),
                (3, is_anchored && with && self.has(CallSubquery), Self::neighbour_subquery),
                (9, with && self.has(Aggregation), Self::grouping),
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
                (if has_list { 12 } else { 4 }, self.sees(ANY), |it, _| {
                    let optional = it.uses(OptionalMatch, 25);
                    Some(vec![it.related_scan(optional)?])
                }),
                (4, with && self.is_small(), |it, _| it.narrowing()),
                (1, may_pack && self.is_small(), |it, _| it.packed_and_unpacked()),
                (3, self.is_small() && self.has(CallSubquery), |it, _| {
                    Some(vec![it.tersely(Self::reading_subquery)?])
                }),
                (7, self.is_small(), |it, _| Some(it.reading_step())),
            ],
        );
        step.unwrap_or_default()
    }

    pub(super) fn expansion(&mut self, anchor: &Binding, optional: bool) -> ClauseKind {
        let first_own = self.scope.len();
        let elements = self.pattern_from(anchor, true);
        let patterns = vec![self.perhaps_named(elements)];
        let filter = self.about_newest(|it| it.everyday_filter(30));
        self.scope[first_own..].iter_mut().for_each(|binding| binding.may_be_null = optional);
        ClauseKind::Match(Match { optional, patterns, filter })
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

    /// A scan of a small graph, with a test of each node against what the row already holds.
    pub(super) fn related_scan(&mut self, optional: bool) -> Option<ClauseKind> {
        (self.is_small() && self.estimate.fits(self.estimate.nodes / 2.0)).then_some(())?;
        let witness = self.dice.among(self.graph.nodes.keys().copied());
        let (node, binding) = self.plain_node(witness, true);
        self.estimate.multiply(self.estimate.nodes);
        let filter = self.maybe(80, |it| it.relation(&binding)).flatten();
        self.bind(Binding { may_be_null: optional, ..binding });
        Some(matching(optional, vec![Element::Node(node)], filter))
    }

    fn grouping(&mut self, rows: &Rows) -> Step {
        let anchor = rows.anchor.as_ref().filter(|_| self.dice.chance(40));
        let key = anchor.map(|node| (node.expr(), NODE)).or_else(|| self.grouping_value())?;
        let mut values = vec![key, self.plain_aggregate(false)?];
        if self.is_small() {
            values.extend(self.maybe(20, |it| it.plain_aggregate(false)).flatten());
            if self.dice.chance(25) {
                values.remove(0);
                self.estimate.cap(1.0);
            }
        }
        let mut projection = self.project(values);
        if self.is_small() {
            projection = self.perhaps_paged(projection, 18);
        }
        let filter = self.filter_of_columns(45);
        Some(vec![ClauseKind::With(Projection { filter, ..projection })])
    }

    /// Keeps a few values, and gives even the variables among them new names.
    fn narrowing(&mut self) -> Step {
        let values = self.several(&[0, 3, 3, 1], Self::grouping_value);
        let values: Vec<_> = values.into_iter().collect::<Option<_>>()?;
        if self.dice.chance(50) {
            self.scope.iter_mut().for_each(|binding| binding.is_hidden = true);
        }
        let distinct = self.uses(Feature::Distinct, 20);
        let projection = Projection { distinct, ..self.project(values) };
        Some(vec![ClauseKind::With(self.perhaps_paged(projection, 25))])
    }

    /// Packs each row into a map, collects the maps, and takes them apart again.
    fn packed_and_unpacked(&mut self) -> Step {
        let packed: Vec<_> = self.visible().cloned().collect();
        let entries = packed.iter().map(|binding| (binding.name.clone(), binding.expr()));
        let map = ExprKind::Map(entries.collect()).into();
        let list = self.aggregate_call(Aggregator::Collect, vec![map]);
        let collected = self.project(vec![(list, MAP.list())]);
        let (list, row) = (self.scope.last()?.expr(), self.fresh(MAP));
        let items = packed.iter().map(|binding| Item {
            expr: row.expr().property(binding.name.clone()),
            alias: Some(binding.variable()),
        });
        let unpacked = Projection { items: items.collect(), ..Projection::default() };
        self.scope = packed;
        let unwound = ClauseKind::Unwind { list, variable: row.variable() };
        Some(vec![ClauseKind::With(collected), unwound, ClauseKind::With(unpacked)])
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
        let derived =
            self.is_small().then(|| self.maybe(50, Self::derived_from_variable)?).flatten();
        let value = derived.unwrap_or_else(|| (self.plainly(|it| it.compound(of_type)), of_type));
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
        counts.extend(self.maybe(20, |_| 0));
        counts.extend(self.large.iter().flat_map(|large| large.edges()));
        let skip = self.maybe(if self.is_small() { 25 } else { 45 }, |it| it.small(&counts));
        counts.extend(self.large.iter().flat_map(|_| [5, 10, 10, 100]));
        let limit = self.maybe(if skip.is_some() { 70 } else { 100 }, |it| it.small(&counts));
        Paging { order, skip, limit }
    }
}
