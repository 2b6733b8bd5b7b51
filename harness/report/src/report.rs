//! All that a command found. Its JSON is what `--format json` prints and `cydiff merge` reads.

use std::collections::BTreeMap;

use cydiff_campaign::Shard;
use cydiff_model::Dialect;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{ScenarioResult, Status};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format: [`Report::VERSION`].
    pub version: u32,
    /// The release of cydiff.
    pub cydiff: String,
    pub engine: String,
    #[serde(flatten)]
    pub counts: Counts,
    /// The scenarios' wall-clock time; after a merge, that of the slowest shard.
    pub seconds: f64,
    /// Whether a signal ended the run early.
    pub interrupted: bool,
    /// Why the engine could not be reached, if that ended the run.
    pub unreachable: Option<String>,
    pub unreadable: Vec<Unreadable>,
    pub dialect: Dialect,
    pub shard: Shard,
    /// A digest of the scenarios of all shards, which tells a foreign shard.
    pub selection: String,
    pub scenarios: Vec<ScenarioResult>,
}

/// Of scenarios.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    pub passed: u64,
    pub failed: u64,
    pub skipped: u64,
}

/// A file or folder whose scenarios are missing from the run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Unreadable {
    pub file: String,
    /// It names the file too.
    pub error: String,
}

impl Counts {
    pub fn of<'a>(scenarios: impl IntoIterator<Item = &'a ScenarioResult>) -> Self {
        let mut counts = Self::default();
        for scenario in scenarios {
            match scenario.status {
                Status::Passed => counts.passed += 1,
                Status::Failed(_) => counts.failed += 1,
                Status::Skipped { .. } | Status::NotRun => counts.skipped += 1,
            }
        }
        counts
    }

    pub fn total(self) -> u64 {
        self.passed + self.failed + self.skipped
    }
}

impl std::fmt::Display for Counts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} passed, {} failed, {} skipped", self.passed, self.failed, self.skipped)
    }
}

impl Report {
    pub const VERSION: u32 = 1;

    pub fn new(engine: &str, dialect: Dialect, shard: Shard) -> Self {
        let (engine, cydiff) = (engine.into(), env!("CARGO_PKG_VERSION").into());
        Self { version: Self::VERSION, cydiff, engine, dialect, shard, ..Self::default() }
    }

    /// Adds results, and keeps them in order and counted.
    pub fn add_scenarios(&mut self, scenarios: impl IntoIterator<Item = ScenarioResult>) {
        self.scenarios.extend(scenarios);
        self.scenarios.sort_by_key(|scenario| scenario.number);
        self.counts = Counts::of(&self.scenarios);
    }

    pub fn areas(&self) -> BTreeMap<&str, Counts> {
        let areas = self.scenarios.iter().into_group_map_by(|scenario| scenario.area.as_str());
        areas.into_iter().map(|(area, scenarios)| (area, Counts::of(scenarios))).collect()
    }

    /// How many scenarios were skipped for each reason.
    pub fn skips(&self) -> BTreeMap<&str, usize> {
        self.scenarios.iter().filter_map(ScenarioResult::skip_reason).counts().into_iter().collect()
    }

    /// Whether something passed, nothing failed, and nothing was left unread or undone.
    pub fn passed(&self) -> bool {
        let is_whole =
            !self.interrupted && self.unreachable.is_none() && self.unreadable.is_empty();
        is_whole && self.counts.passed > 0 && self.counts.failed == 0
    }
}
