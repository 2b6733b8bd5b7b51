//! Grouping.

use cydiff_model::{Aggregator, Name, Stop, Value};
use cydiff_syntax::ast::{Expr, ExprKind, Item};
use cydiff_syntax::visit::{self, Visit};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::Failure;
use crate::table::{Record, Table};

/// A row, with the key that it is grouped by.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Keyed<Row> {
    key: Vec<Value>,
    row: Row,
    failure: Option<Failure>,
}

impl<Row> Keyed<Row> {
    pub fn new(key: Vec<Value>, row: Row, failure: Option<Failure>) -> Self {
        Self { key, row, failure }
    }
}

/// Rows with equivalent keys.
pub struct Class<Row> {
    pub key: Vec<Value>,
    /// Each row with its place in the table's order; tied rows share a place.
    pub rows: Vec<(usize, Keyed<Row>)>,
    /// Set if no row is sure to be there.
    pub failure: Option<Failure>,
}

/// The values of each aggregate's arguments on one record.
type Arguments = Vec<Vec<Value>>;

impl Evaluator<'_> {
    /// One record for each class of records with equivalent keys. With no keys there is always one.
    pub(super) fn aggregate(&self, items: &[Item], table: Table, outer: &Record) -> Result<Table> {
        let (totals, keys): (Vec<_>, Vec<_>) = items.iter().partition(|it| it.expr.has_aggregate());
        let calls = aggregate_calls(&totals);
        let order_failure = table.order_failure;
        let keyed = table.map(|record| {
            let key = keys.iter().map(|item| self.term(&item.expr, &record));
            let arguments = calls.iter().map(|call| self.arguments(call, &record, order_failure));
            let (key, arguments) = (key.collect::<Result<_>>()?, arguments.collect::<Result<_>>()?);
            Ok(Keyed::new(key, arguments, record.failure))
        })?;
        let mut classes = self.partition(keyed)?;
        if keys.is_empty() {
            let rows = classes.pop().map_or(Vec::new(), |class| class.rows);
            classes.push(Class { key: Vec::new(), rows, failure: None });
        }
        let records =
            classes.iter().map(|class| self.summarize(class, &keys, &totals, &calls, outer));
        Ok(Table::bag(records.collect::<Result<_>>()?))
    }

    /// (a₁ : ⟦e₁⟧(u), …, aₖ : g(V)), for one class.
    fn summarize(
        &self,
        class: &Class<Arguments>,
        keys: &[&Item],
        totals: &[&Item],
        calls: &[&Expr],
        outer: &Record,
    ) -> Result<Record> {
        let record = outer.with_all(aliases(keys).zip(class.key.iter().cloned()));
        let mut scope = record.clone();
        for (index, call) in calls.iter().enumerate() {
            let total = self.open.defer(self.total(call, index, class))?;
            scope = scope.with(&aggregate_name(call), total);
        }
        let values = totals.iter().map(|item| self.term(&item.expr, &scope));
        let values = values.collect::<Result<Vec<_>>>()?;
        Ok(record.with_all(aliases(totals).zip(values)).depending_on(class.failure))
    }

    fn arguments(
        &self,
        call: &Expr,
        record: &Record,
        order_failure: Option<Failure>,
    ) -> Result<Vec<Value>> {
        match &call.kind {
            ExprKind::Aggregate { aggregator: Aggregator::Collect, .. }
                if order_failure.is_some() =>
            {
                Ok(vec![order_failure.into()])
            }
            ExprKind::Aggregate { aggregator: Aggregator::Count, distinct: false, arguments } => {
                // Rows that are only counted are all alike, which spares choosing among them.
                let Some(argument) = arguments.first() else { return Ok(vec![true.into()]) };
                let counted =
                    self.shape(argument, record).map(|it| (!it.is_null()).then_some(true));
                Ok(vec![self.open.defer(counted.map(Value::from))?])
            }
            ExprKind::Aggregate { arguments, .. } => {
                arguments.iter().map(|argument| self.term(argument, record)).collect()
            }
            _ => Err(Stop::Impossible("not an aggregate")),
        }
    }

    /// g(V), where V is the bag of the argument's non-null values over the class.
    fn total(&self, call: &Expr, index: usize, class: &Class<Arguments>) -> Result<Value> {
        let ExprKind::Aggregate { aggregator, distinct, .. } = call.kind else {
            return Err(Stop::Impossible("not an aggregate"));
        };
        let (mut values, mut parameters) = (Vec::new(), Vec::new());
        for (place, Keyed { row, failure, .. }) in &class.rows {
            self.open.raise(*failure)?;
            let value = self.open.shape(&row[index][0])?;
            if !value.is_null() {
                values.push((*place, value));
                parameters.extend(row[index].get(1).cloned());
            }
        }
        if distinct {
            values = self.distinct_values(values)?;
        }
        self.aggregator(aggregator, values, parameters)
    }

    /// Of equivalent values, the first in the table's order sets the place.
    fn distinct_values(&self, values: Vec<(usize, Value)>) -> Result<Vec<(usize, Value)>> {
        let keyed = values.into_iter().map(|(place, value)| Keyed::new(vec![value], place, None));
        let classes = self.partition(Table::bag(keyed.collect()))?.into_iter();
        let firsts = classes.map(|mut class| {
            self.open.raise(class.failure)?;
            Ok((class.rows[0].1.row, class.key.remove(0)))
        });
        firsts.collect()
    }

    /// Partitions a table by the equivalence of its keys.
    pub(super) fn partition<Row>(&self, table: Table<Keyed<Row>>) -> Result<Vec<Class<Row>>>
    where
        Row: Clone + Eq + std::hash::Hash,
    {
        let mut classes: Vec<Vec<(usize, Keyed<Row>)>> = Vec::new();
        let ties = self.open.ties(table, Keyed::clone)?;
        let has_sure_row = ties.iter().flatten().any(|keyed| keyed.failure.is_none());
        let mut doubts = self.failed_keys(&ties.iter().flatten().collect::<Vec<_>>())?.into_iter();
        for (place, tie) in ties.into_iter().enumerate() {
            for mut keyed in tie {
                keyed.failure = keyed.failure.or(doubts.next().flatten());
                match self.class_of(&keyed.key, &classes)? {
                    Some(class) => classes[class].push((place, keyed)),
                    None => classes.push(vec![(place, keyed)]),
                }
            }
        }
        let mut classes: Vec<_> = classes.into_iter().map(|rows| self.class(rows)).collect();
        // Whatever the keys that failed would have been, one row makes at least one class.
        if has_sure_row && classes.iter().all(|class| class.failure.is_some()) {
            classes[0].failure = None;
        }
        Ok(classes)
    }

    /// For each row, the failure in its key, unless its other columns set it apart from every row.
    fn failed_keys<Row>(&self, rows: &[&Keyed<Row>]) -> Result<Vec<Option<Failure>>> {
        let are_apart = |one: &[Value], other: &[Value]| {
            let mut pairs = one.iter().zip(other);
            pairs.any(|(one, other)| self.equivalent(one, other) == Ok(false))
        };
        let failed_key = |(index, row): (usize, &&Keyed<Row>)| {
            let mut others = rows[..index].iter().chain(&rows[index + 1..]);
            let failure = self.open.failure_within(&row.key)?;
            Ok(failure.filter(|_| !others.all(|other| are_apart(&row.key, &other.key))))
        };
        rows.iter().enumerate().map(failed_key).collect()
    }

    fn class_of<Row>(
        &self,
        key: &[Value],
        classes: &[Vec<(usize, Keyed<Row>)>],
    ) -> Result<Option<usize>> {
        for (index, class) in classes.iter().enumerate() {
            if self.open.attempt(self.all_equivalent(key, &class[0].1.key))? == Ok(true) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn class<Row>(&self, rows: Vec<(usize, Keyed<Row>)>) -> Class<Row> {
        let key = (0..rows[0].1.key.len()).map(|column| {
            self.open.representative(rows.iter().map(|(_, keyed)| &keyed.key[column]))
        });
        let failure = rows.iter().map(|(_, keyed)| keyed.failure).min().flatten();
        Class { key: key.collect(), failure, rows }
    }
}

/// The name under which a class's record holds an aggregate's value. No variable has it.
pub fn aggregate_name(call: &Expr) -> Name {
    format!("\0{call:p}").into()
}

fn aliases<'q>(items: &[&'q Item]) -> impl Iterator<Item = &'q Name> {
    items.iter().filter_map(|item| Some(&item.alias.as_ref()?.name))
}

fn aggregate_calls<'q>(items: &[&'q Item]) -> Vec<&'q Expr> {
    struct Calls<'q>(Vec<&'q Expr>);
    impl<'q> Visit<'q> for Calls<'q> {
        fn visit_expr(&mut self, expr: &'q Expr) {
            match expr.kind {
                ExprKind::Aggregate { .. } => self.0.push(expr),
                ExprKind::Subquery(..) => {}
                _ => visit::walk_expr(self, expr),
            }
        }
    }
    let mut calls = Calls(Vec::new());
    items.iter().for_each(|item| calls.visit_expr(&item.expr));
    calls.0
}
