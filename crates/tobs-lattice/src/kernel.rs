//! One step of one tile: as a plain loop, and in vector instructions.
//!
//! The cells that the robot can be on after a step are those that it could be on before, and their four neighbours,
//! less what is shut.

use std::array::from_fn;

use crate::bits::{Bits, SIDE};

/// The cells that the robot can be on, in a tile and in those before and after it on each axis.
#[derive(Clone, Copy)]
pub(crate) struct Around<'a> {
    pub(crate) here: &'a Bits,
    pub(crate) on_x: [&'a Bits; 2],
    pub(crate) on_y: [&'a Bits; 2],
}

/// What is in the way in a tile at one step.
#[derive(Clone, Copy)]
pub(crate) struct Ground<'a> {
    pub(crate) floor: &'a Bits,
    pub(crate) shut: &'a Bits,
    pub(crate) walls: Option<Walls<'a>>,
}

/// The walls across each axis, in a tile and in the one after it on that axis.
#[derive(Clone, Copy)]
pub(crate) struct Walls<'a> {
    pub(crate) on_x: [&'a Bits; 2],
    pub(crate) on_y: [&'a Bits; 2],
}

/// A tile after a step that changed it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Change {
    pub(crate) reached: Bits,
    pub(crate) spills: Spills,
}

/// The sides on which a tile has gained a cell on its outline. A gain beside a cell that was reached a step before does
/// not count: to lose that, its tile must wake.
pub(crate) type Spills = Sides;

/// A set of the four sides of a tile. A side is in it if any of its bits is set, which suits the masks of vectors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sides(u64);

impl Sides {
    pub(crate) const NONE: Sides = Sides(0);
    pub(crate) const ALL: Sides = Sides(Sides::BITS[0] | Sides::BITS[1] | Sides::BITS[2] | Sides::BITS[3]);

    /// By side: that towards the tile before on x, after on x, before on y, and after on y. Other bits mean nothing.
    const BITS: [u64; 4] = [0x5555_5555, 0xAAAA_AAAA, 1 << 32, 1 << 63];

    #[inline(always)]
    pub(crate) fn has(self, side: usize) -> bool {
        self.0 & Sides::BITS[side] != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, side: usize, is_in: bool) {
        self.0 = if is_in { self.0 | Sides::BITS[side] } else { self.0 & !Sides::BITS[side] };
    }

    /// The numbers of its sides. The loop has one turn for each, and no branch for those that it lacks.
    #[inline(always)]
    pub(crate) fn each(self) -> impl Iterator<Item = usize> {
        let mut left = (0..4).fold(0_u8, |all, side| all | u8::from(self.has(side)) << side);
        std::iter::from_fn(move || {
            let side = (left != 0).then_some(left.trailing_zeros() as usize);
            left &= left.wrapping_sub(1);
            side
        })
    }

    /// Those that it shares with `other`, if there are any. `other` must have been made with [`Sides::set`].
    #[inline(always)]
    pub(crate) fn among(self, other: Sides) -> Option<Sides> {
        Some(Sides(self.0 & other.0)).filter(|shared| shared.0 != 0)
    }
}

impl PartialEq for Sides {
    fn eq(&self, other: &Sides) -> bool {
        (0..4).all(|side| self.has(side) == other.has(side))
    }
}

/// The instructions that a search steps with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kernel {
    Plain,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Detected),
}

impl Kernel {
    /// The fastest that this processor has.
    pub(crate) fn best() -> Kernel {
        #[cfg(target_arch = "x86_64")]
        if let Some(detected) = avx2::Detected::new() {
            return Kernel::Avx2(detected);
        }
        Kernel::Plain
    }

    /// Runs `work`, which is compiled once for each kernel.
    #[inline]
    pub(crate) fn run<W: Work>(self, work: W) -> W::Output {
        match self {
            Kernel::Plain => work.run(plain),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(detected) => detected.run(work),
        }
    }
}

/// A loop round a kernel. Its `run` must be `#[inline(always)]`, so that it gets the kernel's instructions too.
pub(crate) trait Work {
    type Output;

    fn run(self, step: impl Fn(Around, Ground) -> Option<Change>) -> Self::Output;
}

/// `None` if the tile stays as it is.
#[inline(always)]
fn plain(Around { here, on_x, on_y }: Around, ground: Ground) -> Option<Change> {
    const LAST: usize = SIDE - 1;
    let open = Walls { on_x: [&Bits::EMPTY; 2], on_y: [&Bits::EMPTY; 2] };
    let walls = ground.walls.unwrap_or(open);
    let reached = Bits(from_fn(|row| {
        let cells = here.0[row];
        let rising_x = (cells << 1 | on_x[0].0[row] >> LAST) & !walls.on_x[0].0[row];
        let falling_x = (cells & !walls.on_x[0].0[row]) >> 1 | (on_x[1].0[row] & !walls.on_x[1].0[row]) << LAST;
        let rising_y = if row == 0 { on_y[0].0[LAST] } else { here.0[row - 1] } & !walls.on_y[0].0[row];
        let falling_y = match row {
            LAST => on_y[1].0[0] & !walls.on_y[1].0[0],
            _ => here.0[row + 1] & !walls.on_y[0].0[row + 1],
        };
        (cells | rising_x | falling_x | rising_y | falling_y) & ground.floor.0[row] & !ground.shut.0[row]
    }));
    let gained: [u16; SIDE] = from_fn(|row| reached.0[row] & !here.0[row]);
    let has_spilt = [
        (0..SIDE).fold(0, |all, row| all | gained[row] << LAST & !on_x[0].0[row]) != 0,
        (0..SIDE).fold(0, |all, row| all | gained[row] >> LAST & !on_x[1].0[row]) != 0,
        gained[0] & !on_y[0].0[LAST] != 0,
        gained[LAST] & !on_y[1].0[0] != 0,
    ];
    let mut spills = Sides::NONE;
    (0..4).for_each(|side| spills.set(side, has_spilt[side]));
    (reached != *here).then_some(Change { reached, spills })
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        __m256i, _mm256_alignr_epi8, _mm256_and_si256, _mm256_andnot_si256, _mm256_blend_epi32, _mm256_cmpeq_epi16,
        _mm256_movemask_epi8, _mm256_or_si256, _mm256_permute2x128_si256, _mm256_set1_epi16, _mm256_setzero_si256,
        _mm256_slli_epi16, _mm256_srli_epi16,
    };

    use super::{Around, Bits, Change, Ground, Sides, Work};

    /// Proof that this processor has the instructions.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Detected(());

    impl Detected {
        pub(super) fn new() -> Option<Detected> {
            let has_all = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2");
            (has_all && is_x86_feature_detected!("popcnt")).then_some(Detected(()))
        }

        #[expect(unsafe_code, reason = "nothing else can choose instructions at run time; see docs/lattice.md")]
        #[inline]
        pub(super) fn run<W: Work>(self, work: W) -> W::Output {
            // SAFETY: a `Detected` is made only after the processor has been found to have these features.
            unsafe { run(work) }
        }
    }

    #[target_feature(enable = "avx2,bmi2,popcnt")]
    fn run<W: Work>(work: W) -> W::Output {
        work.run(|around, ground| step(around, ground))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn step(Around { here, on_x, on_y }: Around, ground: Ground) -> Option<Change> {
        let load = |bits: &Bits| bytemuck::cast::<_, __m256i>(bits.0);
        let (or, without) = (|a, b| _mm256_or_si256(a, b), |cells, shut| _mm256_andnot_si256(shut, cells));
        let none = [_mm256_setzero_si256(); 2];
        let walls_x = ground.walls.map_or(none, |walls| [load(walls.on_x[0]), load(walls.on_x[1])]);
        let walls_y = ground.walls.map_or(none, |walls| [load(walls.on_y[0]), load(walls.on_y[1])]);
        let cells = load(here);

        let rising_x = without(or(_mm256_slli_epi16::<1>(cells), _mm256_srli_epi16::<15>(load(on_x[0]))), walls_x[0]);
        let falling_x = or(
            _mm256_srli_epi16::<1>(without(cells, walls_x[0])),
            _mm256_slli_epi16::<15>(without(load(on_x[1]), walls_x[1])),
        );
        // Bytes shift only within each half of a register, so the halves that they come from are lined up first.
        let before = _mm256_permute2x128_si256::<0x21>(load(on_y[0]), cells);
        let rising_y = without(_mm256_alignr_epi8::<14>(cells, before), walls_y[0]);
        let leaving = without(cells, walls_y[0]);
        let after = _mm256_permute2x128_si256::<0x21>(leaving, without(load(on_y[1]), walls_y[1]));
        let falling_y = _mm256_alignr_epi8::<2>(after, leaving);
        let near = or(or(cells, or(rising_x, falling_x)), or(rising_y, falling_y));
        let reached = without(_mm256_and_si256(near, load(ground.floor)), load(ground.shut));

        let mask = |bytes| _mm256_movemask_epi8(bytes) as u32;
        if mask(_mm256_cmpeq_epi16(reached, cells)) == u32::MAX {
            return None;
        }
        let gained = without(reached, cells);
        // The first column goes to the top of the low byte of its row, and the last is at the top of the high byte.
        let beside_x = or(_mm256_srli_epi16::<15>(load(on_x[0])), _mm256_slli_epi16::<15>(load(on_x[1])));
        let columns = _mm256_and_si256(without(gained, beside_x), _mm256_set1_epi16(i16::MIN | 1));
        let across_x = mask(or(columns, _mm256_slli_epi16::<7>(columns)));
        // Of these rows only the first and the last count.
        let beyond = _mm256_alignr_epi8::<2>(_mm256_permute2x128_si256::<0x21>(cells, load(on_y[1])), cells);
        let beside_y = _mm256_blend_epi32::<0xF0>(_mm256_alignr_epi8::<14>(cells, before), beyond);
        let across_y = !mask(_mm256_cmpeq_epi16(without(gained, beside_y), _mm256_setzero_si256()));
        let spills = Sides(u64::from(across_x) | u64::from(across_y) << 32);
        Some(Change { reached: Bits(bytemuck::cast(reached)), spills })
    }
}

#[cfg(test)]
mod tests {
    use tobs_testkit::{Rng, cases};

    use super::*;

    struct OneStep<'a>(Around<'a>, Ground<'a>);

    impl Work for OneStep<'_> {
        type Output = Option<Change>;

        fn run(self, step: impl Fn(Around, Ground) -> Option<Change>) -> Option<Change> {
            step(self.0, self.1)
        }
    }

    #[test]
    fn the_vector_instructions_agree_with_the_plain_loop() {
        for seed in 0..cases(20_000) {
            let rng = &mut Rng::new(seed);
            let mut bits: [Bits; 11] = from_fn(|_| {
                let halvings = rng.pick(&[1, 3, 8, 30]);
                Bits(from_fn(|_| (0..halvings).fold(u16::MAX, |row, _| row & rng.bits() as u16)))
            });
            bits[5].0.iter_mut().for_each(|row| *row = !*row);
            let around = Around { here: &bits[0], on_x: [&bits[1], &bits[2]], on_y: [&bits[3], &bits[4]] };
            let walls = rng.one_in(2).then_some(Walls { on_x: [&bits[7], &bits[8]], on_y: [&bits[9], &bits[10]] });
            let ground = Ground { floor: &bits[5], shut: &bits[6], walls };
            let [plain, best] = [Kernel::Plain, Kernel::best()].map(|kernel| kernel.run(OneStep(around, ground)));
            assert_eq!(plain, best, "seed {seed}");
        }
    }
}
