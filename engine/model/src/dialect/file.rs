//! Dialects as YAML files.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize};
use serde_yaml::Mapping;
use strum::IntoEnumIterator;

use super::{Comparison, Dialect, Rulings, Spelling, Vocabulary};
use crate::{Aggregator, Feature, Form, Function, YamlError, closest};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a map of a dialect's settings")]
struct File<R> {
    #[serde(rename = "version")]
    _version: Option<Version>,
    extends: BuiltIn,
    rulings: R,
    vocabulary: Option<Vocabulary>,
    lacks: BTreeSet<Feature>,
    lacks_functions: Vec<FunctionName>,
    lacks_forms: BTreeSet<Form>,
    comparison: Comparison,
    schema_spelling: Option<Spelling>,
}

#[derive(Deserialize)]
enum Version {
    #[serde(rename = "1")]
    One,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum BuiltIn {
    #[default]
    Opencypher,
    Formal,
    #[serde(rename = "neo4j-2017")]
    Neo4j2017,
    Reachability,
    #[serde(rename = "neo4j-5")]
    Neo4j5,
    #[serde(rename = "neo4j-25")]
    Neo4j25,
}

impl BuiltIn {
    fn text(self) -> &'static str {
        match self {
            Self::Opencypher => include_str!("../../dialects/opencypher.yaml"),
            Self::Formal => include_str!("../../dialects/formal.yaml"),
            Self::Neo4j2017 => include_str!("../../dialects/neo4j-2017.yaml"),
            Self::Reachability => include_str!("../../dialects/reachability.yaml"),
            Self::Neo4j5 => include_str!("../../dialects/neo4j-5.yaml"),
            Self::Neo4j25 => include_str!("../../dialects/neo4j-25.yaml"),
        }
    }
}

impl Dialect {
    /// The names that [`Dialect::built_in`] knows.
    pub const BUILT_IN: &[&str] =
        &["opencypher", "formal", "neo4j-2017", "reachability", "neo4j-5", "neo4j-25"];

    /// The built-in dialect of this name.
    pub fn built_in(name: &str) -> Option<Self> {
        let name = de::value::StrDeserializer::<de::value::Error>::new(name);
        Self::from_yaml(BuiltIn::deserialize(name).ok()?.text()).ok()
    }

    /// Reads a dialect file. A ruling that it leaves out is that of the built-in dialect that it
    /// `extends`, by default `opencypher`, and it lacks all that that one lacks. One that lists
    /// gaps and names no [`Vocabulary`] has the least that holds those gaps.
    pub fn from_yaml(text: &str) -> Result<Self, YamlError> {
        let text = text.trim_start_matches('\u{feff}');
        // Read as `Rulings`, errors have their lines; read as a map, it shows which are set.
        let file: File<Rulings> = serde_yaml::from_str(text)?;
        let mut base: File<Mapping> = serde_yaml::from_str(file.extends.text())?;
        base.rulings.extend(serde_yaml::from_str::<File<Mapping>>(text)?.rulings);
        let lacks_functions = base.lacks_functions.iter().chain(&file.lacks_functions);
        let mut dialect = Self {
            vocabulary: Vocabulary::default(),
            rulings: serde_yaml::from_value(base.rulings.into())?,
            lacks: &base.lacks | &file.lacks,
            lacks_functions: lacks_functions.map(|name| name.0.into()).collect(),
            lacks_forms: &base.lacks_forms | &file.lacks_forms,
            comparison: file.comparison,
            schema_spelling: file.schema_spelling,
        };
        if let Some(vocabulary) = file.vocabulary.or(base.vocabulary) {
            dialect.vocabulary = vocabulary;
        } else if lists_gaps(text) {
            dialect.vocabulary = dialect.vocabulary_of_gaps();
        }
        Ok(dialect)
    }

    /// A file with every setting, which [`Dialect::from_yaml`] reads back.
    pub fn to_yaml(&self) -> String {
        #[derive(Serialize)]
        struct Versioned<'a> {
            version: u8,
            #[serde(flatten)]
            dialect: &'a Dialect,
        }
        serde_yaml::to_string(&Versioned { version: 1, dialect: self })
            .expect("a dialect holds only names and numbers")
    }
}

/// Even an empty list says that the engine has all the rest.
fn lists_gaps(text: &str) -> bool {
    let file: Mapping = serde_yaml::from_str(text).unwrap_or_default();
    ["lacks", "lacks_functions"].iter().any(|key| file.get(key).is_some_and(|it| it.is_sequence()))
}

/// The name of a function or an aggregator, in its usual case.
struct FunctionName(&'static str);

impl<'de> Deserialize<'de> for FunctionName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(FunctionNameVisitor)
    }
}

/// Only an error raised inside a visitor gets the line of the name itself.
struct FunctionNameVisitor;

impl Visitor<'_> for FunctionNameVisitor {
    type Value = FunctionName;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a function")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<FunctionName, E> {
        let names =
            || Function::iter().map(Function::name).chain(Aggregator::iter().map(Aggregator::name));
        names().find(|known| known.eq_ignore_ascii_case(name)).map(FunctionName).ok_or_else(|| {
            let hint = closest(name, names()).map(|known| format!("; did you mean `{known}`?"));
            E::custom(format!("unknown function `{name}`{}", hint.unwrap_or_default()))
        })
    }
}
