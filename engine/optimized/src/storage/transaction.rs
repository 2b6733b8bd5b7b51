//! Ending a statement, and transactions of several.

use cydiff_model::{Detail, Error, ErrorKind};
use cydiff_syntax::schema::Catalogue;

use super::Store;
use super::schema::Rule;
use super::write::Journal;

/// How to undo an open transaction.
#[derive(Clone, Debug)]
pub struct Transaction {
    catalogue: Catalogue,
    /// One for each statement that has ended.
    journals: Vec<Journal>,
}

impl Store {
    /// Keeps what the running statement wrote, unless that breaks a constraint. A transaction may
    /// leave out a mandatory property until it commits.
    pub fn end_statement(&mut self) -> Result<(), Error> {
        let journals = std::slice::from_ref(&self.journal);
        self.enforce(Rule::Uniqueness, journals)?;
        if self.transaction.is_none() {
            self.enforce(Rule::Existence, journals)?;
        }
        let journal = self.start_journal();
        if let Some(transaction) = &mut self.transaction {
            transaction.journals.push(journal);
        }
        Ok(())
    }

    pub fn begin(&mut self) -> Result<(), Error> {
        if self.transaction.is_some() {
            return Err(misplaced("a transaction is open already"));
        }
        let catalogue = self.catalogue().clone();
        self.transaction = Some(Transaction { catalogue, journals: Vec::new() });
        Ok(())
    }

    pub fn commit(&mut self) -> Result<(), Error> {
        let open = self.transaction.as_ref().ok_or_else(|| misplaced("no transaction is open"))?;
        self.enforce(Rule::Existence, &open.journals)?;
        self.transaction = None;
        Ok(())
    }

    /// Undoes the running statement, and the transaction if one is open.
    pub fn roll_back(&mut self) {
        let running = self.start_journal();
        self.undo(running);
        if let Some(Transaction { catalogue, journals }) = self.transaction.take() {
            journals.into_iter().rev().for_each(|journal| self.undo(journal));
            self.adopt(catalogue);
        }
    }
}

fn misplaced(message: &str) -> Error {
    Error::runtime(ErrorKind::SemanticError, Detail::InvalidTransactionState, message)
}
