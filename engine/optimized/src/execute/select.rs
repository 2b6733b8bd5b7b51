//! A selector in general: it lists the matches, and keeps the shortest for each pair of ends.
//! Between two given nodes it looks further and further, until it has enough.

use cydiff_model::{Value, limits};

use super::output::Output;
use super::{Batch, Column, Executor, relationship_ids};
use crate::budget::{Holdings, Result};
use crate::plan::{Link, Select};
use crate::storage::Id;

struct Candidate {
    end: Id,
    length: usize,
    /// One for each slot that the link binds.
    values: Vec<Value>,
}

impl Executor<'_> {
    pub(super) fn select(
        &self,
        link: &Link,
        select: &Select,
        batch: &Batch,
        output: &mut Output,
    ) -> Result {
        for index in 0..batch.len {
            let mut horizon = if link.closes { 0 } else { i64::MAX as usize };
            let candidates = loop {
                let enclosing = self.truncated.replace(false);
                let candidates = self.candidates(link, select, batch.row(index), horizon);
                let (complete, candidates) = (!self.truncated.replace(enclosing), candidates?);
                let near = &candidates
                    [..candidates.partition_point(|candidate| candidate.length <= horizon)];
                if complete || units(near, select).count() as u64 >= select.count {
                    break candidates;
                }
                horizon += 1 + horizon / 16;
            };
            for same_ends in candidates.chunk_by(|one, other| one.end == other.end) {
                for candidate in units(same_ends, select).take(select.count as usize).flatten() {
                    link.binds()
                        .zip(&candidate.values)
                        .try_for_each(|(slot, value)| output.set(slot, value.clone()))?;
                    output.arrive(link, candidate.end, index)?;
                }
            }
        }
        Ok(())
    }

    /// At least the matches that are no longer than the horizon, sorted by end and length.
    fn candidates(
        &self,
        link: &Link,
        select: &Select,
        mut row: Batch,
        horizon: usize,
    ) -> Result<Vec<Candidate>> {
        let (mut candidates, mut holdings) = (Vec::new(), Holdings::default());
        row.put(select.horizon, Column::Constant(Value::Integer(horizon as i64)));
        self.push(&select.body.steps, row, &mut |found| {
            limits::check_rows(candidates.len() + found.len)?;
            for (index, &end) in found.ids(link.to)?.iter().enumerate() {
                let values = link
                    .binds()
                    .map(|slot| Ok(found.column(slot)?.get(index)))
                    .collect::<Result<Vec<_>>>()?;
                let length =
                    relationship_ids(&found.column(link.relationships)?.get(index)).count();
                holdings.grow(length + values.len(), self.budget)?;
                candidates.push(Candidate { end, length, values });
            }
            Ok(())
        })?;
        candidates.sort_by_key(|candidate| (candidate.end, candidate.length));
        Ok(candidates)
    }
}

/// What the selector counts: single paths, or groups of equal length.
fn units<'a>(
    candidates: &'a [Candidate],
    select: &Select,
) -> impl Iterator<Item = &'a [Candidate]> {
    let groups = select.groups;
    candidates.chunk_by(move |one, other| groups && one.length == other.length)
}
