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
    /// `OPTIONAL MATCH`
    OptionalMatch,
    /// `WITH`
    With,
    /// `UNWIND`
    Unwind,
    /// `UNION` and `UNION ALL`
    Union,
    /// `DISTINCT`, in a projection or an aggregate.
    Distinct,
    /// `count(*)` and the other aggregators.
    Aggregation,
    /// `ORDER BY`
    OrderBy,
    /// `SKIP` and `LIMIT`
    SkipLimit,
    /// `WITH *` and `RETURN *`
    StarProjection,
    /// `CREATE`
    Create,
    /// `MERGE`
    Merge,
    /// `ON CREATE SET` and `ON MATCH SET`
    MergeActions,
    /// `SET n.key = value`
    SetProperty,
    /// `SET n = map` and `SET n += map`
    SetMap,
    /// `SET n:A`
    SetLabels,
    /// `REMOVE`
    Remove,
    /// `DELETE`
    Delete,
    /// `DETACH DELETE`
    DetachDelete,
    /// `CALL` of a procedure.
    Procedures,
    // Patterns
    /// `MATCH (a), (b)`
    PatternTuples,
    /// `(a)--(b)`
    UndirectedRelationships,
    /// `(n:A:B)`
    MultipleLabels,
    /// `-[:T|U]->`
    TypeAlternatives,
    /// `p = (a)-->(b)`
    NamedPaths,
    /// `-[*1..3]->`
    VariableLength,
    /// A repetition with no upper bound.
    UnboundedLength,
    /// A repetition whose lower bound is 0.
    ZeroLength,
    /// `-[r*]->`
    RelationshipLists,
    /// `(n:!A&(B|%))`
    LabelExpressions,
    /// `(n WHERE n.k = 1)`
    InlineWhere,
    /// `-->{1,3}` and `((a)-->(b))+`
    QuantifiedPaths,
    /// `shortestPath` and `allShortestPaths`
    ShortestPath,
    /// `ANY`, `SHORTEST k` and the like.
    PathSelectors,
    // Expressions
    /// `$name`
    Parameters,
    /// `XOR`
    Xor,
    /// `^`
    Power,
    /// `a < b < c`
    ComparisonChains,
    /// `STARTS WITH`, `ENDS WITH` and `CONTAINS`
    StringPredicates,
    /// `=~`
    Regex,
    /// `{key: value}` as a value.
    Maps,
    /// `list[0]` and `map['key']`
    DynamicAccess,
    /// `list[1..3]`
    Slices,
    /// `n:A` as an expression.
    LabelPredicates,
    /// `CASE`
    Case,
    /// `WHEN 1, 2 THEN`
    CaseAlternatives,
    /// `[x IN list WHERE test | value]`
    ListComprehension,
    /// `[(a)-->(b) | value]`
    PatternComprehension,
    /// `all`, `any`, `none` and `single`
    Quantifiers,
    /// `reduce`
    Reduce,
    /// `n {.key}`
    MapProjection,
    /// `WHERE (a)-->(b)`
    PatternPredicates,
    /// `EXISTS { … }`
    ExistsSubquery,
    // Values. The text of a query does not always show these, so only the generator heeds them.
    /// Dates, times and durations.
    Temporal,
    /// NaN and the infinities.
    NonFiniteFloats,
    /// Values of several types in one list, column or comparison.
    MixedTypes,
    /// Lists as properties.
    ListProperties,
    /// Nodes with no label or several, and properties that no schema declares.
    Schemaless,
    // Extensions
    /// `FOREACH`
    Foreach,
    /// `CALL { … }`
    CallSubquery,
    /// `CALL (x) { … }`
    CallScope,
    /// `COUNT { … }`
    CountSubquery,
    /// `COLLECT { … }`
    CollectSubquery,
    /// `-/…/-` and `PATH PATTERN`
    PathPatterns,
    /// `gunion` and the other functions of graphlets.
    Graphlets,
    /// `exists(n.key)`, which Cypher 5 dropped.
    PropertyExistence,
    // From Cypher 5 and Cypher 25
    /// `x IS :: INTEGER`
    TypePredicates,
    /// `x IS NORMALIZED`
    NormalizationPredicates,
    /// `a || b`
    Concatenation,
    /// `CASE x WHEN > 1, IS NULL THEN`
    ExtendedCase,
    /// `round(x, 2)` and `round(x, 2, 'FLOOR')`
    RoundPrecision,
    /// `ltrim(text, 'xy')` and `rtrim(text, 'xy')`
    TrimCharacters,
    /// `trim(LEADING 'x' FROM text)`
    TrimFrom,
    /// `split(text, [',', ';'])`
    SplitDelimiters,
    /// `SET n[key] = value` and `REMOVE n[key]`
    DynamicProperties,
    /// `FINISH`
    Finish,
    /// `INSERT`
    Insert,
    /// `OPTIONAL CALL`
    OptionalCall,
    /// `LET`
    Let,
    /// `FILTER`
    Filter,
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
        use Feature::*;
        matches!(self, Indexes | RelationshipIndexes | Transactions)
            || matches!(self, UniquenessConstraints | ExistenceConstraints)
    }
}
