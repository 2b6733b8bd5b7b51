//! The graph that a case's set-up builds.

use cydiff_model::{Detail, Graph, Map, Stop};
use cydiff_reference::{Mode, Settings, evaluate};
use cydiff_syntax::{Context, compile};

use super::prepared::Prepared;
use super::replay::Replay;
use crate::builtin::FIXED_CLOCK;
use crate::matching::{Expected, Fit, Observed};
use crate::{Case, Doubt, Failure, Judge, Verdict};

/// The graph that a case's set-up builds.
pub struct Setup {
    pub graph: Graph,
    /// Whether it could have built another.
    pub is_open: bool,
}

impl Setup {
    pub fn of(judge: &Judge, case: &Case) -> Result<Self, (Doubt, Failure)> {
        if super::history::is_needed(case) {
            return super::history::setup(judge, case);
        }
        let mut setup = Self { graph: Graph::default(), is_open: false };
        for statement in &case.setup {
            setup.extend(judge, case, statement).map_err(|stop| match stop {
                Stop::Error(ref error) if error.detail != Detail::LimitExceeded => {
                    (Doubt::InvalidSetup, stop.into())
                }
                stop => (Doubt::ReferenceBudget, stop.into()),
            })?;
        }
        Ok(setup)
    }

    fn extend(&mut self, judge: &Judge, case: &Case, statement: &str) -> Result<(), Stop> {
        let context = Context {
            dialect: &judge.dialect,
            parameters: &Map::new(),
            procedures: &case.procedures,
        };
        let query = compile(statement, &context)?;
        let settings = Settings::new(Mode::Concrete, judge.budget.steps, FIXED_CLOCK);
        let mut replay = Replay::default();
        let mut run = evaluate(&query, &context, &self.graph, settings, &mut replay);
        run.result?;
        if run.unbounded || !replay.picks.is_empty() {
            let case = Case { query: statement.into(), params: Map::new(), ..case.clone() };
            let graphs = Prepared::new(judge, &case, &self.graph).graphs_after();
            self.is_open |= !graphs.is_ok_and(|it| it.complete && it.outcomes.len() == 1);
        }
        if let Some(changed) = run.changed.take() {
            self.graph = changed;
        }
        Ok(())
    }

    /// An engine may have started from another graph than ours, and rightly.
    pub fn doubt_if_open(&self, verdict: Verdict) -> Verdict {
        match verdict {
            Verdict::Diverge(_) if self.is_open => Verdict::Inconclusive(Doubt::InvalidSetup),
            _ => verdict,
        }
    }
}

pub fn graph_fit(judge: &Judge, ours: &Graph, graph: &Graph) -> Fit {
    let float_digits = judge.dialect.comparison.float_digits;
    Expected::graph(ours).admits(Observed { rows: &[], graph, float_digits })
}
