//! The boxes of eight siblings, rounded to 15 bits so that they fill two cache lines and are compared four at once.
//!
//! Rounding keeps order, so a probe that meets a box also meets the rounded box.

use tobs_geom::{Rect, Span};

use super::Probe;
use crate::lanes::{NOTHING, WIDTH};

/// The number of words in a group: three origins, their shifts, and six rows of two.
pub(super) const WORDS: usize = 16;

/// The greatest rounded value.
const TOP: i64 = (1 << 15) - 1;

/// A one in each of a word's four lanes, and the spare top bit of each.
const ONES: u64 = 0x0001_0001_0001_0001;
const FLAGS: u64 = ONES << 15;

/// Values beyond this stand for open ends. They round to the ends of the scale, and do not stretch it.
const OPEN_END: u64 = 1 << 59;

/// The dimensions, in the order of their rows. Each has a row of low sides and one of high sides, counted from the top.
const X: usize = 0;
const Y: usize = 1;
const WEIGHT: usize = 2;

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
    spans.fold(Span { lo: NOTHING, hi: -NOTHING }, |a, b| Span { lo: a.lo.min(b.lo), hi: a.hi.max(b.hi) })
}

/// How one group rounds one dimension. Its arithmetic wraps, since stored words may be anything.
#[derive(Clone, Copy)]
struct Scale {
    origin: i64,
    shift: u32,
}

impl Scale {
    /// The finest scale on which `values` round to 1 and up, and stay under [`TOP`].
    fn fitting(values: impl Iterator<Item = i64>) -> Scale {
        let closed = hull(values.filter(|value| value.unsigned_abs() < OPEN_END).map(|value| Span::new(value, value)));
        let closed = if closed.lo <= closed.hi { closed } else { Span::new(0, 0) };
        let shift = i64::BITS - (closed.length() / (TOP - 1)).leading_zeros();
        Scale { origin: closed.lo - (1 << shift), shift }
    }

    #[inline(always)]
    fn round(self, value: i64) -> i64 {
        value.wrapping_sub(self.origin).wrapping_shr(self.shift).clamp(0, TOP)
    }
}

/// The words for one to eight siblings. Lanes beyond them hold nothing in particular.
pub(super) fn pack(siblings: &[Bounds]) -> [i64; WORDS] {
    let mut words = [0; WORDS];
    for dimension in [X, Y, WEIGHT] {
        let spans = siblings.iter().map(|bounds| bounds.0[dimension]);
        let scale = Scale::fitting(spans.clone().flat_map(|span| [span.lo, span.hi]));
        words[dimension] = scale.origin;
        words[3] |= i64::from(scale.shift) << (8 * dimension);
        for (lane, span) in spans.enumerate() {
            let (word, place) = (4 + 4 * dimension + lane % 2, 16 * (lane / 2));
            words[word] |= scale.round(span.lo) << place;
            words[word + 2] |= (TOP - scale.round(span.hi)) << place;
        }
    }
    words
}

/// The siblings whose boxes a probe meets, in the order in which the search should take them.
pub(super) struct Met {
    /// Bit 8 × lane + 7 for each that is still to be taken.
    pending: u64,
    /// The row of weights on the side that the search comes from.
    near_weights: [u64; 2],
    scale: Scale,
}

impl Met {
    /// Tests the first `count` siblings.
    #[inline(always)]
    pub(super) fn new(words: &[i64; WORDS], count: usize, probe: &Probe, heaviest_first: bool) -> Met {
        let scale = |dimension: usize| Scale { origin: words[dimension], shift: (words[3] >> (8 * dimension)) as u32 };
        let mut flags = [FLAGS; 2];
        for (dimension, span) in [(X, probe.x), (Y, Span { lo: probe.y, hi: probe.y }), (WEIGHT, probe.weights)] {
            let limits = [scale(dimension).round(span.hi), TOP - scale(dimension).round(span.lo)];
            for word in 0..4 {
                // A lane keeps its flag if its value is at most the limit.
                let limit = (limits[word / 2] as u64 * ONES) | FLAGS;
                flags[word % 2] &= limit.wrapping_sub(words[4 + 4 * dimension + word] as u64);
            }
        }
        let near = 4 + 4 * WEIGHT + 2 * usize::from(heaviest_first);
        let pending = (flags[0] >> 8 | flags[1]) & u64::MAX >> (8 * (WIDTH - count));
        Met { pending, near_weights: [words[near] as u64, words[near + 1] as u64], scale: scale(WEIGHT) }
    }

    /// Takes the lane that reaches nearest, if any may still hold one of `weights`.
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
        let limit = if heaviest_first { TOP - self.scale.round(weights.lo) } else { self.scale.round(weights.hi) };
        let lane = least as usize % WIDTH;
        self.pending &= !(0x80 << (8 * lane));
        (least >> 3 <= limit as u64).then_some(lane)
    }
}
