//! The optimized evaluator as an engine.

use std::rc::Rc;

use cydiff_model::{Dialect, Graph, Map, Procedure, Table};
use cydiff_optimized::{Database, Settings};
use cydiff_syntax::schema::SchemaStatement;
use cydiff_syntax::{Checked, Context, compile};

use super::{FIXED_CLOCK, real_clock};
use crate::compiled::compile_once;
use crate::judge::large_size;
use crate::{Failure, Target};

/// Enough for whatever the reference can finish within its own budget.
const STEPS: u64 = 5_000_000;
/// As much more for each item of a large case.
const STEPS_AN_ITEM: u64 = 1_000;

type Rewrite = Box<dyn Fn(&mut Checked) + Send>;

/// The optimized evaluator.
pub struct Optimized {
    name: String,
    dialect: Dialect,
    procedures: Vec<Procedure>,
    database: Database,
    tuning: u64,
    bounded: bool,
    rewrite: Option<Rewrite>,
}

impl Optimized {
    /// With a budget of steps and a fixed clock, as campaigns need.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            name: "optimized".into(),
            dialect,
            procedures: Vec::new(),
            database: Database::new(),
            tuning: 0,
            bounded: true,
            rewrite: None,
        }
    }

    /// With no budget, and the real clock.
    pub fn unbounded(self) -> Self {
        Self { bounded: false, ..self }
    }

    /// Rewrites each query before it is planned, which is how a fault is planted.
    pub fn with_rewrite(self, name: impl Into<String>, rewrite: Rewrite) -> Self {
        Self { name: name.into(), rewrite: Some(rewrite), ..self }
    }
}

impl Target for Optimized {
    fn name(&self) -> &str {
        &self.name
    }

    fn reset(&mut self) -> Result<(), Failure> {
        (self.database, self.tuning) = (Database::new(), 0);
        self.procedures.clear();
        Ok(())
    }

    fn query(&mut self, text: &str, parameters: &Map) -> Result<Table, Failure> {
        if let Some(statement) = SchemaStatement::parse(text) {
            let statement = statement.inspect_err(|_| self.database.roll_back())?;
            return self.schema(&statement).map(|()| Table::default());
        }
        let context = Context { dialect: &self.dialect, parameters, procedures: &self.procedures };
        let query = match self.bounded {
            true => compile_once(text, &context),
            // A server's parameters may be too large to keep.
            false => compile(text, &context).map(Rc::new),
        };
        let mut query = query.inspect_err(|_| self.database.roll_back())?;
        if let Some(rewrite) = &self.rewrite {
            rewrite(Rc::make_mut(&mut query));
        }
        let mut settings = Settings::varied(self.tuning);
        let more = || STEPS_AN_ITEM * large_size(&query, self.database.entities() as u64);
        settings.steps = self.bounded.then(|| STEPS + more());
        settings.clock = if self.bounded { FIXED_CLOCK } else { real_clock() };
        Ok(self.database.execute(&query, &context, &settings)?)
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        Ok(self.database.graph())
    }

    fn declare(&mut self, procedure: &Procedure) -> Result<(), Failure> {
        self.procedures.push(procedure.clone());
        Ok(())
    }

    fn tune(&mut self, tuning: u64) {
        self.tuning = tuning;
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        Ok(self.database.alter(statement)?)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        Ok(self.database.begin()?)
    }

    fn commit(&mut self) -> Result<(), Failure> {
        Ok(self.database.commit()?)
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.database.roll_back();
        Ok(())
    }

    fn restart(&mut self) -> Result<(), Failure> {
        self.database.restart();
        Ok(())
    }
}
