//! What a table can hold: records, and the paths among which a selector chooses.

use cydiff_model::{Name, Path, Value};
use itertools::Itertools;

use super::record::Signature;
use super::{OpenState, Record, Tie, Truth};
use crate::Result;
use crate::pattern::Walk;

pub type Predicate<'p, R> = &'p dyn Fn(&R) -> Result<Truth>;

pub trait Row: Sized {
    fn record_mut(&mut self) -> &mut Record;

    /// Chooses the rows that a tie keeps, before a predicate is tried on them.
    fn kept(tie: Tie<Self>, open: &OpenState, predicate: Predicate<Self>) -> Result<Vec<Self>>;
}

impl Row for Record {
    fn record_mut(&mut self) -> &mut Record {
        self
    }

    fn kept(tie: Tie<Self>, open: &OpenState, _: Predicate<Self>) -> Result<Vec<Self>> {
        open.kept(tie, Record::signature)
    }
}

impl Row for Walk<'_> {
    fn record_mut(&mut self) -> &mut Record {
        &mut self.record
    }

    /// Where one path is kept and all differ in one variable only, the choice waits until a rule
    /// looks at that variable.
    fn kept(tie: Tie<Self>, open: &OpenState, predicate: Predicate<Self>) -> Result<Vec<Self>> {
        let passes = |walk| predicate(walk).is_ok_and(|truth| truth.is(true));
        let may_wait = tie.rows.iter().all(|walk| !walk.has_sequel && passes(walk));
        if may_wait
            && tie.keep == 1
            && let Some((name, values)) = only_difference(&tie.rows)
        {
            let record = tie.rows[0].record.with(name, open.one_of_distinct(values));
            return Ok(vec![Walk { record, ..tie.rows[0].clone() }]);
        }
        let signature = |walk: &Walk| -> (Signature, _) {
            (walk.record.signature(), (!may_wait).then(|| walk.used.to_vec()))
        };
        open.kept(tie, signature)
    }
}

/// The one variable in which the walks differ, with its values.
fn only_difference<'w>(walks: &'w [Walk]) -> Option<(&'w Name, Vec<Value>)> {
    let values = |name: &Name| walks.iter().map(|walk| walk.record.value(name)).collect_vec();
    let names = walks.first()?.record.bindings().map(|(name, _)| name);
    let differing = names.filter(|name| !values(name).iter().all_equal()).exactly_one().ok()?;
    let are_as_sure = walks.iter().map(|walk| walk.record.failure).all_equal();
    are_as_sure.then(|| (differing, values(differing)))
}

/// What it costs to make one, in the budget's cheap acts.
pub trait Size {
    fn size(&self) -> usize;
}

impl Size for Walk<'_> {
    fn size(&self) -> usize {
        self.len()
    }
}

impl Size for (Walk<'_>, Vec<Record>) {
    fn size(&self) -> usize {
        self.0.size() + self.1.len()
    }
}

impl Size for (Path, Truth) {
    fn size(&self) -> usize {
        8 + self.0.nodes.len()
    }
}
