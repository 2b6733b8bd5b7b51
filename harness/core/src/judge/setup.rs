//! The graph that a case's set-up builds.

use std::cell::RefCell;
use std::sync::Arc;

use cydiff_model::{Detail, Dialect, Graph, Map, Stop};
use cydiff_reference::{Database, Mode, Natural, Settings};
use cydiff_syntax::Context;

use super::budget::{LARGE, size_of};
use super::prepared::Prepared;
use super::replay::Replay;
use crate::builtin::FIXED_CLOCK;
use crate::compiled::compile_once;
use crate::matching::{Expected, Fit, Observed};
use crate::{Case, Doubt, Failure, Judge, Verdict};

thread_local! {
    /// The last large graph, since a campaign asks many queries of one.
    static LAST: RefCell<Option<(Dialect, Vec<String>, Setup)>> = const { RefCell::new(None) };
}

/// The graph that a case's set-up builds.
#[derive(Clone)]
pub struct Setup {
    pub graph: Arc<Graph>,
    /// Whether it could have built another.
    pub is_open: bool,
}

impl Setup {
    pub fn of(judge: &Judge, case: &Case) -> Result<Self, (Doubt, Failure)> {
        if super::history::is_needed(case) {
            return super::history::setup(judge, case);
        }
        let known = LAST.with_borrow(|last| {
            let (dialect, statements, setup) = last.as_ref()?;
            (*statements == case.setup && *dialect == judge.dialect).then(|| setup.clone())
        });
        if let Some(setup) = known.filter(|_| case.procedures.is_empty()) {
            return Ok(setup);
        }
        let setup = Self::build(judge, case).map_err(|stop| match stop {
            Stop::Error(ref error) if error.detail != Detail::LimitExceeded => {
                (Doubt::InvalidSetup, stop.into())
            }
            stop => (Doubt::ReferenceBudget, stop.into()),
        })?;
        if size_of(&setup.graph) >= LARGE && case.procedures.is_empty() {
            LAST.set(Some((judge.dialect.clone(), case.setup.clone(), setup.clone())));
        }
        Ok(setup)
    }

    fn build(judge: &Judge, case: &Case) -> Result<Self, Stop> {
        let (dialect, procedures) = (&judge.dialect, &case.procedures[..]);
        let context = Context { dialect, parameters: &Map::new(), procedures };
        let (mut database, mut is_open) = (Database::default(), false);
        for statement in &case.setup {
            let query = compile_once(statement, &context)?;
            let steps = judge.budget.grown(&query, database.graph()).steps;
            let settings = Settings::new(Mode::Concrete, steps, FIXED_CLOCK);
            let mut replay = Replay::default();
            let run = database.evaluate(&query, &context, settings, &mut replay);
            run.result?;
            if !is_open && (run.unbounded || !replay.picks.is_empty()) {
                database.undo();
                let alone =
                    Case { procedures: procedures.into(), ..Case::new(Vec::new(), statement) };
                let graphs = Prepared::new(judge, &alone, database.graph()).graphs_after();
                is_open = !graphs.is_ok_and(|it| it.complete && it.outcomes.len() == 1);
                database.evaluate(&query, &context, settings, &mut Natural);
            }
        }
        Ok(Self { graph: Arc::new(database.into()), is_open })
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
