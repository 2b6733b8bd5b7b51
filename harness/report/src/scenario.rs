//! The result of one scenario.

use cydiff_scenario::{Mismatch, Scenario, Step};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScenarioResult {
    /// Its place among the scenarios of all shards, from 0.
    pub number: u64,
    pub file: String,
    pub line: usize,
    /// The folder under the path that was run, or else the file's name.
    pub area: String,
    pub feature: String,
    /// No two in one file are the same.
    pub name: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    #[serde(flatten)]
    pub status: Status,
    pub steps: Vec<StepLine>,
    pub steps_passed: usize,
    pub seconds: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum Status {
    Passed,
    Failed(Box<Mismatch>),
    Skipped {
        reason: String,
    },
    /// The run ended first. It is counted as skipped.
    #[default]
    NotRun,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StepLine {
    pub keyword: String,
    pub text: String,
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

    pub fn mismatch(&self) -> Option<&Mismatch> {
        match &self.status {
            Status::Failed(mismatch) => Some(mismatch),
            _ => None,
        }
    }

    pub fn skip_reason(&self) -> Option<&str> {
        match &self.status {
            Status::Skipped { reason } => Some(reason),
            Status::NotRun => Some("the run ended first"),
            _ => None,
        }
    }
}
