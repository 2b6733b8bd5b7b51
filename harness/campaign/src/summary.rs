//! The result of a campaign, which `cydiff fuzz --format json` prints.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::Doubt;
use cydiff_model::Dialect;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Finding, Shard};

/// The result of a campaign, or of some of its shards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// The version of this format: [`Summary::VERSION`].
    pub version: u32,
    /// The release of cydiff, which decides what cases a seed gives.
    pub cydiff: String,
    /// The engine's name and version, as it gives them.
    pub engine: String,
    /// The judge's dialect.
    pub dialect: Dialect,
    /// How the cases were generated, where not in the default way.
    pub generator: String,
    /// The seed of the cases.
    pub seed: u64,
    /// The cases asked of all shards together.
    pub planned: Option<u64>,
    /// The share of them that was run.
    pub shard: Shard,
    /// The counts.
    #[serde(flatten)]
    pub tally: Tally,
    /// The wall-clock time; after a merge, that of the slowest shard.
    pub seconds: f64,
    /// The part of that time which went to shrinking and grouping, as a mean over the jobs.
    #[serde(default)]
    pub shrink_seconds: f64,
    /// Whether a signal ended the campaign early.
    pub interrupted: bool,
    /// Why the engine could not be reached, if that ended the campaign.
    pub unreachable: Option<String>,
    /// What the probe found the engine to lack or to do differently, if there was a probe.
    #[serde(default)]
    pub gaps: Vec<ProbedGap>,
    /// The worst first, and among equals the most hit. Those that were known come last.
    pub findings: Vec<Finding>,
    /// Under [`Options::refusals_are_gaps`](crate::Options::refusals_are_gaps), the valid queries that
    /// the engine refused, shrunk and grouped as findings are. Their hits are inconclusive cases.
    #[serde(default)]
    pub refusals: Vec<Finding>,
}

/// One way in which a probe narrowed the dialect of a campaign.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProbedGap {
    /// Such as `feature`, `function`, `ruling` or `comparison`.
    pub kind: String,
    /// The feature, the function or the setting.
    pub name: String,
    /// The query that showed it, and the engine's answer.
    pub evidence: String,
}

/// `cases` is the sum of `agreed`, `diverged` and `inconclusive`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// The cases that were run.
    pub cases: u64,
    /// Those whose outcome the language allows.
    pub agreed: u64,
    /// Those whose outcome it does not.
    pub diverged: u64,
    /// Those with no verdict.
    pub inconclusive: u64,
    /// The cases that should return a row or change the graph.
    pub non_empty: u64,
    /// Those of [`Options::known`](crate::Options::known) that diverged. They are in no finding.
    pub known_diverged: BTreeSet<u64>,
    /// The inconclusive cases, by reason.
    pub doubts: BTreeMap<Doubt, u64>,
    /// Under [`Options::list_cases`](crate::Options::list_cases), the numbers of the inconclusive
    /// cases, by a reason that tells one gap of the engine from another.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub undecided: BTreeMap<String, BTreeSet<u64>>,
    /// The cases that the engine said it does not support, by the gist of its message.
    pub unsupported: BTreeMap<String, u64>,
    /// The cases that allow more than one outcome, if they were counted.
    pub open: Option<u64>,
    /// The cases that use each construct, if they were counted. Those never reached have 0.
    pub coverage: BTreeMap<String, u64>,
    /// The divergences that were shrunk.
    pub shrunk: u64,
    /// The runs of the engine that shrinking and grouping took.
    pub shrink_runs: u64,
    /// The divergences that there were no runs to spare for. Each is a hit of the likeliest finding.
    #[serde(default)]
    pub unexamined: u64,
    /// The cases that steering passed over. They are not among `cases`.
    #[serde(default)]
    pub avoided: u64,
    /// How many of those were passed over instead because the engine is slow on large graphs.
    #[serde(default)]
    pub too_large: u64,
}

/// Why some summaries are not the shards of one campaign.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// No summary was given.
    #[error("there is no result to merge")]
    Empty,
    /// One is in a format that this release does not read.
    #[error("a result has format version {0}; this cydiff reads version {VERSION}")]
    Version(u32),
    /// One is of another campaign than the first.
    #[error("shard {shard} is of another campaign: its {field} differs")]
    Foreign {
        /// Its shard.
        shard: Shard,
        /// What differs.
        field: &'static str,
    },
    /// Two are of the same shard.
    #[error("shard {0} is given twice")]
    Repeated(Shard),
    /// A shard has no summary.
    #[error("shard {index}/{count} is missing")]
    Missing {
        /// Which one, from 1.
        index: u64,
        /// Of how many.
        count: u64,
    },
}

const VERSION: u32 = 1;

impl Summary {
    /// The version of the format that this release writes and reads.
    pub const VERSION: u32 = VERSION;

    /// Whether the campaign ran to its end, and the engine agreed on most cases and diverged on none.
    pub fn passed(&self) -> bool {
        let is_whole = !self.interrupted && self.unreachable.is_none();
        is_whole && self.tally.diverged == 0 && self.shortfall().is_none()
    }

    /// Why too few cases reached a verdict to speak for the engine, if so.
    pub fn shortfall(&self) -> Option<String> {
        let Tally { cases, inconclusive, .. } = self.tally;
        if inconclusive == cases {
            return Some("no case reached a verdict, so nothing was tested".into());
        }
        (inconclusive > cases / 2).then(|| {
            format!("{inconclusive} of {cases} cases were inconclusive, so too little was tested")
        })
    }

    /// Joins all the shards of one campaign, and groups their findings again.
    pub fn merge(mut shards: Vec<Self>) -> Result<Self, MergeError> {
        shards.sort_by_key(|summary| summary.shard);
        check_shards(&shards)?;
        let mut merged = shards.into_iter().reduce(Self::join).ok_or(MergeError::Empty)?;
        merged.shard = Shard::default();
        merged.sort_findings();
        Ok(merged)
    }

    fn join(mut self, other: Self) -> Self {
        self.tally.add(other.tally);
        self.seconds = self.seconds.max(other.seconds);
        self.shrink_seconds = self.shrink_seconds.max(other.shrink_seconds);
        self.interrupted |= other.interrupted;
        self.unreachable = self.unreachable.or(other.unreachable);
        for finding in other.findings {
            finding.group_into(&mut self.findings);
        }
        for refusal in other.refusals {
            refusal.group_into(&mut self.refusals);
        }
        self
    }

    pub(crate) fn sort_findings(&mut self) {
        for findings in [&mut self.findings, &mut self.refusals] {
            findings.sort_by_key(|it| (it.known, it.severity(), Reverse(it.hits), it.case));
        }
    }

    fn first_difference(&self, other: &Self) -> Option<&'static str> {
        let differences = [
            (self.cydiff != other.cydiff, "release of cydiff"),
            (self.engine != other.engine, "engine"),
            (self.dialect != other.dialect, "dialect"),
            (self.generator != other.generator, "kind of cases"),
            (self.seed != other.seed, "seed"),
            (self.planned != other.planned, "number of cases"),
            (self.shard.count() != other.shard.count(), "number of shards"),
        ];
        differences.into_iter().find_map(|(differs, field)| differs.then_some(field))
    }
}

fn check_shards(sorted: &[Summary]) -> Result<(), MergeError> {
    let first = sorted.first().ok_or(MergeError::Empty)?;
    for summary in sorted {
        if summary.version != VERSION {
            return Err(MergeError::Version(summary.version));
        }
        if let Some(field) = first.first_difference(summary) {
            return Err(MergeError::Foreign { shard: summary.shard, field });
        }
    }
    let shards = sorted.iter().map(|summary| summary.shard).collect_vec();
    if let Some((&shard, _)) = shards.iter().tuple_windows().find(|(one, next)| one == next) {
        return Err(MergeError::Repeated(shard));
    }
    let count = first.shard.count();
    match (1..=count).find(|&index| shards.iter().all(|shard| shard.index() != index)) {
        Some(index) => Err(MergeError::Missing { index, count }),
        None => Ok(()),
    }
}

impl Tally {
    /// Lists the one case of this tally, if it was inconclusive.
    pub(crate) fn list_undecided(&mut self, number: u64) {
        let gap = self.unsupported.keys().next().map(|gist| format!("unsupported: {gist}"));
        if let Some(reason) = gap.or_else(|| self.doubts.keys().next().map(Doubt::to_string)) {
            self.undecided.entry(reason).or_default().insert(number);
        }
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.cases += other.cases;
        self.agreed += other.agreed;
        self.diverged += other.diverged;
        self.inconclusive += other.inconclusive;
        self.non_empty += other.non_empty;
        self.known_diverged.extend(other.known_diverged);
        for (reason, numbers) in other.undecided {
            self.undecided.entry(reason).or_default().extend(numbers);
        }
        self.open = self.open.into_iter().chain(other.open).sum1();
        self.unexamined += other.unexamined;
        self.avoided += other.avoided;
        self.too_large += other.too_large;
        self.shrunk += other.shrunk;
        self.shrink_runs += other.shrink_runs;
        add_counts(&mut self.doubts, other.doubts);
        add_counts(&mut self.unsupported, other.unsupported);
        add_counts(&mut self.coverage, other.coverage);
    }
}

fn add_counts<K: Ord>(counts: &mut BTreeMap<K, u64>, more: BTreeMap<K, u64>) {
    for (key, count) in more {
        *counts.entry(key).or_default() += count;
    }
}
