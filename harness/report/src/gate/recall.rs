//! Knowing a baseline's findings again.
//!
//! Where the cases are the baseline's own, each one's number says what became of it. Any other case
//! is known only by its cause, which is worked out afresh from the finding's saved case, so that
//! nothing rests on what another release called it.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_campaign::{Campaign, Class, Finding, Summary};
use cydiff_core::{Case, Failure, Target, Verdict};
use cydiff_scenario::{Draft, Expected};
use serde::{Deserialize, Serialize};

use super::{Gate, ObjectionKind};
use crate::baseline::{KnownFinding, identity, saved_case};
use crate::digest;

/// A baseline with more than this many times today's cases is not worth generating them again.
const MOST_CASES_FACTOR: u64 = 100;

/// What the generator and the engine have told of the baseline. A merge has neither at hand.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Recall {
    /// The cases below this number are the baseline's own.
    pub shared_cases: u64,
    /// Of today's cases.
    pub digest: Option<String>,
    /// What became of each known finding's saved case.
    pub replays: BTreeMap<String, Replay>,
    /// The cases, not the baseline's own, that are put down to each known finding.
    pub hits: BTreeMap<String, BTreeSet<u64>>,
    /// The queries of some inconclusive cases, to show in an objection.
    pub examples: BTreeSet<(u64, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Replay {
    Fails,
    Passes,
    Inconclusive(String),
}

impl Replay {
    fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Agree => Self::Passes,
            Verdict::Diverge(_) => Self::Fails,
            Verdict::Inconclusive(doubt) => Self::Inconclusive(doubt.to_string()),
        }
    }
}

impl Gate {
    /// Finds out whether the campaign's cases are those of the baseline, and has it list its cases.
    pub fn prepare(&mut self, campaign: &mut Campaign) {
        let planned = campaign.options.cases.unwrap_or(0);
        let today = cases_digest(campaign, planned);
        let record = self.baseline.record.as_ref().filter(|record| {
            let is_same = |digest: &String| match record.cases {
                count if count == planned => *digest == today,
                count if count > planned.saturating_mul(MOST_CASES_FACTOR) => false,
                count => *digest == cases_digest(campaign, count),
            };
            record.digest.as_ref().is_some_and(is_same)
        });
        let shared_cases = record.map_or(0, |record| record.cases);
        campaign.options.list_cases = true;
        // With more cases, the known ones are shrunk too, so that others are grouped with them.
        if planned <= shared_cases {
            campaign.options.known = self.baseline.cases();
        }
        self.recall = Some(Recall { shared_cases, digest: Some(today), ..Recall::default() });
    }

    /// Runs each known finding's saved case, and puts down to it the findings that have its cause.
    /// Fails only with [`Failure::Unreachable`].
    pub fn recognise(
        &mut self,
        campaign: &Campaign,
        summary: &Summary,
        target: &mut dyn Target,
    ) -> Result<(), Failure> {
        let mut recall = self.recall.take().unwrap_or_default();
        let inconclusive = self.baseline.inconclusive();
        for numbers in summary.tally.undecided.values() {
            let new = numbers.iter().find(|number| !inconclusive.contains(number));
            recall.examples.extend(new.map(|&number| (number, campaign.case(number).query)));
        }
        let mut known = self.baseline.findings.iter().take_while(|_| !is_interrupted(campaign));
        let ended = known.try_for_each(|entry| recall.look_for(entry, campaign, summary, target));
        self.recall = Some(recall);
        ended
    }

    /// The cases below this number are the baseline's own.
    pub(super) fn shared_cases(&self, summary: &Summary) -> u64 {
        match &self.recall {
            Some(recall) => recall.shared_cases,
            None if self.baseline.campaign != Some(identity(summary)) => 0,
            None => self.baseline.record.as_ref().map_or(u64::MAX, |record| record.cases),
        }
    }

    pub(super) fn replay(&self, id: &str) -> Option<&Replay> {
        self.recall.as_ref()?.replays.get(id)
    }

    /// Each known finding, with the cases of this campaign that it would excuse.
    pub(super) fn claims(&self, summary: &Summary) -> Vec<Claim<'_>> {
        let shared = self.shared_cases(summary);
        let claims = self.baseline.findings.iter().map(|(id, known)| {
            let hits = self.recall.iter().filter_map(|recall| recall.hits.get(id)).flatten();
            Claim { id, known, cases: known.cases.0.range(..shared).chain(hits).copied().collect() }
        });
        claims.collect()
    }

    /// Takes in what another shard has learnt.
    pub(crate) fn join(&mut self, other: Self) {
        let (Some(recall), Some(other)) = (&mut self.recall, other.recall) else { return };
        recall.replays.extend(other.replays);
        recall.examples.extend(other.examples);
        for (id, cases) in other.hits {
            recall.hits.entry(id).or_default().extend(cases);
        }
    }

    /// Whether two shards were asked the same.
    pub(crate) fn has_terms_of(&self, other: &Self) -> bool {
        let terms = |gate: &Self| (gate.min_passed, gate.min_agreed);
        let digests = self.recall.as_ref().zip(other.recall.as_ref());
        terms(self) == terms(other)
            && self.baseline == other.baseline
            && digests.is_none_or(|(ours, theirs)| ours.digest == theirs.digest)
    }

    /// A stored result with no recall has already said whether its cases were the baseline's.
    pub(crate) fn trust_its_verdict_on_the_cases(&mut self) {
        let is_stale = self.objections.iter().any(|it| it.kind == ObjectionKind::StaleBaseline);
        if self.recall.is_none() && self.baseline.campaign.is_some() && !is_stale {
            self.recall = Some(Recall { shared_cases: u64::MAX, ..Recall::default() });
        }
    }
}

/// The cases that a known finding excuses.
pub(super) struct Claim<'a> {
    pub id: &'a str,
    pub known: &'a KnownFinding,
    pub cases: BTreeSet<u64>,
}

impl Recall {
    fn look_for(
        &mut self,
        (id, known): (&String, &KnownFinding),
        campaign: &Campaign,
        summary: &Summary,
        target: &mut dyn Target,
    ) -> Result<(), Failure> {
        let shared = self.shared_cases;
        let strangers = summary.findings.iter().filter(|found| found.cases.last() >= Some(&shared));
        let strangers: Vec<_> = strangers.collect();
        // With no saved case the query may need no graph, but if it passes that shows nothing.
        let saved = known.scenario.as_deref().and_then(saved_case);
        let case = saved.clone().unwrap_or_else(|| Case::new(Vec::new(), &known.query));
        let mut today = None;
        if saved.is_some() || !strangers.is_empty() {
            let judgement = campaign.judge.check(&case, target)?;
            self.replays.extend(saved.map(|_| (id.clone(), Replay::of(judgement.verdict))));
            if !strangers.is_empty() {
                today = campaign.shrink(&case, &judgement, target);
            }
        }
        // A fault that was mended, or that has turned into another, vouches for nothing.
        let is_mended = self.replays.get(id) == Some(&Replay::Passes);
        let today = today.filter(|today| is_of_class(id, today.cause.class));
        let has_its_cause = |found: &Finding| {
            found.answers_to(id)
                || found.query == known.query && is_of_class(id, found.cause.class)
                || today
                    .as_ref()
                    .is_some_and(|today| today.covers(found) || fails_alike(today, found))
        };
        for found in strangers {
            let is_grouped = found.cases.range(..shared).any(|case| known.cases.0.contains(case));
            if is_grouped || !is_mended && has_its_cause(found) {
                self.hits.entry(id.clone()).or_default().extend(found.cases.range(shared..));
            }
        }
        Ok(())
    }
}

/// An error that a valid query raises also takes the place of errors that are due.
fn fails_alike(known: &Finding, found: &Finding) -> bool {
    (known.cause.class, found.cause.class) == (Class::UnexpectedError, Class::WrongError)
        && known.observed.error == found.observed.error
}

/// A finding's name starts with its class. Which errors are refusals varies with the release.
fn is_of_class(id: &str, class: Class) -> bool {
    let errors = [Class::UnexpectedError, Class::Unsupported];
    let alike = if errors.contains(&class) { &errors[..] } else { &[class] };
    alike.iter().any(|class| id.starts_with(&class.to_string()))
}

/// Of the first cases, and of the dialect that they are judged by.
fn cases_digest(campaign: &Campaign, count: u64) -> String {
    let text = |case: Case| Draft::new("", &case, Expected::Allowed).to_string();
    let numbers = (0..count).take_while(|_| !is_interrupted(campaign));
    digest(
        numbers.map(|number| text(campaign.case(number))).chain([campaign.judge.dialect.to_yaml()]),
    )
}

fn is_interrupted(campaign: &Campaign) -> bool {
    campaign.interrupt.is_some_and(|flag| flag.load(std::sync::atomic::Ordering::Relaxed))
}
