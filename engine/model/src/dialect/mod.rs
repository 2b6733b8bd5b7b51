//! Dialects: the rulings that an engine follows, and the features that it lacks.

mod comparison;
mod file;
mod rulings;
mod spelling;
mod vocabulary;

use std::collections::BTreeSet;

pub use comparison::{Comparison, ErrorPattern, ErrorStrictness};
pub use rulings::*;
use serde::{Deserialize, Serialize};
pub use spelling::Spelling;
pub use vocabulary::Vocabulary;

use crate::{Feature, Form};

/// The variety of Cypher by which an engine is judged. The default is `opencypher`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Dialect {
    /// The answers that it gives where the sources disagree.
    pub rulings: Rulings,
    /// How much of the language the lists of gaps speak of.
    pub vocabulary: Vocabulary,
    /// Features that the engine lacks.
    pub lacks: BTreeSet<Feature>,
    /// Functions and aggregators that the engine lacks, by name.
    pub lacks_functions: BTreeSet<String>,
    /// Forms that the engine lacks of features that it has.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub lacks_forms: BTreeSet<Form>,
    /// How strictly the engine's answers are compared.
    pub comparison: Comparison,
    /// How the engine writes indexes and constraints. Unset, each spelling is tried in turn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub schema_spelling: Option<Spelling>,
}
