//! A set of tuples under equivalence, numbered in the order in which they first came.

use cydiff_model::Value;
use hashbrown::HashTable;

use crate::expression::{equivalent, hash, hash_integer};

#[derive(Clone)]
pub struct KeySet {
    width: usize,
    /// Tuple after tuple.
    cells: Vec<Value>,
    hashes: Vec<u64>,
    numbers: HashTable<u32>,
}

impl KeySet {
    pub fn new(width: usize) -> Self {
        Self { width, cells: Vec::new(), hashes: Vec::new(), numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn get(&self, number: usize) -> &[Value] {
        &self.cells[number * self.width..][..self.width]
    }

    /// The tuple's number, which is the former `len` if it is new.
    pub fn insert(&mut self, key: &[Value]) -> usize {
        let hash = joined(key.iter().map(hash));
        let is_key = |number: &u32| {
            self.get(*number as usize)
                .iter()
                .zip(key)
                .all(|(held, wanted)| equivalent(held, wanted))
        };
        if let Some(number) = self.numbers.find(hash, is_key) {
            return *number as usize;
        }
        let number = self.len();
        self.cells.extend_from_slice(key);
        self.hashes.push(hash);
        self.numbers.insert_unique(hash, number as u32, |number| self.hashes[*number as usize]);
        number
    }

    /// A quicker `insert`.
    #[inline]
    pub fn insert_integers<const N: usize>(&mut self, key: [i64; N]) -> usize {
        let is_key = |number: &u32| {
            let held = &self.cells[*number as usize * N..][..N];
            held.iter()
                .zip(key)
                .all(|(held, wanted)| matches!(held, Value::Integer(it) if *it == wanted))
        };
        match self.numbers.find(joined(key.map(hash_integer)), is_key) {
            Some(number) => *number as usize,
            None => self.insert(&key.map(Value::Integer)),
        }
    }
}

#[inline]
fn joined(hashes: impl IntoIterator<Item = u64>) -> u64 {
    hashes.into_iter().fold(0, |so_far: u64, hash| so_far.rotate_left(23) ^ hash)
}
