//! The ways of writing a feature that an engine may lack one by one.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumIter};

use crate::Feature;

macro_rules! forms {
    ($($feature:ident { $($form:ident: $example:literal,)* })*) => {
        /// One way of writing a [`Feature`]. An engine that refuses it is still tested on the others.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize, Display, EnumIter)]
        #[serde(rename_all = "kebab-case")]
        #[strum(serialize_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Form { $($(#[doc = concat!("`", $example, "`")] $form,)*)* }

        impl Form {
            /// The feature that it is a form of.
            pub fn feature(self) -> Feature {
                match self { $($(Self::$form)|* => Feature::$feature,)* }
            }
        }
    };
}

forms! {
    Union {
        UnionDistinct: "UNION",
        UnionAll: "UNION ALL",
    }
    Distinct {
        DistinctRows: "RETURN DISTINCT x",
        DistinctAggregate: "count(DISTINCT x)",
    }
    OrderBy {
        Descending: "ORDER BY x DESC",
    }
    SkipLimit {
        Skip: "SKIP 1",
        Limit: "LIMIT 1",
    }
    Merge {
        MergeRelationship: "MERGE (a)-[:T]->(b)",
    }
    MergeActions {
        OnCreate: "ON CREATE SET",
        OnMatch: "ON MATCH SET",
    }
    SetMap {
        SetReplace: "SET a = {k: 1}",
        SetExtend: "SET a += {k: 1}",
    }
    Remove {
        RemoveProperty: "REMOVE a.k",
        RemoveLabels: "REMOVE a:A",
    }
    LabelExpressions {
        LabelOr: "(a:A|B)",
        LabelNot: "(a:!A)",
        LabelWildcard: "(a:%)",
    }
    InlineWhere {
        WhereInNode: "(a WHERE a.k = 1)",
        WhereInRelationship: "-[r WHERE r.k = 1]-",
    }
    QuantifiedPaths {
        QuantifiedRelationship: "-[:T]->{1,2}",
        PathGroup: "((a)-[:T]->(b)){1,2}",
    }
    ShortestPath {
        OneShortestPath: "shortestPath(…)",
        AllShortestPaths: "allShortestPaths(…)",
    }
    PathSelectors {
        SelectAny: "MATCH ANY 2",
        SelectAll: "MATCH ALL",
        SelectShortest: "MATCH SHORTEST 2",
        SelectGroups: "MATCH SHORTEST 2 GROUPS",
    }
    StringPredicates {
        StartsWith: "STARTS WITH",
        EndsWith: "ENDS WITH",
        Contains: "CONTAINS",
    }
    Maps {
        EmptyMap: "RETURN {}",
    }
    DynamicAccess {
        StringSubscript: "a['k']",
    }
    Slices {
        OpenSlice: "list[1..]",
    }
    Case {
        SimpleCase: "CASE x WHEN 1 THEN 2 END",
        SearchedCase: "CASE WHEN x THEN 2 END",
    }
    ListComprehension {
        ComprehensionFilter: "[x IN list WHERE x > 1]",
        ComprehensionMap: "[x IN list | x + 1]",
    }
    Quantifiers {
        QuantifierAll: "all(x IN list WHERE x)",
        QuantifierAny: "any(x IN list WHERE x)",
        QuantifierNone: "none(x IN list WHERE x)",
        QuantifierSingle: "single(x IN list WHERE x)",
    }
    MapProjection {
        ProjectAllProperties: "a {.*}",
    }
    ExistsSubquery {
        ExistsPattern: "EXISTS { (a)-->() }",
        ExistsMatch: "EXISTS { MATCH (a)-->() }",
        ExistsQuery: "EXISTS { MATCH (a)-->(b) RETURN b }",
    }
    CountSubquery {
        CountPattern: "COUNT { (a)-->() }",
        CountMatch: "COUNT { MATCH (a)-->() }",
        CountQuery: "COUNT { MATCH (a)-->(b) RETURN b }",
    }
}
