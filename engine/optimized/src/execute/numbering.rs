//! Numbering values under equivalence, in the order in which they first come.

use std::sync::Arc;

use cydiff_model::Value;
use hashbrown::HashTable;

use crate::budget::{Budget, Result};
use crate::column::{Code, Column, Dictionary, all, positions};
use crate::expression::{equivalent, hash, hash_integer};
use crate::storage::Entity;

const UNSEEN: u32 = u32::MAX;
/// A table with a place for every word may have so many places for each row that has come.
const PLACES_A_ROW: u64 = 64;
const MOST_PLACES: u64 = 1 << 21;

/// Numbers 64-bit words. The low ones have a place each, and the others are hashed.
#[derive(Clone, Default)]
struct Words {
    /// By number.
    words: Vec<u64>,
    places: Vec<u32>,
    hashed: HashTable<(u64, u32)>,
    rows: u64,
}

impl Words {
    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn number(&mut self, words: &[u64]) -> Vec<u32> {
        self.rows += words.len() as u64;
        let highest = words.iter().fold(0, |bits, word| bits | word);
        if (self.places.len() as u64..MOST_PLACES.min(PLACES_A_ROW * self.rows)).contains(&highest)
        {
            self.lay_out((highest as usize + 1).next_power_of_two(), |word| word);
        }
        let number = |&word: &u64| match self.places.get(word as usize) {
            Some(&number) if number != UNSEEN => number,
            _ => self.find_or_add(word),
        };
        words.iter().map(number).collect()
    }

    /// Starts afresh with so many places. Each word is rewritten, and keeps its number.
    fn lay_out(&mut self, places: usize, rewrite: impl Fn(u64) -> u64) {
        (self.places, self.hashed) = (vec![UNSEEN; places], HashTable::new());
        for word in std::mem::take(&mut self.words) {
            self.find_or_add(rewrite(word));
        }
    }

    /// For a word that is not in its place.
    fn find_or_add(&mut self, word: u64) -> u32 {
        let (next, hash) = (self.words.len() as u32, |word: u64| hash_integer(word.cast_signed()));
        if let Some(place) = self.places.get_mut(word as usize) {
            *place = next;
        } else if let Some((_, number)) = self.hashed.find(hash(word), |(held, _)| *held == word) {
            return *number;
        } else {
            self.hashed.insert_unique(hash(word), (word, next), |(word, _)| hash(*word));
        }
        self.words.push(word);
        next
    }
}

/// Numbers pairs of numbers, each packed into a word.
#[derive(Clone, Default)]
pub struct Pairs {
    words: Words,
    /// The bits of a word that hold the second number.
    shift: u32,
    /// By first number: the second that it last came with, and the number of that pair. It spares
    /// the hashing where one key decides the other, as a node decides its name.
    latest: Vec<(u32, u32)>,
}

impl Pairs {
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Each side comes with a bound that its numbers are below.
    pub fn number(&mut self, sides: [(&[u32], usize); 2]) -> Vec<u32> {
        let [(firsts, first_bound), (seconds, second_bound)] = sides;
        let (old, shift) = (self.shift, second_bound.next_power_of_two().trailing_zeros());
        if shift != old {
            self.words.lay_out(0, |word| word >> old << shift | word & ((1 << old) - 1));
            self.shift = shift;
        }
        let pairs = || firsts.iter().zip(seconds).map(|(&first, &second)| (first, second));
        let word = |(first, second): (u32, u32)| u64::from(first) << shift | u64::from(second);
        if (first_bound as u64) << shift < MOST_PLACES.min(PLACES_A_ROW * self.words.rows) {
            return self.words.number(&Vec::from_iter(pairs().map(word)));
        }
        self.latest.resize(first_bound, (UNSEEN, UNSEEN));
        let known = |(first, second): (u32, u32)| match self.latest[first as usize] {
            (latest, number) if latest == second => number,
            _ => UNSEEN,
        };
        let mut numbers = Vec::from_iter(pairs().map(known));
        let rest = positions(numbers.iter().map(|&number| number == UNSEEN));
        let pair = |&row: &u32| (firsts[row as usize], seconds[row as usize]);
        let found = self.words.number(&Vec::from_iter(rest.iter().map(pair).map(word)));
        for (row, number) in rest.iter().zip(found) {
            let (first, second) = pair(row);
            (numbers[*row as usize], self.latest[first as usize]) = (number, (second, number));
        }
        numbers
    }
}

/// A way to write the values of one type as words. Null is always 0.
#[derive(Clone)]
enum Encoding {
    Integers,
    Floats,
    Truths,
    Ids(Entity),
    Codes(Arc<Dictionary>),
}

/// Makes room for null: it is the bits of a NaN that [`float_word`] never keeps.
const FLOAT_MASK: u64 = u64::MAX;

/// Small on either side of zero. The least integer would be 0.
#[inline]
fn integer_word(integer: i64) -> u64 {
    ((integer << 1) ^ (integer >> 63)).cast_unsigned().wrapping_add(1)
}

#[inline]
fn float_word(float: f64) -> u64 {
    // Adding zero turns -0.0 into 0.0.
    (if float.is_nan() { f64::NAN } else { float + 0.0 }).to_bits() ^ FLOAT_MASK
}

impl Encoding {
    fn of(column: &Column) -> Option<Self> {
        Some(match column {
            Column::Integers(_) | Column::Constant(Value::Integer(_)) => Self::Integers,
            Column::Floats(_) | Column::Constant(Value::Float(_)) => Self::Floats,
            Column::Truths(_) => Self::Truths,
            Column::Partial(numbers, _) => Self::of(numbers)?,
            Column::Ids(entity, _) => Self::Ids(*entity),
            Column::Constant(value) => Self::Ids(Entity::of(value)?.0),
            Column::Coded(dictionary, _) if dictionary.is_plain() => {
                Self::Codes(dictionary.clone())
            }
            Column::Coded(..) | Column::Values(_) => return None,
        })
    }

    fn encode(&self, column: &Column, len: usize) -> Option<Vec<u64>> {
        Some(match (self, column) {
            (Self::Integers, Column::Integers(integers)) => {
                let words: Vec<_> = integers.iter().copied().map(integer_word).collect();
                all(words.iter().map(|&word| word != 0)).then_some(words)?
            }
            (Self::Floats, Column::Floats(floats)) => {
                floats.iter().copied().map(float_word).collect()
            }
            (Self::Truths, Column::Truths(truths)) => {
                truths.iter().map(|truth| truth.map_or(0, |known| 1 + u64::from(known))).collect()
            }
            (Self::Ids(own), Column::Ids(entity, ids)) if own == entity => {
                ids.iter().map(|id| id.wrapping_add(1).into()).collect()
            }
            (Self::Codes(own), Column::Coded(dictionary, codes))
                if Arc::ptr_eq(own, dictionary) =>
            {
                codes.iter().map(|&code| code.into()).collect()
            }
            (_, Column::Partial(numbers, present)) => {
                let words = self.encode(numbers, len)?.into_iter().zip(present);
                words.map(|(word, &present)| word * u64::from(present)).collect()
            }
            (_, Column::Constant(value)) => vec![self.encode_one(value)?; len],
            _ => return None,
        })
    }

    fn encode_one(&self, value: &Value) -> Option<u64> {
        match (self, value) {
            (_, Value::Null) => Some(0),
            (Self::Codes(dictionary), _) => dictionary.find(value).map(u64::from),
            // Two, for one would make a constant again.
            _ => self.encode(&vec![value.clone(); 2].into(), 2)?.pop(),
        }
    }

    fn decode(&self, word: u64) -> Value {
        let Some(rest) = word.checked_sub(1) else { return Value::Null };
        match self {
            Self::Integers => Value::Integer((rest >> 1).cast_signed() ^ -(rest & 1).cast_signed()),
            Self::Floats => Value::Float(f64::from_bits(word ^ FLOAT_MASK)),
            Self::Truths => Value::Boolean(rest == 1),
            Self::Ids(entity) => entity.value(rest as u32),
            Self::Codes(dictionary) => dictionary.value(word as Code).clone(),
        }
    }
}

/// Numbers any values.
#[derive(Clone, Default)]
pub struct Values {
    /// By number, each with its hash.
    values: Vec<(Value, u64)>,
    numbers: HashTable<u32>,
}

impl Values {
    fn number(&mut self, value: &Value) -> u32 {
        let (hash, next) = (hash(value), self.values.len() as u32);
        let is_it = |&number: &u32| {
            let (held, its_hash) = &self.values[number as usize];
            *its_hash == hash && equivalent(held, value)
        };
        self.numbers.find(hash, is_it).copied().unwrap_or_else(|| {
            self.values.push((value.clone(), hash));
            self.numbers.insert_unique(hash, next, |&number| self.values[number as usize].1);
            next
        })
    }
}

/// It holds words for as long as all its columns have one encoding, and values from then on.
#[derive(Clone, Default)]
pub struct Numbering {
    typed: Option<(Encoding, Words)>,
    values: Values,
    /// For the last dictionary that it met while holding values: the number of each code.
    by_code: Option<(Arc<Dictionary>, Vec<u32>)>,
}

impl Numbering {
    pub fn len(&self) -> usize {
        self.typed.as_ref().map_or(self.values.values.len(), |(_, words)| words.len())
    }

    pub fn number(&mut self, column: &Column, len: usize, budget: &Budget) -> Result<Vec<u32>> {
        if self.len() == 0 {
            self.typed = Encoding::of(column).map(|encoding| (encoding, Words::default()));
        }
        if let Some((encoding, words)) = &mut self.typed {
            if let Some(encoded) = encoding.encode(column, len) {
                return Ok(words.number(&encoded));
            }
            words.words.iter().for_each(|&word| _ = self.values.number(&encoding.decode(word)));
            self.typed = None;
        }
        let mut number = |value: &Value| budget.spend_on(value).map(|()| self.values.number(value));
        match column {
            Column::Constant(value) if len > 0 => Ok(vec![number(value)?; len]),
            Column::Coded(dictionary, codes)
                if dictionary.values().len() <= PLACES_A_ROW as usize * len =>
            {
                self.by_code.take_if(|(last, _)| !Arc::ptr_eq(last, dictionary));
                let fresh = || (dictionary.clone(), vec![UNSEEN; dictionary.values().len()]);
                let (_, known) = self.by_code.get_or_insert_with(fresh);
                for &code in codes {
                    if known[code as usize] == UNSEEN {
                        known[code as usize] = number(dictionary.value(code))?;
                    }
                }
                Ok(crate::column::take(known, codes))
            }
            _ => (0..len).map(|index| number(&column.at(index))).collect(),
        }
    }
}
