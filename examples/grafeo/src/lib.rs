//! Grafeo as a [`Target`].

use std::time::Duration;

use cydiff_core::{Failure, Target};
use cydiff_model::{Detail, Error, ErrorKind, Graph, Map, Phase, Table};
use cydiff_syntax::ast::ClauseKind;
use grafeo::{Config, GrafeoDB};

mod values;

const TIMEOUT: Duration = Duration::from_secs(2);

/// The database is made by the first `reset`.
#[derive(Default)]
pub struct Grafeo(Option<GrafeoDB>);

impl Target for Grafeo {
    fn name(&self) -> &str {
        "Grafeo"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        let opened = GrafeoDB::with_config(Config::in_memory().with_query_timeout(TIMEOUT));
        self.0 = Some(opened.map_err(|error| Failure::Unreachable(error.to_string()))?);
        Ok(())
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let database = self.0.as_ref().ok_or(Failure::Unreachable("it was never reset".into()))?;
        let params = params.iter().map(|(name, value)| Ok((name.to_string(), values::to(value)?)));
        let params = params.collect::<Result<_, Failure>>()?;
        let result = database.execute_cypher_with_params(text, params).map_err(unclassified)?;
        // Grafeo gives a table even where there is no RETURN.
        if !has_return(text) {
            return Ok(Table::default());
        }
        let mut entities = Graph::default();
        let mut row = |row: &Vec<_>| row.iter().map(|it| values::from(it, &mut entities)).collect();
        let rows = result.rows().iter().map(&mut row).collect::<Result<_, _>>()?;
        let columns = result.columns.iter().map(|name| name.as_str().into()).collect();
        Ok(Table { columns, rows, entities })
    }
}

fn has_return(text: &str) -> bool {
    let Ok(statement) = cydiff_syntax::parse(text) else { return true };
    statement.query.branches[0].iter().any(|clause| matches!(clause.kind, ClauseKind::Return(_)))
}

/// Grafeo's kinds of error are not the TCK's, so any error passes for any other.
fn unclassified(error: grafeo::Error) -> Error {
    let (kind, phase, detail) = (ErrorKind::Unknown, Phase::Unknown, Detail::Unknown);
    Error { kind, phase, detail, message: error.to_string(), span: None }
}
