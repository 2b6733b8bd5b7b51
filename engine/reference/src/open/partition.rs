//! Grouping records of which some may be doubtful, and whose keys may be open or may have failed.

use cydiff_model::{Name, Value};
use hashbrown::HashMap;
use itertools::Itertools;

use super::{Evaluator, Failure, Record, Table};
use crate::Result;
use crate::store::blurred;

/// Records with equivalent keys.
pub struct Class {
    /// The outer record, with any of the class's values for each key.
    pub key: Record,
    pub rows: Table,
}

struct Member {
    key: Vec<Value>,
    /// Its place in the table's order, which tied records share.
    place: usize,
    record: Record,
}

#[derive(Default)]
struct Classes {
    members: Vec<Vec<Member>>,
    /// The classes with each blurred key; under `None` those whose keys are open.
    by_key: HashMap<Option<Value>, Vec<usize>>,
}

impl Evaluator<'_> {
    pub(super) fn classes(
        &self,
        table: Table,
        keys: &[&Name],
        outer: &Record,
    ) -> Result<Table<Class>> {
        let (ordered, order_failure) = (table.ordered, table.order_failure);
        let mut members = Vec::new();
        for (place, tie) in self.open.ties(table, Record::signature)?.into_iter().enumerate() {
            let key = |record: &Record| keys.iter().map(|name| record.value(name)).collect();
            members.extend(tie.into_iter().map(|it| Member { key: key(&it), place, record: it }));
        }
        let has_sure_row = members.iter().any(|member| member.record.failure.is_none());
        let doubts = self.failed_keys(&members)?;
        let mut classes = Classes::default();
        for (mut member, doubt) in members.into_iter().zip(doubts) {
            member.record = member.record.depending_on(doubt);
            self.classify(member, &mut classes)?;
        }
        let placed = classes.members.into_iter().map(|members| {
            let (place, key) = (members[0].place, self.class_key(&members, keys, outer));
            let rows = by_place(members.into_iter().map(|member| (member.place, member.record)));
            (place, Class { key, rows: Table { ordered, order_failure, ..rows } })
        });
        let mut placed = placed.collect_vec();
        // Whatever the keys that failed would have been, one row makes at least one class.
        if has_sure_row && placed.iter().all(|(_, class)| class.key.failure.is_some()) {
            placed[0].1.key.failure = outer.failure;
        }
        Ok(Table { ordered, order_failure, ..by_place(placed) })
    }

    /// For each record, the failure in its key, unless its other columns set it apart from the rest.
    fn failed_keys(&self, members: &[Member]) -> Result<Vec<Option<Failure>>> {
        let are_apart = |one: &Member, other: &Member| {
            let mut pairs = one.key.iter().zip(&other.key);
            pairs.any(|(one, other)| self.equivalent(one, other) == Ok(false))
        };
        let failed_key = |(index, member): (usize, &Member)| {
            let mut others = members[..index].iter().chain(&members[index + 1..]);
            let failure = self.open.failure_within(&member.key)?;
            Ok(failure.filter(|_| !others.all(|other| are_apart(member, other))))
        };
        members.iter().enumerate().map(failed_key).collect()
    }

    fn classify(&self, member: Member, classes: &mut Classes) -> Result<()> {
        let hint: Option<Value> = member.key.iter().map(blurred).collect();
        let under = |hint| classes.by_key.get(hint).into_iter().flatten().copied();
        let candidates = match hint {
            Some(_) => under(&hint).merge(under(&None)).collect_vec(),
            None => (0..classes.members.len()).collect(),
        };
        for class in candidates {
            let is_equivalent = self.all_equivalent(&member.key, &classes.members[class][0].key);
            if self.open.attempt(is_equivalent)? == Ok(true) {
                classes.members[class].push(member);
                return Ok(());
            }
        }
        classes.by_key.entry(hint).or_default().push(classes.members.len());
        classes.members.push(vec![member]);
        Ok(())
    }

    /// It is doubtful if all its records are.
    fn class_key(&self, members: &[Member], keys: &[&Name], outer: &Record) -> Record {
        let values = (0..keys.len()).map(|column| {
            self.open.representative(members.iter().map(|member| &member.key[column]))
        });
        let failure = members.iter().map(|member| member.record.failure).min().flatten();
        outer.with_all(keys.iter().copied().zip(values)).depending_on(failure)
    }
}

/// Rows that share a place are tied.
fn by_place<R>(placed: impl IntoIterator<Item = (usize, R)>) -> Table<R> {
    let ties = placed.into_iter().chunk_by(|(place, _)| *place);
    Table::sequence(ties.into_iter().map(|(_, tie)| tie.map(|(_, row)| row).collect()).collect())
}
