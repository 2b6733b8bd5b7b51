//! An optimizing Cypher evaluator.
//!
//! `plan` turns a checked statement into a pipeline of operators over numbered slots, and rewrites
//! it. `execute` pushes batches of rows through that pipeline. `expression` computes values, and
//! `storage` holds the graph.

mod bitset;
mod budget;
mod execute;
mod expression;
mod plan;
mod settings;
mod storage;

use cydiff_model::{Graph, Stop, Table};
use cydiff_syntax::{Checked, Context};
use plan::Plan;
pub use settings::Settings;
use storage::Store;

/// A graph in memory.
#[derive(Clone, Debug, Default)]
pub struct Database {
    store: Store,
}

impl Database {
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
        let plan = Plan::of(query, context, settings, &self.store)?;
        let result = execute::execute(&plan, &mut self.store, context, settings);
        match result {
            Ok(_) => self.store.commit(),
            Err(_) => self.store.roll_back(),
        }
        Ok(result?)
    }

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
