//! An optimizing Cypher evaluator.
//!
//! `plan` turns a checked statement into a pipeline of operators over numbered slots, and rewrites
//! it. `execute` pushes batches of rows through that pipeline. `expression` computes values, and
//! `storage` holds the graph; `column` is what those three hand one another.

#![warn(missing_docs)]

mod bitset;
mod budget;
mod column;
mod execute;
mod expression;
mod plan;
mod settings;
mod storage;

use cydiff_model::{Error, Graph, Stop, Table};
use cydiff_syntax::schema::SchemaStatement;
use cydiff_syntax::{Checked, Context};
use plan::Plan;
pub use settings::Settings;
use storage::{Entity, Store};

/// A graph in memory, with its indexes and constraints.
///
/// A statement or a commit that fails leaves nothing behind, and rolls back the open transaction.
#[derive(Clone, Debug, Default)]
pub struct Database {
    store: Store,
}

impl Database {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs a statement. If it fails, the graph is left as it was.
    pub fn execute(
        &mut self,
        query: &Checked,
        context: &Context,
        settings: &Settings,
    ) -> Result<Table, Stop> {
        self.attempt(|store| {
            let plan = Plan::of(query, context, settings, store)?;
            let table = execute::execute(&plan, store, context, settings)?;
            store.end_statement()?;
            Ok(table)
        })
    }

    /// Creates or drops an index or a constraint.
    pub fn alter(&mut self, statement: &SchemaStatement) -> Result<(), Error> {
        self.attempt(|store| store.alter(statement))
    }

    /// Opens a transaction. It fails if one is open, and leaves that one as it is.
    pub fn begin(&mut self) -> Result<(), Error> {
        self.store.begin()
    }

    /// Keeps the writes of the open transaction, unless they leave out a mandatory property.
    pub fn commit(&mut self) -> Result<(), Error> {
        self.attempt(Store::commit)
    }

    /// Undoes the open transaction, if there is one.
    pub fn roll_back(&mut self) {
        self.store.roll_back();
    }

    /// Does what a restart would: it rolls back, and builds the declared indexes from the data.
    pub fn restart(&mut self) {
        self.store.roll_back();
        self.store.rebuild_indexes();
    }

    fn attempt<T, E>(&mut self, action: impl FnOnce(&mut Store) -> Result<T, E>) -> Result<T, E> {
        action(&mut self.store).inspect_err(|_| self.store.roll_back())
    }

    /// How many nodes and relationships it holds.
    pub fn entities(&self) -> usize {
        self.store.alive(Entity::Node).count + self.store.alive(Entity::Relationship).count
    }

    /// A copy of the whole graph, with the ids that results use.
    pub fn graph(&self) -> Graph {
        self.store.export()
    }

    /// The plan that `execute` would follow, one operator a line, in the order in which rows pass
    /// through them; or the error that planning raises.
    pub fn explain(&self, query: &Checked, context: &Context, settings: &Settings) -> String {
        match Plan::of(query, context, settings, &self.store) {
            Ok(plan) => plan.to_string(),
            Err(halt) => Stop::from(halt).to_string(),
        }
    }
}
