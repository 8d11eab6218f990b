//! Seeded random numbers that are the same on every machine and in every version.

/// The SplitMix64 generator.
#[derive(Clone, Debug)]
pub struct Rng {
    state: u64,
}

impl Rng {
    /// The generator that starts from `seed`.
    pub const fn new(seed: u64) -> Rng {
        Rng { state: seed }
    }

    /// The next 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mix = |value: u64, shift: u32| value ^ (value >> shift);
        let first = mix(self.state, 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        mix(mix(first, 27).wrapping_mul(0x94D0_49BB_1331_11EB), 31)
    }

    /// A number from `lo` to `hi`, both included.
    pub fn range(&mut self, lo: i64, hi: i64) -> i64 {
        assert!(lo <= hi, "no number lies between {lo} and {hi}");
        lo.wrapping_add_unsigned(self.bits() % (hi.abs_diff(lo) + 1))
    }

    /// True once in `times`.
    pub fn one_in(&mut self, times: i64) -> bool {
        self.range(1, times) == 1
    }

    /// One of `items`, of which there must be some.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.range(0, items.len() as i64 - 1) as usize]
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.range(0, last as i64) as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequence_is_splitmix64() {
        let mut rng = Rng::new(0);
        assert_eq!([rng.bits(), rng.bits()], [0xE220_A839_7B1D_CDAF, 0x6E78_9E6A_A1B9_65F4]);
    }
}
