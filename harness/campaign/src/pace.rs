//! An engine that is shared between new cases and the work on old ones.

use cydiff_core::{Failure, Target};
use cydiff_model::{Graph, Map, Procedure, Table};
use cydiff_syntax::schema::SchemaStatement;

/// Lends the engine out before each run. Every run begins with a reset, so whoever uses this target
/// needs to know nothing of it.
pub(crate) struct Paced<'a> {
    pub engine: &'a mut dyn Target,
    pub before_run: &'a mut dyn FnMut(&mut dyn Target),
}

impl Target for Paced<'_> {
    fn name(&self) -> &str {
        self.engine.name()
    }

    fn reset(&mut self) -> Result<(), Failure> {
        (self.before_run)(self.engine);
        self.engine.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.engine.query(text, params)
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        self.engine.graph()
    }

    fn declare(&mut self, procedure: &Procedure) -> Result<(), Failure> {
        self.engine.declare(procedure)
    }

    fn tune(&mut self, tuning: u64) {
        self.engine.tune(tuning);
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        self.engine.schema(statement)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.engine.begin()
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.engine.commit()
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.engine.roll_back()
    }

    fn restart(&mut self) -> Result<(), Failure> {
        self.engine.restart()
    }
}
