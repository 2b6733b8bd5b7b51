//! The end of a run: the errors that must be raised, and the choices that remain.

use cydiff_model::{Map, Value};
use hashbrown::HashMap;

use super::value::holds_open;
use super::{Answer, Evaluator, Failure, Mode, Pending, Table, Tie};
use crate::Result;
use crate::clause::columns;

type Cells = (Vec<Value>, Option<Failure>);

impl Evaluator<'_> {
    pub(super) fn answer(&self, table: Table) -> Result<Answer> {
        let checked = self.store_mut().check_ends();
        self.open.require(checked)?;
        self.open.raise(self.open.required.get())?;
        let columns = columns(&self.statement.query);
        if columns.is_empty() {
            return self.conclude(Table::bag(Vec::new()));
        }
        self.conclude(self.open.arrange(table.needing_order())?.map(|record| {
            let row: Vec<_> = columns.iter().filter_map(|name| record.get(name).cloned()).collect();
            let failure = record.failure.or(self.open.failure_within(&row)?);
            Ok((row, failure))
        })?)
    }

    fn conclude(&self, mut table: Table<Cells>) -> Result<Answer> {
        let ordered = table.ordered;
        if self.open.mode != Mode::Symbolic {
            let mut ties = self.open.ties(table, Cells::clone)?;
            if ordered {
                let permuted = ties.into_iter().map(|tie| self.open.permute(tie, Cells::clone));
                let rows = permuted.collect::<Result<Vec<_>>>()?.into_iter().flatten();
                ties = rows.map(|row| vec![row]).collect();
            }
            table = Table::sequence(ties);
        }
        let ties = table.ties.into_iter().map(|tie| self.sound_rows(tie));
        let mut answer = Answer { ties: ties.collect::<Result<_>>()?, ordered };
        match self.open.mode {
            Mode::Natural => {}
            Mode::Symbolic => self.untangle(&answer)?,
            Mode::Concrete | Mode::Plain => self.settle_all(&mut answer)?,
        }
        Ok(answer)
    }

    /// An error is required unless the rows that did not fail are enough.
    fn sound_rows(&self, tie: Tie<Cells>) -> Result<Tie<Vec<Value>>> {
        let (sound, failed): (Vec<_>, Vec<_>) =
            tie.rows.into_iter().partition(|row| row.1.is_none());
        if sound.len() < tie.keep {
            self.open.raise(failed[0].1)?;
        }
        Ok(Tie { rows: sound.into_iter().map(|row| row.0).collect(), keep: tie.keep })
    }

    /// Chooses the orders that the answer cannot leave open: one that two lists share, and one
    /// that is chosen in its middle only.
    fn untangle(&self, answer: &Answer) -> Result<()> {
        if self.open.shuffles.borrow().is_empty() {
            return Ok(());
        }
        let mut lists = Vec::new();
        let cells = answer.ties.iter().flat_map(|tie| &tie.rows).flatten().cloned();
        for value in cells.chain(self.open_properties().into_iter().map(|(_, map)| map.into())) {
            self.open.each_open(&value, &mut |handle, pending| {
                if let Pending::List { shuffle, .. } = pending {
                    lists.push((*shuffle, handle));
                }
            })?;
        }
        let mut owners = HashMap::new();
        for (shuffle, handle) in lists {
            let is_split = self.open.shuffles.borrow()[shuffle].is_split();
            if is_split || *owners.entry(shuffle).or_insert(handle) != handle {
                self.open.force(&Value::Open(handle))?;
            }
        }
        Ok(())
    }

    fn settle_all(&self, answer: &mut Answer) -> Result<()> {
        for cell in answer.ties.iter_mut().flat_map(|tie| &mut tie.rows).flatten() {
            *cell = self.open.settle(cell)?;
        }
        for (entity, properties) in self.open_properties() {
            for (key, value) in properties {
                let value = self.open.settle(&value)?;
                self.store_mut().properties_mut(&entity)?.insert(key, value);
            }
        }
        Ok(())
    }

    /// Each entity that has an open value among its properties.
    fn open_properties(&self) -> Vec<(Value, Map)> {
        if self.open.pending.borrow().is_empty() {
            return Vec::new();
        }
        let store = self.store();
        let open = store.journal().written().into_iter().filter_map(|entity| {
            let properties = store.properties(&entity).ok()?;
            properties.values().any(holds_open).then(|| (entity.clone(), properties.clone()))
        });
        open.collect()
    }
}
