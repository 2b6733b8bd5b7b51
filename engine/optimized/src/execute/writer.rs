//! Running a pipeline that may write: each write takes all the rows before it, one after another.

use cydiff_model::limits;

use super::{Batch, Environment, Executor};
use crate::budget::{Budget, Halt, Result};
use crate::plan::{Operator, Pipeline, Step, Update};
use crate::storage::Store;

pub struct Writer<'a> {
    pub store: &'a mut Store,
    pub environment: &'a Environment<'a>,
    pub budget: &'a Budget,
}

impl Writer<'_> {
    pub fn reader(&self) -> Executor<'_> {
        Executor::new(self.store, self.environment, self.budget)
    }

    /// The rows that a pipeline gives for one row, without weights.
    pub fn run(&mut self, pipeline: &Pipeline, row: Batch) -> Result<Vec<Batch>> {
        self.resume(pipeline, vec![row.clone()], &row)
    }

    fn resume(
        &mut self,
        pipeline: &Pipeline,
        mut batches: Vec<Batch>,
        outer: &Batch,
    ) -> Result<Vec<Batch>> {
        for stretch in pipeline.steps.split_inclusive(|step| step.operator.writes()) {
            let (write, reads) = match stretch.split_last() {
                Some((last, reads)) if last.operator.writes() => (Some(last), reads),
                _ => (None, stretch),
            };
            if !reads.is_empty() {
                batches = self.reader().collect(reads, batches, outer)?;
                if self.environment.plan.pipeline.writes() {
                    batches = batches.into_iter().map(Batch::decoded).collect();
                }
            }
            if let Some(write) = write {
                self.budget.spend(batches.iter().map(Batch::cost).sum())?;
                batches = self.write(write, batches)?;
            }
        }
        Ok(batches)
    }

    fn write(&mut self, Step { operator, keep }: &Step, batches: Vec<Batch>) -> Result<Vec<Batch>> {
        match operator {
            Operator::Update(Update::Create { creations, merging }) => {
                return self.create(creations, *merging, batches, keep);
            }
            Operator::Update(Update::Set(assignments)) => self.set(assignments, &batches)?,
            Operator::Update(Update::Delete { targets, detach }) => {
                self.delete(targets, *detach, &batches)?
            }
            Operator::Update(Update::Each(body)) => {
                self.for_each_row(&batches, |writer, row| {
                    writer.run(body, row).map(|_| Vec::new())
                })?;
            }
            Operator::Update(Update::Merge { find, on_match, on_create }) => {
                return self.for_each_row(&batches, |writer, row| {
                    match writer.run(find, row.clone())? {
                        found if found.is_empty() => writer.run(on_create, row),
                        found => writer.resume(on_match, found, &row),
                    }
                });
            }
            Operator::Apply(body) => {
                return self.for_each_row(&batches, |writer, row| writer.run(body, row));
            }
            Operator::Union(branches) => {
                return self.for_each_row(&batches, |writer, row| {
                    itertools::process_results(
                        branches.iter().map(|branch| writer.run(branch, row.clone())),
                        |each| each.flatten().collect(),
                    )
                });
            }
            _ => return Err(Halt::impossible("an operator cannot write")),
        }
        Ok(batches)
    }

    fn for_each_row(
        &mut self,
        batches: &[Batch],
        run: impl Fn(&mut Self, Batch) -> Result<Vec<Batch>>,
    ) -> Result<Vec<Batch>> {
        let (mut results, mut rows) = (Vec::new(), 0);
        for row in batches.iter().flat_map(|batch| (0..batch.len).map(|index| batch.row(index))) {
            for batch in run(self, row)? {
                rows += batch.len;
                limits::check_rows(rows)?;
                results.push(batch);
            }
        }
        Ok(results)
    }
}
