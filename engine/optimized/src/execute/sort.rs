//! `ORDER BY`. Under a `LIMIT` it holds only the best rows, and refuses most others by their first key.

use cydiff_model::{Value, limits};
use itertools::Itertools;

use super::page::Window;
use super::sink::Sink;
use super::{Batch, Executor};
use crate::bitset::Bitset;
use crate::budget::{Holdings, Result};
use crate::column::{Column, Pile, positions};
use crate::expression::{Expr, abbreviate, equivalent, float, order};

#[derive(Clone)]
pub struct Sorter<'a> {
    keys: &'a [(Expr, bool)],
    keep: &'a Bitset,
    skip: usize,
    /// How many rows can matter.
    wanted: usize,
    /// The keys, then the kept slots.
    piles: Vec<Pile>,
    rows: usize,
    /// The first key of the last row that matters, once there are enough rows.
    bound: Option<Value>,
    holdings: Holdings,
}

impl<'a> Sorter<'a> {
    pub fn new(keys: &'a [(Expr, bool)], window: Window, keep: &'a Bitset) -> Self {
        let wanted =
            window.limit.map_or(u64::MAX, |limit| limit.saturating_add(window.skip)) as usize;
        let (skip, piles) =
            (window.skip as usize, vec![Pile::default(); keys.len() + keep.iter().count()]);
        Self {
            keys,
            keep,
            skip,
            wanted,
            piles,
            rows: 0,
            bound: None,
            holdings: Holdings::default(),
        }
    }

    /// Takes out all its columns, and tells which rows matter, in order. Ties stay as they came.
    fn drain(&mut self) -> (Vec<Column>, Vec<u32>) {
        let columns = self.piles.iter_mut().map(Pile::drain).collect_vec();
        let keys =
            columns.iter().zip(self.keys.iter().map(|(_, descending)| *descending)).collect_vec();
        let mut rows = (0..std::mem::take(&mut self.rows) as u32).collect_vec();
        sort(&mut rows, &keys, self.wanted);
        rows.truncate(self.wanted);
        (columns, rows)
    }

    fn trim(&mut self) -> Result {
        if self.rows / 2 >= self.wanted {
            let (columns, best) = self.drain();
            self.bound = best.last().map(|&last| columns[0].get(last as usize));
            for (pile, column) in self.piles.iter_mut().zip(columns) {
                pile.push(column.take(&best), best.len());
            }
            (self.rows, self.holdings) = (best.len(), Holdings::default());
        }
        Ok(limits::check_rows(self.rows)?)
    }

    /// The rows that their first key does not rule out.
    fn contenders(&self, keys: &Column, len: usize) -> Vec<u32> {
        let descending = self.keys[0].1;
        let rank = |row: u32| keys.abbreviation(row as usize).directed(descending);
        let mut rows = match &self.bound {
            None => (0..len as u32).collect(),
            Some(bound) if let Some(rows) = numbers_within(keys, bound, descending) => rows,
            Some(bound) => {
                let bound = abbreviate(bound).directed(descending);
                positions((0..len as u32).map(|row| rank(row) <= bound))
            }
        };
        if self.wanted < rows.len() / 2 {
            let mut ranks = rows.iter().map(|&row| rank(row)).collect_vec();
            let bound = *ranks.select_nth_unstable(self.wanted).1;
            rows.retain(|&row| rank(row) <= bound);
        }
        rows
    }

    pub fn finish(mut self, executor: &Executor) -> Vec<Batch> {
        let (columns, rows) = self.drain();
        let batch = |rows: &[u32]| {
            let mut batch = Batch::new(rows.len());
            for (slot, column) in self.keep.iter().zip(&columns[self.keys.len()..]) {
                batch.put(slot, column.take(rows));
            }
            batch
        };
        rows.get(self.skip..)
            .unwrap_or_default()
            .chunks(executor.settings().batch_size)
            .map(batch)
            .collect()
    }
}

/// At least the numbers that do not come after the bound. Rounding to a float only makes ties.
fn numbers_within(keys: &Column, bound: &Value, descending: bool) -> Option<Vec<u32>> {
    let sign = if descending { -1.0 } else { 1.0 };
    let bound = sign * float(bound).filter(|bound| !bound.is_nan())?;
    match keys {
        Column::Integers(keys) => {
            Some(positions(keys.iter().map(|&key| sign * key as f64 <= bound)))
        }
        Column::Floats(keys) => {
            Some(positions(keys.iter().map(|key| (sign * key <= bound) | key.is_nan())))
        }
        _ => None,
    }
}

/// Puts the first `wanted` rows in order. It sorts by the abbreviations of the first key, and looks
/// further only among ties. The rows come ascending, and equivalent ones stay so.
fn sort(rows: &mut [u32], keys: &[(&Column, bool)], wanted: usize) {
    let (Some((&(column, descending), later)), [_, _, ..], 1..) =
        (keys.split_first(), &*rows, wanted)
    else {
        return;
    };
    let ranked =
        rows.iter().map(|&row| (column.abbreviation(row as usize).directed(descending), row));
    let mut ranked = ranked.collect_vec();
    ranked.sort_unstable();
    rows.iter_mut().zip(&ranked).for_each(|(place, (_, row))| *place = *row);
    let (at, mut start) = (|row: &u32| column.at(*row as usize), 0);
    for ties in ranked.chunk_by(|one, other| one.0 == other.0) {
        let tied = &mut rows[start..start + ties.len()];
        if ties[0].0.is_exact() {
            sort(tied, later, wanted - start);
        } else {
            tied.sort_by(|one, other| {
                if descending { order(&at(other), &at(one)) } else { order(&at(one), &at(other)) }
            });
            for same in tied.chunk_by_mut(|one, other| equivalent(&at(one), &at(other))) {
                sort(same, later, wanted - start);
            }
        }
        start += ties.len();
        if start >= wanted {
            break;
        }
    }
}

impl Sink for Sorter<'_> {
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result {
        let first_keys = executor.column(&self.keys[0].0, &batch)?;
        let mut rows = self.contenders(&first_keys, batch.len);
        if batch.weights.is_some() {
            let times = |row: u32| batch.weight(row as usize).min(self.wanted as u64) as usize;
            let total = rows.iter().fold(0usize, |total, &row| total.saturating_add(times(row)));
            executor.budget.spend(total)?;
            limits::check_rows(total)?;
            rows = rows.into_iter().flat_map(|row| std::iter::repeat_n(row, times(row))).collect();
        }
        if rows.is_empty() {
            return Ok(());
        }
        let contenders = batch.spread(&rows);
        let later_keys = self.keys[1..]
            .iter()
            .map(|(key, _)| Ok(executor.column(key, &contenders)?.into_owned()));
        let kept = |slot| contenders.find(slot).cloned().unwrap_or(Column::Constant(Value::Null));
        let columns = [Ok(first_keys.take(&rows))]
            .into_iter()
            .chain(later_keys)
            .chain(self.keep.iter().map(kept).map(Ok));
        for (pile, column) in self.piles.iter_mut().zip(columns) {
            let column: Column = Result::<_>::from(column)?;
            executor.hold(&column, rows.len(), &mut self.holdings)?;
            pile.push(column, rows.len());
        }
        self.rows += rows.len();
        self.trim()
    }

    fn merge(&mut self, _: &Executor, other: Self) -> Result {
        self.piles.iter_mut().zip(other.piles).for_each(|(pile, theirs)| pile.absorb(theirs));
        self.rows += other.rows;
        self.trim()
    }
}
