//! Values that are held once each, and stood for by small numbers.

use cydiff_model::{Types, Value};
use hashbrown::HashTable;

use crate::expression::{Abbreviation, abbreviate, hash, hash_text};

/// A value's position in a dictionary.
pub type Code = u32;

pub const NULL_CODE: Code = 0;

/// No two of its values are identical. It only grows.
#[derive(Clone, Debug)]
pub struct Dictionary {
    values: Vec<Value>,
    /// By code. Most comparisons of two strings need no more, and so touch neither.
    abbreviations: Vec<Abbreviation>,
    /// Each code, with half of its value's hash.
    codes: HashTable<(Code, u32)>,
    types: Types,
}

impl Default for Dictionary {
    fn default() -> Self {
        let (mut values, mut abbreviations) = (Vec::with_capacity(4), Vec::with_capacity(4));
        values.push(Value::Null);
        abbreviations.push(abbreviate(&Value::Null));
        Self { values, abbreviations, codes: HashTable::new(), types: Types::empty() }
    }
}

fn doubled(half: u32) -> u64 {
    u64::from(half) << 32 | u64::from(half)
}

impl Dictionary {
    /// By code.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    #[inline]
    pub fn value(&self, code: Code) -> &Value {
        &self.values[code as usize]
    }

    #[inline]
    pub fn abbreviation(&self, code: Code) -> Abbreviation {
        self.abbreviations[code as usize]
    }

    /// Those of its values, apart from null.
    pub fn types(&self) -> Types {
        self.types
    }

    /// Whether a value of its own is equal, or equivalent, only to an identical one.
    pub fn is_plain(&self) -> bool {
        (Types::STRING | Types::BOOLEAN | Types::DATE).contains(self.types)
    }

    pub fn find(&self, value: &Value) -> Option<Code> {
        self.find_hashed(value, hash(value) as u32)
    }

    fn find_hashed(&self, value: &Value, half: u32) -> Option<Code> {
        if value.is_null() {
            return Some(NULL_CODE);
        }
        let is_it = |&(code, held): &(Code, u32)| held == half && self.value(code) == value;
        self.codes.find(doubled(half), is_it).map(|(code, _)| *code)
    }

    /// As [`Self::intern`], but a string that is held already is not allocated.
    pub fn intern_text(&mut self, text: &str) -> Code {
        let is_it = |&(code, _): &_| matches!(self.value(code), Value::String(it) if **it == *text);
        let held = self.codes.find(doubled(hash_text(text) as u32), is_it).map(|(code, _)| *code);
        held.unwrap_or_else(|| self.intern(&text.into()))
    }

    pub fn intern(&mut self, value: &Value) -> Code {
        let half = hash(value) as u32;
        self.find_hashed(value, half).unwrap_or_else(|| {
            let code = self.values.len() as Code;
            self.codes.insert_unique(doubled(half), (code, half), |(_, half)| doubled(*half));
            self.abbreviations.push(abbreviate(value));
            self.types |= value.type_of();
            self.values.push(compact(value));
            code
        })
    }
}

/// A short string is copied. Left where a request's parser put it, it would lie far from the others
/// of its column, and keep the heap around it in fragments.
fn compact(value: &Value) -> Value {
    match value {
        Value::String(text) if text.len() <= 64 => Value::from(&**text),
        other => other.clone(),
    }
}
