//! An optimizing Cypher evaluator.

use cydiff_model::temporal::Clock;
use cydiff_model::{Graph, Stop, Table};
use cydiff_syntax::{Checked, Context};

/// How a query is planned and run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// A budget of steps.
    pub steps: Option<u64>,
    pub clock: Clock,
}

impl Settings {
    /// Settings drawn from a number. Zero gives the defaults.
    pub fn varied(_tuning: u64) -> Self {
        Self::default()
    }
}

/// A graph in memory.
#[derive(Clone, Debug, Default)]
pub struct Database {}

impl Database {
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs a statement. If it fails, the graph is left as it was.
    pub fn execute(&mut self, _: &Checked, _: &Context, _: &Settings) -> Result<Table, Stop> {
        Err(Stop::Impossible("the evaluator is being written"))
    }

    pub fn graph(&self) -> Graph {
        Graph::default()
    }

    /// The plan that `execute` would follow.
    pub fn explain(&self, _: &Checked, _: &Context, _: &Settings) -> String {
        String::new()
    }
}
