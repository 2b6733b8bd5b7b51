//! The judge.

use cydiff_model::Dialect;

use crate::{Case, Failure, Judgement, Outcome, Target, Verdict};

#[derive(Clone, Debug, Default)]
pub struct Judge {
    pub dialect: Dialect,
}

/// The distinct outcomes that the language allows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcomes {
    pub outcomes: Vec<Outcome>,
    pub complete: bool,
    /// The text of the first clause at which they part.
    pub parting: Option<String>,
    /// Whether the order of the rows is part of an outcome.
    pub ordered: bool,
}

impl Judge {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect }
    }
    /// Resets the target, runs the case on it and judges what it did. Fails only with `Unreachable`.
    pub fn check(&self, _case: &Case, _target: &mut dyn Target) -> Result<Judgement, Failure> {
        todo!()
    }
    /// Judges an outcome that is already at hand.
    pub fn verdict(&self, _case: &Case, _observed: &Outcome) -> Verdict {
        todo!()
    }
    /// Lists up to `most` outcomes. Fails if the set-up does, or the first run's budget.
    pub fn outcomes(&self, _case: &Case, _most: usize) -> Result<Outcomes, Failure> {
        todo!()
    }
}
