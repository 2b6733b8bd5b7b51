//! A growing set of small numbers.

use std::ops::Range;

use smallvec::SmallVec;

/// Of two with the same members, one may have more room, and is then not `==`.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Bitset {
    /// The slots of most plans, and the ids of a tiny graph, need no allocation.
    words: SmallVec<[u64; 2]>,
}

/// A derived one would copy word by word.
impl Clone for Bitset {
    fn clone(&self) -> Self {
        Self { words: SmallVec::from_slice(&self.words) }
    }
}

impl Bitset {
    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        self.words.get(member as usize / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// Whether it was absent.
    #[inline]
    pub fn insert(&mut self, member: u32) -> bool {
        let index = member as usize / 64;
        if index >= self.words.len() {
            self.words.resize(index + 1, 0);
        }
        let (word, bit) = (&mut self.words[index], 1 << (member % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    /// Whether it was present.
    pub fn remove(&mut self, member: u32) -> bool {
        let present = self.contains(member);
        if present {
            self.words[member as usize / 64] &= !(1 << (member % 64));
        }
        present
    }

    pub fn add_all(&mut self, other: &Self) {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        self.words.iter_mut().zip(&other.words).for_each(|(word, more)| *word |= more);
    }

    /// Whether each member that it shares with `among` is in `other` too.
    pub fn is_subset_among(&self, among: &Self, other: &Self) -> bool {
        let others = other.words.iter().chain(std::iter::repeat(&0));
        self.words
            .iter()
            .zip(&among.words)
            .zip(others)
            .all(|((own, among), other)| own & among & !other == 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.words).flat_map(|(index, &word)| ones(word, index * 64))
    }

    /// Every member is less.
    pub fn capacity(&self) -> usize {
        64 * self.words.len()
    }

    /// Adds the members within a range to a vector, ascending.
    pub fn append_within(&self, range: Range<u32>, members: &mut Vec<u32>) {
        let mut start = range.start;
        while start < range.end
            && let Some(word) = self.words.get(start as usize / 64)
        {
            let width = (64 - start % 64).min(range.end - start);
            let mask = u64::MAX >> (64 - width);
            match word >> (start % 64) & mask {
                0 => {}
                bits if bits == mask => {
                    members.reserve((range.end - start).min(4096) as usize);
                    members.extend(start..start + width);
                }
                bits => members.extend(ones(bits, start)),
            }
            start += width;
        }
    }
}

fn ones(mut word: u64, base: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| base + word.trailing_zeros())?;
        word &= word - 1;
        Some(lowest)
    })
}

impl Extend<u32> for Bitset {
    fn extend<I: IntoIterator<Item = u32>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl FromIterator<u32> for Bitset {
    fn from_iter<I: IntoIterator<Item = u32>>(members: I) -> Self {
        let mut set = Self::default();
        set.extend(members);
        set
    }
}
