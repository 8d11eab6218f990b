//! The boxes of eight siblings, rounded to 15 bits so that they take little room and are compared four at once.
//!
//! Rounding keeps order, so a probe that meets a box also meets the rounded box.

use tobs_geom::{Rect, Span};

use super::Probe;
use crate::lanes::{INFINITE, WIDTH};

/// The number of words in a group. Each of a box's six sides has a *row* of three: a scale, and eight 16-bit lanes.
pub(super) const WORDS: usize = 18;

/// The greatest rounded value.
const TOP: i64 = (1 << 15) - 1;

/// `ONES` has a one in each of a word's four lanes. `FLAGS` has the top bit of each, which no rounded value uses.
const ONES: u64 = 0x0001_0001_0001_0001;
const FLAGS: u64 = ONES << 15;

/// Values beyond this stand for infinity. They are left out when a scale is chosen, and round to one of its ends.
const OPEN_END: u64 = 1 << 59;

/// The dimensions, in the order of their rows. Each has a row of low sides, and one of high sides, negated.
const X: usize = 0;
const Y: usize = 1;
const WEIGHT: usize = 2;
const ROW_WORDS: usize = 3;

/// What some plates cover of x, y and weight.
#[derive(Clone, Copy)]
pub(super) struct Bounds([Span; 3]);

impl Bounds {
    pub(super) fn new(rect: Rect, weight: i64) -> Bounds {
        Bounds([
            Span { lo: rect.lo.x, hi: rect.hi.x },
            Span { lo: rect.lo.y, hi: rect.hi.y },
            Span::new(weight, weight),
        ])
    }

    pub(super) fn around(all: &[Bounds]) -> Bounds {
        Bounds([X, Y, WEIGHT].map(|dimension| hull(all.iter().map(|bounds| bounds.0[dimension]))))
    }
}

fn hull(spans: impl Iterator<Item = Span>) -> Span {
    spans.fold(Span { lo: INFINITE, hi: -INFINITE }, |a, b| Span { lo: a.lo.min(b.lo), hi: a.hi.max(b.hi) })
}

/// How one row is rounded: subtract this origin, then shift right by the number in the origin's low six bits.
///
/// The arithmetic wraps, because words from a file may hold anything.
#[derive(Clone, Copy)]
struct Scale(i64);

impl Scale {
    /// The finest scale on which `values` round to 1 and up, and stay under [`TOP`].
    fn fitting(values: impl Iterator<Item = i64>) -> Scale {
        let closed = hull(values.filter(|value| value.unsigned_abs() < OPEN_END).map(|value| Span::new(value, value)));
        let closed = if closed.lo <= closed.hi { closed } else { Span::new(0, 0) };
        let shift = i64::BITS - (closed.length() / (TOP - 256)).leading_zeros();
        Scale((closed.lo - (1 << shift) - 64) & !63 | i64::from(shift))
    }

    #[inline(always)]
    fn round(self, value: i64) -> u64 {
        value.wrapping_sub(self.0).wrapping_shr(self.0 as u32).clamp(0, TOP) as u64
    }
}

/// The words for one to eight siblings. Unused lanes must be ignored.
pub(super) fn pack(siblings: &[Bounds]) -> [i64; WORDS] {
    let mut words = [0; WORDS];
    for (index, row) in words.chunks_mut(ROW_WORDS).enumerate() {
        let sides = siblings.iter().map(|bounds| bounds.0[index / 2]);
        let sides = sides.map(|span| if index % 2 == 0 { span.lo } else { -span.hi });
        let scale = Scale::fitting(sides.clone());
        row[0] = scale.0;
        for (lane, side) in sides.enumerate() {
            row[1 + lane % 2] |= (scale.round(side) as i64) << (16 * (lane / 2));
        }
    }
    words
}

/// The siblings whose boxes a probe meets, in the order in which the search should take them.
pub(super) struct ChildrenMet {
    /// Bit 8 × lane + 7 is set for each sibling that is still to be visited.
    pending: u64,
    /// Each sibling's rounded least weight, or its negated greatest one if the search is for the heaviest plate.
    near_weights: [u64; 2],
    scale: Scale,
}

impl ChildrenMet {
    /// Tests the first `count` siblings.
    #[inline(always)]
    pub(super) fn new(words: &[i64; WORDS], count: usize, probe: &Probe, heaviest_first: bool) -> ChildrenMet {
        let mut flags = [FLAGS; 2];
        let limits = [probe.x.hi, -probe.x.lo, probe.y, -probe.y, probe.weights.hi, -probe.weights.lo];
        for (row, limit) in words.chunks_exact(ROW_WORDS).zip(limits) {
            // One subtraction compares four lanes: a lane keeps its flag bit only if its value is at most the limit.
            let limit = (Scale(row[0]).round(limit) * ONES) | FLAGS;
            flags = [flags[0] & limit.wrapping_sub(row[1] as u64), flags[1] & limit.wrapping_sub(row[2] as u64)];
        }
        let near = &words[ROW_WORDS * (2 * WEIGHT + usize::from(heaviest_first))..];
        let pending = (flags[0] >> 8 | flags[1]) & u64::MAX >> (8 * (WIDTH - count));
        ChildrenMet { pending, near_weights: [near[1] as u64, near[2] as u64], scale: Scale(near[0]) }
    }

    /// Takes the sibling that could hold the best weight, unless none is left that could hold one of `weights`.
    #[inline(always)]
    pub(super) fn next(&mut self, weights: Span, heaviest_first: bool) -> Option<usize> {
        if self.pending == 0 || weights.lo > weights.hi {
            return None;
        }
        let (mut least, mut rest) = (u64::MAX, self.pending);
        while rest != 0 {
            let lane = u64::from(rest.trailing_zeros() / 8);
            rest &= rest - 1;
            least = least.min((self.near_weights[lane as usize % 2] >> (16 * (lane / 2)) & 0xFFFF) << 3 | lane);
        }
        let limit = self.scale.round(if heaviest_first { -weights.lo } else { weights.hi });
        let lane = least as usize % WIDTH;
        self.pending &= !(0x80 << (8 * lane));
        (least >> 3 <= limit).then_some(lane)
    }
}
