//! One case at a time, for a fuzzer that picks the cases itself and must know at once whether a
//! divergence is new.

use std::time::{Duration, Instant};

use cydiff_core::{Case, Failure, Judgement, Target, Verdict};

use crate::evidence::Evidence;
use crate::examine::{Examined, Examiner};
use crate::profile::{Constructs, constructs};
use crate::symptom::Symptom;
use crate::trigger::{Trigger, avoiding};
use crate::{Campaign, Finding};

/// The fuzzer stands still meanwhile, and a slow engine may take seconds over each run.
const LONGEST_SHRINKING: Duration = Duration::from_secs(20);

/// Judges cases as a campaign does, and tells a new finding from those that it has met.
pub struct Sieve<'a> {
    campaign: Campaign<'a>,
    findings: Vec<Finding>,
    triggers: Vec<Trigger>,
}

/// What became of a case.
#[derive(Debug)]
#[non_exhaustive]
pub enum Sifted {
    /// The engine is right.
    Agreed,
    /// There is no verdict, or the engine refuses the case and that counts as a gap.
    Inconclusive,
    /// The engine is wrong, and an earlier finding accounts for it.
    Known,
    /// The engine is wrong in a new way, which is known from now on.
    New(Box<Finding>),
}

impl<'a> Sieve<'a> {
    /// Starts from those of [`Campaign::known_findings`] on which the engine is still wrong.
    pub fn new(mut campaign: Campaign<'a>, target: &mut dyn Target) -> Result<Self, Failure> {
        let known = std::mem::take(&mut campaign.known_findings);
        let mut sieve = Self { campaign, findings: Vec::new(), triggers: Vec::new() };
        for (_, case) in known {
            let examiner =
                Examiner { most_runs: 0, ..Examiner::new(&sieve.campaign, None, &never) };
            let judgement = examiner.judges.check(&case, target)?;
            if let Some(examined) = examiner.examine(&case, &judgement, target) {
                let symptom = examined.symptom.clone();
                sieve.learn(examined, symptom, &all_constructs(&case, &judgement))?;
            }
        }
        Ok(sieve)
    }

    /// Runs a case, and shrinks it only if no finding accounts for its divergence.
    pub fn sift(&mut self, case: &Case, target: &mut dyn Target) -> Result<Sifted, Failure> {
        let judgement = self.campaign.judges().check(case, target)?;
        let symptom = match Symptom::of(&judgement) {
            Some(symptom) if !self.campaign.options.is_gap(symptom.class) => symptom,
            _ if judgement.verdict == Verdict::Agree => return Ok(Sifted::Agreed),
            _ => return Ok(Sifted::Inconclusive),
        };
        let Some((case, judgement)) = self.unexplained(case, judgement, &symptom, target) else {
            return Ok(Sifted::Known);
        };
        let is_known = |case: &Case, judgement: &Judgement, target: &mut dyn Target| {
            self.has_evidence(case, judgement, target)
        };
        let started = Instant::now();
        let is_late = || started.elapsed() > LONGEST_SHRINKING;
        let examiner =
            Examiner { is_known: &is_known, ..Examiner::new(&self.campaign, None, &is_late) };
        let examined = examiner.examine(&case, &judgement, target).expect("it has diverged");
        self.learn(examined, symptom, &all_constructs(&case, &judgement))
    }

    fn has_evidence(&self, case: &Case, judgement: &Judgement, target: &mut dyn Target) -> bool {
        let evidence = Evidence { findings: &self.findings, judges: self.campaign.judges() };
        evidence.cause_of(case, judgement, target).is_some()
    }

    /// The case without the known triggers of its symptom, if it is still wrong in that way.
    fn unexplained(
        &self,
        case: &Case,
        judgement: Judgement,
        symptom: &Symptom,
        target: &mut dyn Target,
    ) -> Option<(Case, Judgement)> {
        if self.has_evidence(case, &judgement, target) {
            return None;
        }
        let held = all_constructs(case, &judgement);
        let akin = self.triggers.iter().filter(|it| it.symptom.is_akin(symptom));
        if !akin.clone().any(|trigger| trigger.is_held_by(&held)) {
            return Some((case.clone(), judgement));
        }
        let rest = avoiding(akin, (case, &held), &self.campaign.judge.dialect)?;
        let judgement = self.campaign.judges().check(&rest, target).ok()?;
        Symptom::of(&judgement).filter(|left| left.is_akin(symptom))?;
        (!self.has_evidence(&rest, &judgement, target)).then_some((rest, judgement))
    }

    /// `symptom` and `origin` are those of the case before it was shrunk.
    fn learn(
        &mut self,
        Examined { finding, unreachable, .. }: Examined,
        symptom: Symptom,
        origin: &Constructs,
    ) -> Result<Sifted, Failure> {
        unreachable.map_or(Ok(()), Err)?;
        if !finding.cause.is_told_by_evidence() {
            let is_needed = |construct: &&str| finding.cause.constructs.contains(*construct);
            let constructs = origin.iter().copied().filter(is_needed).collect();
            let finding = finding.id.clone();
            self.triggers.push(Trigger { finding, symptom, constructs, is_redundant: false });
        }
        if self.findings.iter().any(|known| known.covers(&finding)) {
            return Ok(Sifted::Known);
        }
        self.findings.push(finding.clone());
        Ok(Sifted::New(finding.into()))
    }
}

fn all_constructs(case: &Case, judgement: &Judgement) -> Constructs {
    constructs(case, judgement.expected.as_ref().map(|expected| &expected.graph))
}

fn never() -> bool {
    false
}
