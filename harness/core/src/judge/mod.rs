//! The judge: is an engine's outcome one that the language allows?

mod budget;
mod climb;
mod difference;
mod distance;
mod explore;
mod history;
mod outcomes;
mod prepared;
mod proceeding;
mod replay;
mod search;
mod setup;

use std::rc::Rc;

pub use budget::Budget;
pub(crate) use budget::large_size;
pub(crate) use climb::select_one_by_one;
use cydiff_model::Dialect;
use cydiff_syntax::Checked;
pub use outcomes::Outcomes;
use prepared::Prepared;
pub use proceeding::Proceeding;
use search::Search;
use setup::Setup;

use crate::{Case, Failure, Judgement, Outcome, Target, Verdict};

/// Decides whether the language allows what an engine did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Judge {
    /// The rulings to judge by.
    pub dialect: Dialect,
    /// When to give up.
    pub budget: Budget,
}

impl Judge {
    /// With the budget of a campaign.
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
        Proceeding::open(self, case, target)?.close(case, target)
    }

    /// Judges an outcome that is already at hand.
    pub fn verdict(&self, case: &Case, observed: &Outcome) -> Verdict {
        if history::is_needed(case) {
            return history::verdict(self, case, observed);
        }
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
                let mut prepared = Prepared::new(self, case, &setup.graph);
                prepared.query.iter_mut().map(Rc::make_mut).for_each(rewrite);
                setup.doubt_if_open(Search::new(&prepared).verdict(observed))
            },
        )
    }
}
