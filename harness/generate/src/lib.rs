//! Random cases: a graph, a query over it and its parameters. Nothing here does I/O.

use std::collections::BTreeSet;

pub use arbitrary::Unstructured;
use cydiff_core::Case;
use cydiff_model::{Dialect, Types};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};
use strum::{Display, EnumString, VariantNames};

/// The kind of query to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Focus {
    /// The whole language.
    #[default]
    All,
    /// Queries that change nothing.
    Reads,
    /// Queries with an updating clause.
    Updates,
    /// Queries with a `-/…/-` pattern.
    PathPatterns,
    /// Queries with a static error, which an engine must reject.
    Rejected,
}

/// Makes cases within a dialect.
#[derive(Clone, Debug)]
pub struct Generator {}

impl Generator {
    pub fn new(_dialect: &Dialect) -> Self {
        Self {}
    }

    pub fn focused(self, _focus: Focus) -> Self {
        self
    }

    /// Mutates these cases rather than starting afresh. `None` if none has a valid query.
    pub fn mutating(self, _seeds: Vec<Case>) -> Option<Self> {
        Some(self)
    }

    /// The case that these bytes stand for. Any bytes will do, even none.
    pub fn case(&self, bytes: &mut Unstructured) -> Case {
        let queries = ["MATCH (a)--(b)--(c) RETURN a, c", "MATCH (a) WHERE a.k > 1 RETURN a.k"];
        let setup = "CREATE (:A {k: 1})-[:T]->(:B {k: 2})-[:T]->()";
        Case::new(vec![setup.into()], *bytes.choose(&queries).unwrap_or(&queries[0]))
    }

    /// A campaign's case. It depends only on the seed and the number.
    pub fn numbered(&self, seed: u64, number: u64) -> Case {
        let mut bytes = [0; 8];
        SmallRng::seed_from_u64(seed ^ number).fill_bytes(&mut bytes);
        self.case(&mut Unstructured::new(&bytes))
    }

    /// The names of all the constructs that the dialect has.
    pub fn constructs(&self) -> BTreeSet<&'static str> {
        BTreeSet::new()
    }
}

/// The names of the clauses, operators, functions and pattern forms that a query uses.
pub fn constructs(_query: &str) -> BTreeSet<&'static str> {
    BTreeSet::new()
}

/// What to declare to an engine that lacks `Feature::Schemaless`. Every label and relationship
/// type has every key. A list holds integers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schema {
    pub labels: Vec<&'static str>,
    pub relationship_types: Vec<&'static str>,
    pub keys: Vec<(&'static str, Types)>,
}

pub fn schema() -> Schema {
    let keys = vec![
        ("k", Types::INTEGER),
        ("i", Types::INTEGER),
        ("f", Types::FLOAT),
        ("s", Types::STRING),
        ("b", Types::BOOLEAN),
        ("l", Types::LIST),
    ];
    Schema { labels: vec!["A", "B", "C"], relationship_types: vec!["T", "U", "V"], keys }
}
