//! Judging under rulings that were only guessed.
//!
//! A fault can make an engine seem to follow a ruling that it does not. So whatever the rulings
//! from before the guess allow is never a finding.

use cydiff_core::{Case, Divergence, Failure, Judge, Judgement, Target, Verdict};

#[derive(Clone, Copy)]
pub(crate) struct Judges<'a> {
    pub first: &'a Judge,
    /// With the rulings from before the guess, if there was one.
    pub base: Option<&'a Judge>,
}

impl Judges<'_> {
    /// As [`Judge::check`], with the verdict on appeal.
    pub fn check(self, case: &Case, target: &mut dyn Target) -> Result<Judgement, Failure> {
        let mut judgement = self.first.check(case, target)?;
        judgement.verdict = self.on_appeal(case, &judgement, target);
        Ok(judgement)
    }

    /// A divergence stands only if it is one under the base rulings too.
    pub fn on_appeal(self, case: &Case, judgement: &Judgement, target: &mut dyn Target) -> Verdict {
        let second = match (self.base, judgement.verdict, &judgement.observed) {
            (_, Verdict::Diverge(Divergence::WrongSetup), _) => None,
            // A judgement holds the outcome of only one step.
            (Some(base), Verdict::Diverge(_), Ok(_)) if case.is_history() => {
                base.check(case, target).ok().map(|again| again.verdict)
            }
            (Some(base), Verdict::Diverge(_), Ok(observed)) => Some(base.verdict(case, observed)),
            _ => None,
        };
        second.filter(|it| !matches!(it, Verdict::Diverge(_))).unwrap_or(judgement.verdict)
    }
}
