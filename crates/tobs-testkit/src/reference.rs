//! The brute-force search: all nine copies of every lattice point, one tick at a time.
//!
//! Its cost is the area of the scene, over 64, for each tick in which something changes. Keep scenes small.

use std::ops::RangeInclusive;

use tobs_geom::{Heading, Point, Query, Rect, Scene, Tick, Waypoint};

use crate::barrier::{Barrier, barriers};
use crate::copies::{Copies, SIDES};
use crate::referee::can_rest;

/// The earliest arrival for `query`, with or without staying; `None` if there is none or the start is blocked.
pub fn arrival(scene: &Scene, query: &Query) -> Option<Tick> {
    let mut search = Search::new(scene, query.start, query.depart, query.goal);
    loop {
        let copies = search.copies_at(query.goal);
        let here = Waypoint::new(query.goal, search.time);
        if copies != Copies::NONE && (!query.stay || can_rest(copies, &search.barriers, here)) {
            return Some(search.time);
        }
        if !search.advance() {
            return None;
        }
    }
}

/// The first arrival at every lattice point from one start.
#[derive(Clone, Debug)]
pub struct Arrivals {
    lattice: Lattice,
    centre_bounds: Option<Rect>,
    /// For each bit of each word of the lattice.
    times: Vec<Option<Tick>>,
}

impl Arrivals {
    /// Floods `scene` from `start`, leaving at `depart`.
    pub fn new(scene: &Scene, start: Point, depart: Tick) -> Arrivals {
        let mut search = Search::new(scene, start, depart, start);
        let mut seen = vec![0; search.reached.len()];
        let mut times = vec![None; 64 * seen.len()];
        loop {
            for (word, copies) in search.reached.iter().enumerate() {
                let mut new = copies.points() & !seen[word];
                seen[word] |= new;
                while new != 0 {
                    times[64 * word + new.trailing_zeros() as usize] = Some(search.time);
                    new &= new - 1;
                }
            }
            if !search.advance() {
                return Arrivals { lattice: search.lattice, centre_bounds: scene.centre_bounds(), times };
            }
        }
    }

    /// The first arrival at `point`, which may be anywhere in the plane.
    pub fn at(&self, point: Point) -> Option<Tick> {
        if self.centre_bounds.is_some_and(|bounds| !bounds.contains(point)) {
            return None;
        }
        // No block reaches the rim of the area, so the way onward from there is straight.
        let rim = self.lattice.area.nearest(point);
        Some(self.times[self.lattice.bit(rim)]? + rim.distance(point))
    }

    /// A rectangle around the start and all blocks, with a free margin.
    pub fn area(&self) -> Rect {
        self.lattice.area
    }

    /// Every lattice point of [`Arrivals::area`], with its first arrival.
    pub fn iter(&self) -> impl Iterator<Item = (Point, Option<Tick>)> + '_ {
        let Rect { lo, hi } = self.area();
        (lo.y..=hi.y).flat_map(move |y| (lo.x..=hi.x).map(move |x| Point::new(x, y))).map(|at| (at, self.at(at)))
    }
}

/// The points of a rectangle, as rows of 64-bit words.
#[derive(Clone, Copy, Debug)]
struct Lattice {
    area: Rect,
    words_in_row: usize,
}

impl Lattice {
    fn new(area: Rect) -> Lattice {
        Lattice { area, words_in_row: (area.hi.x - area.lo.x) as usize / 64 + 1 }
    }

    fn words(self) -> usize {
        self.words_in_row * (self.area.hi.y - self.area.lo.y + 1) as usize
    }

    fn bit(self, point: Point) -> usize {
        64 * self.words_in_row * (point.y - self.area.lo.y) as usize + (point.x - self.area.lo.x) as usize
    }

    /// Takes the copies that `barrier` holds out of `free`.
    fn block(self, barrier: &Barrier, free: &mut [Copies]) {
        let values = |halves: &RangeInclusive<i64>, side: i64| {
            ((halves.start() - side + 1).div_euclid(2), (halves.end() - side).div_euclid(2))
        };
        for column in 0..self.words_in_row {
            let left = self.area.lo.x + 64 * column as i64;
            let masks = SIDES.map(|side| {
                let (first, last) = values(&barrier.space[0], side);
                bits_below(last + 1 - left) & !bits_below(first - left)
            });
            for (j, side) in SIDES.into_iter().enumerate() {
                let (first, last) = values(&barrier.space[1], side);
                for y in first.max(self.area.lo.y)..=last.min(self.area.hi.y) {
                    let word = &mut free[self.bit(Point::new(left, y)) / 64];
                    (0..3).for_each(|i| word.0[i][j] &= !masks[i]);
                }
            }
        }
    }

    /// The copies of `word` that a robot on one of `reached` has after one tick of waiting or moving.
    fn step(self, reached: &[Copies], word: usize) -> Copies {
        let column = word % self.words_in_row;
        let from = |other: Option<usize>, heading| {
            other.and_then(|other| reached.get(other)).map_or(Copies::NONE, |copies| copies.moved(heading))
        };
        let (east, west) = (from(Some(word), Heading::EAST), from(Some(word), Heading::WEST));
        let east_carry = from((column > 0).then(|| word - 1), Heading::EAST);
        let west_carry = from((column + 1 < self.words_in_row).then_some(word + 1), Heading::WEST);
        Copies::build(|i, j| east.0[i][j] << 1 | east_carry.0[i][j] >> 63)
            .union(Copies::build(|i, j| west.0[i][j] >> 1 | west_carry.0[i][j] << 63))
            .union(from(word.checked_sub(self.words_in_row), Heading::NORTH))
            .union(from(Some(word + self.words_in_row), Heading::SOUTH))
            .union(reached[word])
    }
}

/// The word whose lowest `count` bits are set.
fn bits_below(count: i64) -> u64 {
    ((1u128 << count.clamp(0, 64)) - 1) as u64
}

/// Where the robot can be at one instant.
pub(crate) struct Search {
    lattice: Lattice,
    barriers: Vec<Barrier>,
    /// When barriers appear or disappear, in order.
    changes: Vec<Tick>,
    time: Tick,
    reached: Vec<Copies>,
    free: Vec<Copies>,
    /// Which barriers exist in `free`.
    live: Vec<bool>,
}

impl Search {
    fn new(scene: &Scene, start: Point, depart: Tick, goal: Point) -> Search {
        let mut search = Search::empty(scene, Rect::new(start, goal), depart);
        search.put(start, Copies::of(1));
        search
    }

    /// A search at the time `depart` that the robot is not in yet. Its lattice holds `ends`.
    pub(crate) fn empty(scene: &Scene, ends: Rect, depart: Tick) -> Search {
        let area = scene.extent().map_or(ends, |extent| extent.grown(scene.half_size()).hull(ends));
        let lattice = Lattice::new(area.grown(Point::new(1, 1)));
        let barriers = barriers(scene);
        let mut changes: Vec<Tick> = barriers.iter().flat_map(Barrier::changes).collect();
        changes.sort_unstable();
        let (live, free) = (vec![false; barriers.len()], vec![Copies::of(!0); lattice.words()]);
        let reached = vec![Copies::NONE; lattice.words()];
        Search { lattice, barriers, changes, time: depart, reached, free, live }
    }

    /// Lets the robot be on those of the `copies` (bit 0) of `point` that are free now. True if that is news.
    pub(crate) fn put(&mut self, point: Point, copies: Copies) -> bool {
        let (bit, before) = (self.lattice.bit(point), self.copies_at(point));
        let word = &mut self.reached[bit / 64];
        *word = word.union(Copies::build(|i, j| copies.0[i][j] << (bit % 64)));
        self.settle(2 * self.time);
        self.copies_at(point) != before
    }

    /// The copies of `point` that are reached, as bit 0.
    pub(crate) fn copies_at(&self, point: Point) -> Copies {
        let bit = self.lattice.bit(point);
        Copies::build(|i, j| self.reached[bit / 64].0[i][j] >> (bit % 64) & 1)
    }

    /// Goes on to the next instant that may differ from this one. False if none ever will.
    fn advance(&mut self) -> bool {
        let next_change = self.changes.get(self.changes.partition_point(|&change| change < self.time)).copied();
        if !self.tick() {
            let Some(change) = next_change else { return false };
            self.time = self.time.max(change - 1);
        }
        true
    }

    /// Goes on by one tick. True if that changes where the robot can be.
    pub(crate) fn tick(&mut self) -> bool {
        let before = self.reached.clone();
        if self.changes.binary_search(&self.time).is_ok() {
            self.settle(2 * self.time + 1);
        }
        self.reached = (0..before.len()).map(|word| self.lattice.step(&self.reached, word).closed()).collect();
        self.time += 1;
        self.settle(2 * self.time);
        self.reached != before
    }

    /// Keeps and spreads the copies that are free at `moment`, a half step of time.
    fn settle(&mut self, moment: i64) {
        let live = self.barriers.iter().map(|barrier| barrier.time.contains(&moment));
        if !live.clone().eq(self.live.iter().copied()) {
            self.live = live.collect();
            self.free.fill(Copies::of(!0));
            for barrier in self.barriers.iter().filter(|barrier| barrier.time.contains(&moment)) {
                self.lattice.block(barrier, &mut self.free);
            }
        }
        for (copies, &free) in self.reached.iter_mut().zip(&self.free) {
            if *copies != free {
                *copies = copies.settled(free);
            }
        }
    }
}
