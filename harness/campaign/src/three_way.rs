//! The three-way comparison. The judge compares the engine with the reference, and this target
//! compares the reference with the logic's model checker.

use std::collections::BTreeSet;

use cydiff_core::{Failure, Reference, Target};
use cydiff_model::{Graph, Map, Table, Value};
use itertools::Itertools;

/// Answers as the engine does, but breaks down where the logic contradicts the reference.
pub(crate) struct ThreeWay {
    engine: Box<dyn Target>,
    reference: Box<dyn Target>,
}

impl ThreeWay {
    pub fn around(engine: Box<dyn Target>) -> Self {
        Self { engine, reference: Box::new(Reference::new(cydiff_logic::dialect())) }
    }

    fn consult_logic(&mut self, text: &str, params: &Map) -> Result<(), Failure> {
        let expected = match self.reference.query(text, params) {
            // The set-up's statements give no table.
            Ok(table) if table.columns.is_empty() => return Ok(()),
            Ok(table) => table,
            // An error is no failure of this target's, which would be taken for the engine's answer.
            Err(Failure::Error(error)) => return Err(Failure::Unsupported(error.message)),
            Err(failure) => return Err(failure),
        };
        let graph = self.reference.graph()?;
        let answers = cydiff_logic::translate(text, params)
            .and_then(|translation| translation.answers(&graph))
            .map_err(|error| Failure::Unsupported(error.message))?;
        let [expected, answers] = [expected, answers].map(|table| BTreeSet::from_iter(table.rows));
        let Some(row) = expected.symmetric_difference(&answers).next() else { return Ok(()) };
        let who = if answers.contains(row) { "the logic" } else { "the reference" };
        let row = row.iter().map(|value: &Value| value.show(&graph)).join(", ");
        let message = format!("the logic and the reference disagree, and only {who} gives {row}");
        Err(Failure::Breakdown(message))
    }
}

impl Target for ThreeWay {
    fn name(&self) -> &str {
        self.engine.name()
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.reference.reset()?;
        self.engine.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.consult_logic(text, params)?;
        self.engine.query(text, params)
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        self.engine.graph()
    }

    fn tune(&mut self, tuning: u64) {
        self.engine.tune(tuning);
    }
}

#[cfg(test)]
mod tests {
    use cydiff_model::Dialect;

    use super::*;

    fn answer(reference: Dialect, query: &str) -> Result<Table, Failure> {
        let [engine, reference] = [Dialect::default(), reference].map(Reference::new);
        let mut target = ThreeWay { engine: Box::new(engine), reference: Box::new(reference) };
        target.query("CREATE (:A)-[:T]->()", &Map::new())?;
        target.query(query, &Map::new())
    }

    #[test]
    fn a_wrong_reference_is_noticed() {
        let there_and_back = "MATCH (x)-/:T <:T/->() RETURN x";
        assert!(answer(cydiff_logic::dialect(), there_and_back).is_ok());
        let failure = answer(Dialect::default(), there_and_back).unwrap_err();
        assert!(failure.to_string().ends_with("only the logic gives (:A)"), "{failure}");
    }

    #[test]
    fn a_query_that_the_logic_cannot_answer_is_no_pass() {
        let answer = answer(cydiff_logic::dialect(), "MATCH (x) RETURN count(x)");
        assert!(matches!(answer, Err(Failure::Unsupported(_))));
    }
}
