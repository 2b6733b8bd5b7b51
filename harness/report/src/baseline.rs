//! The checked-in list of known failures, and the record of what passed.
//!
//! A known fault must not mask a new one. So a scenario is known only while it fails in the same
//! way, and a case that agreed must go on agreeing.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_campaign::{Finding, Summary};
use cydiff_core::Case;
use cydiff_model::YamlError;
use cydiff_scenario::{Mismatch, Side};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Report, ScenarioResult, Status, digest};

/// Version 1 has neither saved cases nor a record.
const VERSION: u32 = 2;

const HEADER: &str = "\
# Known failures. `cydiff gate --update-baseline` rewrites this file and keeps each `reason`.
# For a scenario that fails in a different way each time, write `failure: any`.
";

/// Stands for any failure of a scenario.
pub(crate) const ANY: &str = "any";

/// The scenarios and findings that are known to fail, each with the user's reason. The default
/// knows of none.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Baseline {
    version: u32,
    /// How many scenarios passed or failed. Fewer means that some have gone missing.
    pub(crate) scenarios_tested: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) record: Option<Record>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) scenarios: BTreeMap<String, KnownScenario>,
    /// Where the cases that the findings' numbers stand for came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) campaign: Option<String>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) findings: BTreeMap<String, KnownFinding>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownScenario {
    #[serde(default, deserialize_with = "or_empty")]
    pub reason: String,
    pub failure: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownFinding {
    #[serde(default, deserialize_with = "or_empty")]
    pub reason: String,
    #[serde(default)]
    pub query: String,
    /// The saved case, as a feature file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scenario: Option<String>,
    pub cases: Numbers,
}

/// What did not fail. Each case that neither this nor a finding lists agreed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Record {
    /// The release that wrote it.
    pub cydiff: String,
    #[serde(rename = "cases_run")]
    pub cases: u64,
    #[serde(rename = "cases_digest", skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
    /// By reason.
    #[serde(deserialize_with = "or_empty")]
    pub inconclusive: BTreeMap<String, Numbers>,
    /// Those of the dialect.
    #[serde(deserialize_with = "or_empty")]
    pub gaps: BTreeSet<String>,
    /// For each file, the digests of the names of its scenarios that passed.
    #[serde(deserialize_with = "or_empty")]
    passed: BTreeMap<String, String>,
}

/// Written on one line, as `3 14 15`, where YAML would give each number a line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Numbers(pub BTreeSet<u64>);

impl TryFrom<String> for Numbers {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let number = |word: &str| word.parse().map_err(|_| format!("`{word}` is no case's number"));
        text.split_whitespace().map(number).collect::<Result<_, _>>().map(Self)
    }
}

impl From<Numbers> for String {
    fn from(numbers: Numbers) -> Self {
        numbers.0.iter().join(" ")
    }
}

/// A key with nothing after it is null.
fn or_empty<'de, D, T>(deserializer: D) -> Result<T, D::Error>
where
    D: serde::Deserializer<'de>,
    T: Deserialize<'de> + Default,
{
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}

impl Default for Baseline {
    fn default() -> Self {
        let (scenarios, findings, record, campaign) = Default::default();
        Self { version: VERSION, scenarios_tested: 0, record, scenarios, campaign, findings }
    }
}

impl Baseline {
    /// Reads a baseline of this or an earlier release.
    pub fn from_yaml(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Head {
            version: u32,
        }
        if let Ok(Head { version }) = serde_yaml::from_str(text)
            && !(1..=VERSION).contains(&version)
        {
            return Err(format!("version is {version}; this cydiff reads 1 to {VERSION}"));
        }
        let read = serde_yaml::from_str::<Option<Self>>(text);
        Ok(read.map_err(|error| YamlError::from(error).to_string())?.unwrap_or_default())
    }

    /// The text of the file, which [`Baseline::from_yaml`] reads back.
    pub fn to_yaml(&self) -> String {
        HEADER.to_owned() + &serde_yaml::to_string(self).expect("a baseline is plain data")
    }

    /// The numbers of the cases that are known to diverge.
    pub fn cases(&self) -> BTreeSet<u64> {
        self.findings.values().flat_map(|known| &known.cases.0).copied().collect()
    }

    /// The saved case of each known finding that has one, as a feature file.
    pub fn saved_scenarios(&self) -> impl Iterator<Item = &str> {
        self.findings.values().filter_map(|known| known.scenario.as_deref())
    }

    /// Whether it is of version 1, whose findings have a query but no saved case.
    pub fn predates_saved_cases(&self) -> bool {
        self.version == 1
    }

    /// Gives a known finding that has no saved case this one, if it is the file that it was saved as.
    pub fn adopt(&mut self, scenario: &str) {
        let Some(case) = saved_case(scenario) else { return };
        let heading = scenario.lines().next().unwrap_or_default();
        for (id, known) in &mut self.findings {
            let is_its_file = known.query == case.query
                && known
                    .cases
                    .0
                    .iter()
                    .any(|number| heading.contains(&format!(", case {number})")));
            if is_its_file && known.scenario.is_none() && !id.contains("not repeatable") {
                known.scenario = Some(without_comments(scenario));
            }
        }
    }

    /// The numbers of the cases that had no verdict.
    pub(crate) fn inconclusive(&self) -> BTreeSet<u64> {
        let lists = self.record.iter().flat_map(|record| record.inconclusive.values());
        lists.flat_map(|numbers| &numbers.0).copied().collect()
    }

    /// The reason, if the scenario failed as it is known to.
    pub(crate) fn excuse_scenario(&self, scenario: &ScenarioResult) -> Option<&str> {
        let (mismatch, known) = (scenario.mismatch()?, self.scenarios.get(&scenario.id())?);
        (known.failure == ANY || known.failure == fingerprint(mismatch)).then_some(&known.reason)
    }

    pub(crate) fn has_passed(&self, scenario: &ScenarioResult) -> bool {
        let passed = self.record.as_ref().and_then(|record| record.passed.get(&scenario.file));
        passed.is_some_and(|digests| digests.contains(&digest([&scenario.name])))
    }
}

impl KnownFinding {
    /// With no reason and no numbers yet. A case that fails only now and then is not saved.
    pub fn of(finding: &Finding) -> Self {
        let scenario = finding.repeatable.then(|| without_comments(&finding.scenario));
        let (reason, cases) = Default::default();
        Self { reason, query: finding.query.clone(), scenario, cases }
    }
}

impl Record {
    /// With no digest, which needs the generator.
    pub fn of(report: &Report) -> Self {
        let passed = report.scenarios.iter().filter(|scenario| scenario.status == Status::Passed);
        let passed = passed.map(|it| (it.file.clone(), digest([&it.name]))).into_group_map();
        let undecided = report.campaign.iter().flat_map(|summary| summary.tally.undecided.clone());
        Self {
            cydiff: report.cydiff.clone(),
            cases: report.campaign.as_ref().map_or(0, |summary| summary.tally.cases),
            digest: None,
            inconclusive: undecided.map(|(reason, cases)| (reason, Numbers(cases))).collect(),
            gaps: report.gap_names().into_iter().collect(),
            passed: passed.into_iter().map(|(file, digests)| (file, digests.join(" "))).collect(),
        }
    }
}

/// Whether a reason for no verdict is the engine's word that it lacks something.
pub(crate) fn is_gap(reason: &str) -> bool {
    reason.starts_with("unsupported")
}

/// The case of a saved finding.
pub(crate) fn saved_case(scenario: &str) -> Option<Case> {
    cydiff_scenario::parse(scenario).ok()?.scenarios.first()?.cases().pop()
}

/// The comment at the top quotes the engine, whose words may vary from run to run.
fn without_comments(scenario: &str) -> String {
    scenario.split_inclusive('\n').skip_while(|line| line.starts_with('#')).collect()
}

/// The kind of a failure, and a digest of what the engine answered.
pub(crate) fn fingerprint(mismatch: &Mismatch) -> String {
    let changes = mismatch.diff.iter().filter(|line| line.side != Side::Both);
    let changes =
        changes.map(|line| line.to_string().split_whitespace().join(" ")).sorted().collect_vec();
    // Which wrong order comes may be a matter of chance.
    if changes.is_empty() || mismatch.summary == "wrong order" {
        return mismatch.summary.clone();
    }
    format!("{} ({})", mismatch.summary, digest(changes))
}

pub(crate) fn identity(campaign: &Summary) -> String {
    let Summary { cydiff, seed, dialect, generator, .. } = campaign;
    format!("cydiff {cydiff}, seed {seed}, dialect {}", digest([&dialect.to_yaml(), generator]))
}
