//! What an everyday query returns, and the plain values and aggregates that it is made of.

use cydiff_model::{Aggregator, Feature, Function};
use cydiff_syntax::ast::{BinaryOp, ClauseKind, Expr, ExprKind, Item, Paging, Projection, SortKey};

use crate::builder::Builder;
use crate::clause::projection::is_simple;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    pub(super) fn everyday_ending(&mut self) -> ClauseKind {
        use Feature::*;
        let ending = self.apply(&[
            (4, self.language.aggregates(Aggregator::Count), |it| {
                let count = it.aggregate_call(Aggregator::Count, Vec::new());
                Some(it.project(vec![(count, INTEGER)]))
            }),
            (7, self.has(Aggregation), |it| {
                let values = it.several(&[0, 3, 1], |it| it.plain_aggregate(true));
                Some(it.project(values.into_iter().collect::<Option<_>>()?))
            }),
            (7, self.has(Aggregation), |it| {
                let mut values = vec![it.grouping_value()?];
                values.extend(it.maybe(it.optional(25), Self::grouping_value).flatten());
                values.push(it.plain_aggregate(true)?);
                values.extend(it.maybe(it.optional(30), |it| it.plain_aggregate(true)).flatten());
                let projection = it.project(values);
                Some(it.perhaps_paged(projection, 35))
            }),
            (3, self.has(Distinct), |it| {
                let values = it.several(&[0, 3, 1], Self::grouping_value);
                let values = values.into_iter().collect::<Option<_>>()?;
                let projection = Projection { distinct: true, ..it.project(values) };
                Some(it.perhaps_paged(projection, 35))
            }),
            (3, true, |it| {
                let binding = it.binding(ANY)?;
                Some(it.project(vec![(binding.expr(), binding.of_type)]))
            }),
            (1, self.has(StarProjection) && self.may_star(), |it| {
                Some(Projection {
                    star: true,
                    distinct: it.uses(Distinct, 25),
                    ..Default::default()
                })
            }),
            (13, true, |it| {
                let values = it.several(&[0, 4, 4, 1], Self::plain_value);
                let projection = it.project(values.into_iter().collect::<Option<_>>()?);
                Some(it.perhaps_paged(projection, 55))
            }),
            (4, self.has(OrderBy) && self.is_small(), |it| {
                let (expr, value) = (it.sortable_value()?, it.grouping_value()?);
                let order = vec![SortKey { expr, descending: it.dice.chance(50) }];
                let is_paged = it.uses(SkipLimit, 55);
                let paging =
                    if is_paged { it.page(order) } else { Paging { order, ..Paging::default() } };
                Some(Projection { paging, ..it.project(vec![value]) })
            }),
            (4, self.is_small(), |it| {
                let node = it.binding(NODE)?;
                it.estimate.affords(it.estimate.degree(Default::default())).then_some(())?;
                let mut value = it.about_neighbours(&node)?;
                if it.dice.chance(30) {
                    value = it.derived(value);
                }
                let values = vec![it.aspect(&node), value];
                let projection = it.project(values);
                Some(it.perhaps_paged(projection, 20))
            }),
        ]);
        ClauseKind::Return(
            ending.unwrap_or_else(|| self.project(vec![(Expr::literal(1), INTEGER)])),
        )
    }

    /// A hidden variable would be returned too.
    pub(super) fn may_star(&self) -> bool {
        !self.scope.is_empty() && self.scope.iter().all(|binding| !binding.is_hidden)
    }

    /// Sorts by some of the columns, which are the scope, and takes a page.
    pub(super) fn perhaps_paged(
        &mut self,
        mut projection: Projection,
        percent: usize,
    ) -> Projection {
        if !self.dice.chance(percent) {
            return projection;
        }
        let keys = if self.has(Feature::OrderBy) { self.dice.count(&[1, 4, 3]) } else { 0 };
        let mut columns: Vec<_> = self.scope.iter().cloned().zip(&projection.items).collect();
        if !(self.is_small() && self.dice.chance(35)) {
            columns.reverse();
        }
        let order = columns.iter().filter_map(|(column, item)| self.key_from(column, &item.expr));
        projection.paging.order = order.take(keys).collect();
        if self.uses(Feature::SkipLimit, 75) {
            projection.paging = self.page(projection.paging.order);
        }
        projection
    }

    /// Sorts by a column's name, by its expression, or by something that is derived from it.
    fn key_from(&mut self, column: &Binding, item: &Expr) -> Option<SortKey> {
        let whole = (column.expr(), column.of_type);
        let (expr, of_type) = match self.dice.count(if self.is_small() { &[6, 3, 2] } else { &[1] })
        {
            1 if is_simple(item) && !KEYED.accepts(column.of_type) => {
                (item.clone(), column.of_type)
            }
            2 => self.plainly(|it| it.derived(whole)),
            _ if self.is_small() => self.aspect(column),
            _ => whole,
        };
        of_type.has_fixed_order().then(|| SortKey { expr, descending: self.dice.chance(50) })
    }

    /// Makes these the columns and the scope. A variable keeps its name.
    pub(super) fn project(&mut self, values: Vec<(Expr, Type)>) -> Projection {
        let (mut columns, mut items) = (Vec::<Binding>::new(), Vec::new());
        for (expr, of_type) in values {
            let is_taken = |name: &str| columns.iter().any(|column| *column.name == *name);
            let kept = self.visible().find(|it| it.expr() == expr && !is_taken(&it.name)).cloned();
            let is_kept = kept.is_some();
            let column = kept.unwrap_or_else(|| Binding {
                witness: self.witness(&expr),
                ..Binding::new(self.name_besides(of_type, is_taken), of_type)
            });
            items.push(Item { expr, alias: (!is_kept).then(|| column.variable()) });
            columns.push(column);
        }
        self.scope = columns;
        Projection { items, ..Projection::default() }
    }

    /// Passes every variable on, and perhaps one more value.
    pub(super) fn project_all(&mut self, more: Option<(Expr, Type)>) -> Projection {
        let variables = self.visible().map(|binding| (binding.expr(), binding.of_type));
        let (is_whole, count) = (self.may_star(), self.scope.len());
        let mut projection = self.project(variables.chain(more).collect());
        if is_whole && self.uses(Feature::StarProjection, 30) {
            projection.items.drain(..count);
            projection.star = true;
        }
        projection
    }

    /// A variable or a property, perhaps under a few operators.
    pub(super) fn plain_value(&mut self) -> Option<(Expr, Type)> {
        let binding = self.binding(ANY)?;
        let whole = (binding.expr(), binding.of_type);
        // Little else is done with a path or a list than to take it apart.
        let percent = match binding.of_type {
            PATH => 70,
            _ if !self.is_small() => 0,
            of_type if of_type.is_list() => 50,
            _ => self.optional(30),
        };
        if !self.dice.chance(percent) {
            return Some(self.aspect(&binding));
        }
        let value = if self.dice.chance(50) { whole } else { self.aspect(&binding) };
        Some(if self.is_small() {
            self.derived(value)
        } else {
            self.plainly(|it| it.derived(value))
        })
    }

    pub(super) fn sortable_value(&mut self) -> Option<Expr> {
        self.plain_value().filter(|(_, of_type)| of_type.has_fixed_order()).map(|(expr, _)| expr)
    }

    /// An entity, a plain value, or a number that puts many rows in one group.
    pub(super) fn grouping_value(&mut self) -> Option<(Expr, Type)> {
        if let Some(entity) = self.maybe(30, |it| it.binding(ENTITY)).flatten() {
            return Some((entity.expr(), entity.of_type));
        }
        Some(match self.plain_value()? {
            (value, INTEGER) if self.dice.chance(if self.is_small() { 10 } else { 45 }) => {
                let groups = if self.is_small() { 2 } else { self.dice.one_of(&[3, 100, 1030]) };
                (Expr::binary(BinaryOp::Modulo, value, Expr::literal(groups)), INTEGER)
            }
            value => value,
        })
    }

    /// An aggregate, perhaps under a few operators or beside another.
    pub(super) fn plain_aggregate(&mut self, is_last: bool) -> Option<(Expr, Type)> {
        if !self.is_small() || !self.dice.chance(self.optional(28)) {
            return self.lone_aggregate(is_last);
        }
        let (first, of_type) = self.lone_aggregate(false)?;
        if (of_type == INTEGER || of_type.is_list())
            && let Some(second) =
                self.maybe(25, |it| it.plainly(|it| it.aggregate_of(of_type))).flatten()
        {
            return Some((Expr::binary(BinaryOp::Add, first, second), of_type));
        }
        // The judge must try each order of a list that is taken apart.
        let is_cheap = !of_type.is_list() || self.estimate.has_few_rows();
        Some(if is_cheap {
            self.derived_from_aggregate((first, of_type))
        } else {
            (first, of_type)
        })
    }

    /// The judge cannot follow a rounded float or a list's open order further than the result.
    fn lone_aggregate(&mut self, is_last: bool) -> Option<(Expr, Type)> {
        use Aggregator::*;
        let (value, of_type) = self.grouping_value()?;
        let may_list = is_last || self.is_small();
        let is_number = NUMBER.accepts(of_type);
        let options = [
            (7, true, Count),
            (4, of_type == INTEGER || is_number && is_last, Sum),
            (2, of_type.has_fixed_order(), Min),
            (2, of_type.has_fixed_order(), Max),
            (2, is_number && is_last, Avg),
            (if self.is_small() { 7 } else { 4 }, may_list || self.calls(Function::Size), Collect),
        ];
        let options =
            options.map(|(weight, fits, it)| (weight, fits && self.language.aggregates(it), it));
        let aggregator = self.pick(&options)?;
        let arguments =
            if aggregator == Count && self.dice.chance(35) { Vec::new() } else { vec![value] };
        let distinct = !arguments.is_empty() && self.uses(Feature::Distinct, 35);
        let call = ExprKind::Aggregate { aggregator, distinct, arguments }.into();
        Some(match aggregator {
            Count => (call, INTEGER),
            Sum => (call, of_type.or(INTEGER)),
            Avg => (call, FLOAT),
            Collect if self.calls(Function::Size) && (!may_list || self.dice.chance(15)) => {
                (Expr::call(Function::Size, vec![call]), INTEGER)
            }
            Collect => {
                self.estimate.note_list(self.estimate.load.rows);
                (call, of_type.list())
            }
            _ => (call, of_type),
        })
    }
}
