//! Random choices read from bytes.
//!
//! No choice fails. A zero byte, and so the end of the bytes, gives the first and simplest option.

use arbitrary::Unstructured;

pub struct Dice<'a> {
    pub bytes: Unstructured<'a>,
}

impl Dice<'_> {
    fn byte(&mut self) -> usize {
        self.bytes.arbitrary::<u8>().unwrap_or(0).into()
    }

    /// A number under `bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        let width = match bound {
            0 | 1 => 0,
            2..=16 => 1,
            17..=4096 => 2,
            _ => 4,
        };
        // The product would not fit the `usize` of every platform.
        let fraction = (0..width).fold(0, |sum, _| sum << 8 | self.byte() as u64);
        ((fraction * bound as u64) >> (8 * width)) as usize
    }

    /// A number from `least` to `most`.
    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below((most + 1).saturating_sub(least))
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        (255 - self.byte()) * 100 < percent * 256
    }

    /// One of some options, of which there must be at least one.
    pub fn one_of<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn among<T>(&mut self, mut options: impl Iterator<Item = T> + Clone) -> Option<T> {
        options.nth(self.below(options.clone().count()))
    }

    /// An index, as likely as its weight; `None` if all weights are zero.
    pub fn weighted(&mut self, mut weights: impl Iterator<Item = usize> + Clone) -> Option<usize> {
        let (roll, mut sum) = (self.below(weights.clone().sum()), 0);
        weights.position(|weight| {
            sum += weight;
            roll < sum
        })
    }

    /// A count from 0, as likely as the weight at that index.
    pub fn count(&mut self, weights: &[usize]) -> usize {
        self.weighted(weights.iter().copied()).unwrap_or(0)
    }
}
