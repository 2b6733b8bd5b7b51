//! Labels, relationship types and property keys.
//!
//! A key has the same type wherever it stands, in the graph and in maps, so a property's type is
//! known from its name. Some engines give `id`, `name`, `title`, `type` and `Node` a meaning of
//! their own, or keep labels and relationship types in one namespace; these names avoid both.

use cydiff_model::{Feature, Function, Types};

use crate::dice::Dice;
use crate::language::Language;
use crate::types::*;

const LABELS: [&str; 3] = ["A", "B", "C"];
const RELATIONSHIP_TYPES: [&str; 3] = ["T", "U", "V"];

// Names that need backticks, are keywords or differ only in case. A case takes a run of them, so
// names that an engine may confuse stand side by side.
#[rustfmt::skip]
const ODD_LABELS: [&str; 21] = [
    "Person", "person", "PERSON", "Order", "order", "Match", "MATCH", "Set",
    "SET", "Big Box", "Big-Box", "Big.Box", "Big`Box",
    "Big", "Étage", "标签", "1st", "_L", "ALabelWhoseNameGoesOnForMoreThan32Bytes",
    "ALabelWhoseNameGoesOnForMoreThan32BytesToo", "AB",
];
#[rustfmt::skip]
const ODD_TYPES: [&str; 12] = [
    "KNOWS", "knows", "Knows", "IN", "CONTAINS", "ON", "HAS PART", "HAS-PART", "HAS:PART", "HAS",
    "ÄGER", "T2",
];
#[rustfmt::skip]
const ODD_KEYS: [&str; 20] = [
    "rank", "Rank", "RANK", "order", "end", "count", "limit", "unit price", "unit-price", "unit.price",
    "unit", "unit`s", "größe", "键", "2nd", "_k", "a_key_whose_name_goes_on_for_more_than_32_bytes",
    "a_key_whose_name_goes_on_for_more_than_32_bytes_too", "from", "select",
];

/// The percentage of cases with odd labels, of those with odd types and of those with odd keys.
const ODD_NAMES: usize = 8;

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

/// The keys that only some tables have, for an engine that needs a schema, each with those tables.
const OWN_KEYS: [(Key, &[&str]); 3] = [
    (key("g", INTEGER), &["A", "T"]),
    (key("h", STRING), &["A", "B", "U"]),
    (key("j", FLOAT), &["B", "C", "T"]),
];

/// The few names that one case uses, so that its graph and its query meet.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub labels: &'static [&'static str],
    pub relationship_types: &'static [&'static str],
    /// Those, and some that the graph lacks.
    pub all_labels: &'static [&'static str],
    pub all_relationship_types: &'static [&'static str],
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
        let mut keys: Vec<_> = keys.map(|(key, _)| *key).collect();
        let is_free = language.has(Feature::Schemaless);
        let mut odd = |names: &'static [&'static str], count: usize| {
            (is_free && dice.chance(ODD_NAMES))
                .then(|| &names[dice.between(0, names.len() - count)..][..count])
        };
        let all_labels = odd(&ODD_LABELS, LABELS.len()).unwrap_or(&LABELS);
        let all_types = odd(&ODD_TYPES, RELATIONSHIP_TYPES.len()).unwrap_or(&RELATIONSHIP_TYPES);
        let names = odd(&ODD_KEYS, keys.len()).unwrap_or_default();
        keys.iter_mut().zip(names).for_each(|(key, name)| key.name = name);
        let mixed = keys.iter().filter(|key| [NUMBER, ANY].contains(&key.of_type));
        let favourite = match dice.count(&[4, 3, 3]) {
            0 => None,
            1 => dice.among(keys.iter()),
            _ => dice.among(mixed),
        };
        // The order and the directions within a path pattern show only among several types.
        let one_type = if language.has(Feature::PathPatterns) { 0 } else { 3 };
        Self {
            labels: &all_labels[..dice.count(&[0, 2, 5, 2])],
            relationship_types: &all_types[..dice.count(&[0, one_type, 6, 1])],
            all_labels,
            all_relationship_types: all_types,
            main_key: keys.first().copied().unwrap_or(MAIN_KEY),
            favourite: favourite.copied(),
            keys,
        }
    }

    /// Makes most of the query be about a key of this type.
    pub fn favour(&mut self, of_type: Type) {
        let of_it = |key: &Key| key.of_type == of_type;
        if !self.keys.iter().any(of_it) {
            self.keys.extend(TYPED_KEYS.iter().map(|(key, _)| *key).find(of_it));
        }
        self.favourite = self.keys.iter().copied().find(of_it);
    }

    /// Three labels, three types, and keys whose values a short expression can compute.
    pub fn of_large_graph(language: &Language, dice: &mut Dice) -> Self {
        let is_computed = |key: &Key| match key.of_type {
            STRING => language.calls(Function::ToString),
            of_type => !of_type.is_list(),
        };
        let keys = TYPED_KEYS.iter().map(|(key, _)| *key).filter(is_computed);
        Self {
            labels: &LABELS,
            relationship_types: &RELATIONSHIP_TYPES,
            all_labels: &LABELS,
            all_relationship_types: &RELATIONSHIP_TYPES,
            keys: keys.filter(|key| *key == MAIN_KEY || dice.chance(45)).collect(),
            main_key: MAIN_KEY,
            favourite: Some(MAIN_KEY),
        }
    }

    /// The key whose type differs from one entity to the next.
    pub fn mixed_key(&self) -> Option<Key> {
        self.keys.iter().copied().find(|key| key.of_type == MIXED_KEY.of_type)
    }
}

/// The keys that the table of this label or type has, and that some other lacks.
pub fn own_keys(table: &str) -> impl Iterator<Item = Key> + Clone {
    OWN_KEYS.iter().filter(move |(_, tables)| tables.contains(&table)).map(|(key, _)| *key)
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

/// What to declare to an engine that lacks [`Feature::Schemaless`]. It may give every label and
/// relationship type every key, or only those of [`tables`](Self::tables). A list holds integers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schema {
    /// Each node has exactly one of these.
    pub labels: Vec<&'static str>,
    /// Each may join nodes of any two labels.
    pub relationship_types: Vec<&'static str>,
    /// Each key has one type wherever it stands.
    pub keys: Vec<(&'static str, Types)>,
    /// The keys that each label and relationship type needs.
    pub tables: Vec<(&'static str, Vec<&'static str>)>,
}

/// The schema of every case in a dialect that lacks [`Feature::Schemaless`].
pub fn schema() -> Schema {
    let declared = |of_type: Type| if of_type.is_list() { Types::LIST } else { of_type.base };
    let shared = TYPED_KEYS.iter().map(|(key, _)| *key);
    let keys = shared.clone().chain(OWN_KEYS.iter().map(|(key, _)| *key));
    let table = |name| (name, shared.clone().chain(own_keys(name)).map(|key| key.name).collect());
    Schema {
        tables: LABELS.into_iter().chain(RELATIONSHIP_TYPES).map(table).collect(),
        labels: LABELS.into(),
        relationship_types: RELATIONSHIP_TYPES.into(),
        keys: keys.map(|key| (key.name, declared(key.of_type))).collect(),
    }
}
