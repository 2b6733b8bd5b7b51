//! `WITH` and `RETURN`.

use cydiff_model::{Feature, UnaliasedWith};
use cydiff_syntax::ast::{ClauseKind, Expr, ExprKind, Item, Paging, Projection};

use super::column::{Column, Columns};
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

/// What is asked of the columns of a `RETURN`.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// They are the statement's result, so anything goes.
    Result,
    /// Each has a name, which the other branches of a union repeat.
    Aliased,
    /// Each has a name that is new to the query around this subquery.
    Renamed,
    /// They have these names and types.
    Like(&'a [Binding]),
}

/// So many rows take long to compare and to read, so a result seldom lists them.
const MANY_ROWS: f64 = 100.0;

impl Builder<'_> {
    pub fn with_clause(&mut self) -> ClauseKind {
        let star = self.star(self.if_terse(30, 12));
        let mut columns = Columns { may_shadow: !star, ..Columns::default() };
        if self.uses(Feature::Aggregation, if star { 5 } else { 28 }) {
            self.add_groups(&mut columns, star, false);
        } else {
            self.add_variables(&mut columns, if star { 0 } else { 72 }, 85);
            self.add_computed(&mut columns, self.if_terse(&[6, 4, 0], &[10, 9, 2]), star);
        }
        let mut projection = self.projection(columns, star, false);
        if self.language.rulings.unaliased_with == UnaliasedWith::NamedByText
            && self.dice.chance(10)
        {
            // Its column is named by its text, and `RETURN *` must not meet it twice.
            let expr = Expr::literal(self.dice.below(1000) as i64);
            projection.items.push(Item { expr, alias: None });
        }
        ClauseKind::With(projection)
    }

    pub fn return_clause(&mut self, shape: Shape) -> ClauseKind {
        let is_result = matches!(shape, Shape::Result);
        let star =
            is_result && self.estimate.load.rows < MANY_ROWS && self.star(self.if_terse(18, 9));
        let columns = match shape {
            Shape::Like(model) => self.columns_like(model),
            _ => self.free_columns(shape, star),
        };
        let may_add = is_result && !star && !columns.has_aggregate() && self.dice.chance(10);
        let odds = if self.has(Feature::Temporal) { 100 } else { 15 };
        let unpredictable = self.maybe(odds, |it| may_add.then(|| it.unpredictable())?).flatten();
        let mut projection = self.projection(columns, star, true);
        if is_result && projection.paging.order.is_empty() {
            self.drop_aliases(&mut projection.items);
        }
        if let Some(expr) = unpredictable.filter(|_| !projection.distinct) {
            projection.items.push(Item { expr, alias: Some("open".into()) });
        }
        ClauseKind::Return(projection)
    }

    fn star(&mut self, percent: usize) -> bool {
        self.visible().any(|binding| !binding.is_imported)
            && self.uses(Feature::StarProjection, percent)
    }

    fn free_columns(&mut self, shape: Shape, star: bool) -> Columns {
        let barred =
            if matches!(shape, Shape::Renamed) { self.outside.clone() } else { Vec::new() };
        let mut columns = Columns { barred, may_shadow: !star, ..Columns::default() };
        let percent = match self.is_loose {
            _ if self.estimate.load.rows >= MANY_ROWS => 92,
            true => 48,
            false => 22,
        };
        if !star && self.uses(Feature::Aggregation, if self.scope.is_empty() { 5 } else { percent })
        {
            self.add_groups(&mut columns, false, !matches!(shape, Shape::Renamed));
            return columns;
        }
        if !star {
            let percent = self.dice.one_of(&[100, 60, 30]);
            self.add_variables(&mut columns, percent, 55);
        }
        let counts: &[usize] =
            if self.scope.is_empty() { &[0, 2, 2, 1] } else { self.if_terse(&[4, 5], &[8, 9, 3]) };
        self.add_computed(&mut columns, counts, star);
        columns
    }

    fn add_computed(&mut self, columns: &mut Columns, weights: &[usize], star: bool) {
        let least = usize::from(columns.list.is_empty() && !star);
        for _ in 0..self.dice.count(weights).max(least) {
            let value = self.computed();
            self.add_column(columns, value);
        }
    }

    fn columns_like(&mut self, model: &[Binding]) -> Columns {
        let may_aggregate = self.dice.chance(25);
        let list = model.iter().map(|binding| {
            let aggregate = may_aggregate.then(|| self.aggregate_of(binding.of_type)).flatten();
            let expr = aggregate.unwrap_or_else(|| self.expr(binding.of_type));
            self.column(expr, Binding::new(binding.name.clone(), binding.of_type))
        });
        Columns { list: list.collect(), ..Columns::default() }
    }

    /// Adds `DISTINCT`, the paging and the filter, and makes the columns the scope.
    fn projection(&mut self, columns: Columns, star: bool, is_return: bool) -> Projection {
        let is_grouped = columns.has_aggregate();
        let columns = columns.list;
        let distinct = self.uses(Feature::Distinct, if is_grouped { 3 } else { 15 });
        if is_grouped || distinct {
            self.estimate_groups(&columns, star);
        }
        let is_kept = |binding: &Binding| star || binding.is_imported;
        let is_shadowed =
            |binding: &Binding| columns.iter().any(|it| it.binding.name == binding.name);
        let repeatable = self.repeatable(&columns);
        // ORDER BY and WHERE see the input too, unless its rows have been merged.
        self.scope.retain(|binding| !is_shadowed(binding));
        let hidden: Vec<_> = self.scope.iter().map(|binding| binding.is_hidden).collect();
        for binding in &mut self.scope {
            binding.is_hidden |= (is_grouped || distinct) && (binding.is_imported || !star);
        }
        self.scope.extend(columns.iter().map(|column| column.binding.clone()));

        let is_last = is_return && self.outside.is_empty() && self.estimate.load.runs <= 1.0;
        let paging = self.paging(&repeatable, is_last);
        let filter = if is_return { None } else { self.filter_of_with(&paging) };

        let mut hidden = hidden.into_iter();
        self.scope.retain_mut(|binding| {
            hidden.next().is_none_or(|was_hidden| {
                binding.is_hidden = was_hidden;
                is_kept(binding)
            })
        });
        let items = columns.into_iter().map(Column::into_item).collect();
        Projection { distinct, star, items, paging, filter }
    }

    /// An optimizer that moves this filter before the paging, or into an `OPTIONAL MATCH`, is
    /// caught only if the filter drops some of the rows.
    fn filter_of_with(&mut self, paging: &Paging) -> Option<Expr> {
        let is_paged = paging.skip.is_some() || paging.limit.is_some();
        let exposed =
            self.binding_where(|it| is_paged || it.may_be_null && ENTITY.accepts(it.of_type));
        match exposed.filter(|_| self.dice.chance(40)) {
            Some(binding) => Some(self.truth_about(&binding)),
            None => self.restriction(42, Self::filter),
        }
    }

    fn estimate_groups(&mut self, columns: &[Column], star: bool) {
        let values = |column: &Column| match column.binding.of_type {
            _ if column.is_aggregate => 1.0,
            NODE => self.estimate.nodes,
            RELATIONSHIP => self.estimate.relationships,
            BOOLEAN => 3.0,
            _ if matches!(column.expr.kind, ExprKind::Property(..)) => 5.0,
            _ => f64::INFINITY,
        };
        if !star {
            let groups = columns.iter().map(values).product();
            self.estimate.cap(groups);
        }
    }

    /// The items that `ORDER BY` can spell out again: those whose variables keep their meaning.
    fn repeatable(&self, columns: &[Column]) -> Vec<(Expr, Type)> {
        let is_shadowing = |column: &Column| {
            !column.is_kept() && self.scope.iter().any(|it| it.name == column.binding.name)
        };
        let is_clear = !columns.iter().any(is_shadowing);
        let simple = columns.iter().filter(|column| is_clear && is_simple(&column.expr));
        simple.map(|column| (column.expr.clone(), column.binding.of_type)).collect()
    }

    /// Leaves some columns to be named by their text.
    pub(super) fn drop_aliases(&mut self, items: &mut [Item]) {
        for index in 0..items.len() {
            let expr = &items[index].expr;
            let is_unique = items.iter().filter(|other| other.expr == *expr).count() == 1;
            let percent = match expr.kind {
                // A map projection would be named after its variable.
                ExprKind::Variable(_) | ExprKind::MapProjection(..) => 0,
                _ if is_access(expr) => 30,
                _ => 2,
            };
            if is_unique && self.dice.chance(percent) {
                items[index].alias = None;
            }
        }
    }
}

/// Whether `ORDER BY` may spell this item out again.
pub(super) fn is_simple(item: &Expr) -> bool {
    match &item.kind {
        ExprKind::Aggregate { arguments, .. } => arguments.iter().all(is_access),
        _ => is_access(item),
    }
}

/// `variable` or `variable.key`
fn is_access(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Property(owner, _) => matches!(owner.kind, ExprKind::Variable(_)),
        other => matches!(other, ExprKind::Variable(_)),
    }
}
