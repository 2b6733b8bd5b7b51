//! Puts each divergence down to a cause, with as few runs of the engine as will do.
//!
//! Shrinking takes a hundred runs, so a divergence is first tested against the known findings: by
//! their explanations, their errors and their workarounds, and then by running it without their
//! triggers. What is still wrong after that is shrunk.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::atomic::Ordering;
use std::time::Instant;

use cydiff_core::{Case, Judgement, Target};

use crate::evidence::Evidence;
use crate::examine::{Examined, Examiner};
use crate::jobs::{Shared, Stage};
use crate::profile::{Constructs, constructs};
use crate::queue::{Prospect, Queue, Suspect};
use crate::symptom::Symptom;
use crate::trigger::{Trigger, avoiding};
use crate::upstream::wrong_start;
use crate::{Campaign, Class, Finding};

/// A divergence that ends with a known trigger may still be a fault of its own, which needs that
/// trigger and more. Shrinking such cases may take so many runs, and one more for so many cases.
const FIRST_SAMPLE_RUNS: u64 = 200;
const CASES_PER_SAMPLE_RUN: u64 = 8;
/// Each step in shrinking a crash or a hang costs a restart, so one may take only this part of a
/// campaign's time.
const BREAKDOWN_TIME_DIVISOR: u32 = 8;

pub(crate) struct Triage<'s, 'a> {
    shared: &'s Shared<'a>,
    campaign: &'a Campaign<'a>,
    /// The runs of the engine that the triage has had.
    runs: &'s Cell<u64>,
    sample_runs: u64,
    queue: Queue,
    findings: Vec<Finding>,
    triggers: Vec<Trigger>,
}

/// How a divergence fared without the known triggers.
enum Screening {
    /// It held none.
    NotNeeded,
    StillWrong(Box<Suspect>),
    /// It ended, or they could not be taken out.
    Doubtful,
}

impl<'s, 'a> Triage<'s, 'a> {
    pub fn new(shared: &'s Shared<'a>, runs: &'s Cell<u64>) -> Self {
        let (queue, findings, triggers) = Default::default();
        Self { shared, campaign: shared.campaign, runs, sample_runs: 0, queue, findings, triggers }
    }

    /// Takes in the findings of earlier runs on which the engine is still wrong.
    pub fn recall(&mut self, target: &mut dyn Target) {
        let halted = || self.shared.stage() == Stage::Halted;
        let examiner = Examiner { most_runs: 0, ..Examiner::new(self.campaign, None, &halted) };
        for (file, case) in self.campaign.known_findings.iter().take_while(|_| !halted()) {
            let judged = examiner.judges.check(case, target);
            let Ok(judgement) = judged.map_err(|lost| self.shared.fail(lost)) else { return };
            if let Some(mut examined) = examiner.examine(case, &judgement, target) {
                let finding = &mut examined.finding;
                (finding.file, finding.known, finding.hits) = (Some(file.clone()), true, 0);
                let symptom = examined.symptom.clone();
                self.record(examined, None, (&symptom, &constructs(case, None)));
            }
        }
    }

    pub fn admit(&mut self, suspect: Suspect) {
        if let Some(surplus) = self.queue.push(suspect, &self.triggers) {
            self.estimate(&surplus);
        }
    }

    /// Settles the next divergence whose prospect is at least so good, if there is one. `cases` is
    /// how many have been run.
    pub fn examine_next(&mut self, least: Prospect, cases: u64, target: &mut dyn Target) -> bool {
        let Some((prospect, suspect)) = self.queue.pop(least, &self.triggers) else { return false };
        let (runs, findings) = (self.runs.get(), self.findings.len());
        self.examine(&suspect, self.may_sample(prospect, cases), target);
        self.queue.charge(&suspect, self.runs.get() - runs, self.findings.len() > findings);
        true
    }

    /// Settles all that still wait, without the engine.
    pub fn conclude(mut self, target: &mut dyn Target) -> Vec<Finding> {
        for suspect in std::mem::take(&mut self.queue).into_suspects() {
            if !suspect.is_witness && self.nearest(&suspect).is_some() {
                self.estimate(&suspect);
            } else {
                self.shrink(&suspect, &suspect.symptom, target, &|| true);
            }
        }
        self.findings.retain(|finding| finding.hits > 0);
        self.findings
    }

    fn evidence(&self, number: u64) -> Evidence<'_> {
        Evidence { findings: &self.findings, judges: self.campaign.judges_of(number) }
    }

    fn examine(&mut self, suspect: &Suspect, may_sample: bool, target: &mut dyn Target) {
        let Suspect { number, case, judgement, symptom, .. } = suspect;
        if let Some(finding) = self.evidence(*number).cause_of(case, judgement, target) {
            return self.hit(finding, *number);
        }
        let (shared, started) = (self.shared, Instant::now());
        let limit = self.campaign.options.time.filter(|_| symptom.class == Class::Breakdown);
        let halted = move || {
            shared.stage() == Stage::Halted
                || limit.is_some_and(|time| started.elapsed() > time / BREAKDOWN_TIME_DIVISOR)
        };
        match self.screen(suspect, target) {
            Screening::NotNeeded => self.shrink(suspect, symptom, target, &halted),
            Screening::StillWrong(rest) => self.shrink(&rest, symptom, target, &halted),
            Screening::Doubtful if may_sample => {
                let runs = self.runs.get();
                self.shrink(suspect, symptom, target, &halted);
                self.sample_runs += self.runs.get() - runs;
            }
            Screening::Doubtful => {
                self.nearest(suspect).into_iter().for_each(|finding| self.hit(finding, *number));
            }
        }
    }

    /// Look-alikes leave half of the allowance to those that hold something new.
    fn may_sample(&self, prospect: Prospect, cases: u64) -> bool {
        let allowance = FIRST_SAMPLE_RUNS + cases / CASES_PER_SAMPLE_RUN;
        self.sample_runs < allowance / if prospect == Prospect::LookAlike { 2 } else { 1 }
    }

    /// Runs the case without the triggers of the findings that have its symptom.
    fn screen(&self, suspect: &Suspect, target: &mut dyn Target) -> Screening {
        let Suspect { number, case, symptom, constructs, .. } = suspect;
        let akin =
            self.triggers.iter().filter(|it| !it.is_redundant && it.symptom.is_akin(symptom));
        if !akin.clone().any(|trigger| trigger.is_held_by(constructs)) {
            return Screening::NotNeeded;
        }
        let evidence = self.evidence(*number);
        let mut still_wrong = || {
            let rest = avoiding(akin.clone(), (case, constructs), &evidence.judges.first.dialect)?;
            let judgement = evidence.judges.check(&rest, target).ok()?;
            let left = Symptom::of(&judgement).filter(|left| left.is_akin(symptom))?;
            let is_new = evidence.cause_of(&rest, &judgement, target).is_none();
            is_new.then(|| Suspect::new(*number, rest, judgement, left))
        };
        still_wrong().map_or(Screening::Doubtful, |rest| Screening::StillWrong(rest.into()))
    }

    /// `first` is the symptom of the generated case.
    fn shrink(
        &mut self,
        suspect: &Suspect,
        first: &Symptom,
        target: &mut dyn Target,
        halted: &dyn Fn() -> bool,
    ) {
        let evidence = self.evidence(suspect.number);
        // The finding that the last smaller case showed. If the shrinker ends there, the case
        // cannot be had without that fault.
        let neighbour = Cell::new(None);
        let is_known = |case: &Case, judgement: &Judgement, target: &mut dyn Target| {
            neighbour.set(evidence.cause_of(case, judgement, target));
            neighbour.get().is_some()
        };
        let examiner = Examiner::new(self.campaign, Some(suspect.number), halted);
        let keep_engine = &|kept| self.shared.is_engine_kept.store(kept, Ordering::Relaxed);
        let examiner = Examiner { is_known: &is_known, keep_engine, ..examiner };
        let examined = examiner.examine(&suspect.case, &suspect.judgement, target);
        let mut examined = examined.expect("a suspect has diverged");
        let mut cause = neighbour.get().filter(|_| examined.symptom.class == Class::WrongAnswer);
        let may_go_on = cause.is_none() && examined.finding.repeatable && !halted();
        let shrunk = (&examined.case, &examined.symptom);
        if may_go_on && let Some((start, judgement)) = wrong_start(shrunk, evidence.judges, target)
        {
            cause = evidence.cause_of(&start, &judgement, target);
            if cause.is_none() {
                examined = examiner.examine(&start, &judgement, target).expect("it has diverged");
            }
        }
        examined.finding.cases.extend(self.campaign.options.list_cases.then_some(suspect.number));
        self.shared.ledger().tally.shrunk += 1;
        self.record(examined, cause, (first, &suspect.constructs));
    }

    /// Groups a shrunk case, and learns its trigger from the constructs that it came from.
    /// `cause` is the position of a finding that it is known to belong to.
    fn record(
        &mut self,
        examined: Examined,
        cause: Option<usize>,
        (symptom, origin): (&Symptom, &Constructs),
    ) {
        let Examined { finding, case, unreachable, .. } = examined;
        unreachable.into_iter().for_each(|failure| self.shared.fail(failure));
        let is_needed = |construct: &&str| finding.cause.constructs.contains(*construct);
        let needed: Constructs = origin.iter().copied().filter(is_needed).collect();
        let is_redundant = cause.is_none() && finding.cause.is_told_by_evidence();
        let (finding, replaced) = match cause {
            Some(position) => (self.findings[position].absorb(&finding), None),
            None => finding.group_into(&mut self.findings),
        };
        let (options, mut ledger) = (&self.campaign.options, self.shared.ledger());
        if let Some(replaced) = replaced {
            let ids: BTreeSet<_> = replaced.iter().map(|old| &old.id).collect();
            let orphans = self.triggers.iter_mut().filter(|it| ids.contains(&it.finding));
            orphans.for_each(|trigger| trigger.finding = finding.id.clone());
            if !finding.known && !options.is_gap(finding.cause.class) {
                ledger.observer.found(finding, &replaced);
            }
        }
        let (finding, symptom) = (finding.id.clone(), symptom.clone());
        let trigger = Trigger { finding, symptom, constructs: needed, is_redundant };
        let is_implied = |known: &Trigger| {
            known.finding == trigger.finding
                && known.symptom.is_akin(&trigger.symptom)
                && (known.constructs == trigger.constructs || known.is_held_by(&trigger.constructs))
        };
        if !self.triggers.iter().any(is_implied) {
            if options.steer {
                // Steering sees a case before its graph is built.
                let constructs = &trigger.constructs & &constructs(&case, None);
                ledger.steering.avoid(Trigger { constructs, ..trigger.clone() });
            }
            self.triggers.push(trigger);
        }
        let is_listed = |found: &&Finding| !found.known && !options.is_gap(found.cause.class);
        ledger.findings = self.findings.iter().filter(is_listed).count();
    }

    /// The finding of the same symptom whose trigger the suspect holds, or comes nearest to.
    fn nearest(&self, suspect: &Suspect) -> Option<usize> {
        let akin = self.triggers.iter().filter(|it| it.symptom.is_akin(&suspect.symptom));
        let best = akin.rev().max_by_key(|trigger| {
            let shared = trigger.constructs.intersection(&suspect.constructs).count();
            (trigger.is_held_by(&suspect.constructs), shared)
        })?;
        self.findings.iter().position(|finding| finding.id == best.finding)
    }

    /// Counts a divergence that there were no runs to spare for.
    fn estimate(&mut self, suspect: &Suspect) {
        let Suspect { number, case, judgement, .. } = suspect;
        // Trying explanations takes the reference many runs, which a clock does not leave time for.
        let is_hurried =
            self.campaign.options.time.is_some() || self.shared.stage() == Stage::Halted;
        let sure = match is_hurried {
            true => self.evidence(*number).by_error(judgement),
            false => self.evidence(*number).cause_at_a_glance(case, judgement),
        };
        self.shared.ledger().tally.unexamined += u64::from(sure.is_none());
        let finding = sure.or_else(|| self.nearest(suspect));
        finding.into_iter().for_each(|finding| self.hit(finding, *number));
    }

    fn hit(&mut self, finding: usize, number: u64) {
        let finding = &mut self.findings[finding];
        finding.hits += 1;
        finding.cases.extend(self.campaign.options.list_cases.then_some(number));
    }
}
