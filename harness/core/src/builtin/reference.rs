//! The reference evaluator as an engine.

use cydiff_model::{Dialect, Graph, Map, Procedure, Table};
use cydiff_reference::{Choices, Database, Mode, Natural, Run, Settings};
use cydiff_syntax::schema::SchemaStatement;
use cydiff_syntax::{Checked, Context, compile};

use super::keeper::{Checks, Keeper};
use super::{FIXED_CLOCK, real_clock};
use crate::natural::natural_table;
use crate::{Budget, Failure, Target};

/// The reference evaluator, making the natural choice wherever one is open.
#[derive(Clone, Debug)]
pub struct Reference {
    dialect: Dialect,
    procedures: Vec<Procedure>,
    pub(super) database: Database,
    pub(super) bounded: bool,
    pub(super) keeper: Keeper,
}

impl Reference {
    /// With a budget of steps and a fixed clock, as campaigns need.
    pub fn new(dialect: Dialect) -> Self {
        let (procedures, database, keeper) = Default::default();
        Self { dialect, procedures, database, bounded: true, keeper }
    }

    /// With no budget, and the real clock.
    pub fn unbounded(self) -> Self {
        Self { bounded: false, ..self }
    }

    pub(super) fn compile(&self, text: &str, parameters: &Map) -> Result<Checked, Failure> {
        let context = Context { dialect: &self.dialect, parameters, procedures: &self.procedures };
        Ok(compile(text, &context)?)
    }

    pub(super) fn settings(&self, mode: Mode, query: &Checked) -> Settings {
        let budget = Budget::default().grown(query, self.database.graph());
        match self.bounded {
            true => Settings::new(mode, budget.steps, FIXED_CLOCK),
            false => Settings::new(mode, u64::MAX, real_clock()),
        }
    }

    /// Changes the graph, unless the query fails.
    pub(super) fn run(
        &mut self,
        query: &Checked,
        parameters: &Map,
        settings: Settings,
        choices: &mut dyn Choices,
    ) -> Run {
        let context = Context { dialect: &self.dialect, parameters, procedures: &self.procedures };
        self.database.evaluate(query, &context, settings, choices)
    }

    pub(super) fn table(&self, query: &Checked, run: &Run) -> Result<Table, Failure> {
        Ok(natural_table(&query.columns, run, self.database.graph())?)
    }
}

impl Target for Reference {
    fn name(&self) -> &str {
        "reference"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        (self.database, self.keeper) = Default::default();
        self.procedures.clear();
        Ok(())
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.keep(text, Checks::AfterEachStatement, |this| {
            let query = this.compile(text, params)?;
            let run = this.run(&query, params, this.settings(Mode::Natural, &query), &mut Natural);
            this.table(&query, &run)
        })
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        Ok(self.database.graph().clone())
    }

    fn declare(&mut self, procedure: &Procedure) -> Result<(), Failure> {
        self.procedures.push(procedure.clone());
        Ok(())
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        self.change_schema(statement)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.open_transaction()
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.close_transaction()
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.undo_transaction();
        Ok(())
    }

    fn restart(&mut self) -> Result<(), Failure> {
        self.roll_back()
    }
}
