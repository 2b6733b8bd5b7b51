//! A case made ready for the reference to run, as often as need be.

use cydiff_model::{Detail, Error, Graph, Stop};
use cydiff_reference::{Choices, Mode, Run, Settings, evaluate};
use cydiff_syntax::{Checked, Context, check_portable};

use super::setup::graph_fit;
use crate::builtin::FIXED_CLOCK;
use crate::compiled::{Compiled, compile_once};
use crate::matching::{Expected, Fit, Observed};
use crate::{Budget, Case, Doubt, Judge};

/// A case's query, checked, with the graph that it starts from.
pub struct Prepared<'a> {
    pub judge: &'a Judge,
    pub case: &'a Case,
    pub graph: &'a Graph,
    pub query: Compiled,
    /// The judge's, grown to the size of the case.
    pub budget: Budget,
}

impl<'a> Prepared<'a> {
    pub fn new(judge: &'a Judge, case: &'a Case, graph: &'a Graph) -> Self {
        let query = compile_once(&case.query, &context(judge, case));
        let budget = query.as_ref().map_or(judge.budget, |query| judge.budget.grown(query, graph));
        Self { judge, case, graph, query, budget }
    }

    pub fn settings(&self, mode: Mode) -> Settings {
        Settings::new(mode, self.budget.steps, FIXED_CLOCK)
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

    /// Why Neo4j refuses the query, if it does.
    pub fn refusal(&self) -> Option<Error> {
        check_portable(&self.case.query, &context(self.judge, self.case)).err()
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
