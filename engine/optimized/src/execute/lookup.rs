//! Finding nodes by a value: in the hash index of a property, or by a hash join.

use cydiff_model::Value;
use hashbrown::HashMap;

use super::scan::Found;
use super::sink::Share;
use super::{Batch, Column, Executor, Next};
use crate::bitset::Bitset;
use crate::budget::Result;
use crate::expression::{Row, equals, hash, items};
use crate::plan::{Lookup, Method};
use crate::storage::{Entity, Id, Members, Token};

/// Nodes with their keys, by the hash of the key.
pub type JoinTable = HashMap<u64, Vec<(Value, Id)>>;

impl Executor<'_> {
    fn members(&self, label: Option<&Token>) -> Option<&Members> {
        label
            .map_or(Some(self.store.alive(Entity::Node)), |label| self.store.labelled(label.symbol))
    }

    pub(super) fn lookup(
        &self,
        lookup: &Lookup,
        batch: &Batch,
        keep: &Bitset,
        share: Share,
        next: Next,
    ) -> Result {
        let keys = match self.column(&lookup.key, batch) {
            Err(halt) if halt.is_error() => None,
            keys => Some(keys?),
        };
        let mut seeks = keys.as_ref().and_then(|keys| self.seek_each(lookup, keys));
        let batch_size = self.settings().batch_size;
        let (mut found, mut matches) = (Found::default(), Vec::new());
        for index in 0..batch.len {
            matches.clear();
            if let Some(holders) = seeks.as_mut().and_then(Iterator::next) {
                matches.extend(holders);
            } else {
                let key = match &keys {
                    Some(keys) => Ok(keys.get(index)),
                    None => self.evaluate(&lookup.key, &mut Row::new(batch, index)),
                };
                match key.and_then(|key| self.look_up(lookup, key, &mut matches)) {
                    Err(halt) if halt.is_error() => {
                        self.doubted.set(true);
                        matches = self.store.alive(Entity::Node).ids.iter().collect();
                    }
                    other => other?,
                }
            }
            if matches.len() > 1 {
                matches.sort_unstable();
                matches.dedup();
            }
            for run in share.runs(matches.len(), batch_size) {
                found.ids.extend(&matches[run]);
                if found.assign(index) >= batch_size {
                    next(found.drain_nodes(batch, lookup.node, keep))?;
                }
            }
        }
        next(found.drain_nodes(batch, lookup.node, keep))
    }

    /// Each row's nodes, in the common case of a seek by integers.
    fn seek_each(
        &self,
        lookup: &Lookup,
        keys: &Column,
    ) -> Option<impl Iterator<Item = impl Iterator<Item = Id>>> {
        let (Method::Seek { property, list: false }, Column::Integers(keys)) =
            (&lookup.method, keys)
        else {
            return None;
        };
        let column = self.store.column(Entity::Node, property.symbol)?;
        column.seek_each(keys, self.settings().index_threshold)
    }

    fn look_up(&self, lookup: &Lookup, key: Value, matches: &mut Vec<Id>) -> Result {
        match &lookup.method {
            Method::Seek { property, list } => {
                let keys = if *list {
                    items(&key)?.unwrap_or_default()
                } else {
                    std::slice::from_ref(&key)
                };
                let Some(column) = self.store.column(Entity::Node, property.symbol) else {
                    return Ok(());
                };
                keys.iter().try_for_each(|key| {
                    self.budget.spend(column.seek(key, self.settings().index_threshold, matches))
                })
            }
            Method::HashJoin(label) => {
                let table =
                    self.join_tables.get(lookup, || self.join_table(lookup, label.as_ref()))?;
                for (own, node) in table.get(&hash(&key)).into_iter().flatten() {
                    self.budget.spend_on(own)?;
                    if equals(own, &key, self.nulls_equal()) == Some(true) {
                        matches.push(*node);
                    }
                }
                Ok(())
            }
        }
    }

    fn join_table(&self, lookup: &Lookup, label: Option<&Token>) -> Result<JoinTable> {
        let (mut table, unit) = (JoinTable::new(), Batch::unit());
        let mut row = Row::new(&unit, 0);
        for node in self.members(label).iter().flat_map(|members| members.ids.iter()) {
            let key = self.evaluate_with(
                [(lookup.node, Entity::Node.value(node))],
                &lookup.own,
                &mut row,
            )?;
            if !key.is_null() {
                table.entry(hash(&key)).or_default().push((key, node));
            }
        }
        Ok(table)
    }
}
