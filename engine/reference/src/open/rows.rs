//! Which rows `SKIP` and `LIMIT` keep, and the order in which rows are taken.
//!
//! Each function takes a signature: rows that share one are interchangeable to the caller, so no
//! choice is spent between them.

use std::hash::Hash;

use hashbrown::HashMap;
use itertools::Itertools;

use super::Latitude;
use crate::Result;
use crate::run::Mode;
use crate::table::{Record, Table, Tie};

impl Latitude<'_> {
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

    /// The `limit` rows after the first `skip`.
    pub fn window(&self, mut table: Table, skip: usize, limit: usize) -> Result<Table> {
        if !table.ordered && table.ties.len() > 1 {
            table = Table::bag(self.rows(table, Record::signature)?);
        }
        Ok(self.cut(table, skip, limit))
    }

    /// As [`Self::window`], for a table that is ordered or is one tie.
    pub fn cut<Row>(&self, table: Table<Row>, skip: usize, limit: usize) -> Table<Row> {
        self.cutting_clause.set(self.clause.get());
        table.window(skip, limit)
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
        if rows.len() < 2 || self.mode == Mode::Natural {
            return Ok(rows);
        }
        let mut stacks = stacks(rows, signature);
        let mut ordered = Vec::new();
        while !stacks.is_empty() {
            self.budget.step()?;
            let next = self.pick(stacks.len());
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
        let rivals: Vec<_> =
            (0..rows.len()).rev().unique_by(|&row| signature(&rows[row])).collect();
        if let Some(&last) = rivals.get(self.pick(rivals.len())) {
            rows[last..].rotate_left(1);
        }
        rows
    }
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
