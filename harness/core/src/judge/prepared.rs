//! A case made ready for the reference to run, as often as need be.

use cydiff_model::{Detail, Error, Graph, Map, Stop};
use cydiff_reference::{Choices, Mode, Run, Settings, evaluate};
use cydiff_syntax::{Checked, Context, compile};

use super::explore::Trail;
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
        let mut trail = Trail::default();
        let mut run = evaluate(&query, &context, &self.graph, settings, &mut trail);
        run.result?;
        if run.unbounded || !trail.picks.is_empty() {
            let case = Case { query: statement.into(), params: Map::new(), ..case.clone() };
            let graphs = Trial::new(judge, &case, &self.graph).graphs_after();
            self.is_open |= !graphs.is_ok_and(|it| it.complete && it.outcomes.len() == 1);
        }
        if let Some(changed) = run.changed.take() {
            self.graph = changed;
        }
        Ok(())
    }

    /// An engine may have started from another graph than ours, and rightly.
    pub fn temper(&self, verdict: Verdict) -> Verdict {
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

pub struct Trial<'a> {
    pub judge: &'a Judge,
    pub case: &'a Case,
    pub graph: &'a Graph,
    pub query: Result<Checked, Error>,
}

impl<'a> Trial<'a> {
    pub fn new(judge: &'a Judge, case: &'a Case, graph: &'a Graph) -> Self {
        Self { judge, case, graph, query: compile(&case.query, &context(judge, case)) }
    }

    pub fn settings(&self, mode: Mode) -> Settings {
        Settings::new(mode, self.judge.budget.steps, FIXED_CLOCK)
    }

    pub fn run(
        &self,
        query: &Checked,
        graph: &Graph,
        settings: Settings,
        choices: &mut dyn Choices,
    ) -> Run {
        evaluate(query, &context(self.judge, self.case), graph, settings, choices)
    }

    pub fn observed<'o>(
        &self,
        rows: &'o [Vec<cydiff_model::Value>],
        graph: &'o Graph,
    ) -> Observed<'o> {
        Observed { rows, graph, float_digits: self.judge.dialect.comparison.float_digits }
    }

    /// Whether a graph is the one that the set-up builds.
    pub fn is_unchanged(&self, graph: &Graph) -> Fit {
        graph_fit(self.judge, self.graph, graph)
    }
}

fn context<'a>(judge: &'a Judge, case: &'a Case) -> Context<'a> {
    Context { dialect: &judge.dialect, parameters: &case.params, procedures: &case.procedures }
}

/// The outcomes with rows that a run stands for, if it has any.
pub fn expected<'r>(run: &'r Run, before: &'r Graph) -> Option<Expected<'r>> {
    let answer = run.result.as_ref().ok()?;
    let graph = run.changed.as_ref().unwrap_or(before);
    Some(Expected {
        ties: &answer.ties,
        ordered: answer.ordered,
        graph,
        open: &run.open,
        ascending: &run.ascending,
    })
}

/// Why a run says nothing about the query, if it does not.
pub fn doubt(run: &Run) -> Option<Doubt> {
    match &run.result {
        Ok(_) => None,
        Err(Stop::Error(error)) => doubt_of(error, Doubt::ReferenceBudget),
        Err(Stop::BudgetSpent) => Some(Doubt::ReferenceBudget),
        Err(Stop::Impossible(_)) => Some(Doubt::InternalError),
    }
}

/// An error that is about an implementation, not about the language.
pub fn doubt_of(error: &Error, at_a_limit: Doubt) -> Option<Doubt> {
    match error.detail {
        Detail::LimitExceeded => Some(at_a_limit),
        Detail::UnsupportedFeature => Some(Doubt::Unsupported),
        _ => None,
    }
}
