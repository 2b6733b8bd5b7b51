//! The result of one scenario.

use cydiff_scenario::{Mismatch, Scenario, Step};
use serde::{Deserialize, Serialize};

/// A scenario, and what came of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScenarioResult {
    /// Its place among the scenarios of all shards, from 0.
    pub number: u64,
    /// Its feature file, with `/` between folders.
    pub file: String,
    /// Of its heading or its example, from 1.
    pub line: usize,
    /// The folder under the path that was run, or else the file's name.
    pub area: String,
    /// Its feature's name.
    pub feature: String,
    /// No two in one file are the same.
    pub name: String,
    /// Without the `@`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    /// What came of it.
    #[serde(flatten)]
    pub status: Status,
    /// With those of its backgrounds.
    pub steps: Vec<StepLine>,
    /// How many steps held, from the first.
    pub steps_passed: usize,
    /// Its wall-clock time.
    pub seconds: f64,
}

/// What came of a scenario.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum Status {
    /// Every step held.
    Passed,
    /// A step did not.
    Failed(Box<Mismatch>),
    /// It can neither pass nor fail on this engine.
    Skipped {
        /// Why not.
        reason: String,
    },
    /// The run ended first. It is counted as skipped.
    #[default]
    NotRun,
}

/// A step's first line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StepLine {
    /// Such as `Given`.
    pub keyword: String,
    /// What follows the keyword.
    pub text: String,
    /// In the feature file, from 1.
    pub line: usize,
}

impl ScenarioResult {
    /// A scenario that has not been run, with its place still to be filled in.
    pub fn new(scenario: &Scenario) -> Self {
        let line = |step: &Step| StepLine {
            keyword: step.keyword.clone(),
            text: step.text.clone(),
            line: step.line,
        };
        Self {
            line: scenario.line,
            name: scenario.title(),
            tags: scenario.tags.clone(),
            steps: scenario.steps.iter().map(line).collect(),
            ..Self::default()
        }
    }

    /// What a baseline calls it. Editing the file around it does not change this.
    pub fn id(&self) -> String {
        format!("{}: {}", self.file, self.name)
    }

    /// What went wrong, if it failed.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        match &self.status {
            Status::Failed(mismatch) => Some(mismatch),
            _ => None,
        }
    }

    /// Why it counts as skipped, if it does.
    pub fn skip_reason(&self) -> Option<&str> {
        match &self.status {
            Status::Skipped { reason } => Some(reason),
            Status::NotRun => Some("the run ended first"),
            _ => None,
        }
    }
}
