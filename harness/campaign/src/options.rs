//! What a campaign is asked to do.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Class;

/// A campaign ends at `cases` or at `time`, whichever comes first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The same seed gives the same cases.
    pub seed: u64,
    /// The cases of all shards together.
    pub cases: Option<u64>,
    /// No case is started after this long.
    pub time: Option<Duration>,
    /// How many targets are open at once.
    pub jobs: usize,
    /// Give each job a second thread that judges, so that an outside engine never waits for it.
    pub overlap: bool,
    /// The share of the cases to run.
    pub shard: Shard,
    /// Count the cases that use each construct of the language.
    pub coverage: bool,
    /// Count the cases that allow more than one outcome.
    pub count_open: bool,
    /// Look for a planted fault or a ruling that predicts the engine's wrong answers.
    pub explain: bool,
    /// The most runs of the engine that shrinking one divergence may take.
    pub shrink_runs: u64,
    /// The most that shrinking and grouping may take of the engine's runs, in percent, for as long as
    /// there are cases left to run. Under `time` it bounds their part of the time too.
    pub shrink_share: u8,
    /// Pass over most cases that would only show a known finding again. Which cases run then depends
    /// on the engine and on the jobs.
    pub steer: bool,
    /// Count a case that the engine refuses as inconclusive, and list it in
    /// [`Summary::refusals`](crate::Summary::refusals). Otherwise it is a divergence.
    pub refusals_are_gaps: bool,
    /// Keep the numbers of each finding's cases. Memory then grows with the hits.
    pub list_cases: bool,
    /// The numbers of cases that are judged and counted, but neither shrunk nor grouped.
    pub known: BTreeSet<u64>,
}

impl Default for Options {
    /// A thousand cases on one job.
    fn default() -> Self {
        Self {
            seed: 0,
            cases: Some(1000),
            time: None,
            jobs: 1,
            overlap: false,
            shard: Shard::default(),
            coverage: false,
            count_open: false,
            explain: true,
            shrink_runs: 1000,
            shrink_share: 45,
            steer: false,
            refusals_are_gaps: false,
            list_cases: false,
            known: BTreeSet::new(),
        }
    }
}

impl Options {
    pub(crate) fn shrink_percent(&self) -> u64 {
        self.shrink_share.clamp(1, 100).into()
    }

    pub(crate) fn is_gap(&self, class: Class) -> bool {
        self.refusals_are_gaps && class == Class::Unsupported
    }
}

/// `I/N`: every Nth item, starting from the Ith. The default is `1/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// From 1.
    pub fn index(self) -> u64 {
        self.index
    }

    /// How many shards there are.
    pub fn count(self) -> u64 {
        self.count
    }

    /// Whether the item with this number, from 0, is this shard's.
    pub fn holds(self, number: u64) -> bool {
        number % self.count == self.index - 1
    }

    /// How many of `total` items are this shard's.
    pub fn share(self, total: u64) -> u64 {
        total.saturating_sub(self.index - 1).div_ceil(self.count)
    }

    /// The number of this shard's item at `position`.
    pub(crate) fn number(self, position: u64) -> u64 {
        position.wrapping_mul(self.count).wrapping_add(self.index - 1)
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)))
            .filter(|&(index, count)| (1..=count).contains(&index))
            .map(|(index, count)| Self { index, count })
            .ok_or_else(|| format!("a shard is I/N with I from 1 to N, such as 2/4, not `{text}`"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
