//! The parts of the language that an engine may lack.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumIter, EnumString};

/// A part of the language: what a dialect switches off, and what a campaign counts as covered.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    Display,
    EnumIter,
    EnumString,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Feature {
    // Clauses
    OptionalMatch,
    With,
    Unwind,
    Union,
    Distinct,
    Aggregation,
    OrderBy,
    SkipLimit,
    StarProjection,
    Create,
    Merge,
    MergeActions,
    SetProperty,
    SetMap,
    SetLabels,
    Remove,
    Delete,
    DetachDelete,
    Procedures,
    // Patterns
    PatternTuples,
    UndirectedRelationships,
    MultipleLabels,
    TypeAlternatives,
    NamedPaths,
    VariableLength,
    UnboundedLength,
    ZeroLength,
    RelationshipLists,
    LabelExpressions,
    InlineWhere,
    QuantifiedPaths,
    ShortestPath,
    PathSelectors,
    // Expressions
    Parameters,
    Xor,
    Power,
    ComparisonChains,
    StringPredicates,
    Regex,
    Maps,
    DynamicAccess,
    Slices,
    LabelPredicates,
    Case,
    CaseAlternatives,
    ListComprehension,
    PatternComprehension,
    Quantifiers,
    Reduce,
    MapProjection,
    PatternPredicates,
    ExistsSubquery,
    // Values. The text of a query does not always show these, so only the generator heeds them.
    Temporal,
    NonFiniteFloats,
    MixedTypes,
    ListProperties,
    /// Nodes with no label or several, and properties that no schema declares.
    Schemaless,
    // Extensions
    Foreach,
    CallSubquery,
    /// `CALL (x) { … }`
    CallScope,
    CountSubquery,
    CollectSubquery,
    PathPatterns,
    Graphlets,
    /// `CREATE INDEX` and `DROP INDEX` on nodes.
    Indexes,
    /// The same on relationships.
    RelationshipIndexes,
    /// Constraints that a property `IS UNIQUE`.
    UniquenessConstraints,
    /// Constraints that a property `IS NOT NULL`.
    ExistenceConstraints,
    /// Beginning, committing and rolling back a transaction.
    Transactions,
}

impl Feature {
    /// Whether only the steps of a history use it, and no query.
    pub fn is_of_histories(self) -> bool {
        (Self::Indexes..=Self::Transactions).contains(&self)
    }
}
