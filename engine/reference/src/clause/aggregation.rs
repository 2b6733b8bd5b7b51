//! Grouping.

use cydiff_model::{Aggregator, Name, Value};
use cydiff_syntax::ast::{Expr, ExprKind, Item};
use cydiff_syntax::visit::{self, Visit};

use super::projection::aliases;
use crate::Result;
use crate::open::{Class, Evaluator, Record, Table, Truth};

/// g(e), or g(e, percentile), within an item.
pub(super) struct Call<'q> {
    pub aggregator: Aggregator,
    distinct: bool,
    arguments: &'q [Expr],
    /// The columns that hold the values of its arguments. The first later holds its own value.
    pub columns: [Name; 2],
}

impl Evaluator<'_> {
    /// ⟦e₁ AS a₁, …, g(e) AS a⟧(T): partitions T into T₁ … Tₖ by the values of e₁, …, and gives a
    /// record for each. With no keys there is one class, even if T is empty.
    pub(super) fn aggregate(&self, items: &[Item], table: Table, outer: &Record) -> Result<Table> {
        let (totals, keys): (Vec<_>, Vec<_>) = items.iter().partition(|it| it.expr.has_aggregate());
        let (calls, names) = (aggregate_calls(&totals), aliases(keys.iter().copied()));
        let table = table.map(|record| {
            let key = self.project(keys.iter().copied(), &record)?.restricted(&names, outer);
            calls.iter().try_fold(key, |row, call| self.with_arguments(row, call, &record))
        })?;
        let mut classes = self.partition(table, &names, outer)?.unordered();
        if keys.is_empty() {
            let rows = classes.into_rows().pop().map_or(Table::empty(), |class| class.rows);
            classes = Table::of(Class { key: outer.clone(), rows });
        }
        classes.map(|class| self.summarize(class, &totals, &calls))
    }

    /// The row, with the values that a call's arguments have on the record.
    fn with_arguments(&self, row: Record, call: &Call, record: &Record) -> Result<Record> {
        let mut values = self.terms(call.arguments, record)?;
        if call.aggregator == Aggregator::Count && !call.distinct {
            // All that counts is whether there is a value, and for `count(*)` there always is.
            let is_null = values.first().map_or(Ok(false), |value| self.is_null(value));
            values = vec![self.lazily(is_null.map(|it| Value::from((!it).then_some(true))))?];
        }
        Ok(row.with_all(call.columns.iter().zip(values)))
    }

    /// The record of Tᵢ: (a₁ : ⟦e₁⟧(u), …, a : g(Vᵢ)), for any u ∈ Tᵢ.
    fn summarize(&self, class: Class, totals: &[&Item], calls: &[Call]) -> Result<Record> {
        let mut scope = class.key.clone();
        for call in calls {
            scope = scope.with(&call.columns[0], self.lazily(self.total(call, &class.rows))?);
        }
        let names = aliases(totals.iter().copied());
        Ok(self.project(totals.iter().copied(), &scope)?.restricted(&names, &class.key))
    }

    /// g(Vᵢ), where Vᵢ = { ⟦e⟧(v) | v ∈ Tᵢ }, without the nulls.
    fn total(&self, call: &Call, class: &Table) -> Result<Value> {
        let argument = &call.columns[0];
        let has_value = |row: &Record| {
            self.lazily(self.is_null(&row.value(argument)).map(|it| Truth::from(!it)))
        };
        let rows = self.filter(class.clone(), has_value)?;
        let parameters = rows.column(&call.columns[1]);
        let rows = match call.distinct {
            true => self.partition(rows, &[argument], &Record::default())?.map(|it| Ok(it.key))?,
            false => rows,
        };
        self.aggregator(call, rows, &parameters)
    }
}

/// The name under which a class's record holds an aggregate's value. No variable has it.
pub fn aggregate_name(call: &Expr) -> Name {
    format!("\0{call:p}").into()
}

fn aggregate_calls<'q>(items: &[&'q Item]) -> Vec<Call<'q>> {
    struct Calls<'q>(Vec<Call<'q>>);
    impl<'q> Visit<'q> for Calls<'q> {
        fn visit_expr(&mut self, expr: &'q Expr) {
            match expr.kind {
                ExprKind::Aggregate { aggregator, distinct, ref arguments } => {
                    let name = aggregate_name(expr);
                    let columns = [name.clone(), [&name, "'"].concat().into()];
                    self.0.push(Call { aggregator, distinct, arguments, columns });
                }
                ExprKind::Subquery(..) => {}
                _ => visit::walk_expr(self, expr),
            }
        }
    }
    let mut calls = Calls(Vec::new());
    items.iter().for_each(|item| calls.visit_expr(&item.expr));
    calls.0
}
