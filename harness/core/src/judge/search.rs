//! Deciding on one outcome: a run that admits it, or else the proof that none does.

use cydiff_model::{Error, ErrorPattern, Graph, Table};
use cydiff_reference::{Mode, Natural, Run};
use cydiff_syntax::Checked;

use super::difference::{classify, is_described_truly, may_disguise_deleted, rows_in_order};
use super::prepared::{Prepared, doubt, doubt_of, expected};
use super::replay::{Replay, Spent};
use crate::builtin::real_clock;
use crate::matching::{Fit, Observed};
use crate::natural::natural_outcome;
use crate::{Divergence, Doubt, Failure, Judgement, Outcome, Verdict};

/// What the engine did, in the form in which runs are tested against it.
#[derive(Clone, Copy)]
pub(super) enum Claim<'a> {
    Rows(Observed<'a>),
    Error(&'a Error),
}

pub struct Search<'a> {
    pub(super) prepared: &'a Prepared<'a>,
    /// The run with the natural choices, and the picks that it was offered.
    first: Option<(Run, Replay)>,
    pub(super) spent: Spent,
    /// Set once something keeps the runs from covering all that is allowed.
    pub(super) doubt: Option<Doubt>,
}

impl<'a> Search<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        let mut spent = Spent::default();
        let first = prepared.query.as_ref().ok().map(|query| {
            let mut replay = Replay::default();
            let run =
                prepared.run(query, prepared.graph, prepared.settings(Mode::Symbolic), &mut replay);
            spent.add(run.steps);
            (run, replay)
        });
        Self { prepared, first, spent, doubt: None }
    }

    pub fn judgement(self, verdict: Verdict, observed: Result<Outcome, Failure>) -> Judgement {
        let before = self.prepared.graph;
        let expected = match (&self.prepared.query, &self.first) {
            (Ok(query), Some((run, _))) => natural_outcome(&query.columns, run, before).ok(),
            (query, _) => query
                .as_ref()
                .err()
                .map(|error| Outcome { result: Err(error.clone()), graph: before.clone() }),
        };
        let non_empty = expected.as_ref().is_some_and(|it| {
            it.result.as_ref().is_ok_and(|table| !table.rows.is_empty() || it.graph != *before)
        });
        Judgement {
            expected,
            non_empty,
            runs: self.spent.runs,
            ..Judgement::without_reference(verdict, observed)
        }
    }

    pub fn verdict(&mut self, observed: &Outcome) -> Verdict {
        let ours = match (&self.prepared.query, &self.first) {
            (Err(error), _) => doubt_of(error, Doubt::ReferenceBudget),
            (_, first) => first.as_ref().and_then(|(run, _)| doubt(run)),
        };
        let theirs =
            observed.result.as_ref().err().and_then(|it| doubt_of(it, Doubt::EngineBudget));
        match (ours.or(theirs), &observed.result) {
            (Some(doubt), _) => Verdict::Inconclusive(doubt),
            (None, Ok(table)) => self.on_table(table, &observed.graph),
            (None, Err(error)) => {
                match (self.on_error(error), self.prepared.is_unchanged(&observed.graph)) {
                    // A query that fails leaves the graph as it was.
                    (Verdict::Agree, Fit::No) => Verdict::Diverge(Divergence::WrongGraph),
                    (Verdict::Agree, Fit::Undecided) => {
                        Verdict::Inconclusive(Doubt::TooManyChoices)
                    }
                    (verdict, _) => verdict,
                }
            }
        }
    }

    fn on_error(&mut self, error: &Error) -> Verdict {
        let prepared = self.prepared;
        let query = match &prepared.query {
            Ok(query) => query,
            Err(ours) if self.is_alike(ours, error) => return Verdict::Agree,
            Err(_) => return Verdict::Diverge(Divergence::WrongError),
        };
        let Some((first, _)) = &self.first else {
            return Verdict::Inconclusive(Doubt::InternalError);
        };
        if self.weigh(first, prepared.graph, Claim::Error(error)).0 == Fit::Yes
            || prepared.refusal().is_some_and(|refusal| self.is_alike(&refusal, error))
        {
            return Verdict::Agree;
        }
        let divergence =
            if first.result.is_ok() { Divergence::UnexpectedError } else { Divergence::WrongError };
        let mut settings = prepared.settings(Mode::Symbolic);
        settings.speculate = true;
        self.explore(query, settings, Some(Replay::default()), Claim::Error(error))
            .unwrap_or(Verdict::Diverge(divergence))
    }

    fn on_table(&mut self, table: &Table, graph: &Graph) -> Verdict {
        let prepared = self.prepared;
        let (Ok(query), Some((first, replay))) = (&prepared.query, &self.first) else {
            return Verdict::Diverge(Divergence::MissingError);
        };
        let Some(rows) = rows_in_order(table, &query.columns) else {
            return Verdict::Diverge(Divergence::WrongColumns);
        };
        let observed = prepared.observed(&rows, graph);
        let (fit, _) = self.weigh(first, prepared.graph, Claim::Rows(observed));
        let verdict = match fit {
            Fit::Yes => Verdict::Agree,
            _ => {
                let divergence = classify(expected(first, prepared.graph), observed);
                let (next, doubt) = (replay.successor(), doubt_after(first, fit));
                let is_free = may_disguise_deleted(first, prepared.graph, table, graph);
                self.doubt = doubt.or(is_free.then_some(Doubt::UnboundedChoice));
                if (next.is_some() || doubt.is_some()) && self.follows_its_own_ids(query, observed)
                {
                    Verdict::Agree
                } else {
                    let settings = prepared.settings(Mode::Symbolic);
                    self.explore(query, settings, next, Claim::Rows(observed))
                        .unwrap_or(Verdict::Diverge(divergence))
                }
            }
        };
        // A later branch of a union may change what an earlier one has already sent.
        let may_be_stale = query.statement.query.branches.len() > 1 && self.changes_graph();
        match verdict {
            Verdict::Agree if !may_be_stale && !is_described_truly(table, graph) => {
                Verdict::Diverge(Divergence::WrongValues)
            }
            _ => verdict,
        }
    }

    fn changes_graph(&self) -> bool {
        self.first.as_ref().is_some_and(|(run, _)| run.changed.is_some())
    }

    /// Most engines scan and sort by their ids, and read the real clock, so those are tried first.
    fn follows_its_own_ids(&mut self, query: &Checked, observed: Observed) -> bool {
        let prepared = self.prepared;
        let is_theirs =
            observed.float_digits.is_none() && prepared.is_unchanged(observed.graph) == Fit::Yes;
        let graph = if is_theirs { observed.graph } else { prepared.graph };
        let mut settings = prepared.settings(Mode::Symbolic);
        // A campaign's verdicts must be repeatable, so only a patient judge reads the clock.
        if prepared.judge.budget == crate::Budget::patient() {
            settings.clock = real_clock();
        }
        let run = prepared.run(query, graph, settings, &mut Natural);
        self.test(&run, graph, Claim::Rows(observed)) == Fit::Yes
    }

    /// Tests one more run, and pays for the run and the test.
    pub(super) fn test(&mut self, run: &Run, before: &Graph, claim: Claim) -> Fit {
        let (fit, steps) = self.weigh(run, before, claim);
        self.spent.add(run.steps + steps);
        fit
    }

    fn weigh(&self, run: &Run, before: &Graph, claim: Claim) -> (Fit, u64) {
        match claim {
            Claim::Rows(observed) => {
                expected(run, before).map_or((Fit::No, 0), |it| it.weigh(observed))
            }
            Claim::Error(seen) => {
                (run.errors.iter().any(|ours| self.is_alike(ours, seen)).into(), 0)
            }
        }
    }

    fn is_alike(&self, expected: &Error, seen: &Error) -> bool {
        ErrorPattern::of(expected).admits(seen, self.prepared.judge.dialect.comparison.errors)
    }
}

/// Why a run that does not admit a claim fails to count against it.
pub(super) fn doubt_after(run: &Run, fit: Fit) -> Option<Doubt> {
    let undecided = (fit == Fit::Undecided).then_some(Doubt::TooManyChoices);
    doubt(run).or(run.unbounded.then_some(Doubt::UnboundedChoice)).or(undecided)
}
