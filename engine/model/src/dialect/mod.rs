//! Dialects: the rulings that an engine follows, and the features that it lacks.

mod file;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::Feature;

/// The default is `opencypher`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Dialect {
    pub rulings: Rulings,
    pub lacks: BTreeSet<Feature>,
    /// Functions and aggregators that the engine lacks, by name.
    pub lacks_functions: BTreeSet<String>,
    pub comparison: Comparison,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rulings {
    pub map_equality: MapEquality,
    pub unwind_null: UnwindNull,
    pub unwind_non_list: UnwindNonList,
    pub repeated_relationship_list: RepeatedRelationshipList,
    pub unaliased_with: UnaliasedWith,
    pub standalone_paging: StandalonePaging,
    pub morphism: Morphism,
    pub paths: Paths,
}

/// How strictly an engine's answers are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Comparison {
    /// Unset, each part of an error is compared if the engine reports it.
    pub errors: Option<ErrorStrictness>,
    /// The significant digits of a float that reach the client, if not all.
    pub float_digits: Option<u8>,
}

macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($(#[$attribute:meta])* $variant:ident,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub enum $name { $($(#[$attribute])* $variant,)* }
    )*};
}

choices! {
    /// `{a: null} = {a: null}`.
    MapEquality {
        #[default]
        Ternary,
        /// Two nulls under one key count as equal.
        NullsEqual,
    }
    /// `UNWIND null AS x`.
    UnwindNull {
        #[default]
        NoRows,
        OneRow,
    }
    /// `UNWIND 1 AS x`.
    UnwindNonList {
        #[default]
        OneRow,
        /// An error where the type is known before the query runs, and one row where it is not.
        StaticError,
    }
    /// `(x)-[r*]-(y)-[r*]-(z)`.
    RepeatedRelationshipList {
        #[default]
        Error,
        /// Both must bind the same list, and Cypher-morphism holds: only the empty list can match.
        NoRows,
        /// The later one walks the same list again, exempt from Cypher-morphism.
        Reuse,
    }
    /// `WITH a + b`.
    UnaliasedWith {
        #[default]
        Error,
        NamedByText,
    }
    /// `ORDER BY`, `SKIP` or `LIMIT` with no `WITH` or `RETURN`.
    StandalonePaging {
        #[default]
        Error,
        Allowed,
    }
    /// Whether one `MATCH` may use a relationship twice.
    Morphism {
        #[default]
        Trails,
        Walks,
    }
    /// What `-/…/-` matches.
    Paths {
        /// One row for each trail.
        #[default]
        Trails,
        /// One row for each pair of nodes that a walk joins.
        Reachability,
    }
    /// How much of an error must match.
    ErrorStrictness {
        /// Any error will do.
        Any,
        Kind,
        /// The kind, the phase and the detail.
        #[default]
        Exact,
    }
}
