//! A scenario's steps so far, as a case that would do the same again.

use cydiff_core::{Case, Step};

/// The last statement of a history whose last step is none.
const NO_QUERY: &str = "RETURN 0 AS done";

#[derive(Default)]
pub struct Record {
    /// It has no query.
    pub given: Case,
    /// Whether the steps are only gathered, to be judged together as a history.
    pub is_gathering: bool,
    has_queried: bool,
    /// Whether the history in hand has a set-up of its own.
    has_set_up: bool,
}

impl Record {
    pub fn new(tuning: u64) -> Self {
        let mut record = Self::default();
        record.given.tuning = tuning;
        record
    }

    /// Says whether the graph must be emptied. Before the first query under test it is left alone,
    /// as the TCK's runner leaves what a background has set up.
    pub fn empty_graph(&mut self) -> bool {
        let wipes = std::mem::take(&mut self.has_queried) && !self.is_gathering;
        if wipes {
            (self.given.setup, self.given.steps) = Default::default();
        } else if self.is_gathering && (self.given.is_history() || self.has_set_up) {
            self.given.steps.push(Step::Reset);
        }
        wipes
    }

    pub fn start_history(&mut self, blind: bool) {
        self.empty_graph();
        (self.is_gathering, self.has_set_up, self.given.blind) = (true, false, blind);
    }

    /// The history that was gathered. Later steps go on from its end.
    pub fn end_history(&mut self) -> Case {
        let mut case = self.given.clone();
        (case.query, case.params) = match case.steps.pop_if(|it| matches!(it, Step::Query(..))) {
            Some(Step::Query(text, params)) => (text, params),
            _ => (NO_QUERY.into(), Default::default()),
        };
        (self.is_gathering, self.has_queried) = (false, true);
        case
    }

    /// The case of a query under test, which is not yet recorded.
    pub fn case(&mut self, query: &str) -> Case {
        self.has_queried = true;
        let mut case = self.given.clone();
        case.query = query.into();
        case
    }

    /// A case's set-up has no parameters, so a statement that needs some is a step.
    pub fn set_up(&mut self, text: String) {
        let needs_parameters = !self.given.params.is_empty() && text.contains('$');
        if self.given.is_history() || needs_parameters {
            self.step(text);
        } else {
            self.given.setup.push(text);
            self.has_set_up = true;
        }
    }

    /// In a history, parameters hold for one statement.
    pub fn step(&mut self, text: String) {
        let params = &mut self.given.params;
        let params = if self.is_gathering { std::mem::take(params) } else { params.clone() };
        self.given.steps.push(Step::Query(text, params));
    }

    /// Takes back the last statement, which failed and so ended any transaction.
    pub fn retract(&mut self) {
        match self.given.steps.last_mut() {
            Some(last @ Step::Query(..)) => *last = Step::RollBack,
            Some(_) => {}
            None => drop(self.given.setup.pop()),
        }
    }
}
