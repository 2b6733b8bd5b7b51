//! The points on which the sources disagree, and the answers that a dialect may choose.

use serde::{Deserialize, Serialize};

/// Declares `Rulings`, and an enum for each of its fields. The first value is the default.
macro_rules! rulings {
    ($(
        #[doc = $case:literal] $(#[$attribute:meta])*
        $field:ident: $name:ident { $(#[$first_doc:meta])* $first:ident, $($rest:tt)* }
    )*) => {
        /// One answer for each point on which the sources disagree.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Rulings { $(#[doc = $case] pub $field: $name,)* }
        $(
            #[doc = $case]
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
            #[serde(rename_all = "kebab-case")]
            $(#[$attribute])*
            pub enum $name { $(#[$first_doc])* #[default] $first, $($rest)* }
        )*
    };
}

rulings! {
    /// `{a: null} = {a: null}`.
    map_equality: MapEquality {
        /// Null, as for any comparison with null.
        Ternary,
        /// Two nulls under one key count as equal.
        NullsEqual,
    }
    /// `UNWIND null AS x`.
    unwind_null: UnwindNull {
        /// As for the empty list.
        NoRows,
        /// As for any other value that is no list.
        OneRow,
    }
    /// `UNWIND 1 AS x`.
    unwind_non_list: UnwindNonList {
        /// As for a list of that one value.
        OneRow,
        /// An error where the type is known before the query runs, and one row where it is not.
        StaticError,
    }
    /// `(x)-[r*]-(y)-[r*]-(z)`.
    repeated_relationship_list: RepeatedRelationshipList {
        /// A static error.
        Error,
        /// Both must bind the same list, and Cypher-morphism holds: only the empty list can match.
        NoRows,
        /// The later one walks the same list again, exempt from Cypher-morphism.
        Reuse,
    }
    /// `WITH a + b`.
    unaliased_with: UnaliasedWith {
        /// A static error.
        Error,
        /// A column named `a + b`.
        NamedByText,
    }
    /// `ORDER BY`, `SKIP` or `LIMIT` with no `WITH` or `RETURN`.
    standalone_paging: StandalonePaging {
        /// A static error.
        Error,
        /// As after `WITH *`.
        Allowed,
    }
    /// Whether one `MATCH` may use a relationship twice.
    morphism: Morphism {
        /// It may not.
        Trails,
        /// It may.
        Walks,
    }
    /// What `-/…/-` matches.
    paths: Paths {
        /// One row for each trail.
        Trails,
        /// One row for each pair of nodes that a walk joins.
        Reachability,
    }
    /// `(x)-[r]-(y)-[r]-(z)`.
    #[non_exhaustive]
    repeated_relationship: RepeatedRelationship {
        /// A static error.
        Error,
        /// Both must bind the same relationship, which Cypher-morphism forbids.
        NoRows,
    }
    /// `SET n.x = n.y, n.y = n.x`.
    #[non_exhaustive]
    set_items: SetItems {
        /// Any of the others. Our evaluators take the items in sequence.
        Open,
        /// Each item sees the writes of those before it.
        Sequential,
        /// A row's values are all computed before any is written, so the example swaps.
        Simultaneous,
        /// The same, at least for a run of assignments to the properties of one variable.
        ByVariable,
    }
    /// `'a' + true`, and the other expressions on which Neo4j parts from openCypher or other engines.
    #[non_exhaustive]
    disputed_values: DisputedValues {
        /// Each answer that has a source.
        Open,
        /// Only Neo4j's answer, wherever it is known.
        Neo4j,
    }
}
