//! How much of the language a dialect's author knew.

use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;

use super::Dialect;
use crate::{Feature, Function};

/// The features and functions that there were when a dialect's gaps were listed. It says nothing of
/// those that came later, so an engine is not asked for them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
#[non_exhaustive]
pub enum Vocabulary {
    /// `1`: openCypher, with subqueries, quantified paths and our extensions.
    First = 1,
    /// `2`: also the functions and the sugar of Cypher 5 and Cypher 25.
    #[default]
    Second = 2,
}

// No `_` here: a new feature or function does not compile until it is given a vocabulary.
#[rustfmt::skip]
impl Vocabulary {
    fn of_feature(feature: Feature) -> Self {
        use Feature::*;
        match feature {
            OptionalMatch | With | Unwind | Union | Distinct | Aggregation | OrderBy | SkipLimit
            | StarProjection | Create | Merge | MergeActions | SetProperty | SetMap | SetLabels
            | Remove | Delete | DetachDelete | Procedures | PatternTuples | UndirectedRelationships
            | MultipleLabels | TypeAlternatives | NamedPaths | VariableLength | UnboundedLength
            | ZeroLength | RelationshipLists | LabelExpressions | InlineWhere | QuantifiedPaths
            | ShortestPath | PathSelectors | Parameters | Xor | Power | ComparisonChains
            | StringPredicates | Regex | Maps | DynamicAccess | Slices | LabelPredicates | Case
            | CaseAlternatives | ListComprehension | PatternComprehension | Quantifiers | Reduce
            | MapProjection | PatternPredicates | ExistsSubquery | Temporal | NonFiniteFloats
            | MixedTypes | ListProperties | Schemaless | Foreach | CallSubquery | CallScope
            | CountSubquery | CollectSubquery | PathPatterns | Graphlets
            | PropertyExistence => Self::First,
            TypePredicates | NormalizationPredicates | Concatenation | ExtendedCase | RoundPrecision
            | TrimCharacters | TrimFrom | SplitDelimiters | DynamicProperties | Finish | Insert
            | OptionalCall | Let | Filter | Indexes | RelationshipIndexes | UniquenessConstraints
            | ExistenceConstraints | Transactions => Self::Second,
        }
    }

    fn of_function(function: Function) -> Self {
        use Function::*;
        match function {
            Coalesce | Exists | Id | Labels | Type | Keys | Properties | StartNode | EndNode | Rand
            | GraphletUnion | GraphletIntersection | Head | Last | Tail | Size | Reverse | Range
            | Length | Nodes | Relationships | ToBoolean | ToInteger | ToFloat | ToString | Left
            | Right | Trim | LTrim | RTrim | Replace | Split | Substring | ToLower | ToUpper | Abs
            | Ceil | Floor | Round | Sign | Sqrt | E | Pi | Exp | Log | Log10 | Sin | Cos | Tan
            | Cot | Asin | Acos | Atan | Atan2 | Degrees | Radians | Haversin | Timestamp | Date
            | LocalTime | Time | LocalDateTime | DateTime | Duration | DateTruncate
            | LocalTimeTruncate | TimeTruncate | LocalDateTimeTruncate | DateTimeTruncate
            | DateTransaction | LocalTimeTransaction | TimeTransaction | LocalDateTimeTransaction
            | DateTimeTransaction | DateStatement | LocalTimeStatement | TimeStatement
            | LocalDateTimeStatement | DateTimeStatement | DateRealtime | LocalTimeRealtime
            | TimeRealtime | LocalDateTimeRealtime | DateTimeRealtime | DateTimeFromEpoch
            | DateTimeFromEpochMillis | DurationBetween | DurationInMonths | DurationInDays
            | DurationInSeconds => Self::First,
            ElementId | RandomUuid | NullIf | IsEmpty | IsNan | ValueType | ToBooleanOrNull
            | ToIntegerOrNull | ToFloatOrNull | ToStringOrNull | ToBooleanList | ToIntegerList
            | ToFloatList | ToStringList | CharLength | CharacterLength | Lower | Upper | BTrim
            | Normalize | Concatenate | IsTyped | IsNotTyped | IsNormalized | IsNotNormalized
            | TrimFrom | Entry | Sugar => Self::Second,
        }
    }
}

impl From<Vocabulary> for u8 {
    fn from(vocabulary: Vocabulary) -> Self {
        vocabulary as Self
    }
}

impl TryFrom<u8> for Vocabulary {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        match number {
            1 => Ok(Self::First),
            2 => Ok(Self::Second),
            _ => Err("the vocabulary is 1 or 2"),
        }
    }
}

impl Dialect {
    /// What an engine can be asked for: this dialect, lacking also all that is beyond its
    /// vocabulary.
    pub fn assured(&self) -> Self {
        let mut assured = Self { vocabulary: Vocabulary::default(), ..self.clone() };
        let features = Feature::iter().filter(|&it| Vocabulary::of_feature(it) > self.vocabulary);
        assured.lacks.extend(features);
        let functions =
            Function::iter().filter(|&it| Vocabulary::of_function(it) > self.vocabulary);
        assured.lacks_functions.extend(functions.map(|function| function.name().into()));
        assured
    }

    /// The least vocabulary that has all of the gaps.
    pub(super) fn vocabulary_of_gaps(&self) -> Vocabulary {
        let functions = self.lacks_functions.iter().filter_map(|name| Function::named(name));
        let features = self.lacks.iter().copied().map(Vocabulary::of_feature);
        features.chain(functions.map(Vocabulary::of_function)).max().unwrap_or(Vocabulary::First)
    }
}
