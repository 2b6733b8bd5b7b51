//! Listing all that a query may give.

use cydiff_model::{Error, Span};
use cydiff_reference::{Mode, Run, Tie};
use cydiff_syntax::Checked;

use super::climb::climb;
use super::prepared::{Prepared, doubt};
use super::replay::{Replay, Spent};
use super::setup::Setup;
use crate::matching::{Expected, Fit, Observed};
use crate::natural::natural_outcome;
use crate::{Case, Failure, Judge, Outcome};

/// From this share of the budget on, choices that are too many to list are sampled.
const SAMPLE_FROM: f64 = 0.8;

/// The distinct outcomes that the language allows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcomes {
    /// The natural one first.
    pub outcomes: Vec<Outcome>,
    /// Whether there are no others.
    pub complete: bool,
    /// The text of the first clause at which they part.
    pub parting: Option<String>,
    /// Whether the order of the rows is part of an outcome.
    pub ordered: bool,
}

impl Judge {
    /// Lists up to `most` outcomes. Fails if the set-up does, or if the first run spends the budget.
    pub fn outcomes(&self, case: &Case, most: usize) -> Result<Outcomes, Failure> {
        let setup = Setup::of(self, case).map_err(|(_, failure)| failure)?;
        let mut listed =
            Prepared::new(self, case, &setup.graph).list(Mode::Concrete, most, true)?;
        listed.complete &= !setup.is_open;
        Ok(listed)
    }

    /// As [`Self::outcomes`], by trying every order of every table. It is far slower, and serves
    /// to test the shortcuts.
    #[doc(hidden)]
    pub fn outcomes_by_plain_enumeration(
        &self,
        case: &Case,
        most: usize,
    ) -> Result<Outcomes, Failure> {
        let setup = Setup::of(self, case).map_err(|(_, failure)| failure)?;
        Prepared::new(self, case, &setup.graph).list(Mode::Plain, most, true)
    }
}

impl Prepared<'_> {
    /// Enough outcomes of a set-up statement to tell whether it has more than one.
    pub fn graphs_after(&self) -> Result<Outcomes, Failure> {
        self.list(Mode::Concrete, 2, false)
    }

    fn list(&self, mode: Mode, most: usize, speculate: bool) -> Result<Outcomes, Failure> {
        let mut list = List {
            prepared: self,
            most,
            listed: Outcomes { complete: true, ..Outcomes::default() },
            parting: None,
        };
        match &self.query {
            Ok(query) => list.fill(query, mode, speculate)?,
            Err(error) => list.add_error(error),
        }
        let parting =
            list.parting.and_then(|it| self.case.query.get(it.start as usize..it.end as usize));
        Ok(Outcomes { parting: parting.map(Into::into), ..list.listed })
    }
}

struct List<'a> {
    prepared: &'a Prepared<'a>,
    most: usize,
    listed: Outcomes,
    parting: Option<Span>,
}

impl List<'_> {
    fn fill(&mut self, query: &Checked, mode: Mode, speculate: bool) -> Result<(), Failure> {
        let (prepared, budget) = (self.prepared, self.prepared.budget);
        let mut settings = prepared.settings(mode);
        let (mut spent, mut next) = (Spent::default(), Some(Replay::default()));
        while let Some(mut replay) =
            next.take_if(|_| self.has_room() && spent.share_of(budget) < SAMPLE_FROM)
        {
            let run = prepared.run(query, prepared.graph, settings, &mut replay);
            if let (Err(stop), Some(_), 0) = (&run.result, doubt(&run), spent.runs) {
                return Err(stop.clone().into());
            }
            spent.add(run.steps);
            self.add_run(query, &run, &replay);
            next = replay.successor();
        }
        if next.is_some() && self.has_room() {
            climb(|climber| {
                let run = prepared.run(query, prepared.graph, settings, climber);
                spent.add(run.steps);
                self.add_run(query, &run, &climber.0);
                (self.has_room() && spent.share_of(budget) < 1.0).then_some(0)
            });
        }
        self.listed.complete &= next.is_none();
        if speculate && self.listed.complete {
            (settings.mode, settings.speculate) = (Mode::Symbolic, true);
            let run = prepared.run(query, prepared.graph, settings, &mut Replay::default());
            self.listed.complete &= doubt(&run).is_none();
            run.errors.iter().for_each(|error| self.add_error(error));
        }
        Ok(())
    }

    fn has_room(&self) -> bool {
        self.listed.outcomes.len() < self.most
    }

    fn add_run(&mut self, query: &Checked, run: &Run, replay: &Replay) {
        let outcome = natural_outcome(&query.columns, run, self.prepared.graph)
            .ok()
            .filter(|_| doubt(run).is_none());
        self.listed.complete &= outcome.is_some() && !run.unbounded;
        self.listed.ordered |= run.result.as_ref().is_ok_and(|answer| answer.ordered);
        if outcome.is_some_and(|outcome| self.add(outcome)) {
            // It differs from the natural run from its first other pick on.
            let departure =
                replay.picks.iter().find(|pick| pick.chosen != 0).map(|pick| pick.clause);
            self.parting =
                self.parting.into_iter().chain(departure).min_by_key(|clause| clause.start);
        }
        run.errors.iter().for_each(|error| self.add_error(error));
    }

    fn add_error(&mut self, error: &Error) {
        self.add(Outcome { result: Err(error.clone()), graph: self.prepared.graph.clone() });
    }

    /// Returns whether the outcome is new.
    fn add(&mut self, outcome: Outcome) -> bool {
        let is_new = !self
            .listed
            .outcomes
            .iter()
            .any(|known| are_same(known, &outcome, self.listed.ordered));
        match is_new && self.has_room() {
            true => self.listed.outcomes.push(outcome),
            false => self.listed.complete &= !is_new,
        }
        is_new
    }
}

fn are_same(one: &Outcome, other: &Outcome, ordered: bool) -> bool {
    match (&one.result, &other.result) {
        (Ok(table), Ok(other_table)) => {
            let tied = if ordered { 1 } else { table.rows.len().max(1) };
            let ties: Vec<_> = table
                .rows
                .chunks(tied)
                .map(|rows| Tie { rows: rows.to_vec(), keep: rows.len() })
                .collect();
            let observed =
                Observed { rows: &other_table.rows, graph: &other.graph, float_digits: None };
            Expected { ties: &ties, ordered, ..Expected::graph(&one.graph) }.admits(observed)
                == Fit::Yes
        }
        (Err(one), Err(other)) => (one.kind, one.detail) == (other.kind, other.detail),
        _ => false,
    }
}
