//! Filling a sink, on one thread or on several.

use std::ops::Range;
use std::thread;

use super::{Batch, Executor, Next};
use crate::budget::{Budget, Halt, Result, until_enough};
use crate::plan::{Operator, Step};

/// Enough for the deepest expression that the parser lets through. Only what is used is allocated.
const STACK_BYTES: usize = 256 << 20;

/// A guess at what matching from one row costs, in the planner's units.
const ROW_COST: f64 = 8.0;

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

/// One thread's part of some work. It is fixed, so a run can be repeated exactly.
#[derive(Clone, Copy)]
pub struct Share {
    part: usize,
    parts: usize,
}

impl Share {
    pub const WHOLE: Self = Self { part: 0, parts: 1 };

    /// Its runs of the numbers up to `end`.
    #[inline]
    pub fn runs(self, end: usize, longest: usize) -> impl Iterator<Item = Range<usize>> {
        // Short runs share the work evenly, even where the low numbers have most of it.
        let run = if self.parts > 1 { longest.min(1 + end / (self.parts * 64)) } else { longest };
        let starts =
            std::iter::successors(Some(self.part * run), move |it| Some(it + self.parts * run));
        starts.take_while(move |start| *start < end).map(move |start| start..end.min(start + run))
    }

    /// Its stretch of a list. The stretches follow one another as the threads' results are merged.
    fn stretch<T>(self, items: &[T]) -> &[T] {
        &items[items.len() * self.part / self.parts..items.len() * (self.part + 1) / self.parts]
    }
}

impl Executor<'_> {
    pub(super) fn fill<S: Sink>(
        &self,
        steps: &[Step],
        batches: Vec<Batch>,
        mut sink: S,
    ) -> Result<S> {
        if !self.is_worker && !sink.stops_early() {
            if let ([first, rest @ ..], [input @ Batch { len: 1, .. }]) = (steps, &batches[..])
                && first.operator.is_parallel()
            {
                return self.fill_in_parallel(sink, |worker, share, add| {
                    worker.find(first, input, share, &mut |batch| worker.push(rest, batch, add))
                });
            }
            if self.repays_threads(steps, &batches) {
                return self.fill_in_parallel(sink, |worker, share, add| {
                    let mut own = share.stretch(&batches).iter();
                    own.try_for_each(|batch| worker.push(steps, batch.clone(), add))
                });
            }
        }
        let mut add = |batch| sink.add(self, batch);
        until_enough(batches.into_iter().try_for_each(|batch| self.push(steps, batch, &mut add)))?;
        Ok(sink)
    }

    /// Whether many rows that have been gathered go on to match more.
    fn repays_threads(&self, steps: &[Step], batches: &[Batch]) -> bool {
        let matches = |step: &Step| {
            matches!(step.operator, Operator::Traverse(_) | Operator::Optional { .. })
        };
        let cost = || ROW_COST * batches.iter().map(|batch| batch.len).sum::<usize>() as f64;
        batches.len() > 1 && steps.iter().any(matches) && cost() >= self.settings().thread_threshold
    }

    fn fill_in_parallel<S: Sink>(
        &self,
        empty: S,
        produce: impl Fn(&Executor, Share, Next) -> Result + Sync,
    ) -> Result<S> {
        let threads = self.settings().thread_count();
        let (store, environment, allowance) = (self.store, self.environment, self.budget.left());
        let work = |part, mut sink: S| -> Result<(S, u64)> {
            let budget = Budget::new(allowance);
            let worker = Executor { is_worker: true, ..Executor::new(store, environment, &budget) };
            produce(&worker, Share { part, parts: threads }, &mut |batch| {
                sink.add(&worker, batch)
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
