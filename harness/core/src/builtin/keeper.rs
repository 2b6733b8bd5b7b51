//! Constraints and transactions around the reference, which itself knows one statement at a time.
//!
//! A statement that only adds to the graph costs time for what it adds, so a script loads in
//! linear time.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_model::{Detail, Error, ErrorKind, Graph, Table};
use cydiff_syntax::schema::{Catalogue, Definition, SchemaStatement};

use super::Reference;
use crate::Failure;
use crate::constraint::{self, Mark, Tuple};
use crate::writes::Writes;

#[derive(Clone, Debug, Default)]
pub(super) struct Keeper {
    catalogue: Catalogue,
    /// The way back to where the open transaction began.
    transaction: Option<(Undo, Catalogue)>,
    /// The graph's tuples under each constraint, where they are known.
    seen: BTreeMap<Definition, BTreeSet<Tuple>>,
}

/// The way back to an earlier graph: take the copy, if there is one, and cut it at the mark.
#[derive(Clone, Debug)]
struct Undo {
    mark: Mark,
    copy: Option<Graph>,
}

/// When uniqueness is checked inside a transaction. Existence is checked at its commit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Checks {
    AfterEachStatement,
    AtCommit,
}

impl Reference {
    /// Puts this graph in the place of its own, unchecked, as a planted fault of storage does.
    #[doc(hidden)]
    pub fn corrupt(&mut self, graph: Graph) {
        let old = std::mem::replace(&mut self.database, graph.into());
        if let Some((undo, _)) = &mut self.keeper.transaction {
            undo.copy.get_or_insert(old.into());
        }
        self.keeper.seen.clear();
    }

    /// Runs a schema statement, or else has `evaluate` run the query under the constraints.
    pub(super) fn keep(
        &mut self,
        text: &str,
        checks: Checks,
        evaluate: impl FnOnce(&mut Self) -> Result<Table, Failure>,
    ) -> Result<Table, Failure> {
        let Keeper { catalogue, transaction, .. } = &self.keeper;
        let is_alone = transaction.is_none();
        let is_free = is_alone && catalogue.constraints().next().is_none();
        let result = match SchemaStatement::parse(text) {
            Some(Ok(statement)) => self.change_schema(&statement).map(|()| Table::default()),
            Some(Err(error)) => Err(error.into()),
            None if is_free => evaluate(self),
            None => self.write(&Writes::of(text), checks, evaluate),
        };
        match result {
            Ok(_) if is_alone && self.keeper.transaction.is_some() => self.close_transaction()?,
            Ok(_) => {}
            Err(_) => self.undo_transaction(),
        }
        result
    }

    /// Leaves a transaction open, whether or not it found one.
    fn write(
        &mut self,
        writes: &Writes,
        checks: Checks,
        evaluate: impl FnOnce(&mut Self) -> Result<Table, Failure>,
    ) -> Result<Table, Failure> {
        let Keeper { catalogue, transaction, seen } = &mut self.keeper;
        let mark = Mark::of(self.database.graph());
        let (undo, _) =
            transaction.get_or_insert_with(|| (Undo { mark, copy: None }, catalogue.clone()));
        if !writes.only_adds() {
            undo.copy.get_or_insert_with(|| self.database.graph().clone());
        }
        if !writes.only_adds() || checks == Checks::AtCommit {
            seen.clear();
        }
        let table = evaluate(self)?;
        if checks == Checks::AfterEachStatement {
            self.check_uniqueness(mark)?;
        }
        Ok(table)
    }

    fn check_uniqueness(&mut self, since: Mark) -> Result<(), Error> {
        let Keeper { catalogue, seen, .. } = &mut self.keeper;
        for constraint in catalogue.constraints() {
            let since = if seen.contains_key(constraint) { since } else { Mark::default() };
            let seen = seen.entry(constraint.clone()).or_default();
            if !constraint::stays_distinct(constraint, self.database.graph(), since, seen) {
                return Err(constraint.violated());
            }
        }
        Ok(())
    }

    pub(super) fn change_schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        let after = self.keeper.catalogue.after(statement).and_then(|after| {
            let is_new = |new: &&_| !self.keeper.catalogue.constraints().any(|old| old == *new);
            let broken = after.constraints().filter(is_new).find(|it| !self.holds(it));
            broken
                .map_or(Ok(()), |constraint| Err(constraint.unsatisfied()))
                .map(|()| after.clone())
        });
        self.keeper.seen.clear();
        self.keeper.catalogue = after.inspect_err(|_| self.undo_transaction())?;
        Ok(())
    }

    fn holds(&self, constraint: &Definition) -> bool {
        constraint::holds(constraint, self.database.graph())
    }

    pub(super) fn open_transaction(&mut self) -> Result<(), Failure> {
        if self.keeper.transaction.is_some() {
            return Err(out_of_place("a transaction is already open"));
        }
        let undo = Undo { mark: Mark::of(self.database.graph()), copy: None };
        self.keeper.transaction = Some((undo, self.keeper.catalogue.clone()));
        Ok(())
    }

    pub(super) fn close_transaction(&mut self) -> Result<(), Failure> {
        let Some((undo, _)) = &self.keeper.transaction else {
            return Err(out_of_place("no transaction is open"));
        };
        let since = if undo.copy.is_none() { undo.mark } else { Mark::default() };
        let lacks_a_key =
            |it: &&Definition| !constraint::is_complete(it, self.database.graph(), since);
        let incomplete = self.keeper.catalogue.constraints().find(lacks_a_key);
        let checked = incomplete.map_or(Ok(()), |constraint| Err(constraint.violated()));
        let checked = checked.and_then(|()| self.check_uniqueness(Mark::of(self.database.graph())));
        checked.inspect_err(|_| self.undo_transaction())?;
        self.keeper.transaction = None;
        Ok(())
    }

    pub(super) fn undo_transaction(&mut self) {
        let Some((Undo { mark, copy }, catalogue)) = self.keeper.transaction.take() else { return };
        let mut graph = copy.unwrap_or_else(|| std::mem::take(&mut self.database).into());
        mark.truncate(&mut graph);
        self.database = graph.into();
        self.keeper = Keeper { catalogue, ..Keeper::default() };
    }
}

fn out_of_place(message: &str) -> Failure {
    Error::runtime(ErrorKind::SemanticError, Detail::InvalidTransactionState, message).into()
}
