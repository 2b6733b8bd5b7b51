//! What Neo4j's Cypher has and cydiff does not, so that it is refused by name and not as a mistake.

use cydiff_model::{Detail, Error, Function, Span};

/// The words that start something where a clause is expected, and its name.
pub const CLAUSES: &[(&[&str], &str)] = &[
    (&["EXPLAIN"], "EXPLAIN"),
    (&["PROFILE"], "PROFILE"),
    (&["CYPHER"], "query options"),
    (&["LOAD CSV"], "LOAD CSV"),
    (&["USE"], "USE"),
    (&["NEXT"], "NEXT"),
    (&["SHOW"], "SHOW"),
    (&["USING"], "planner hints (USING)"),
    (&["IN TRANSACTIONS", "IN CONCURRENT", "IN _ CONCURRENT"], "IN TRANSACTIONS"),
    (&["DROP INDEX", "DROP CONSTRAINT"], "a schema statement here"),
    (
        &["DROP", "ALTER", "RENAME", "GRANT", "DENY", "REVOKE", "START", "STOP", "TERMINATE"],
        "administration commands",
    ),
];

/// Likewise at the start of a query.
pub const QUERIES: &[(&[&str], &str)] =
    &[(&["WHEN"], "conditional queries (WHEN)"), (&["{ MATCH", "{ RETURN"], "a query in braces")];

/// Likewise where a pattern is expected.
pub const PATTERNS: &[(&[&str], &str)] = &[
    (&["REPEATABLE", "DIFFERENT"], "match modes"),
    (&["WALK", "TRAIL", "ACYCLIC"], "path modes"),
    (&["INDEX", "_ INDEX", "CONSTRAINT"], "a schema statement here"),
    (&["DATABASE", "COMPOSITE", "ALIAS", "USER", "ROLE", "OR REPLACE"], "administration commands"),
];

/// Likewise where a label is expected.
pub const LABELS: &[(&[&str], &str)] =
    &[(&["$ (", "$any (", "$all ("], "dynamic labels and types")];

/// Likewise where a type is expected.
pub const TYPES: &[(&[&str], &str)] = &[(&["VECTOR"], "vector values")];

/// Functions and namespaces, in lower case, and what they are part of.
const FUNCTIONS: &[(&[&str], &str)] = &[
    (&["point", "distance"], "spatial values"),
    (&["vector", "vector_dimension_count", "vector_distance", "vector_norm"], "vector functions"),
    (&["file", "linenumber"], "LOAD CSV"),
    (&["db", "graph"], "the functions of databases and graphs"),
    (&["apoc", "gds", "genai"], "the functions of Neo4j's plug-ins"),
    (
        &["allreduce", "ceiling", "coll", "collect_list", "cosh", "coth", "format", "ln"],
        "the functions that Cypher 25 added",
    ),
    (&["path_length", "property_exists", "sinh", "tanh"], "the functions that Cypher 25 added"),
];

const PROCEDURE_NAMESPACES: [&str; 7] = ["db", "dbms", "tx", "cdc", "apoc", "gds", "genai"];

pub fn error(what: &str, span: Span) -> Error {
    Error::syntax(Detail::UnsupportedFeature, span, format!("cydiff does not support {what}"))
}

pub fn function(name: &str, span: Span) -> Option<Error> {
    let namespace = namespace(name);
    if let Some((_, what)) = FUNCTIONS.iter().find(|(names, _)| names.contains(&&*namespace)) {
        return Some(error(what, span));
    }
    // A built-in namespace is a function too, such as `date`. An unknown name there is a slip.
    let is_foreign = name.contains('.') && Function::named(&namespace).is_none();
    is_foreign.then(|| error("user-defined functions", span))
}

pub fn procedure(name: &str, span: Span) -> Option<Error> {
    let is_built_in = name.contains('.') && PROCEDURE_NAMESPACES.contains(&&*namespace(name));
    is_built_in.then(|| error("built-in procedures", span))
}

fn namespace(name: &str) -> String {
    name.split('.').next().unwrap_or_default().to_ascii_lowercase()
}
