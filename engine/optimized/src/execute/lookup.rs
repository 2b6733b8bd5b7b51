//! Finding nodes by a value: in the hash index of a property, or by a hash join.

use cydiff_model::Value;

use super::scan::Found;
use super::sink::Share;
use super::{Batch, Executor, Next};
use crate::bitset::Bitset;
use crate::budget::Result;
use crate::column::Column;
use crate::expression::{Row, items};
use crate::plan::{Lookup, Method};
use crate::storage::{Entity, Id, Symbol};

impl Executor<'_> {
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
        let table = match (&lookup.method, &keys) {
            (Method::HashJoin(source), Some(_)) => {
                match self.join_tables.get(lookup, || self.join_table(lookup, source)) {
                    Err(halt) if halt.is_error() => None,
                    table => Some(table?),
                }
            }
            _ => None,
        };
        let joined = table
            .as_ref()
            .zip(keys.as_ref())
            .map(|(table, keys)| table.probe(self, keys, batch.len));
        let joined = joined.transpose()?;
        if let Some(joined) = &joined
            && !keep.contains(lookup.node)
            && !lookup.parallel
        {
            return next(
                batch.clone().times(joined.iter().map(|nodes| nodes.len() as u64).collect(), keep),
            );
        }

        let mut seeks = keys.as_ref().and_then(|keys| self.seek_each(lookup, keys));
        let (mut found, mut sought, batch_size) =
            (Found::default(), Vec::new(), self.settings().batch_size);
        for index in 0..batch.len {
            let matches = if let Some(joined) = &joined {
                joined[index]
            } else {
                sought.clear();
                match seeks.as_mut().and_then(Iterator::next) {
                    Some(holders) => sought.extend(holders),
                    None => self.look_up(
                        lookup,
                        keys.as_deref(),
                        &mut Row::new(batch, index),
                        &mut sought,
                    )?,
                }
                if sought.len() > 1 {
                    sought.sort_unstable();
                    sought.dedup();
                }
                &sought
            };
            for run in share.runs(matches.len(), batch_size) {
                found.ids.extend_from_slice(&matches[run]);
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

    /// One row's nodes. After an error they are all nodes, and a later step tests them again.
    fn look_up(
        &self,
        lookup: &Lookup,
        keys: Option<&Column>,
        row: &mut Row,
        found: &mut Vec<Id>,
    ) -> Result {
        if let Method::Seek { property, list } = &lookup.method {
            let key = match keys {
                Some(keys) => Ok(keys.get(row.index)),
                None => self.evaluate(&lookup.key, row),
            };
            match key.and_then(|key| self.seek_property(property.symbol, &key, *list, found)) {
                Err(halt) if halt.is_error() => {}
                other => return other,
            }
        }
        self.doubted.set(true);
        *found = self.store.alive(Entity::Node).ids.iter().collect();
        Ok(())
    }

    fn seek_property(
        &self,
        property: Symbol,
        key: &Value,
        is_list: bool,
        found: &mut Vec<Id>,
    ) -> Result {
        let keys =
            if is_list { items(key)?.unwrap_or_default() } else { std::slice::from_ref(key) };
        let Some(column) = self.store.column(Entity::Node, property) else { return Ok(()) };
        let threshold = self.settings().index_threshold;
        keys.iter().try_for_each(|key| self.budget.spend(column.seek(key, threshold, found)))
    }
}
