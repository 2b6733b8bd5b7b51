//! Conjunctive two-way regular path queries as first-order logic with transitive closure.
//!
//! A query is read, from the textbook notation or from Cypher, and translated to a formula, which a
//! plain model checker evaluates. None of this shares matching code with either evaluator, so it is
//! a third opinion on them.
//!
//! ```
//! let sentence = cydiff_logic::translate("x friend/address y", &Default::default())?;
//! assert_eq!(sentence.to_string(), "∃z. edge_friend(x, z) ∧ edge_address(z, y)");
//! # Ok::<(), cydiff_model::Error>(())
//! ```

#![warn(missing_docs)]

mod cypher;
mod formula;
mod model_check;
mod notation;
mod query;
mod relation;
mod translate;

use std::fmt;

use cydiff_model::{Dialect, Error, Graph, Map, Name, Paths, Table};

use crate::formula::Formula;

type Result<T> = std::result::Result<T, Error>;

/// A query's formula. Its free variables are the query's columns.
#[derive(Clone, Debug)]
pub struct Translation {
    /// Each column's name and variable.
    columns: Vec<(Name, Name)>,
    formula: Formula,
}

/// Translates a query: as Cypher if it starts like Cypher, and else as the textbook notation.
///
/// Cypher outside the fragment gives `Detail::UnsupportedFeature`, with the construct's place.
pub fn translate(text: &str, parameters: &Map) -> std::result::Result<Translation, Error> {
    let query =
        if cypher::starts(text) { cypher::read(text, parameters)? } else { notation::read(text)? };
    translate::query(&query)
}

/// The dialect under which a Cypher query has its formula's answers, but for repeated rows.
pub fn dialect() -> Dialect {
    let mut dialect = Dialect::default();
    dialect.rulings.paths = Paths::Reachability;
    dialect
}

impl Translation {
    /// The names of the query's columns.
    pub fn columns(&self) -> Vec<Name> {
        self.columns.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Each assignment of nodes to the columns that makes the formula true, once, in order of ids.
    pub fn answers(&self, graph: &Graph) -> std::result::Result<Table, Error> {
        let variables: Vec<_> = self.columns.iter().map(|(_, variable)| variable).collect();
        let rows = model_check::answers(&self.formula, &variables, graph)?;
        Ok(Table { columns: self.columns(), rows, entities: graph.clone() })
    }
}

impl fmt::Display for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.formula.fmt(f)
    }
}
