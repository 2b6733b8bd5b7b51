//! Finding the nodes or relationships at which a pattern starts, by a scan or in a declared index.

use cydiff_model::Value;
use cydiff_syntax::ast::Direction;

use super::sink::Share;
use super::{Batch, Column, Executor, Next, positions};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Row, items};
use crate::plan::{Condition, RelationshipScan, Scan, Seek, Slot, Test};
use crate::storage::{Entity, Id, Interval, LabelTest, Members, Token};

/// Rows that each extend an input row by a node or a relationship.
#[derive(Default)]
pub struct Found {
    parents: Vec<u32>,
    pub ids: Vec<Id>,
}

impl Found {
    /// Takes the ids that have been added as matches of one row. Returns how many rows it holds.
    pub fn assign(&mut self, parent: usize) -> usize {
        self.parents.resize(self.ids.len(), parent as u32);
        self.ids.len()
    }

    pub fn drain_nodes(&mut self, input: &Batch, slot: Slot, keep: &Bitset) -> Batch {
        let mut batch = input.take(&self.parents, keep);
        batch.put(slot, Column::Ids(Entity::Node, std::mem::take(&mut self.ids)));
        self.parents.clear();
        batch
    }

    fn retain(&mut self, passes: impl Fn(Id) -> bool) {
        let kept = positions(self.ids.iter().map(|&id| passes(id)));
        for items in [&mut self.parents, &mut self.ids] {
            *items = kept.iter().map(|&row| items[row as usize]).collect();
        }
    }
}

impl Executor<'_> {
    pub(super) fn scan(
        &self,
        scan: &Scan,
        batch: &Batch,
        keep: &Bitset,
        share: Share,
        next: Next,
    ) -> Result {
        let all = Some(self.store.alive(Entity::Node));
        let labelled = |label: &Token| self.store.labelled(label.symbol);
        let Some(members) = scan.label.as_ref().map_or(all, labelled) else { return Ok(()) };
        self.each_member(members, scan.seek.as_ref(), batch, share, &mut |found| {
            next(found.drain_nodes(batch, scan.node, keep))
        })
    }

    /// Relationships come in the order of their ids, in which their properties lie too.
    pub(super) fn scan_relationships(
        &self,
        RelationshipScan { link, seek, .. }: &RelationshipScan,
        batch: &Batch,
        keep: &Bitset,
        share: Share,
        next: Next,
    ) -> Result {
        let store = self.store;
        let hop = link.hop().ok_or_else(|| Halt::impossible("only a hop is scanned"))?;
        let (members, residual) = match &hop.types {
            Some(LabelTest::Is(token)) => (store.of_type(token.symbol), None),
            other => (Some(store.alive(Entity::Relationship)), other.as_ref()),
        };
        let Some(members) = members else { return Ok(()) };
        let mut emit = |found: &Found, from: usize| {
            let mut rows = batch.take(&found.parents, keep);
            for (slot, side) in [(link.from, from), (link.to, 1 - from)] {
                if keep.contains(slot) {
                    let nodes = found.ids.iter().map(|&id| store.ends(id)[side]).collect();
                    rows.put(slot, Column::Ids(Entity::Node, nodes));
                }
            }
            if keep.contains(link.relationships) {
                rows.put(link.relationships, Column::Ids(Entity::Relationship, found.ids.clone()));
            }
            next(rows)
        };
        self.each_member(members, seek.as_ref(), batch, share, &mut |found| {
            if let Some(test) = residual {
                found.retain(|id| store.relationship_passes(id, test));
            }
            emit(found, usize::from(link.heading(hop) == Direction::Left))?;
            if hop.direction == Direction::Either {
                found.retain(|id| store.ends(id)[0] != store.ends(id)[1]);
                emit(found, 1)?;
            }
            found.ids.clear();
            found.parents.clear();
            Ok(())
        })
    }

    /// For each row, the members, or those of them that a seek finds. `drain` empties what it gets.
    fn each_member(
        &self,
        members: &Members,
        seek: Option<&Seek>,
        batch: &Batch,
        share: Share,
        drain: &mut dyn FnMut(&mut Found) -> Result,
    ) -> Result {
        let (mut found, batch_size) = (Found::default(), self.settings().batch_size);
        for index in 0..batch.len {
            let sought = match seek.map(|seek| self.seek(seek, &mut Row::new(batch, index))) {
                // The filters that follow raise the error, if a row gets so far.
                Some(Err(halt)) if halt.is_error() => None,
                other => other.transpose()?,
            };
            let end = sought.as_ref().map_or(members.ids.capacity(), Vec::len);
            self.budget.spend(end / 64)?;
            for run in share.runs(end, batch_size) {
                match &sought {
                    Some(ids) => found.ids.extend(&ids[run]),
                    None => {
                        members.ids.append_within(run.start as Id..run.end as Id, &mut found.ids)
                    }
                }
                if found.assign(index) >= batch_size {
                    drain(&mut found)?;
                }
            }
        }
        drain(&mut found)
    }

    /// At least the entities that meet the conditions, ascending.
    fn seek(&self, seek: &Seek, row: &mut Row) -> Result<Vec<Id>> {
        let (mut alternatives, mut interval) = (vec![Vec::new()], Interval::default());
        for Condition { test, value, .. } in &seek.conditions {
            match (test, self.evaluate(value, row)?) {
                (_, Value::Null) => return Ok(Vec::new()),
                (Test::Equal, value) => {
                    alternatives.iter_mut().for_each(|it| it.push(value.clone()))
                }
                (Test::In, list) => {
                    let given = alternatives.pop().unwrap_or_default();
                    let longer = |item: &Value| given.iter().chain([item]).cloned().collect();
                    alternatives = items(&list)?.unwrap_or_default().iter().map(longer).collect();
                }
                (Test::AtLeast, value) => interval.lowest = Some(value),
                (Test::AtMost, value) => interval.highest = Some(value),
                (Test::Prefix, text @ Value::String(_)) => {
                    (interval.lowest, interval.is_prefix) = (Some(text), true);
                }
                (Test::Prefix, _) => return Ok(Vec::new()),
            }
        }
        alternatives.sort_unstable();
        alternatives.dedup();
        let (index, mut ids) = (&self.store.indexes()[seek.index], Vec::new());
        for given in &alternatives {
            ids.extend(index.seek(given, &interval).map(|entry| entry.id));
        }
        self.budget.spend(ids.len())?;
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }
}
