//! All that a command found. Its JSON is what `--format json` prints and `cydiff merge` reads.

use std::collections::BTreeMap;
use std::fmt;

use cydiff_campaign::{Finding, Shard, Summary};
use cydiff_model::Dialect;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Gate, ScenarioResult, Status};

/// The result of `run`, `fuzz` or `gate`, or of some of its shards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format: [`Report::VERSION`].
    pub version: u32,
    /// The release of cydiff.
    pub cydiff: String,
    /// What made it.
    pub command: Command,
    /// What the engine calls itself.
    pub engine: String,
    /// Of `scenarios`.
    #[serde(flatten)]
    pub counts: Counts,
    /// The scenarios' wall-clock time; after a merge, that of the slowest shard.
    pub seconds: f64,
    /// Whether a signal ended the run early.
    pub interrupted: bool,
    /// Why the engine could not be reached, if that ended the run.
    pub unreachable: Option<String>,
    /// The files and folders that could not be read.
    pub unreadable: Vec<Unreadable>,
    /// What the engine was judged by.
    pub dialect: Dialect,
    /// Which share of the work this is.
    pub shard: Shard,
    /// A digest of the scenarios of all shards, which tells a foreign shard.
    pub selection: String,
    /// The terms and the verdict, if a gate made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gate: Option<Gate>,
    /// The campaign, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub campaign: Option<Summary>,
    /// In the order of their numbers.
    pub scenarios: Vec<ScenarioResult>,
}

/// What made a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Command {
    /// `cydiff run`: scenarios alone.
    #[default]
    Run,
    /// `cydiff fuzz`: a campaign alone.
    Fuzz,
    /// `cydiff gate`: both, held against a baseline.
    Gate,
}

/// Of scenarios.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// Those whose every step held.
    pub passed: u64,
    /// Those with a step that did not.
    pub failed: u64,
    /// Those that were skipped or not reached.
    pub skipped: u64,
}

/// A file or folder whose scenarios are missing from the run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Unreadable {
    /// Its path.
    pub file: String,
    /// It names the file too.
    pub error: String,
}

impl Counts {
    /// Counts scenarios by their status.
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

    /// All the scenarios, skipped ones too.
    pub fn total(self) -> u64 {
        self.passed + self.failed + self.skipped
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed, {} skipped", self.passed, self.failed, self.skipped)
    }
}

impl Report {
    /// The version of the JSON that this release writes and reads.
    pub const VERSION: u32 = 1;

    /// A report of `run` with no scenarios yet.
    pub fn new(engine: &str, dialect: Dialect, shard: Shard) -> Self {
        let (engine, cydiff) = (engine.into(), env!("CARGO_PKG_VERSION").into());
        Self { version: Self::VERSION, cydiff, engine, dialect, shard, ..Self::default() }
    }

    /// The report of `fuzz`.
    pub fn of_campaign(summary: Summary) -> Self {
        let mut report = Self::new(&summary.engine, summary.dialect.clone(), summary.shard);
        (report.command, report.cydiff) = (Command::Fuzz, summary.cydiff.clone());
        report.add_campaign(summary);
        report
    }

    /// Sets the campaign, and takes over how it ended.
    pub fn add_campaign(&mut self, summary: Summary) {
        self.interrupted |= summary.interrupted;
        self.unreachable = self.unreachable.take().or_else(|| summary.unreachable.clone());
        self.campaign = Some(summary);
    }

    /// Adds results, and keeps them in order and counted.
    pub fn add_scenarios(&mut self, scenarios: impl IntoIterator<Item = ScenarioResult>) {
        self.scenarios.extend(scenarios);
        self.scenarios.sort_by_key(|scenario| scenario.number);
        self.counts = Counts::of(&self.scenarios);
    }

    /// The counts for each [`ScenarioResult::area`].
    pub fn areas(&self) -> BTreeMap<&str, Counts> {
        let areas = self.scenarios.iter().into_group_map_by(|scenario| scenario.area.as_str());
        areas.into_iter().map(|(area, scenarios)| (area, Counts::of(scenarios))).collect()
    }

    /// How many scenarios were skipped for each reason.
    pub fn skips(&self) -> BTreeMap<&str, usize> {
        self.scenarios.iter().filter_map(ScenarioResult::skip_reason).counts().into_iter().collect()
    }

    /// The campaign's, or none.
    pub fn findings(&self) -> &[Finding] {
        self.campaign.as_ref().map_or(&[], |campaign| &campaign.findings)
    }

    /// What was left unread or undone.
    pub fn gaps(&self) -> Vec<String> {
        let unreadable = self.unreadable.iter().map(|unreadable| unreadable.error.clone());
        // A campaign's cause already starts so.
        let prefix = "the engine cannot be reached: ";
        let lost =
            self.unreachable.iter().map(|why| [prefix, why.trim_start_matches(prefix)].concat());
        let interrupted = self.interrupted.then(|| "the run was interrupted".to_owned());
        unreadable.chain(lost).chain(interrupted).collect()
    }

    /// Whether the command exits with 0.
    pub fn passed(&self) -> bool {
        match (&self.gate, &self.campaign) {
            (Some(gate), _) => gate.objections.is_empty(),
            (None, Some(campaign)) => campaign.passed(),
            (None, None) => {
                self.counts.passed > 0 && self.counts.failed == 0 && self.gaps().is_empty()
            }
        }
    }

    /// One line of JSON. That of a campaign alone is its [`Summary`].
    pub fn to_json(&self) -> String {
        let json = match (self.command, &self.campaign) {
            (Command::Fuzz, Some(summary)) => serde_json::to_string(summary),
            _ => serde_json::to_string(self),
        };
        json.expect("a report has only string keys")
    }

    /// Reads what [`Report::to_json`] writes.
    pub fn from_json(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Head {
            version: u32,
            command: Option<serde::de::IgnoredAny>,
        }
        let refuse = |error| format!("not a result of run, fuzz or gate: {error}");
        let Head { version, command } = serde_json::from_str(text).map_err(refuse)?;
        let known = if command.is_some() { Self::VERSION } else { Summary::VERSION };
        match command {
            _ if version != known => {
                Err(format!("version is {version}; this cydiff reads {known}"))
            }
            Some(_) => {
                let mut report: Self = serde_json::from_str(text).map_err(refuse)?;
                report.gate.iter_mut().for_each(Gate::trust_its_verdict_on_the_cases);
                Ok(report)
            }
            None => serde_json::from_str(text).map(Self::of_campaign).map_err(refuse),
        }
    }
}
