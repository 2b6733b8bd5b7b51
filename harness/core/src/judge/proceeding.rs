//! The course of one check: the engine runs the case, the outcome is judged, and a divergence is
//! put down to the query or to the set-up.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cydiff_model::{Detail, Graph, Map, Table};

use super::history;
use super::prepared::Prepared;
use super::search::Search;
use super::setup::{Setup, graph_fit};
use crate::matching::Fit;
use crate::{Case, Divergence, Doubt, Failure, Judge, Judgement, Outcome, Target, Verdict};

/// [`Judge::check`] in stages, so that an engine can go on to other cases while one is judged. Give
/// each stage the same case.
pub struct Proceeding<'a> {
    judge: &'a Judge,
    stage: Stage,
}

/// An outcome, or else why there is none and the verdict on that.
type Observation = Result<Outcome, (Verdict, Failure)>;

enum Stage {
    Observed(Setup, Observation),
    Judged(Setup, Judgement),
    Closed(Judgement),
}

impl<'a> Proceeding<'a> {
    /// Resets the target and runs the case on it.
    pub fn open(judge: &'a Judge, case: &Case, target: &mut dyn Target) -> Result<Self, Failure> {
        Self::start(judge, case, target, build)
    }

    /// As [`Self::open`], on a target that still holds the graph of the case's set-up. A history
    /// builds its own all the same.
    #[doc(hidden)]
    pub fn resume(judge: &'a Judge, case: &Case, target: &mut dyn Target) -> Result<Self, Failure> {
        Self::start(judge, case, target, |case, target| {
            target.tune(case.tuning);
            Ok(())
        })
    }

    /// Whether the target has just answered the query and given its graph.
    #[doc(hidden)]
    pub fn has_outcome(&self) -> bool {
        matches!(self.stage, Stage::Observed(_, Ok(_)))
    }

    fn start(
        judge: &'a Judge,
        case: &Case,
        target: &mut dyn Target,
        build: fn(&Case, &mut dyn Target) -> Result<(), Failure>,
    ) -> Result<Self, Failure> {
        if history::is_needed(case) {
            return Ok(Self { judge, stage: Stage::Closed(history::check(judge, case, target)?) });
        }
        let stage = match Setup::of(judge, case) {
            Err((doubt, failure)) => Stage::Closed(Judgement::without_reference(
                Verdict::Inconclusive(doubt),
                Err(failure),
            )),
            Ok(setup) => match guarded(|| build(case, target)) {
                Err(failure) => Stage::Closed(blame_setup(&setup, Err(failure))?),
                Ok(()) => Stage::Observed(setup, answer(case, target)?),
            },
        };
        Ok(Self { judge, stage })
    }

    /// The slow stage, which needs no engine. [`Self::close`] makes up for it if it is left out.
    pub fn hear(self, case: &Case) -> Self {
        let Stage::Observed(setup, observed) = self.stage else { return self };
        let prepared = Prepared::new(self.judge, case, &setup.graph);
        let mut search = Search::new(&prepared);
        let (verdict, observed) = match observed {
            Ok(outcome) => (search.verdict(&outcome), Ok(outcome)),
            Err((verdict, failure)) => (verdict, Err(failure)),
        };
        let judgement = search.judgement(verdict, observed);
        Self { stage: Stage::Judged(setup, judgement), ..self }
    }

    /// After a wrong outcome it has the target build the graph again, to see which is to blame.
    pub fn close(self, case: &Case, target: &mut dyn Target) -> Result<Judgement, Failure> {
        let (setup, judgement) = match self.stage {
            Stage::Observed(..) => return self.hear(case).close(case, target),
            Stage::Judged(setup, judgement) => (setup, judgement),
            Stage::Closed(judgement) => return Ok(judgement),
        };
        if matches!(judgement.verdict, Verdict::Diverge(_)) && judgement.observed.is_ok() {
            let built = guarded(|| build(case, target).and_then(|()| target.graph()));
            if !built.as_ref().is_ok_and(|it| graph_fit(self.judge, &setup.graph, it) == Fit::Yes) {
                return blame_setup(&setup, built);
            }
        }
        Ok(Judgement { verdict: setup.doubt_if_open(judgement.verdict), ..judgement })
    }
}

/// The graph was not built as intended, so the query is not to blame.
fn blame_setup(setup: &Setup, built: Result<Graph, Failure>) -> Result<Judgement, Failure> {
    let verdict = match &built {
        Ok(_) => setup.doubt_if_open(Verdict::Diverge(Divergence::WrongSetup)),
        Err(failure) => verdict_on_failure(failure, Divergence::WrongSetup)?,
    };
    let outcome = |graph| Outcome { result: Ok(Table::default()), graph };
    let expected = Some(outcome(Graph::clone(&setup.graph)));
    Ok(Judgement { expected, ..Judgement::without_reference(verdict, built.map(outcome)) })
}

fn answer(case: &Case, target: &mut dyn Target) -> Result<Observation, Failure> {
    Ok(match guarded(|| observe(case, target)) {
        Ok(outcome) => Ok(outcome),
        Err(failure) => Err((verdict_on_failure(&failure, Divergence::Breakdown)?, failure)),
    })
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
pub(super) fn guarded<T>(act: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(act)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<&str>().map(ToString::to_string).or(panic.downcast_ref().cloned());
        Err(Failure::Breakdown(format!("it panicked: {}", message.unwrap_or_default())))
    })
}

pub(super) fn verdict_on_failure(
    failure: &Failure,
    on_error: Divergence,
) -> Result<Verdict, Failure> {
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
    pub(super) fn without_reference(verdict: Verdict, observed: Result<Outcome, Failure>) -> Self {
        let (expected, step, before, refused) = Default::default();
        Self { verdict, expected, observed, non_empty: false, runs: 0, step, before, refused }
    }
}
