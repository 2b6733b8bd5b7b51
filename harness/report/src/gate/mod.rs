//! The gate: a report, held against a baseline.

mod campaign;
mod recall;
mod scenarios;
mod update;

use std::fmt;

use serde::{Deserialize, Serialize};

use self::recall::Recall;
use crate::{Baseline, Command, Report};

/// What a gate asks, and what it found wanting.
///
/// Call [`Gate::prepare`] before the campaign, [`Gate::recognise`] after it, and then
/// [`Report::hold_against`]. Without the first two, a baseline of other cases is stale.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gate {
    /// None, if the gate is green.
    pub objections: Vec<Objection>,
    /// Ways in which the baseline is out of date that are no fault of the engine.
    #[serde(default)]
    pub notes: Vec<String>,
    /// The fewest scenarios that must pass.
    pub min_passed: u64,
    /// The fewest generated cases on which the engine must agree.
    pub min_agreed: u64,
    /// What is known to fail.
    pub baseline: Baseline,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    recall: Option<Recall>,
}

/// One reason why a gate is red.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Objection {
    /// What sort of change it is.
    pub kind: ObjectionKind,
    /// The scenario, the finding or the count that it is about.
    pub subject: String,
}

/// The ways in which a run can depart from its baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ObjectionKind {
    /// A scenario fails that the baseline does not list.
    NewFailure,
    /// A case diverges that agreed, or for a cause that the baseline does not list.
    NewFinding,
    /// A known scenario gives another wrong answer.
    FailsDifferently,
    /// The engine is right on a known failure.
    NowPasses,
    /// A known failure has gone without passing.
    NoLongerRuns,
    /// The baseline's findings are of other cases, and were not looked for by their causes.
    StaleBaseline,
    /// A minimum was missed.
    TestedTooLittle,
    /// The run did not come to its end.
    Incomplete,
    /// A scenario that passed is skipped, or a case that agreed is inconclusive.
    Regression,
    /// The engine or its dialect lacks something that the baseline does not list.
    NewGap,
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
            ObjectionKind::Regression => "regression",
            ObjectionKind::NewGap => "new gap",
        };
        write!(f, "{kind}: {}", self.subject)
    }
}

impl ObjectionKind {
    fn to(self, subject: impl Into<String>) -> Objection {
        Objection { kind: self, subject: subject.into() }
    }
}

impl Report {
    /// Makes this the report of a gate. A shard answers only for its own share: the totals are
    /// checked when the shards are merged.
    pub fn hold_against(&mut self, mut gate: Gate) {
        (gate.objections, gate.notes) = (gate.check(self), gate.notes_on(self));
        (self.command, self.gate) = (Command::Gate, Some(gate));
    }
}

impl Gate {
    /// A gate that has judged nothing yet.
    pub fn new(baseline: Baseline, min_passed: u64, min_agreed: u64) -> Self {
        let (objections, notes) = Default::default();
        Self { objections, notes, min_passed, min_agreed, baseline, recall: None }
    }

    fn check(&self, report: &Report) -> Vec<Objection> {
        let mut objections = self.check_scenarios(report);
        objections.extend(self.check_campaign(report));
        objections.extend(self.check_dialect(report));
        match report.gaps() {
            undone if undone.is_empty() => objections.extend(self.check_totals(report)),
            undone => objections.extend(undone.iter().map(|it| ObjectionKind::Incomplete.to(it))),
        }
        objections
    }

    /// A narrower dialect must not hide a regression. But another release may know more features.
    fn check_dialect(&self, report: &Report) -> Vec<Objection> {
        let Some(record) = self.baseline.record.as_ref().filter(|it| it.cydiff == report.cydiff)
        else {
            return Vec::new();
        };
        let new = report.gap_names().into_iter().filter(|gap| !record.gaps.contains(gap));
        new.map(|gap| ObjectionKind::NewGap.to(format!("the dialect {gap}"))).collect()
    }

    fn check_totals(&self, report: &Report) -> Vec<Objection> {
        let agreed = report.campaign.as_ref().map_or(0, |campaign| campaign.tally.agreed);
        let (passed, tested) = (report.counts.passed, report.counts.passed + report.counts.failed);
        if passed + agreed == 0 {
            return vec![ObjectionKind::TestedTooLittle.to("nothing passed")];
        } else if report.shard.count() > 1 {
            return Vec::new();
        }
        let totals = [
            (passed, self.min_passed, "scenarios passed", "min_passed"),
            (agreed, self.min_agreed, "cases agreed", "min_agreed"),
            (tested, self.baseline.scenarios_tested, "scenarios ran", "the baseline's count"),
        ];
        let missed = totals.into_iter().filter(|(count, least, ..)| count < least);
        let missed = missed.map(|(count, least, what, limit)| {
            ObjectionKind::TestedTooLittle.to(format!("{count} {what}, and {limit} is {least}"))
        });
        let unrun = self.baseline.findings.keys().filter(|_| report.campaign.is_none());
        missed.chain(unrun.map(|id| ObjectionKind::NoLongerRuns.to(id))).collect()
    }
}
