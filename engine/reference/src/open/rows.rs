//! Which rows `SKIP` and `LIMIT` keep, and the order in which rows are taken.
//!
//! Each function takes a signature: rows that share one are interchangeable to the caller, so no
//! choice is spent between them.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::hash::Hash;

use cydiff_model::{Span, Value};
use hashbrown::HashMap;
use itertools::Itertools;

use super::row::Predicate;
use super::{Mode, OpenState, Record, Table, Tie};
use crate::Result;
use crate::expression::sort_into_ties;

type KeyOrder<'o> = &'o dyn Fn(usize, &Value, &Value) -> Result<Ordering>;

impl OpenState<'_> {
    /// The table's rows, in no particular order.
    pub fn rows<Row, Key: Hash + Eq>(
        &self,
        table: Table<Row>,
        signature: impl Fn(&Row) -> Key,
    ) -> Result<Vec<Row>> {
        Ok(self.ties(table, signature)?.into_iter().concat())
    }

    /// The table's rows, as ties in order. An unordered table is one tie.
    pub fn ties<Row, Key: Hash + Eq>(
        &self,
        table: Table<Row>,
        signature: impl Fn(&Row) -> Key,
    ) -> Result<Vec<Vec<Row>>> {
        let ties = table.ties.into_iter().map(|tie| self.kept(tie, &signature));
        let ties = ties.collect::<Result<Vec<_>>>()?;
        Ok(if table.ordered || ties.len() == 1 { ties } else { vec![ties.into_iter().concat()] })
    }

    /// Chooses the rows that a tie keeps.
    pub fn kept<Row, Key: Hash + Eq>(
        &self,
        mut tie: Tie<Row>,
        signature: impl Fn(&Row) -> Key,
    ) -> Result<Vec<Row>> {
        self.budget.acts(4 * tie.rows.len())?;
        if tie.is_whole() || self.mode == Mode::Natural {
            tie.rows.truncate(tie.keep);
            return Ok(tie.rows);
        }
        let kinds = kinds(&tie.rows, signature);
        let mut counts = vec![0; kinds.iter().max().map_or(0, |last| last + 1)];
        kinds.iter().for_each(|&kind| counts[kind] += 1);
        let mut wanted =
            self.choices.borrow_mut().select(&counts, tie.keep, self.cutting_clause.get());
        let mut take = |kind: usize| wanted[kind].checked_sub(1).map(|fewer| wanted[kind] = fewer);
        Ok(tie
            .rows
            .into_iter()
            .zip(kinds)
            .filter_map(|(row, kind)| take(kind).map(|()| row))
            .collect())
    }

    pub fn filter<R: super::Row>(
        &self,
        table: Table<R>,
        predicate: Predicate<R>,
    ) -> Result<Table<R>> {
        let mut ties = Vec::new();
        for tie in table.ties {
            let mut passed = Vec::new();
            for mut row in R::kept(tie, self, predicate)? {
                let truth = predicate(&row)?;
                if let Some(record) = row.record_mut().given(truth) {
                    *row.record_mut() = record;
                    passed.push(row);
                }
            }
            ties.push(Tie::of(passed));
        }
        Ok(Table { ties, ..table })
    }

    /// If a key fails, the rows stay a bag whose order depends on that failure.
    pub fn sort(
        &self,
        table: Table,
        wanted: usize,
        keys: &dyn Fn(&Record) -> Result<Vec<Value>>,
        order: KeyOrder,
    ) -> Result<Table> {
        let records = self.rows(table, Record::signature)?;
        let keys = records.iter().map(keys).collect::<Result<Vec<_>>>()?;
        let in_ties = |tie: Vec<usize>| tie.into_iter().map(|row| records[row].clone()).collect();
        Ok(match self.attempt(sort_by_keys(&keys, wanted, order))? {
            Ok(ties) => Table::sequence(ties.into_iter().map(in_ties).collect()),
            Err(failure) => Table { order_failure: Some(failure), ..Table::bag(records) },
        })
    }

    /// Which rows of a tie are kept is left open.
    pub fn window<R: super::Row>(
        &self,
        mut table: Table<R>,
        skip: usize,
        limit: usize,
    ) -> Result<Table<R>> {
        if skip > 0 || limit < table.candidates().count() {
            table = table.needing_order();
        }
        if !table.ordered && table.ties.len() > 1 {
            table = Table::bag(self.filter(table, &|_| Ok(true.into()))?.into_rows());
        }
        self.cutting_clause.set(self.clause.get());
        Ok(table.cut(skip, limit))
    }

    /// In plain mode, chooses one order of the whole table.
    pub fn arrange(&self, table: Table) -> Result<Table> {
        if self.mode != Mode::Plain {
            return Ok(table);
        }
        let (mut rows, order_failure) = (Vec::new(), table.order_failure);
        for tie in self.ties(table, Record::signature)? {
            rows.extend(self.permute(tie, Record::signature)?.into_iter().map(|row| vec![row]));
        }
        Ok(Table { order_failure, ..Table::sequence(rows) })
    }

    /// Chooses an order.
    pub(super) fn permute<Row, Key: Hash + Eq>(
        &self,
        rows: Vec<Row>,
        signature: impl Fn(&Row) -> Key,
    ) -> Result<Vec<Row>> {
        self.permute_for(self.clause.get(), rows, signature)
    }

    pub(super) fn permute_for<Row, Key: Hash + Eq>(
        &self,
        clause: Span,
        rows: Vec<Row>,
        signature: impl Fn(&Row) -> Key,
    ) -> Result<Vec<Row>> {
        if rows.len() < 2 || self.mode == Mode::Natural {
            return Ok(rows);
        }
        let mut stacks = VecDeque::from(stacks(rows, signature));
        let mut ordered = Vec::new();
        while !stacks.is_empty() {
            self.budget.step()?;
            let next = self.pick_for(clause, stacks.len());
            ordered.extend(stacks[next].pop());
            if stacks[next].is_empty() {
                stacks.remove(next);
            }
        }
        Ok(ordered)
    }

    /// Chooses only the last row.
    pub(super) fn choose_last<Row, Key: Hash + Eq>(
        &self,
        mut rows: Vec<Row>,
        signature: impl Fn(&Row) -> Key,
    ) -> Vec<Row> {
        let options: Vec<_> =
            (0..rows.len()).rev().unique_by(|&row| signature(&rows[row])).collect();
        if let Some(&last) = options.get(self.pick(options.len())) {
            rows[last..].rotate_left(1);
        }
        rows
    }
}

/// The positions of the rows, in ties. Each key sorts only the ties that start among the first
/// `wanted` rows, so that no choice is spent on the rest.
fn sort_by_keys(keys: &[Vec<Value>], wanted: usize, order: KeyOrder) -> Result<Vec<Vec<usize>>> {
    let mut ties = vec![(0..keys.len()).collect_vec()];
    let compare =
        |key: usize, left: usize, right: usize| order(key, &keys[left][key], &keys[right][key]);
    for key in 0..keys.first().map_or(0, Vec::len) {
        let by_key = |left: &usize, right: &usize| compare(key, *left, *right);
        let (mut finer, mut wanted) = (Vec::new(), wanted);
        for tie in ties {
            let size = tie.len();
            finer.extend(if wanted > 0 { sort_into_ties(tie, &by_key)? } else { vec![tie] });
            wanted = wanted.saturating_sub(size);
        }
        ties = finer;
    }
    Ok(ties)
}

/// Numbers the signatures in the order in which they first appear.
pub(super) fn kinds<'r, Row, Key: Hash + Eq>(
    rows: &'r [Row],
    signature: impl Fn(&'r Row) -> Key,
) -> Vec<usize> {
    let mut numbers = HashMap::new();
    let kinds = rows.iter().map(|row| {
        let next = numbers.len();
        *numbers.entry(signature(row)).or_insert(next)
    });
    kinds.collect()
}

/// The rows of each signature, with the first on top.
pub(super) fn stacks<Row, Key: Hash + Eq>(
    rows: Vec<Row>,
    signature: impl Fn(&Row) -> Key,
) -> Vec<Vec<Row>> {
    let kinds = kinds(&rows, signature);
    let mut stacks: Vec<Vec<Row>> =
        (0..kinds.iter().max().map_or(0, |last| last + 1)).map(|_| Vec::new()).collect();
    rows.into_iter().zip(kinds).rev().for_each(|(row, kind)| stacks[kind].push(row));
    stacks
}
