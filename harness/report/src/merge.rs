//! Joining the reports of a run's shards.

use cydiff_campaign::{Shard, Summary};
use itertools::Itertools;

use crate::Report;

/// Why some reports are not the shards of one run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// A shard was not asked the same as the first.
    #[error("shard {shard} is of another run: its {field} differs")]
    Foreign {
        /// The one that differs.
        shard: Shard,
        /// What differs, such as "engine".
        field: &'static str,
    },
    /// A shard is missing or repeated, or its campaign is another.
    #[error(transparent)]
    Shards(#[from] cydiff_campaign::MergeError),
}

impl Report {
    /// Joins all the shards of one run. Findings are grouped again, and a gate is judged again.
    pub fn merge(mut shards: Vec<Self>) -> Result<Self, MergeError> {
        shards.sort_by_key(|report| report.shard);
        check(&shards)?;
        let campaigns = shards.iter_mut().filter_map(|report| report.campaign.take()).collect_vec();
        let merged = shards.into_iter().reduce(Self::join);
        let mut merged = merged.ok_or(cydiff_campaign::MergeError::Empty)?;
        merged.shard = Shard::default();
        merged.unreadable.sort();
        merged.unreadable.dedup();
        if !campaigns.is_empty() {
            merged.add_campaign(Summary::merge(campaigns)?);
        }
        if let Some(gate) = merged.gate.take() {
            merged.hold_against(gate);
        }
        Ok(merged)
    }

    fn join(mut self, other: Self) -> Self {
        self.seconds = self.seconds.max(other.seconds);
        self.interrupted |= other.interrupted;
        self.unreachable = self.unreachable.or(other.unreachable);
        self.unreadable.extend(other.unreadable);
        if let Some((gate, other)) = self.gate.as_mut().zip(other.gate) {
            gate.join(other);
        }
        self.add_scenarios(other.scenarios);
        self
    }

    fn first_difference(&self, other: &Self) -> Option<&'static str> {
        let gates = self.gate.as_ref().zip(other.gate.as_ref());
        let differences = [
            (self.command != other.command, "command"),
            (self.cydiff != other.cydiff, "release of cydiff"),
            (self.engine != other.engine, "engine"),
            (self.dialect != other.dialect, "dialect"),
            (self.shard.count() != other.shard.count(), "number of shards"),
            (self.selection != other.selection, "set of scenarios"),
            (
                gates.is_some_and(|(ours, theirs)| !ours.has_terms_of(theirs)),
                "baseline, minimum or set of cases",
            ),
        ];
        differences.into_iter().find_map(|(differs, field)| differs.then_some(field))
    }
}

fn check(sorted: &[Report]) -> Result<(), MergeError> {
    use cydiff_campaign::MergeError::{Empty, Missing, Repeated};
    let first = sorted.first().ok_or(Empty)?;
    for report in sorted {
        if let Some(field) = first.first_difference(report) {
            return Err(MergeError::Foreign { shard: report.shard, field });
        }
    }
    let mut pairs = sorted.iter().map(|report| report.shard).tuple_windows();
    if let Some((shard, _)) = pairs.find(|(one, next)| one == next) {
        return Err(Repeated(shard).into());
    }
    let count = first.shard.count();
    let given = sorted.iter().map(|report| report.shard.index()).chain([0]);
    match (1..=count).zip(given).find(|(wanted, given)| wanted != given) {
        Some((index, _)) => Err(Missing { index, count }.into()),
        None => Ok(()),
    }
}
