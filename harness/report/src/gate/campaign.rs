//! What the gate asks of a campaign.

use std::collections::BTreeSet;

use cydiff_campaign::{Finding, Summary};

use super::ObjectionKind::{
    NewFinding, NewGap, NoLongerRuns, NowPasses, Regression, StaleBaseline,
};
use super::recall::{Claim, Replay};
use super::{Gate, Objection};
use crate::baseline::{identity, is_gap};
use crate::{Baseline, Report, counted};

/// Among cases that are not the baseline's, a reason for no verdict may take twice its former share
/// and this much more. So few cases prove nothing.
const SHARE_MARGIN: f64 = 0.05;
const FEW_CASES: usize = 10;

impl Gate {
    /// The reason, if each of the finding's cases is known to diverge or has a known cause.
    pub(crate) fn excuse_finding(&self, finding: &Finding, summary: &Summary) -> Option<&str> {
        let mut claims = self.claims(summary);
        claims.retain(|claim| !claim.cases.is_disjoint(&finding.cases));
        let is_claimed = |case| claims.iter().any(|claim| claim.cases.contains(case));
        let reason = claims.iter().map(|claim| &*claim.known.reason).find(|it| !it.is_empty());
        (!claims.is_empty() && finding.cases.iter().all(is_claimed))
            .then(|| reason.unwrap_or_default())
    }

    pub(super) fn check_campaign(&self, report: &Report) -> Vec<Objection> {
        let Some(summary) = &report.campaign else { return Vec::new() };
        if let (None, Some(old)) = (&self.recall, &self.baseline.campaign)
            && *old != identity(summary)
        {
            let subject = format!("its cases are of {old}; these are of {}", identity(summary));
            return vec![StaleBaseline.to(subject)];
        }
        let new = summary.findings.iter().filter(|it| self.excuse_finding(it, summary).is_none());
        let mut objections: Vec<_> = new.map(|finding| NewFinding.to(&finding.id)).collect();
        let diverged = diverged(summary);
        let unlisted = summary.tally.diverged.saturating_sub(diverged.len() as u64);
        if unlisted > 0 {
            let cases = counted(unlisted, "case");
            objections.push(NewFinding.to(format!("{cases} diverged outside any finding")));
        }
        if report.interrupted || report.unreachable.is_some() {
            return objections;
        }
        for (reason, cases) in &summary.tally.undecided {
            objections.extend(self.check_inconclusive(reason, cases, summary));
        }
        for claim in self.claims(summary) {
            objections.extend(self.check_known(&claim, &diverged, summary));
        }
        objections
    }

    /// The cases that have no verdict for one reason.
    fn check_inconclusive(
        &self,
        reason: &str,
        cases: &BTreeSet<u64>,
        summary: &Summary,
    ) -> Option<Objection> {
        let shared = self.shared_cases(summary);
        let not_agreed = &self.baseline.inconclusive() | &self.baseline.cases();
        let lost: Vec<_> = cases.range(..shared).filter(|it| !not_agreed.contains(it)).collect();
        if !lost.is_empty() {
            let (count, example) = (counted(lost.len() as u64, "case"), self.example(lost));
            let subject = format!("{count} agreed and no longer do: {reason}{example}");
            return Some(Regression.to(subject));
        }
        let others = cases.range(shared..).count();
        let record = self.baseline.record.as_ref();
        let before =
            record.and_then(|record| Some((record.inconclusive.get(reason)?, record.cases)));
        let share = before.map_or(0.0, |(cases, all)| cases.0.len() as f64 / all.max(1) as f64);
        let all_others = summary.tally.cases.saturating_sub(summary.shard.share(shared));
        let has_grown =
            others > FEW_CASES && others as f64 > all_others as f64 * (2.0 * share + SHARE_MARGIN);
        let is_new = others > 0 && before.is_none() && is_gap(reason);
        (is_new || has_grown).then(|| {
            let (all, example) = (counted(all_others, "case"), self.example(cases.range(shared..)));
            NewGap.to(format!("{others} of {all}: {reason}{example}"))
        })
    }

    fn example<'a>(&self, cases: impl IntoIterator<Item = &'a u64>) -> String {
        let cases: BTreeSet<_> = cases.into_iter().collect();
        let mut examples = self.recall.iter().flat_map(|recall| &recall.examples);
        let example = examples.find(|(number, _)| cases.contains(number));
        example.map(|(number, query)| format!(" (case {number}: {query})")).unwrap_or_default()
    }

    /// Only a case that ran and agreed shows that a known finding is mended.
    fn check_known(
        &self,
        Claim { id, cases, .. }: &Claim,
        diverged: &BTreeSet<u64>,
        summary: &Summary,
    ) -> Vec<Objection> {
        let ran: BTreeSet<u64> = cases.iter().copied().filter(|&it| has_run(summary, it)).collect();
        if ran.is_empty() {
            return Vec::from_iter(match self.replay(id) {
                _ if summary.shard.count() > 1 => None,
                Some(Replay::Passes) => Some(NowPasses.to(format!("{id}: its saved case"))),
                Some(Replay::Inconclusive(why)) => Some(NoLongerRuns.to(format!("{id}: {why}"))),
                Some(Replay::Fails) | None => None,
            });
        }
        let part = |count| format!("{id}: {count} of its {}", counted(ran.len() as u64, "case"));
        let mut objections = Vec::new();
        let mut mended = ran.difference(diverged).count();
        for (reason, undecided) in &summary.tally.undecided {
            let count = ran.intersection(undecided).count();
            mended = mended.saturating_sub(count);
            objections.extend((count > 0).then(|| NoLongerRuns.to(part(count) + ": " + reason)));
        }
        objections.extend((mended > 0).then(|| NowPasses.to(part(mended))));
        objections
    }

    pub(super) fn notes_on(&self, report: &Report) -> Vec<String> {
        let (Some(summary), Some(_)) = (&report.campaign, &self.recall) else { return Vec::new() };
        if !report.gaps().is_empty() {
            return Vec::new();
        }
        let (shared, planned) = (self.shared_cases(summary), summary.planned.unwrap_or(0));
        let recorded = self.baseline.record.as_ref().map_or(0, |record| record.cases);
        let by_cause = "only their causes tell the known findings from new ones";
        let mut notes = Vec::from_iter(match shared {
            0 if self.baseline == Baseline::default() => None,
            0 => Some(format!("these cases are not the baseline's, so {by_cause}")),
            _ if shared < planned => Some(format!("from case {shared} on, {by_cause}")),
            _ if recorded > planned => {
                Some(format!("only {planned} of the baseline's {recorded} cases ran"))
            }
            _ => None,
        });
        let undecided = summary.tally.undecided.values().flatten();
        let not_agreed: BTreeSet<u64> = undecided.copied().chain(diverged(summary)).collect();
        let records = self.baseline.record.iter().flat_map(|record| &record.inconclusive);
        let gaps = records.filter(|(reason, _)| is_gap(reason)).flat_map(|(_, cases)| &cases.0);
        let closed =
            gaps.filter(|&&it| it < shared && has_run(summary, it) && !not_agreed.contains(&it));
        if let count @ 1.. = closed.count() {
            notes
                .push(format!("{} that were unsupported now agree", counted(count as u64, "case")));
        }
        notes
    }
}

fn has_run(summary: &Summary, case: u64) -> bool {
    summary.shard.holds(case) && summary.planned.is_none_or(|planned| case < planned)
}

fn diverged(summary: &Summary) -> BTreeSet<u64> {
    let found = summary.findings.iter().flat_map(|finding| &finding.cases);
    found.chain(&summary.tally.known_diverged).copied().collect()
}
