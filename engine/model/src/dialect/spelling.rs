//! The ways of writing statements about indexes and constraints.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumIter};

/// How a family of engines writes schema statements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumIter, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Spelling {
    /// Neo4j since 4.4: `CREATE INDEX name FOR (n:A) ON (n.k)` and `DROP INDEX name`.
    #[default]
    #[strum(serialize = "neo4j")]
    Neo4j,
    /// The same without names, as FalkorDB's indexes: `DROP INDEX FOR (n:A) ON (n.k)`.
    Unnamed,
    /// Neo4j 3: `CREATE INDEX ON :A(k)` and `CREATE CONSTRAINT ON (n:A) ASSERT n.k IS UNIQUE`.
    #[serde(rename = "neo4j-3")]
    #[strum(serialize = "neo4j-3")]
    Neo4j3,
    /// As Neo4j 3, with `CREATE EDGE INDEX ON :T(k)` and `ASSERT n.k, n.i IS UNIQUE`.
    Memgraph,
}
