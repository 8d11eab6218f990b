//! The nine ways to be at a lattice point: on each of its two lines, or just to either side.

use std::array::from_fn;

use tobs_geom::{Axis, Heading, Sign};

/// The offsets of the copies on one axis, in half steps.
pub(crate) const SIDES: [i64; 3] = [-1, 0, 1];

/// Sets of copies for 64 points at once: bit `n` of `self.0[i][j]` is point `n` at `SIDES[i]` in x and `SIDES[j]` in y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Copies(pub(crate) [[u64; 3]; 3]);

impl Copies {
    pub(crate) const NONE: Copies = Copies([[0; 3]; 3]);

    /// Every copy of the points in `points`.
    pub(crate) const fn of(points: u64) -> Copies {
        Copies([[points; 3]; 3])
    }

    #[inline]
    pub(crate) fn build(bits: impl Fn(usize, usize) -> u64) -> Copies {
        Copies(from_fn(|i| from_fn(|j| bits(i, j))))
    }

    #[inline]
    pub(crate) fn union(self, other: Copies) -> Copies {
        Copies::build(|i, j| self.0[i][j] | other.0[i][j])
    }

    /// The points that have a copy in the set.
    #[inline]
    pub(crate) fn points(self) -> u64 {
        self.0.as_flattened().iter().fold(0, |all, bits| all | bits)
    }

    /// Drops the copies that are not `free`, and spreads the rest to free neighbours of the same point.
    #[inline]
    pub(crate) fn settled(self, free: Copies) -> Copies {
        let mut now = Copies::build(|i, j| self.0[i][j] & free.0[i][j]);
        loop {
            let beside = |[low, on, high]: [u64; 3], side: usize| if side == 1 { low | high } else { on };
            let next = Copies::build(|i, j| {
                let neighbours = beside(now.0.map(|column| column[j]), i) | beside(now.0[i], j);
                (now.0[i][j] | neighbours) & free.0[i][j]
            });
            if next == now {
                return now;
            }
            now = next;
        }
    }

    /// With the lines that the copies touch: as an instant comes, the robot may close in on them.
    #[inline]
    pub(crate) fn closed(mut self) -> Copies {
        for column in &mut self.0 {
            column[1] |= column[0] | column[2];
        }
        self.0[1] = from_fn(|j| self.0[0][j] | self.0[1][j] | self.0[2][j]);
        self
    }

    /// The copies in front, as they are on arriving from behind at the next point towards `heading`.
    #[inline]
    pub(crate) fn moved(self, heading: Heading) -> Copies {
        let (front, back) = if heading.sign == Sign::Plus { (2, 0) } else { (0, 2) };
        Copies::build(|i, j| match heading.axis {
            Axis::X if i == back => self.0[front][j],
            Axis::Y if j == back => self.0[i][front],
            _ => 0,
        })
    }
}
