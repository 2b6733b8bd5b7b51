//! Filling a sink, on one thread or on several.

use std::num::NonZero;
use std::sync::LazyLock;
use std::thread;

use super::{Batch, Executor};
use crate::budget::{Budget, Halt, Result, until_enough};
use crate::plan::{Operator, Scan, Step};

/// Enough for the deepest expression that the parser lets through. Only what is used is allocated.
const STACK_BYTES: usize = 256 << 20;

static CORES: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));

/// Takes in the rows of a stretch of the pipeline.
pub trait Sink: Clone + Send {
    /// It may answer [`Halt::Enough`].
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result;

    /// Takes in what another thread has gathered.
    fn merge(&mut self, executor: &Executor, other: Self) -> Result;

    /// Whether it may want only the first few rows, which one thread finds soonest.
    fn stops_early(&self) -> bool {
        false
    }
}

impl Executor<'_> {
    pub(super) fn fill<S: Sink>(
        &self,
        steps: &[Step],
        batches: Vec<Batch>,
        mut sink: S,
    ) -> Result<S> {
        if let [Step { operator: Operator::Scan(scan @ Scan { parallel: true, .. }), .. }, ..] =
            steps
            && let [input @ Batch { len: 1, .. }] = &batches[..]
            && !self.is_worker
            && !sink.stops_early()
        {
            return self.fill_in_parallel(scan, steps, input, sink);
        }
        let mut add = |batch| sink.add(self, batch);
        until_enough(batches.into_iter().try_for_each(|batch| self.push(steps, batch, &mut add)))?;
        Ok(sink)
    }

    /// Each thread takes a fixed share of the scan, so a run can be repeated exactly.
    fn fill_in_parallel<S: Sink>(
        &self,
        scan: &Scan,
        steps: &[Step],
        input: &Batch,
        empty: S,
    ) -> Result<S> {
        let threads = self.settings().threads.unwrap_or(*CORES).max(1);
        let (store, environment, allowance) = (self.store, self.environment, self.budget.left());
        let work = |part, mut sink: S| -> Result<(S, u64)> {
            let budget = Budget::new(allowance);
            let worker = Executor { is_worker: true, ..Executor::new(store, environment, &budget) };
            let mut add = |batch| sink.add(&worker, batch);
            worker.scan(scan, input, &steps[0].keep, [part, threads], &mut |batch| {
                worker.push(&steps[1..], batch, &mut add)
            })?;
            Ok((sink, allowance.unwrap_or(0) - budget.left().unwrap_or(0)))
        };
        let shares = thread::scope(|scope| {
            let start = |part| {
                let sink = empty.clone();
                (
                    part,
                    thread::Builder::new()
                        .stack_size(STACK_BYTES)
                        .spawn_scoped(scope, move || work(part, sink)),
                )
            };
            let started: Vec<_> = (1..threads).map(start).collect();
            let first = work(0, empty.clone());
            let others = started.into_iter().map(|(part, thread)| match thread {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|_| Err(Halt::impossible("a thread broke down")))
                }
                Err(_) => work(part, empty.clone()),
            });
            [first].into_iter().chain(others).collect::<Vec<_>>()
        });
        let mut total: Option<S> = None;
        for share in shares {
            let (sink, spent) = share?;
            self.budget.spend(spent as usize)?;
            match &mut total {
                Some(total) => total.merge(self, sink)?,
                None => total = Some(sink),
            }
        }
        Ok(total.unwrap_or(empty))
    }
}
