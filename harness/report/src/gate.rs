//! The gate: a report, held against a baseline.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use cydiff_campaign::{Finding, Summary};
use serde::{Deserialize, Serialize};

use crate::baseline::{fingerprint, identity};
use crate::problem::counted;
use crate::{Baseline, Command, Report, Status};

/// What a gate asks, and what it found wanting.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gate {
    /// None, if the gate is green.
    pub objections: Vec<Objection>,
    /// The fewest scenarios that must pass.
    pub min_passed: u64,
    /// The fewest generated cases on which the engine must agree.
    pub min_agreed: u64,
    pub baseline: Baseline,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Objection {
    pub kind: ObjectionKind,
    pub subject: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ObjectionKind {
    NewFailure,
    NewFinding,
    FailsDifferently,
    NowPasses,
    NoLongerRuns,
    /// The baseline's findings are of other cases.
    StaleBaseline,
    TestedTooLittle,
    Incomplete,
}

impl fmt::Display for Objection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            ObjectionKind::NewFailure => "new failure",
            ObjectionKind::NewFinding => "new finding",
            ObjectionKind::FailsDifferently => "fails differently",
            ObjectionKind::NowPasses => "known failure now passes",
            ObjectionKind::NoLongerRuns => "known failure no longer runs",
            ObjectionKind::StaleBaseline => "stale baseline",
            ObjectionKind::TestedTooLittle => "tested too little",
            ObjectionKind::Incomplete => "incomplete",
        };
        write!(f, "{kind}: {}", self.subject)
    }
}

impl Report {
    /// Makes this the report of a gate. A shard answers only for its own share: the totals are
    /// checked when the shards are merged.
    pub fn hold_against(&mut self, mut gate: Gate) {
        gate.objections.clear();
        gate.check_scenarios(self);
        self.campaign.iter().for_each(|campaign| gate.check_campaign(campaign, self));
        match self.gaps() {
            gaps if gaps.is_empty() => gate.check_totals(self),
            gaps => gaps.into_iter().for_each(|gap| gate.object(ObjectionKind::Incomplete, gap)),
        }
        (self.command, self.gate) = (Command::Gate, Some(gate));
    }
}

impl Gate {
    pub fn new(baseline: Baseline, min_passed: u64, min_agreed: u64) -> Self {
        Self { objections: Vec::new(), min_passed, min_agreed, baseline }
    }

    /// The reason, if all of the finding's cases are known to diverge.
    pub(crate) fn excuse_finding(&self, finding: &Finding) -> Option<&str> {
        let is_known = !finding.cases.is_empty() && finding.cases.is_subset(&self.baseline.cases());
        is_known.then(|| self.baseline.reason_for(finding, true))
    }

    fn object(&mut self, kind: ObjectionKind, subject: String) {
        self.objections.push(Objection { kind, subject });
    }

    fn check_scenarios(&mut self, report: &Report) {
        let mut waiting: BTreeMap<_, _> = self.baseline.scenarios.clone();
        for scenario in &report.scenarios {
            let id = scenario.id();
            match (&scenario.status, waiting.remove(&id)) {
                (Status::Failed(_), None) => self.object(ObjectionKind::NewFailure, id),
                (Status::Failed(now), Some(known))
                    if self.baseline.excuse_scenario(scenario).is_none() =>
                {
                    let subject = format!("{id}: was {}, is {}", known.failure, fingerprint(now));
                    self.object(ObjectionKind::FailsDifferently, subject);
                }
                (Status::Passed, Some(_)) => self.object(ObjectionKind::NowPasses, id),
                (Status::Skipped { .. }, Some(_)) => self.object(ObjectionKind::NoLongerRuns, id),
                _ => {}
            }
        }
        if report.shard.count() == 1 && report.unreadable.is_empty() {
            waiting.into_keys().for_each(|id| self.object(ObjectionKind::NoLongerRuns, id));
        }
    }

    fn check_campaign(&mut self, campaign: &Summary, report: &Report) {
        if let Some(old) = self.baseline.campaign.as_ref().filter(|old| **old != identity(campaign))
        {
            let subject = format!("its cases are of {old}; these are of {}", identity(campaign));
            return self.object(ObjectionKind::StaleBaseline, subject);
        }
        for finding in &campaign.findings {
            if self.excuse_finding(finding).is_none() {
                self.object(ObjectionKind::NewFinding, finding.id.clone());
            }
        }
        let found = campaign.findings.iter().flat_map(|finding| &finding.cases);
        let diverged: BTreeSet<u64> =
            found.chain(&campaign.tally.known_diverged).copied().collect();
        let unlisted = campaign.tally.diverged.saturating_sub(diverged.len() as u64);
        if unlisted > 0 {
            let subject = format!("{} diverged outside any finding", counted(unlisted, "case"));
            self.object(ObjectionKind::NewFinding, subject);
        }
        if report.interrupted || report.unreachable.is_some() {
            return;
        }
        for (id, known) in self.baseline.findings.clone() {
            let own = known.cases.0.iter().filter(|&&case| campaign.shard.holds(case));
            let mended = own.clone().filter(|case| !diverged.contains(case)).count();
            if mended > 0 {
                let own = counted(own.count() as u64, "case");
                self.object(ObjectionKind::NowPasses, format!("{id}: {mended} of its {own}"));
            }
        }
    }

    fn check_totals(&mut self, report: &Report) {
        let agreed = report.campaign.as_ref().map_or(0, |campaign| campaign.tally.agreed);
        let (passed, tested) = (report.counts.passed, report.counts.passed + report.counts.failed);
        let totals = [
            (passed, self.min_passed, "scenarios passed", "min_passed"),
            (agreed, self.min_agreed, "cases agreed", "min_agreed"),
            (tested, self.baseline.scenarios_tested, "scenarios ran", "the baseline's count"),
        ];
        if passed + agreed == 0 {
            return self.object(ObjectionKind::TestedTooLittle, "nothing passed".into());
        }
        if report.shard.count() > 1 {
            return;
        }
        for (count, least, what, limit) in totals.into_iter().filter(|total| total.0 < total.1) {
            let subject = format!("{count} {what}, and {limit} is {least}");
            self.object(ObjectionKind::TestedTooLittle, subject);
        }
        if report.campaign.is_none() {
            for id in self.baseline.findings.clone().into_keys() {
                self.object(ObjectionKind::NoLongerRuns, id);
            }
        }
    }
}
