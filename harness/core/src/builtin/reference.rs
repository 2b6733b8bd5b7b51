//! The reference evaluator as an engine.

use cydiff_model::{Dialect, Graph, Map, Procedure, Table};
use cydiff_reference::{Choices, Mode, Natural, Run, Settings, evaluate};
use cydiff_syntax::schema::SchemaStatement;
use cydiff_syntax::{Checked, Context, compile};

use super::keeper::{Checks, Keeper};
use super::{FIXED_CLOCK, real_clock};
use crate::natural::natural_outcome;
use crate::{Budget, Failure, Target};

/// The reference evaluator, making the natural choice wherever one is open.
#[derive(Clone, Debug)]
pub struct Reference {
    dialect: Dialect,
    procedures: Vec<Procedure>,
    pub(super) graph: Graph,
    pub(super) bounded: bool,
    pub(super) keeper: Keeper,
}

impl Reference {
    /// With a budget of steps and a fixed clock, as campaigns need.
    pub fn new(dialect: Dialect) -> Self {
        let (procedures, graph, keeper) = Default::default();
        Self { dialect, procedures, graph, bounded: true, keeper }
    }

    /// With no budget, and the real clock.
    pub fn unbounded(self) -> Self {
        Self { bounded: false, ..self }
    }

    pub(super) fn settings(&self, mode: Mode) -> Settings {
        match self.bounded {
            true => Settings::new(mode, Budget::default().steps, FIXED_CLOCK),
            false => Settings::new(mode, u64::MAX, real_clock()),
        }
    }

    pub(super) fn run(
        &self,
        text: &str,
        parameters: &Map,
        settings: Settings,
        choices: &mut dyn Choices,
    ) -> Result<(Checked, Run), Failure> {
        let context = Context { dialect: &self.dialect, parameters, procedures: &self.procedures };
        let query = compile(text, &context)?;
        let run = evaluate(&query, &context, &self.graph, settings, choices);
        Ok((query, run))
    }

    pub(super) fn apply(&mut self, query: &Checked, run: &Run) -> Result<Table, Failure> {
        let outcome = natural_outcome(&query.columns, run, &self.graph)?;
        self.graph = outcome.graph;
        Ok(outcome.result?)
    }
}

impl Target for Reference {
    fn name(&self) -> &str {
        "reference"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        (self.graph, self.keeper) = Default::default();
        self.procedures.clear();
        Ok(())
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.keep(text, Checks::AfterEachStatement, |this| {
            let (query, run) =
                this.run(text, params, this.settings(Mode::Natural), &mut Natural)?;
            this.apply(&query, &run)
        })
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        Ok(self.graph.clone())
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
