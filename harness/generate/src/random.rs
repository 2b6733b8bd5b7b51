//! The bytes of a campaign's cases.
//!
//! A baseline names cases by their seed and number, so these bytes must not depend on the platform
//! or on the version of a dependency. They are Steele, Lea and Flood's SplitMix64.

pub struct Random(u64);

impl Random {
    /// Nearby seeds and numbers give unrelated streams.
    pub fn of(seed: u64, number: u64) -> Self {
        Self(Self(Self(seed).word().wrapping_add(number)).word())
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        let words: Vec<_> = (0..count.div_ceil(8)).map(|_| self.word().to_le_bytes()).collect();
        let mut bytes = words.into_flattened();
        bytes.truncate(count);
        bytes
    }
}

#[cfg(test)]
mod tests {
    use arbitrary::Unstructured;

    use super::Random;
    use crate::dice::Dice;

    #[test]
    fn the_words_are_those_of_splitmix64() {
        let mut random = Random(1_234_567);
        let published = [6457827717110365317, 3203168211198807973, 9817491932198370423];
        assert_eq!([(); 3].map(|()| random.word()), published);
    }

    #[test]
    fn a_seed_and_a_number_give_the_same_draws_on_every_platform() {
        let bytes = Random::of(7, 31).bytes(9);
        assert_eq!(bytes, [50, 117, 181, 223, 102, 221, 202, 181, 219]);
        let mut dice = Dice { bytes: Unstructured::new(&bytes) };
        assert_eq!([10, 1000, 200_000].map(|bound| dice.below(bound)), [1, 459, 174532]);
    }
}
