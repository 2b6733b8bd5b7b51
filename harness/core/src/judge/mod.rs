//! The judge: is an engine's outcome one that the language allows?

mod climb;
mod distance;
mod errors;
mod explore;
mod hearing;
mod outcomes;
mod trial;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) use climb::select_one_by_one;
use cydiff_model::{Detail, Dialect, Graph, Map, Table};
use cydiff_syntax::Checked;
use hearing::Hearing;
pub use outcomes::Outcomes;
use trial::{Setup, Trial};

use crate::matching::Fit;
use crate::{Case, Divergence, Doubt, Failure, Judgement, Outcome, Target, Verdict};

/// When the judge gives up on a case. It counts steps, not seconds, so verdicts are repeatable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// For one run of the reference.
    pub steps: u64,
    /// Runs under other choices.
    pub runs: usize,
    /// For all those runs together.
    pub total_steps: u64,
}

impl Default for Budget {
    /// For campaigns: a case takes a fraction of a second at worst.
    fn default() -> Self {
        Self { steps: 300_000, runs: 2_000, total_steps: 600_000 }
    }
}

impl Budget {
    /// For one case that somebody waits for: some seconds at worst.
    pub fn patient() -> Self {
        Self { steps: 30_000_000, runs: 100_000, total_steps: 60_000_000 }
    }
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Judge {
    pub dialect: Dialect,
    pub budget: Budget,
}

impl Judge {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, budget: Budget::default() }
    }

    /// With [`Budget::patient`].
    pub fn patient(self) -> Self {
        Self { budget: Budget::patient(), ..self }
    }

    /// Resets the target, runs the case on it and judges what it did. Fails only with
    /// [`Failure::Unreachable`].
    pub fn check(&self, case: &Case, target: &mut dyn Target) -> Result<Judgement, Failure> {
        let setup = match Setup::of(self, case) {
            Ok(setup) => setup,
            Err((doubt, failure)) => {
                return Ok(Judgement::unheard(Verdict::Inconclusive(doubt), Err(failure)));
            }
        };
        let observed = match guarded(|| build(case, target)) {
            Ok(()) => guarded(|| observe(case, target)),
            Err(failure) => return self.blame_setup(&setup, Err(failure)),
        };
        let trial = Trial::new(self, case, &setup.graph);
        let mut hearing = Hearing::new(&trial);
        let verdict = match &observed {
            Ok(outcome) => hearing.verdict(outcome),
            Err(failure) => verdict_on_failure(failure, Divergence::Breakdown)?,
        };
        if matches!(verdict, Verdict::Diverge(_)) && observed.is_ok() {
            let built = guarded(|| build(case, target).and_then(|()| target.graph()));
            if !built.as_ref().is_ok_and(|built| trial.is_unchanged(built) == Fit::Yes) {
                return self.blame_setup(&setup, built);
            }
        }
        Ok(hearing.judgement(setup.temper(verdict), observed))
    }

    /// Judges an outcome that is already at hand.
    pub fn verdict(&self, case: &Case, observed: &Outcome) -> Verdict {
        self.verdict_rewritten(case, observed, &|_| {})
    }

    /// As [`Self::verdict`], had the query been rewritten after its checks.
    pub fn verdict_rewritten(
        &self,
        case: &Case,
        observed: &Outcome,
        rewrite: &dyn Fn(&mut Checked),
    ) -> Verdict {
        Setup::of(self, case).map_or_else(
            |(doubt, _)| Verdict::Inconclusive(doubt),
            |setup| {
                let mut trial = Trial::new(self, case, &setup.graph);
                trial.query.iter_mut().for_each(rewrite);
                setup.temper(Hearing::new(&trial).verdict(observed))
            },
        )
    }

    /// The graph was not built as intended, so the query is not to blame.
    fn blame_setup(
        &self,
        setup: &Setup,
        built: Result<Graph, Failure>,
    ) -> Result<Judgement, Failure> {
        let verdict = match &built {
            Ok(_) => setup.temper(Verdict::Diverge(Divergence::WrongSetup)),
            Err(failure) => verdict_on_failure(failure, Divergence::WrongSetup)?,
        };
        let outcome = |graph| Outcome { result: Ok(Table::default()), graph };
        let expected = Some(outcome(setup.graph.clone()));
        Ok(Judgement { expected, ..Judgement::unheard(verdict, built.map(outcome)) })
    }
}

fn build(case: &Case, target: &mut dyn Target) -> Result<(), Failure> {
    target.reset()?;
    target.tune(case.tuning);
    case.procedures.iter().try_for_each(|procedure| target.declare(procedure))?;
    case.setup.iter().try_for_each(|statement| target.query(statement, &Map::new()).map(drop))
}

fn observe(case: &Case, target: &mut dyn Target) -> Result<Outcome, Failure> {
    let result = match target.query(&case.query, &case.params) {
        Ok(table) => Ok(table),
        Err(Failure::Error(error)) => Err(error),
        Err(failure) => return Err(failure),
    };
    Ok(Outcome { result, graph: target.graph()? })
}

/// A panic in an engine that runs in our process is its crash.
fn guarded<T>(act: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(act)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<&str>().map(ToString::to_string).or(panic.downcast_ref().cloned());
        Err(Failure::Breakdown(format!("it panicked: {}", message.unwrap_or_default())))
    })
}

fn verdict_on_failure(failure: &Failure, on_error: Divergence) -> Result<Verdict, Failure> {
    Ok(match failure {
        Failure::Error(error) => match error.detail {
            Detail::UnsupportedFeature => Verdict::Inconclusive(Doubt::Unsupported),
            Detail::LimitExceeded => Verdict::Inconclusive(Doubt::EngineBudget),
            _ => Verdict::Diverge(on_error),
        },
        Failure::Unsupported(_) => Verdict::Inconclusive(Doubt::Unsupported),
        Failure::BudgetSpent => Verdict::Inconclusive(Doubt::EngineBudget),
        Failure::Breakdown(_) => Verdict::Diverge(Divergence::Breakdown),
        Failure::Unreachable(_) => return Err(failure.clone()),
    })
}

impl Judgement {
    /// The reference did not run the query.
    fn unheard(verdict: Verdict, observed: Result<Outcome, Failure>) -> Self {
        Self { verdict, expected: None, observed, non_empty: false, runs: 0 }
    }
}
