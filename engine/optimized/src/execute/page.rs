//! `SKIP` and `LIMIT`, and holding rows in memory.

use cydiff_model::{Detail, Error, ErrorKind, Value, limits};

use super::sink::Sink;
use super::{Batch, Column, Executor};
use crate::budget::{Halt, Holdings, Result};
use crate::expression::{Expr, Row, expected};
use crate::plan::Page;

/// Which rows to keep.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    pub skip: u64,
    pub limit: Option<u64>,
}

impl Executor<'_> {
    /// Accounts for a column that a sink keeps.
    pub(super) fn hold(&self, column: &Column, len: usize, holdings: &mut Holdings) -> Result {
        match column {
            Column::Values(values) => values.iter().try_for_each(|value| {
                self.budget.spend_on(value)?;
                holdings.add(value, self.budget)
            }),
            Column::Constant(value) => holdings.add(value, self.budget),
            _ => holdings.grow(len.div_ceil(4), self.budget),
        }
    }

    pub(super) fn window(&self, page: &Page, outer: &Batch) -> Result<Window> {
        let count = |expr: &Option<Expr>| {
            expr.as_ref()
                .map(|expr| non_negative(&self.evaluate(expr, &mut Row::new(outer, 0))?))
                .transpose()
        };
        Ok(Window { skip: count(&page.skip)?.unwrap_or(0), limit: count(&page.limit)? })
    }
}

/// The TCK calls these syntax errors, even at run time.
pub fn non_negative(count: &Value) -> Result<u64> {
    let (detail, message) = match count {
        Value::Integer(count @ 0..) => return Ok(*count as u64),
        Value::Integer(count) => {
            (Detail::NegativeIntegerArgument, format!("a count cannot be {count}"))
        }
        other => (Detail::InvalidArgumentType, expected("an integer count", other).message),
    };
    Err(Error::runtime(ErrorKind::SyntaxError, detail, message).into())
}

/// The rows in a window, each as often as it occurs.
#[derive(Clone, Default)]
pub struct Buffer {
    pub batches: Vec<Batch>,
    /// What is left of the window.
    window: Window,
    rows: usize,
    holdings: Holdings,
}

impl Buffer {
    pub fn of(window: Window) -> Self {
        Self { window, ..Self::default() }
    }

    fn cut(&mut self, executor: &Executor, batch: &Batch) -> Result<Batch> {
        let mut rows = Vec::new();
        for index in 0..batch.len {
            let skipped = self.window.skip.min(batch.weight(index));
            let taken = (batch.weight(index) - skipped).min(self.window.limit.unwrap_or(u64::MAX));
            self.window = Window {
                skip: self.window.skip - skipped,
                limit: self.window.limit.map(|limit| limit - taken),
            };
            executor.budget.spend(taken as usize)?;
            limits::check_rows((taken as usize).saturating_add(rows.len()))?;
            rows.extend((0..taken).map(|_| index as u32));
        }
        Ok(batch.spread(&rows))
    }
}

impl Sink for Buffer {
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result {
        let whole = batch.weights.is_none() && self.window.skip == 0 && self.window.limit.is_none();
        let batch = if whole { batch } else { self.cut(executor, &batch)? };
        self.rows += batch.len;
        limits::check_rows(self.rows)?;
        for column in batch.columns() {
            executor.hold(column, batch.len, &mut self.holdings)?;
        }
        self.batches.extend((batch.len > 0).then_some(batch));
        let satisfied = self.window.limit == Some(0) && executor.settings().rewrites.early_stop;
        if satisfied { Err(Halt::Enough) } else { Ok(()) }
    }

    fn merge(&mut self, executor: &Executor, other: Self) -> Result {
        other.batches.into_iter().try_for_each(|batch| self.add(executor, batch))
    }

    fn stops_early(&self) -> bool {
        self.window.limit.is_some() || self.window.skip > 0
    }
}
