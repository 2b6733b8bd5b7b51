//! The steps that are no queries: schema statements, and the ends of a transaction.

use cydiff_model::{Error, ErrorKind, Graph, Table};
use cydiff_syntax::schema::SchemaStatement;

use super::{End, Going, History, error_as_outcome};
use crate::constraint::{broken, holds, may_clash};
use crate::{Divergence, Doubt, Failure, Judgement, Outcome, Step, Target, Verdict};

impl History<'_> {
    /// Whether the engine takes a step that it need not have. A refusal is noted. An engine's own
    /// exception is none, unless the step is a constraint that the graph breaks.
    pub(super) fn attempt(
        &mut self,
        step: &Step,
        act: impl FnOnce(&mut dyn Target) -> Result<(), Failure>,
    ) -> Going<bool> {
        let must_fail = matches!(step, Step::Schema(statement)
            if statement.definition().is_some_and(|it| !holds(it, &self.graph)));
        let is_taken = match act(self.target) {
            Err(Failure::Error(error)) if error.kind == ErrorKind::InternalError && !must_fail => {
                return Err(self.mistaken(Ok(Table::default()), Err(error)));
            }
            result => succeeds(result)?,
        };
        self.refused.extend((!is_taken).then(|| step.clone()));
        Ok(is_taken)
    }

    /// Sends a schema statement unless it would change nothing, and records what the engine accepts.
    pub(super) fn offer(&mut self, statement: &SchemaStatement) -> Going {
        let after = self.catalogue.after(statement).ok().filter(|after| *after != self.catalogue);
        if let Some(after) = after
            && self.attempt(&Step::Schema(statement.clone()), |target| target.schema(statement))?
        {
            self.catalogue = after;
        }
        Ok(())
    }

    pub(super) fn change_schema(&mut self, statement: &SchemaStatement) -> Going {
        let refusals = self.refused.len();
        self.offer(statement)?;
        match statement.definition().filter(|constraint| !holds(constraint, &self.graph)) {
            Some(constraint) if self.catalogue.constraints().any(|it| it == constraint) => {
                Err(self.mistaken(Err(constraint.unsatisfied()), Ok(Table::default())))
            }
            // To refuse was right, and shows no gap.
            Some(_) => {
                self.refused.truncate(refusals);
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Judges a schema statement that was sent as a query. Engines differ on what is already there
    /// or is missing, so either answer will do for that.
    pub(super) fn weigh_schema(
        &self,
        statement: Result<SchemaStatement, Error>,
        result: Result<Table, Error>,
    ) -> Judgement {
        let after = statement.and_then(|statement| self.catalogue.after(&statement));
        let unsatisfied = after.as_ref().ok().and_then(|after| broken(after, &self.graph));
        let verdict = match (&after, unsatisfied, &result) {
            (_, Some(_), Ok(_)) => Verdict::Diverge(Divergence::MissingError),
            (Ok(_), None, Err(_)) | (Err(_), _, Ok(_)) => Verdict::Inconclusive(Doubt::Unsupported),
            _ => Verdict::Agree,
        };
        let error = unsatisfied.map(|constraint| constraint.unsatisfied()).or(after.err());
        self.judgement(verdict, error.map_or(Ok(Table::default()), Err), result)
    }

    pub(super) fn begin(&mut self) -> Going {
        if self.attempt(&Step::Begin, |target| target.begin())? {
            self.transaction = Some(self.graph.clone());
        }
        Ok(())
    }

    /// It fails exactly if the graph breaks a constraint.
    pub(super) fn commit(&mut self) -> Going {
        let (result, before) = self.try_commit()?;
        let may_fail = self.catalogue.constraints().any(|it| may_clash(it, [&self.graph; 2]));
        match (broken(&self.catalogue, &self.graph), result) {
            (None, Ok(())) => {}
            (Some(constraint), Ok(())) => {
                return Err(self.mistaken(Err(constraint.violated()), Ok(Table::default())));
            }
            (None, Err(error)) if !may_fail || error.kind == ErrorKind::InternalError => {
                return Err(self.mistaken(Ok(Table::default()), Err(error)));
            }
            (_, Err(_)) => self.graph = before,
        }
        Ok(())
    }

    /// What the engine said, and the graph to go back to if that was an error.
    pub(super) fn try_commit(&mut self) -> Result<(Result<(), Error>, Graph), Failure> {
        let result = error_as_outcome(self.target.commit())?;
        Ok((result, self.transaction.take().unwrap_or_default()))
    }

    pub(super) fn roll_back(&mut self) -> Going {
        self.graph = self.transaction.take().unwrap_or_default();
        Ok(self.target.roll_back().map_err(|failure| match failure {
            Failure::Error(error) => Failure::Unsupported(format!("a rollback: {}", error.message)),
            other => other,
        })?)
    }

    /// Leaves no transaction, index or constraint, which a `reset` that predates them would keep.
    pub(super) fn clean_up(&mut self) -> Result<(), Failure> {
        if self.transaction.take().is_some() {
            succeeds(self.target.roll_back())?;
        }
        for statement in std::mem::take(&mut self.catalogue).drops() {
            succeeds(self.target.schema(&statement))?;
        }
        Ok(())
    }

    pub(super) fn start_afresh(&mut self) -> Going {
        self.clean_up()?;
        (self.graph, self.is_unsure) = (Graph::default(), false);
        Ok(self.empty()?)
    }

    /// One of the two is an error, and the other is not.
    fn mistaken(&self, expected: Result<Table, Error>, observed: Result<Table, Error>) -> End {
        let divergence =
            if expected.is_ok() { Divergence::UnexpectedError } else { Divergence::MissingError };
        End::Judged(self.judgement(Verdict::Diverge(divergence), expected, observed).into())
    }

    fn judgement(
        &self,
        verdict: Verdict,
        expected: Result<Table, Error>,
        observed: Result<Table, Error>,
    ) -> Judgement {
        let outcome = |result| Outcome { result, graph: self.graph.clone() };
        let expected = Some(outcome(expected));
        Judgement { expected, ..Judgement::without_reference(verdict, Ok(outcome(observed))) }
    }
}

/// Tells a refusal from a failure that ends the history.
pub(super) fn succeeds(result: Result<(), Failure>) -> Result<bool, Failure> {
    match result {
        Ok(()) => Ok(true),
        Err(Failure::Error(_) | Failure::Unsupported(_)) => Ok(false),
        Err(failure) => Err(failure),
    }
}
