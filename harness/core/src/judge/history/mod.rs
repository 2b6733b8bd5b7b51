//! The judge of histories. It takes one step at a time, on the engine and in its own record of what
//! the engine holds, and stops at the first that it does not admit.

mod control;
mod statement;
mod weigh;

use std::sync::Arc;

use cydiff_model::{Graph, Map, Table};
use cydiff_syntax::schema::{Catalogue, SchemaStatement};

use super::prepared::Prepared;
use super::proceeding::{guarded, verdict_on_failure};
use super::setup::{Setup, graph_fit};
use crate::constraint::broken;
use crate::matching::Fit;
use crate::{
    Case, Divergence, Doubt, Failure, Judge, Judgement, Outcome, Reference, Step, Target, Verdict,
};

/// Whether a case has steps or schema statements, of which the judge of one query knows nothing.
pub fn is_needed(case: &Case) -> bool {
    let mut statements = case.setup.iter().chain([&case.query]);
    case.is_history() || statements.any(|text| SchemaStatement::parse(text).is_some())
}

/// [`Judge::check`] for a history.
pub fn check(judge: &Judge, case: &Case, target: &mut dyn Target) -> Result<Judgement, Failure> {
    let mut history = match History::new(judge, case, target) {
        Ok(history) => history,
        Err((doubt, failure)) => {
            return Ok(Judgement::without_reference(Verdict::Inconclusive(doubt), Err(failure)));
        }
    };
    let mut judgement = history.conclude(|history| {
        history.set_up()?;
        history.take_steps()?;
        history.last_statement()
    })?;
    if !matches!(judgement.observed, Err(Failure::Breakdown(_))) {
        let cleaned = guarded(|| history.clean_up());
        if let (Err(failure), Verdict::Agree) = (cleaned, judgement.verdict) {
            judgement = history.conclude(|_| Err(failure.into()))?;
        }
    }
    Ok(judgement)
}

/// The graph on which the reference runs a history's query.
pub fn setup(judge: &Judge, case: &Case) -> Result<Setup, (Doubt, Failure)> {
    rehearse(judge, case, |history| Setup {
        graph: history.graph.clone().into(),
        is_open: history.has_chosen,
    })
}

/// [`Judge::verdict`] on the outcome of a history's query.
pub fn verdict(judge: &Judge, case: &Case, observed: &Outcome) -> Verdict {
    let weigh = |history: &History| {
        let mut observed = observed.clone();
        if observed.result.is_err() && history.transaction.is_some() {
            observed.graph.clone_from(&history.graph);
        }
        let verdict = match SchemaStatement::parse(&case.query) {
            Some(statement) => history.weigh_schema(statement, observed.result).verdict,
            None => history.weigh(&Prepared::new(judge, case, &history.graph), observed).verdict,
        };
        let is_unfounded = history.has_chosen && verdict != Verdict::Agree;
        if is_unfounded { Verdict::Inconclusive(Doubt::InvalidSetup) } else { verdict }
    };
    rehearse(judge, case, weigh).unwrap_or_else(|(doubt, _)| Verdict::Inconclusive(doubt))
}

/// Takes the steps on the reference, and looks at the state that they leave.
fn rehearse<T>(
    judge: &Judge,
    case: &Case,
    look: impl FnOnce(&History) -> T,
) -> Result<T, (Doubt, Failure)> {
    let case = Case { blind: true, ..case.clone() };
    let mut reference = Reference::new(judge.dialect.clone());
    if judge.budget == crate::Budget::patient() {
        reference = reference.unbounded();
    }
    let mut history = History::new(judge, &case, &mut reference)?;
    match history.set_up().and_then(|()| history.take_steps()) {
        Ok(()) => Ok(look(&history)),
        Err(End::Failed(failure)) => Err((Doubt::ReferenceBudget, failure)),
        Err(End::Judged(judgement)) => {
            let failure = Failure::Unsupported("a history whose steps cannot all be judged".into());
            Err((Doubt::InvalidSetup, judgement.observed.err().unwrap_or(failure)))
        }
    }
}

/// A history in progress.
struct History<'a> {
    judge: &'a Judge,
    case: &'a Case,
    target: &'a mut dyn Target,
    /// What the engine holds, if it is right.
    graph: Graph,
    /// What the engine has accepted.
    catalogue: Catalogue,
    /// The graph at the start of the open transaction.
    transaction: Option<Graph>,
    prefix: Option<&'a str>,
    /// Whether the engine may rightly have built another graph than `graph`, which is unread.
    is_unsure: bool,
    /// Whether a statement could have left another graph. It is kept up only in a blind history.
    has_chosen: bool,
    /// The step in hand, and the graph before it. The query comes after the last step.
    step: Option<(usize, Graph)>,
    refused: Vec<Step>,
    runs: usize,
    non_empty: bool,
}

/// Why a history stops early.
enum End {
    Failed(Failure),
    Judged(Box<Judgement>),
}

type Going<T = ()> = Result<T, End>;

impl From<Failure> for End {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl<'a> History<'a> {
    fn new(
        judge: &'a Judge,
        case: &'a Case,
        target: &'a mut dyn Target,
    ) -> Result<Self, (Doubt, Failure)> {
        let data = case.setup.iter().filter(|text| SchemaStatement::parse(text).is_none());
        let mut plain = Case::new(data.cloned().collect(), "");
        plain.procedures.clone_from(&case.procedures);
        let Setup { graph, is_open } = Setup::of(judge, &plain)?;
        Ok(Self {
            judge,
            case,
            target,
            graph: Arc::unwrap_or_clone(graph),
            catalogue: Catalogue::default(),
            transaction: None,
            prefix: None,
            is_unsure: is_open,
            has_chosen: is_open,
            step: None,
            refused: Vec::new(),
            runs: 0,
            non_empty: false,
        })
    }

    /// Fails only if the engine is gone for good.
    fn conclude(
        &mut self,
        steps: impl FnOnce(&mut Self) -> Going<Judgement>,
    ) -> Result<Judgement, Failure> {
        let ended = guarded(|| match steps(self) {
            Ok(judgement) => Ok(judgement),
            Err(End::Judged(judgement)) => Ok(*judgement),
            Err(End::Failed(failure)) => Err(failure),
        });
        let mut judgement = ended.or_else(|failure| {
            let on_error =
                if self.step.is_some() { Divergence::Breakdown } else { Divergence::WrongSetup };
            verdict_on_failure(&failure, on_error)
                .map(|it| Judgement::without_reference(it, Err(failure)))
        })?;
        if self.is_unsure && judgement.observed.is_ok() && judgement.verdict != Verdict::Agree {
            judgement.verdict = Verdict::Inconclusive(Doubt::InvalidSetup);
        }
        (judgement.step, judgement.before) = self.step.clone().unzip();
        judgement.refused.clone_from(&self.refused);
        judgement.non_empty |= self.non_empty;
        judgement.runs = self.runs;
        Ok(judgement)
    }

    fn empty(&mut self) -> Result<(), Failure> {
        self.target.reset()?;
        self.target.tune(self.case.tuning);
        self.case.procedures.iter().try_for_each(|procedure| self.target.declare(procedure))
    }

    fn set_up(&mut self) -> Going {
        self.empty()?;
        let invalid = |failure| {
            End::Judged(
                Judgement::without_reference(Verdict::Inconclusive(Doubt::InvalidSetup), failure)
                    .into(),
            )
        };
        for text in &self.case.setup {
            match SchemaStatement::parse(text) {
                Some(statement) => {
                    self.offer(&statement.map_err(|error| invalid(Err(error.into())))?)?;
                }
                None => match self.target.query(text, &Map::new()) {
                    Err(failure @ Failure::Error(_)) if self.is_constrained() => {
                        return Err(invalid(Err(failure)));
                    }
                    result => drop(result?),
                },
            }
        }
        if let Some(constraint) = broken(&self.catalogue, &self.graph) {
            return Err(invalid(Err(constraint.violated().into())));
        }
        if !self.case.blind {
            self.confirm(Ok(Table::default()), Divergence::WrongSetup)?;
            self.is_unsure = false;
        }
        Ok(())
    }

    fn take_steps(&mut self) -> Going {
        let last_reset = self.case.steps.iter().rposition(|step| *step == Step::Reset);
        for (position, step) in self.case.steps.iter().enumerate() {
            self.step = Some((position, self.graph.clone()));
            match self.take(step) {
                Err(End::Failed(failure @ (Failure::Breakdown(_) | Failure::Unreachable(_)))) => {
                    return Err(failure.into());
                }
                Err(_) if Some(position) < last_reset => {}
                taken => taken?,
            }
        }
        self.step = Some((self.case.steps.len(), self.graph.clone()));
        Ok(())
    }

    fn take(&mut self, step: &'a Step) -> Going {
        let is_inside = self.transaction.is_some();
        match step {
            Step::Query(text, params) => return self.statement(text, params, false).map(drop),
            Step::Prefix(prefix) => {
                self.prefix = Some(prefix);
                return Ok(());
            }
            Step::Begin if !is_inside => return self.begin(),
            Step::Commit if is_inside => self.commit()?,
            Step::RollBack if is_inside => self.roll_back()?,
            Step::Schema(statement) if !is_inside => self.change_schema(statement)?,
            Step::Neutral(text) if !is_inside => {
                self.attempt(step, |target| target.query(text, &Map::new()).map(drop))?;
            }
            Step::Restart if !is_inside => drop(self.attempt(step, |target| target.restart())?),
            Step::Reset => return self.start_afresh(),
            _ => return Ok(()),
        }
        if self.case.blind {
            return Ok(());
        }
        self.confirm(Ok(Table::default()), Divergence::WrongGraph)
    }

    fn last_statement(&mut self) -> Going<Judgement> {
        let Some(statement) = SchemaStatement::parse(&self.case.query) else {
            return self.statement(&self.case.query, &self.case.params, true);
        };
        let result = error_as_outcome(self.target.query(&self.case.query, &self.case.params))?;
        let after = statement.as_ref().ok().and_then(|it| self.catalogue.after(it).ok());
        let judgement = self.weigh_schema(statement, result.clone());
        if let (Some(after), Ok(_)) = (after, &result) {
            self.catalogue = after;
        }
        let judgement = self.admit(judgement)?;
        if self.transaction.is_none() {
            self.confirm(result, Divergence::WrongGraph)?;
        }
        Ok(judgement)
    }

    fn is_constrained(&self) -> bool {
        self.catalogue.constraints().next().is_some()
    }

    /// Stops the history unless the judgement agrees.
    fn admit(&mut self, judgement: Judgement) -> Going<Judgement> {
        self.runs += judgement.runs;
        self.non_empty |= judgement.non_empty;
        match judgement.verdict {
            Verdict::Agree => Ok(judgement),
            _ => Err(End::Judged(judgement.into())),
        }
    }

    /// Reads the graph back after a step that gave `result`, and holds it against the record.
    fn confirm(
        &mut self,
        result: Result<Table, cydiff_model::Error>,
        otherwise: Divergence,
    ) -> Going {
        let graph = self.target.graph()?;
        let verdict = match graph_fit(self.judge, &self.graph, &graph) {
            Fit::Yes => return Ok(()),
            Fit::No => Verdict::Diverge(otherwise),
            Fit::Undecided => Verdict::Inconclusive(Doubt::TooManyChoices),
        };
        let expected = Some(Outcome { result: result.clone(), graph: self.graph.clone() });
        let judgement = Judgement::without_reference(verdict, Ok(Outcome { result, graph }));
        Err(End::Judged(Judgement { expected, ..judgement }.into()))
    }
}

/// An error may be the right answer. Any other failure ends the history.
fn error_as_outcome<T>(
    result: Result<T, Failure>,
) -> Result<Result<T, cydiff_model::Error>, Failure> {
    match result {
        Ok(answer) => Ok(Ok(answer)),
        Err(Failure::Error(error)) => Ok(Err(error)),
        Err(failure) => Err(failure),
    }
}
