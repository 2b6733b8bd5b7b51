//! Whose data a database holds.

use std::collections::BTreeSet;

use cydiff_core::{Failure, Step};
use cydiff_model::Map;

use super::Client;

/// A database may be far too large to read.
const MOST_READ: usize = 100_000;

/// The words of the statements and parameters sent since the database was last empty.
struct Words(BTreeSet<String>);

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

impl Words {
    fn of<'a>(statements: impl Iterator<Item = &'a Step>) -> Self {
        let texts = statements.map(Step::to_string);
        Self(texts.flat_map(|text| words(&text).map(String::from).collect::<Vec<_>>()).collect())
    }

    fn has_keyword(&self, keywords: &[&str]) -> bool {
        self.0.iter().any(|word| keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword)))
    }

    fn has_name(&self, name: &str) -> bool {
        words(name).all(|word| self.0.contains(word))
    }
}

/// Says what the database holds that these statements cannot have left there, if anything.
///
/// A statement that broke down may have done any part of its work, so the graph is not known. But
/// each of its labels, types and keys must be named in a statement.
pub(super) fn foreign_data<'a>(
    client: &mut impl Client,
    statements: impl Iterator<Item = &'a Step>,
) -> Result<Option<&'static str>, Failure> {
    let said = Words::of(statements);
    let mut ask = |query: &str| client.query(query, &Map::new());
    if !ask("MATCH (n) RETURN 1 AS found LIMIT 1")?.rows.is_empty() {
        if !said.has_keyword(&["CREATE", "MERGE", "INSERT"]) {
            return Ok(Some("nodes"));
        }
        let nodes = ask(&format!("MATCH (n) RETURN n LIMIT {MOST_READ}"))?.entities.nodes;
        let found = ask(&format!("MATCH ()-[r]->() RETURN r LIMIT {MOST_READ}"))?.entities;
        let of_nodes = nodes.values().flat_map(|it| it.labels.iter().chain(it.properties.keys()));
        let of_relationships =
            found.relationships.values().flat_map(|it| it.properties.keys().chain([&it.label]));
        if nodes.is_empty() || !of_nodes.chain(of_relationships).all(|name| said.has_name(name)) {
            return Ok(Some("nodes"));
        }
    }
    let is_foreign = !said.has_keyword(&["INDEX", "CONSTRAINT"]) && client.has_schema()?;
    Ok(is_foreign.then_some("indexes or constraints"))
}

/// Whether what one client writes shows to the other.
pub(super) fn share_a_graph<C: Client>(one: &mut C, other: &mut C) -> Result<bool, Failure> {
    let none = Map::new();
    one.query("CREATE ({cydiff_marker: 1})", &none)?;
    let seen = other.query("MATCH (n {cydiff_marker: 1}) RETURN 1 AS found", &none);
    one.query("MATCH (n {cydiff_marker: 1}) DELETE n", &none)?;
    Ok(!seen?.rows.is_empty())
}
