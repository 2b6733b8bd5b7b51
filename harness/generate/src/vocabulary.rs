//! Labels, relationship types and property keys.
//!
//! A key has the same type wherever it stands, in the graph and in maps, so a property's type is
//! known from its name. Some engines give `id`, `name`, `title`, `type` and `Node` a meaning of
//! their own, or keep labels and relationship types in one namespace; these names avoid both.

use cydiff_model::{Feature, Types};

use crate::dice::Dice;
use crate::language::Language;
use crate::types::*;

pub const LABELS: [&str; 3] = ["A", "B", "C"];
pub const RELATIONSHIP_TYPES: [&str; 3] = ["T", "U", "V"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    pub name: &'static str,
    pub of_type: Type,
}

const fn key(name: &'static str, of_type: Type) -> Key {
    Key { name, of_type }
}

/// The key that every case has, and that most entities have.
const MAIN_KEY: Key = key("k", INTEGER);
/// The key whose type differs from one entity to the next.
const MIXED_KEY: Key = key("v", ANY);

/// Each key comes with the percentage of cases that use it, where the language allows.
const TYPED_KEYS: [(Key, usize); 6] = [
    (MAIN_KEY, 100),
    (key("i", INTEGER), 20),
    (key("f", FLOAT), 22),
    (key("s", STRING), 35),
    (key("b", BOOLEAN), 18),
    (key("l", INTEGER.list()), 18),
];
const SCHEMALESS_KEYS: [(Key, usize); 5] = [
    (key("m", NUMBER), 35),
    (MIXED_KEY, 48),
    (key("d", DATE), 50),
    (key("t", DATE_TIME), 40),
    (key("u", DURATION), 40),
];

/// The few names that one case uses, so that its graph and its query meet.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub labels: &'static [&'static str],
    pub relationship_types: &'static [&'static str],
    pub keys: Vec<Key>,
    /// The integer key that most entities have.
    pub main_key: Key,
    /// The key that most of the query is about, so that its clauses meet on the same values.
    pub favourite: Option<Key>,
}

impl Vocabulary {
    pub fn draw(language: &Language, dice: &mut Dice) -> Self {
        let schemaless = SCHEMALESS_KEYS.iter().filter(|_| language.has(Feature::Schemaless));
        let keys = TYPED_KEYS.iter().chain(schemaless);
        let keys = keys.filter(|(key, percent)| language.stores(key) && dice.chance(*percent));
        let keys: Vec<_> = keys.map(|(key, _)| *key).collect();
        let mixed = keys.iter().filter(|key| [NUMBER, ANY].contains(&key.of_type));
        let favourite = match dice.count(&[4, 3, 3]) {
            0 => None,
            1 => dice.among(keys.iter()),
            _ => dice.among(mixed),
        };
        // The order and the directions within a path pattern show only among several types.
        let one_type = if language.has(Feature::PathPatterns) { 0 } else { 3 };
        Self {
            labels: &LABELS[..dice.count(&[0, 2, 5, 2])],
            relationship_types: &RELATIONSHIP_TYPES[..dice.count(&[0, one_type, 6, 1])],
            main_key: MAIN_KEY,
            favourite: favourite.copied(),
            keys,
        }
    }

    /// The key whose type differs from one entity to the next.
    pub fn mixed_key(&self) -> Option<Key> {
        self.keys.iter().copied().find(|key| key.of_type == MIXED_KEY.of_type)
    }
}

impl Language {
    fn stores(&self, key: &Key) -> bool {
        self.has_type(key.of_type) && (!key.of_type.is_list() || self.has(Feature::ListProperties))
    }

    pub fn has_type(&self, of_type: Type) -> bool {
        match (of_type, of_type.constructor()) {
            (_, Some(constructor)) => self.has(Feature::Temporal) && self.calls(constructor),
            (ANY | NUMBER, _) => self.has(Feature::MixedTypes),
            (MAP, _) => self.has(Feature::Maps),
            (GRAPHLET, _) => self.has(Feature::Graphlets),
            _ => true,
        }
    }
}

/// What to declare to an engine that lacks [`Feature::Schemaless`]. Every label and relationship
/// type has every key. A list holds integers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schema {
    pub labels: Vec<&'static str>,
    pub relationship_types: Vec<&'static str>,
    pub keys: Vec<(&'static str, Types)>,
}

/// The schema of every case in a dialect that lacks [`Feature::Schemaless`].
pub fn schema() -> Schema {
    let declared = |of_type: Type| if of_type.is_list() { Types::LIST } else { of_type.base };
    Schema {
        labels: LABELS.into(),
        relationship_types: RELATIONSHIP_TYPES.into(),
        keys: TYPED_KEYS.iter().map(|(key, _)| (key.name, declared(key.of_type))).collect(),
    }
}
