//! Rewriting a baseline to hold what fails now. No reason is dropped without a word.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_campaign::{Finding, Summary};
use itertools::Itertools;

use super::Gate;
use super::ObjectionKind::{NewGap, Regression};
use super::recall::{Claim, Replay};
use crate::baseline::{
    ANY, KnownFinding, KnownScenario, Numbers, Record, fingerprint, identity, is_gap,
};
use crate::{Baseline, Report, ScenarioResult, Status, counted};

/// Stands between the reasons of findings that have become one.
const JOINT: &str = "; ";

impl Baseline {
    /// All that failed in the report, with this baseline's reasons. Its campaign must have listed
    /// its findings' cases, and taken none as known.
    pub fn updated(&self, report: &Report) -> Self {
        let mut gate = Gate::new(self.clone(), 0, 0);
        gate.update(report);
        gate.baseline
    }
}

impl Gate {
    /// Makes the baseline that of the report, as [`Baseline::updated`] does, and gives a line for
    /// each thing that it adds, changes or drops.
    pub fn update(&mut self, report: &Report) -> Vec<String> {
        let losses =
            self.check(report).into_iter().filter(|it| [Regression, NewGap].contains(&it.kind));
        let mut changes = losses.map(|objection| format!("added {objection}")).collect();
        let mut updated = Baseline::default();
        updated.scenarios_tested = report.counts.passed + report.counts.failed;
        updated.scenarios = self.update_scenarios(report, &mut changes);
        updated.findings = self.update_findings(report, &mut changes);
        let campaign = report.campaign.as_ref().filter(|_| !updated.findings.is_empty());
        updated.campaign = campaign.map(identity);
        let record = self.record(report);
        if let Some(recall) = &mut self.recall {
            recall.shared_cases = record.cases;
            recall.hits.clear();
            recall.replays.clear();
        }
        updated.record = Some(record);
        self.baseline = updated;
        changes
    }

    fn update_scenarios(
        &self,
        report: &Report,
        changes: &mut Vec<String>,
    ) -> BTreeMap<String, KnownScenario> {
        let present: BTreeMap<_, _> = report.scenarios.iter().map(|it| (it.id(), it)).collect();
        let mut old = self.baseline.scenarios.clone();
        let mut scenarios = BTreeMap::new();
        for (id, scenario) in &present {
            let Some(failure) = scenario.mismatch().map(fingerprint) else { continue };
            let known = if let Some(known) = old.remove(id) {
                if self.baseline.excuse_scenario(scenario).is_none() {
                    changes.push(format!("changed {id}: was {}, is {failure}", known.failure));
                }
                known
            } else if let Some((former, known)) = old
                .extract_if(.., |id, known| {
                    !present.contains_key(id) && is_former_self(id, known, scenario, &failure)
                })
                .next()
            {
                changes.push(format!("renamed {former} to {id}"));
                known
            } else {
                changes.push(format!("added failure: {id}: {failure}"));
                KnownScenario::default()
            };
            let failure = if known.failure == ANY { ANY.into() } else { failure };
            scenarios.insert(id.clone(), KnownScenario { failure, ..known });
        }
        changes.extend(old.iter().map(|(id, known)| {
            let passes = present.get(id).is_some_and(|now| now.status == Status::Passed);
            dropped(id, if passes { "now passes" } else { "no longer runs" }, &known.reason)
        }));
        scenarios
    }

    fn update_findings(
        &self,
        report: &Report,
        changes: &mut Vec<String>,
    ) -> BTreeMap<String, KnownFinding> {
        let no_campaign = Summary::default();
        let summary = report.campaign.as_ref().unwrap_or(&no_campaign);
        let claims = self.claims(summary);
        let mut findings = BTreeMap::new();
        for finding in &summary.findings {
            let forebears = claims.iter().filter(|claim| claim.is_behind(finding)).collect_vec();
            let is_new = |case: &&u64| !forebears.iter().any(|claim| claim.cases.contains(case));
            if let count @ 1.. = finding.cases.iter().filter(is_new).count() {
                let what = if forebears.is_empty() { "finding" } else { "to a known finding" };
                let (cases, Finding { id, query, .. }) = (counted(count as u64, "case"), finding);
                changes.push(format!("added {what}: {id} ({cases}): {query}"));
            }
            let reasons = forebears.iter().map(|claim| &*claim.known.reason);
            let known =
                findings.entry(finding.id.clone()).or_insert_with(|| KnownFinding::of(finding));
            known.reason = join_reasons(reasons.chain([&*known.reason]));
            known.cases.0.extend(&finding.cases);
        }
        let is_heirless = |claim: &&Claim| !summary.findings.iter().any(|it| claim.is_behind(it));
        for claim in claims.iter().filter(is_heirless) {
            let Claim { id, known, .. } = *claim;
            match self.why_gone(claim, report) {
                Some(why) => changes.push(dropped(id, why, &known.reason)),
                None => {
                    if !known.cases.0.is_empty() {
                        changes.push(match self.replay(id) {
                            Some(_) => format!("kept {id}: only its saved case shows it"),
                            None => {
                                format!("kept {id}: no case shows it; delete it if it is mended")
                            }
                        });
                    }
                    let kept = KnownFinding { cases: Numbers::default(), ..known.clone() };
                    findings.insert(id.into(), kept);
                }
            }
        }
        findings
    }

    /// Of a known finding that the campaign did not find. Nothing, if the fault may still be there.
    fn why_gone(&self, claim: &Claim, report: &Report) -> Option<&'static str> {
        let Some(summary) = &report.campaign else { return Some("no longer runs") };
        let ran = claim.cases.range(..summary.planned.unwrap_or(u64::MAX)).collect_vec();
        let is_undecided = |case| summary.tally.undecided.values().any(|all| all.contains(case));
        match self.replay(claim.id) {
            Some(Replay::Fails) => None,
            Some(Replay::Passes) => Some("now passes"),
            Some(Replay::Inconclusive(_)) => Some("no longer runs"),
            None if ran.is_empty() => None,
            None if ran.into_iter().any(is_undecided) => Some("no longer runs"),
            None => Some("now passes"),
        }
    }

    fn record(&self, report: &Report) -> Record {
        let mut record = Record::of(report);
        let Some(summary) = &report.campaign else { return record };
        record.digest = self.recall.as_ref().and_then(|recall| recall.digest.clone());
        // Whether the judge reaches a verdict can turn on the order of rows, which may vary.
        let end = self.shared_cases(summary).min(record.cases);
        let former = self.baseline.record.iter().flat_map(|record| &record.inconclusive);
        for (reason, cases) in former.filter(|(reason, _)| !is_gap(reason)) {
            for &case in cases.0.range(..end) {
                record.inconclusive.entry(reason.clone()).or_default().0.insert(case);
            }
        }
        record
    }
}

impl Claim<'_> {
    fn is_behind(&self, finding: &Finding) -> bool {
        self.id == finding.id || !self.cases.is_disjoint(&finding.cases)
    }
}

/// Whether a scenario is a known one that has moved to another file, or has another name.
fn is_former_self(id: &str, known: &KnownScenario, now: &ScenarioResult, failure: &str) -> bool {
    let has_digest = failure.ends_with(')');
    id.ends_with(&format!(": {}", now.name)) && [ANY, failure].contains(&&*known.failure)
        || id.starts_with(&format!("{}: ", now.file)) && has_digest && known.failure == failure
}

fn join_reasons<'a>(reasons: impl Iterator<Item = &'a str>) -> String {
    let reasons: BTreeSet<_> = reasons.filter(|reason| !reason.is_empty()).collect();
    let is_part = |reason: &str| {
        reasons.iter().any(|other| *other != reason && other.split(JOINT).contains(&reason))
    };
    reasons.iter().filter(|reason| !is_part(reason)).join(JOINT)
}

fn dropped(id: &str, why: &str, reason: &str) -> String {
    let reason = if reason.is_empty() { String::new() } else { format!(" (reason: {reason})") };
    format!("dropped {id}: {why}{reason}")
}
