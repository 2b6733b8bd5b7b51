//! `ORDER BY`. Under a `LIMIT` it holds only the best rows, and refuses most others by their first key.

use std::cmp::Ordering;

use cydiff_model::{Value, limits};

use super::page::Window;
use super::sink::Sink;
use super::{Batch, Column, Executor, positions};
use crate::bitset::Bitset;
use crate::budget::{Holdings, Result};
use crate::expression::{Expr, order};

#[derive(Clone)]
pub struct Sorter<'a> {
    keys: &'a [(Expr, bool)],
    keep: &'a Bitset,
    skip: usize,
    /// How many rows can matter.
    wanted: usize,
    /// Row after row: its keys, then the values of the kept slots.
    cells: Vec<Value>,
    width: usize,
    /// The first key of the last row that matters, once there are enough rows.
    bound: Option<Value>,
    holdings: Holdings,
}

impl<'a> Sorter<'a> {
    pub fn new(keys: &'a [(Expr, bool)], window: Window, keep: &'a Bitset) -> Self {
        let wanted =
            window.limit.map_or(u64::MAX, |limit| limit.saturating_add(window.skip)) as usize;
        let (skip, width) = (window.skip as usize, keys.len() + keep.iter().count());
        Self {
            keys,
            keep,
            skip,
            wanted,
            cells: Vec::new(),
            width,
            bound: None,
            holdings: Holdings::default(),
        }
    }

    fn compare(&self, left: &[Value], right: &[Value]) -> Ordering {
        for ((_, descending), (left, right)) in self.keys.iter().zip(left.iter().zip(right)) {
            match order(left, right) {
                Ordering::Equal => {}
                order => return if *descending { order.reverse() } else { order },
            }
        }
        Ordering::Equal
    }

    /// The rows that matter, in order. Ties stay as they came.
    fn sorted(&self) -> Vec<&[Value]> {
        let mut rows: Vec<_> = self.cells.chunks_exact(self.width).collect();
        let by_keys_then_arrival = |left: &&[Value], right: &&[Value]| {
            self.compare(left, right).then(left.as_ptr().cmp(&right.as_ptr()))
        };
        if self.wanted < rows.len() {
            rows.select_nth_unstable_by(self.wanted, by_keys_then_arrival);
            rows.truncate(self.wanted);
        }
        rows.sort_by(by_keys_then_arrival);
        rows
    }

    fn trim(&mut self) -> Result {
        if self.cells.len() / self.width / 2 >= self.wanted {
            let best = self.sorted();
            (self.bound, self.cells) = (best.last().map(|last| last[0].clone()), best.concat());
            self.holdings = Holdings::default();
        }
        Ok(limits::check_rows(self.cells.len() / self.width)?)
    }

    /// The rows that their first key does not rule out.
    fn contenders(&self, first_keys: &Column, len: usize) -> Vec<u32> {
        let Column::Integers(keys) = first_keys else {
            let bound = self.bound.as_slice();
            return positions((0..len).map(|index| {
                self.compare(std::slice::from_ref(&*first_keys.at(index)), bound).is_le()
            }));
        };
        // Flipping all bits reverses the order, and cannot overflow.
        let flip = if self.keys[0].1 { -1 } else { 0 };
        let bound =
            if let Some(Value::Integer(bound)) = self.bound { bound ^ flip } else { i64::MAX };
        let mut rows = positions(keys.iter().map(|key| key ^ flip <= bound));
        if self.wanted < rows.len() / 2 {
            let mut ranks: Vec<_> = rows.iter().map(|&row| keys[row as usize] ^ flip).collect();
            let bound = *ranks.select_nth_unstable(self.wanted).1;
            rows.retain(|&row| keys[row as usize] ^ flip <= bound);
        }
        rows
    }

    pub fn finish(self, executor: &Executor) -> Vec<Batch> {
        let rows = self.sorted();
        let batches =
            rows.get(self.skip..).unwrap_or_default().chunks(executor.settings().batch_size).map(
                |rows| {
                    let mut batch = Batch::new(rows.len());
                    for (position, slot) in (self.keys.len()..).zip(self.keep.iter()) {
                        batch.put(
                            slot,
                            Vec::from_iter(rows.iter().map(|row| row[position].clone())).into(),
                        );
                    }
                    batch
                },
            );
        batches.collect()
    }
}

impl Sink for Sorter<'_> {
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result {
        let first_keys = executor.column(&self.keys[0].0, &batch)?;
        let rows = self.contenders(&first_keys, batch.len);
        if rows.is_empty() {
            return Ok(());
        }
        let contenders = batch.spread(&rows);
        let mut keys = vec![first_keys.take(&rows)];
        for (key, _) in &self.keys[1..] {
            keys.push(executor.column(key, &contenders)?.into_owned());
        }
        let absent = Column::Constant(Value::Null);
        let kept = self.keep.iter().map(|slot| contenders.find(slot).unwrap_or(&absent));
        let columns: Vec<_> = keys.iter().chain(kept).collect();
        for (index, &row) in rows.iter().enumerate() {
            for _ in 0..batch.weight(row as usize).min(self.wanted as u64) {
                for value in columns.iter().map(|column| column.get(index)) {
                    executor.budget.spend_on(&value)?;
                    self.holdings.add(&value)?;
                    self.cells.push(value);
                }
            }
        }
        self.trim()
    }

    fn merge(&mut self, _: &Executor, other: Self) -> Result {
        self.cells.extend(other.cells);
        self.trim()
    }
}
