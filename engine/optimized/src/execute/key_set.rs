//! A set of tuples under equivalence, numbered in the order in which they first came.

use cydiff_model::Value;
use hashbrown::HashTable;

use crate::expression::{equivalent, hash, hash_integer};

#[derive(Clone)]
pub struct KeySet {
    width: usize,
    /// Tuple after tuple.
    cells: Vec<Value>,
    numbers: HashTable<u32>,
}

impl KeySet {
    pub fn new(width: usize) -> Self {
        Self { width, cells: Vec::new(), numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn get(&self, number: usize) -> &[Value] {
        &self.cells[number * self.width..][..self.width]
    }

    /// The tuple's number, which is the former `len` if it is new.
    pub fn insert(&mut self, key: &[Value]) -> usize {
        let hash = hash_all(key);
        let is_key = |number: &u32| {
            self.get(*number as usize)
                .iter()
                .zip(key)
                .all(|(held, wanted)| equivalent(held, wanted))
        };
        if let Some(number) = self.numbers.find(hash, is_key) {
            return *number as usize;
        }
        let (number, width) = (self.len(), self.width);
        self.cells.extend_from_slice(key);
        self.numbers.insert_unique(hash, number as u32, |number| {
            hash_all(&self.cells[*number as usize * width..][..width])
        });
        number
    }

    /// A quicker `insert`, where tuples have one value.
    #[inline]
    pub fn insert_integer(&mut self, key: i64) -> usize {
        let is_key = |number: &u32| matches!(self.cells[*number as usize], Value::Integer(held) if held == key);
        match self.numbers.find(hash_integer(key), is_key) {
            Some(number) => *number as usize,
            None => self.insert(&[Value::Integer(key)]),
        }
    }
}

#[inline]
fn hash_all(key: &[Value]) -> u64 {
    key.iter().fold(0, |so_far: u64, value| so_far.rotate_left(23) ^ hash(value))
}
