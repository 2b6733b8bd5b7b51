//! Tables.

use cydiff_model::{Name, Value, limits};

use super::{Failure, Record, Row, Truth};
use crate::Result;

/// Any `keep` of these rows, in any order. Only `SKIP` and `LIMIT` keep fewer than all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tie<Row> {
    /// The natural choice is the first `keep` of them.
    pub rows: Vec<Row>,
    /// How many of the rows are in the table.
    pub keep: usize,
}

impl<R> Tie<R> {
    pub(super) fn of(rows: Vec<R>) -> Self {
        Self { keep: rows.len(), rows }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.keep == self.rows.len()
    }
}

/// A bag of rows. After `ORDER BY`, its ties are in order.
#[derive(Clone)]
pub struct Table<R = Record> {
    pub(super) ties: Vec<Tie<R>>,
    pub(super) ordered: bool,
    /// Set if a sort key failed. It must be raised only if the order comes to matter.
    pub(super) order_failure: Option<Failure>,
}

impl<R> Table<R> {
    /// ∅
    pub fn empty() -> Self {
        Self::bag(Vec::new())
    }

    /// {u}
    pub fn of(row: R) -> Self {
        Self::bag(vec![row])
    }

    pub fn bag(rows: Vec<R>) -> Self {
        Self { ties: vec![Tie::of(rows)], ordered: false, order_failure: None }
    }

    /// These bags, one after another.
    pub fn sequence(ties: Vec<Vec<R>>) -> Self {
        Self { ties: ties.into_iter().map(Tie::of).collect(), ordered: true, order_failure: None }
    }

    /// ⊎
    pub fn union(tables: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let mut ties: Vec<Tie<R>> = Vec::new();
        let mut rows = 0;
        for table in tables {
            for tie in table?.ties {
                rows += tie.rows.len();
                match ties.last_mut() {
                    Some(last) if last.is_whole() && tie.is_whole() => {
                        last.keep += tie.keep;
                        last.rows.extend(tie.rows);
                    }
                    _ => ties.push(tie),
                }
            }
            check_row_count(rows)?;
        }
        Ok(Self { ties, ordered: false, order_failure: None })
    }

    /// The same rows, in any order.
    pub fn unordered(self) -> Self {
        Self { ordered: false, order_failure: None, ..self }
    }

    /// { rule(u) | u ∈ T }, each where u stands.
    pub fn map<New>(self, mut rule: impl FnMut(R) -> Result<New>) -> Result<Table<New>> {
        let ties = self.ties.into_iter().map(|Tie { rows, keep }| {
            Ok(Tie { rows: rows.into_iter().map(&mut rule).collect::<Result<_>>()?, keep })
        });
        Ok(Table {
            ties: ties.collect::<Result<_>>()?,
            ordered: self.ordered,
            order_failure: self.order_failure,
        })
    }

    /// The rows of what `filter` or `partition` gave, where none is left to choose.
    pub fn into_rows(self) -> Vec<R> {
        debug_assert!(self.ties.iter().all(Tie::is_whole));
        self.ties.into_iter().flat_map(|tie| tie.rows).collect()
    }

    /// Each row that the table may hold.
    pub(super) fn candidates(&self) -> impl Iterator<Item = &R> {
        self.ties.iter().flat_map(|tie| &tie.rows)
    }

    /// The `limit` rows after the first `skip`, in the order of the ties.
    pub(super) fn cut(mut self, mut skip: usize, mut limit: usize) -> Self {
        for tie in &mut self.ties {
            let skipped = skip.min(tie.keep);
            // The rows that would be kept with no choice made stay in front.
            tie.rows[..tie.keep].rotate_left(skipped);
            tie.keep = limit.min(tie.keep - skipped);
            (skip, limit) = (skip - skipped, limit - tie.keep);
        }
        self.ties.retain(|tie| tie.keep > 0);
        self
    }
}

impl<R: Row> Table<R> {
    /// Makes each row depend on the order, now that it matters.
    pub(super) fn needing_order(mut self) -> Self {
        if let Some(failure) = self.order_failure.take() {
            let rows = self.ties.iter_mut().flat_map(|tie| &mut tie.rows);
            rows.for_each(|row| _ = row.record_mut().failure.get_or_insert(failure));
        }
        self
    }
}

impl Table {
    /// T ≠ ∅
    pub fn has_rows(&self) -> Truth {
        let is_there = |record: &Record| record.failure.map_or(true.into(), Truth::from);
        self.candidates().map(is_there).fold(false.into(), Truth::or)
    }

    /// |T|
    pub fn size(&self) -> Value {
        let doubt = self.ties.iter().find_map(|tie| {
            let mut failures = tie.rows.iter().filter_map(|record| record.failure);
            failures.nth(tie.rows.len() - tie.keep)
        });
        let size = self.ties.iter().map(|tie| tie.keep as i64).sum::<i64>();
        doubt.map_or(size.into(), Value::from)
    }

    /// T, or {u} if T = ∅.
    pub fn or_if_empty(self, otherwise: impl FnOnce() -> Record) -> Self {
        if self.has_rows().is(true) {
            return self;
        }
        let otherwise = otherwise();
        if self.candidates().any(|record| record.failure == otherwise.failure) {
            return self;
        }
        // If all are doubtful there is a row all the same, and only its values are unknown.
        let mut doubtful = self.candidates().cloned();
        let Some(first) = doubtful.next() else { return Self::of(otherwise) };
        let differing = otherwise.bindings().filter(|(name, it)| first.get(name) != Some(it));
        let unknown = differing.map(|(name, _)| (name, first.failure.into()));
        Self::bag([otherwise.with_all(unknown)].into_iter().chain(doubtful).collect())
    }

    /// The bag { u(a) | u ∈ T }, of what `filter` or `partition` gave.
    pub fn column(&self, name: &Name) -> Vec<Value> {
        debug_assert!(self.ties.iter().all(Tie::is_whole));
        let value = |record: &Record| {
            record.get(name).map(|value| record.failure.map_or_else(|| value.clone(), Value::from))
        };
        self.candidates().filter_map(value).collect()
    }
}

pub fn check_row_count(rows: usize) -> Result<()> {
    Ok(limits::check_rows(rows)?)
}
