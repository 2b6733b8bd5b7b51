//! The checked-in list of known failures.
//!
//! A known fault must not mask a new one. So a scenario is known only while it fails in the same
//! way, and a finding only for the very cases that showed it.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_campaign::{Finding, Summary};
use cydiff_model::YamlError;
use cydiff_scenario::{Mismatch, Side};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Report, ScenarioResult, digest};

const VERSION: u32 = 1;

const HEADER: &str = "\
# Known failures. `cydiff gate --update-baseline` rewrites this file and keeps each `reason`.
# For a scenario that fails in a different way each time, write `failure: any`.
";

/// Stands for any failure of a scenario.
const ANY: &str = "any";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Baseline {
    version: u32,
    /// How many scenarios passed or failed. Fewer means that some have gone missing.
    pub(crate) scenarios_tested: u64,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) scenarios: BTreeMap<String, KnownScenario>,
    /// What decides the cases that the findings' numbers stand for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) campaign: Option<String>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) findings: BTreeMap<String, KnownFinding>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownScenario {
    #[serde(default, deserialize_with = "or_empty")]
    reason: String,
    pub failure: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownFinding {
    #[serde(default, deserialize_with = "or_empty")]
    pub reason: String,
    /// For the reader alone.
    #[serde(default)]
    query: String,
    pub cases: Numbers,
}

/// Written on one line, as `3 14 15`, where YAML would give each number a line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
        let (scenarios, findings) = Default::default();
        Self { version: VERSION, scenarios_tested: 0, scenarios, campaign: None, findings }
    }
}

impl Baseline {
    pub fn from_yaml(text: &str) -> Result<Self, String> {
        let read = serde_yaml::from_str::<Option<Self>>(text);
        let baseline =
            read.map_err(|error| YamlError::from(error).to_string())?.unwrap_or_default();
        match baseline.version {
            VERSION => Ok(baseline),
            other => Err(format!("version is {other}; this cydiff reads {VERSION}")),
        }
    }

    pub fn to_yaml(&self) -> String {
        HEADER.to_owned() + &serde_yaml::to_string(self).expect("a baseline is plain data")
    }

    /// The numbers of the cases that are known to diverge.
    pub fn cases(&self) -> BTreeSet<u64> {
        self.findings.values().flat_map(|known| &known.cases.0).copied().collect()
    }

    /// All that failed in the report, with this baseline's reasons. Its campaign must have listed
    /// its findings' cases, and taken none as known.
    pub fn updated(&self, report: &Report) -> Self {
        let scenarios = report.scenarios.iter().filter_map(|scenario| {
            let old = self.scenarios.get(&scenario.id());
            let failure = fingerprint(scenario.mismatch()?);
            let failure =
                if old.is_some_and(|old| old.failure == ANY) { ANY.into() } else { failure };
            let reason = old.map(|old| old.reason.clone()).unwrap_or_default();
            Some((scenario.id(), KnownScenario { reason, failure }))
        });
        let campaign = report.campaign.as_ref().filter(|campaign| !campaign.findings.is_empty());
        let mut updated = Self {
            scenarios_tested: report.counts.passed + report.counts.failed,
            scenarios: scenarios.collect(),
            campaign: campaign.map(identity),
            ..Self::default()
        };
        for finding in report.findings() {
            let reason = self.reason_for(finding, self.campaign == updated.campaign).into();
            let cases = Numbers(BTreeSet::new());
            let known = KnownFinding { reason, query: finding.query.clone(), cases };
            updated
                .findings
                .entry(finding.id.clone())
                .or_insert(known)
                .cases
                .0
                .extend(&finding.cases);
        }
        updated
    }

    /// A finding's name can change with its smallest case, so its cases are followed too.
    pub(crate) fn reason_for(&self, finding: &Finding, same_cases: bool) -> &str {
        let shares_cases = |known: &&KnownFinding| {
            same_cases && !known.reason.is_empty() && !known.cases.0.is_disjoint(&finding.cases)
        };
        let known =
            self.findings.get(&finding.id).or_else(|| self.findings.values().find(shares_cases));
        known.map_or("", |known| &known.reason)
    }

    /// The reason, if the scenario failed as it is known to.
    pub(crate) fn excuse_scenario(&self, scenario: &ScenarioResult) -> Option<&str> {
        let (mismatch, known) = (scenario.mismatch()?, self.scenarios.get(&scenario.id())?);
        (known.failure == ANY || known.failure == fingerprint(mismatch)).then_some(&known.reason)
    }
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
