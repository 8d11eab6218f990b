//! The cells that the robot can be on, tile by tile, with a log of how they came to be; and one step of them all.
//!
//! A tile is stepped only while it is *awake*: it changed at the last step, a neighbour gained a cell beside it, or an
//! obstacle comes or goes in it.

use std::hint::select_unpredictable;

use tobs_geom::Span;

use crate::aim::Aim;
use crate::bits::Bits;
use crate::board::{Board, Cell, Step, Tile};
use crate::kernel::{Around, Change, Ground, Spills, Walls, Work};
use crate::slab::{STEPS, Slab};
use crate::terrain::Terrain;

/// The distance of a tile that this sweep has not yet met.
const UNSEEN: u32 = u32::MAX;

const NO_ALARM: u8 = u8::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum State {
    Asleep = 0,
    Awake = 1,
    /// Its cells stay as they are, though they may come to be shut. No path through them meets the bound.
    GivenUp = 2,
}

/// When an entry of the log began to hold.
#[derive(Clone, Copy, Default)]
struct Entry {
    since: Step,
    /// The entry of the same tile before it.
    previous: u32,
}

/// The cells that the robot can be on at one step.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub(crate) step: Step,
    pub(crate) tiles: Vec<(Tile, Bits)>,
}

impl Snapshot {
    /// The robot on one cell.
    pub(crate) fn of(board: &Board, cell: Cell, step: Step) -> Snapshot {
        let mut bits = Bits::EMPTY;
        bits.add(&cell.mark());
        Snapshot { step, tiles: vec![(board.tile(cell), bits)] }
    }
}

/// One cell at a past step.
pub(crate) struct Memory {
    /// Whether the robot can have been there.
    pub(crate) is_reached: bool,
    /// The step since which its tile had not changed.
    pub(crate) since: Step,
}

/// The latest entry of each tile that a sweep has met.
pub(crate) struct Bookmark(Vec<u32>);

/// The tiles that are awake. The list has room for all, so that waking one needs no branch.
struct Queue {
    /// By tile.
    states: Vec<State>,
    tiles: Vec<u32>,
    len: usize,
}

impl Queue {
    fn wake(&mut self, tile: Tile) {
        wake_if(true, tile, &mut self.states, &mut self.tiles, &mut self.len);
    }
}

/// [`Queue::wake`] on its parts, which a loop keeps in registers.
#[inline(always)]
fn wake_if(wanted: bool, tile: Tile, states: &mut [State], tiles: &mut [u32], len: &mut usize) {
    let wakes = wanted & (states[tile] == State::Asleep);
    states[tile] = select_unpredictable(wakes, State::Awake, states[tile]);
    tiles[*len] = tile as u32;
    *len += usize::from(wakes);
}

/// Sleeping tiles, under the step of the slab in hand at which they next change.
struct Alarms {
    /// For each tile, the step for which its alarm was last set.
    set_for: Vec<u8>,
    due: [Vec<u32>; STEPS],
    /// A bit for each step at which some are due.
    steps: u64,
}

impl Alarms {
    /// Sets the alarm of `tile` for the first of `changes`, if there is one.
    #[inline(always)]
    fn set(&mut self, tile: Tile, changes: u64) {
        let offset = changes.trailing_zeros() as u8;
        if changes != 0 && self.set_for[tile] != offset {
            self.set_for[tile] = offset;
            self.due[usize::from(offset)].push(tile as u32);
            self.steps |= 1 << offset;
        }
    }
}

/// Its tables are kept from one sweep to the next, and cleared at the cost of the tiles that were met.
pub(crate) struct Front {
    /// By tile: the cells that the robot can be on, a lower bound on the distance to the goal, and the latest entry in
    /// the log. Entry 0 is empty.
    cells: Vec<Bits>,
    distances: Vec<u32>,
    latest: Vec<u32>,
    seen: Vec<u32>,
    /// Each state that a tile has had, beside its entry. Only the first `logged` count.
    log: Vec<Bits>,
    entries: Vec<Entry>,
    logged: usize,
    awake: Queue,
    /// Room for the spills of the tiles that change in one step.
    spills: Vec<Spills>,
    alarms: Alarms,
    /// Whether a tile has been given up on account of the bound.
    pub(crate) is_cut: bool,
}

impl Front {
    pub(crate) fn new(board: &Board) -> Front {
        let tiles = board.tiles();
        Front {
            cells: vec![Bits::EMPTY; tiles],
            distances: vec![UNSEEN; tiles],
            latest: vec![0; tiles],
            seen: Vec::new(),
            log: vec![Bits::EMPTY],
            entries: vec![Entry { since: Step::MIN, previous: 0 }],
            logged: 1,
            awake: Queue { states: vec![State::Asleep; tiles], tiles: vec![0; tiles + 1], len: 0 },
            spills: vec![Spills::default(); tiles],
            alarms: Alarms { set_for: vec![NO_ALARM; tiles], due: [const { Vec::new() }; STEPS], steps: 0 },
            is_cut: false,
        }
    }

    /// Forgets all else, and wakes the tiles of `snapshot` and their neighbours.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot, board: &Board, aim: &Aim) {
        for tile in self.seen.drain(..).chain(self.awake.tiles[..self.awake.len].iter().copied()) {
            let tile = tile as usize;
            (self.cells[tile], self.distances[tile], self.latest[tile]) = (Bits::EMPTY, UNSEEN, 0);
            (self.awake.states[tile], self.alarms.set_for[tile]) = (State::Asleep, NO_ALARM);
        }
        self.alarms.due.iter_mut().for_each(Vec::clear);
        (self.alarms.steps, self.awake.len, self.logged) = (0, 0, 1);
        self.make_room(snapshot.tiles.len());
        for &(tile, bits) in &snapshot.tiles {
            self.seen.push(tile as u32);
            (self.cells[tile], self.distances[tile]) = (bits, aim.distance(board, tile));
            (self.log[self.logged], self.entries[self.logged]) = (bits, Entry { since: snapshot.step, previous: 0 });
            self.latest[tile] = self.logged as u32;
            self.logged += 1;
            for near in [tile, tile - 1, tile + 1, tile - board.stride, tile + board.stride] {
                self.awake.wake(near);
            }
        }
    }

    /// Makes room in the log for `more` entries.
    #[inline]
    fn make_room(&mut self, more: usize) {
        if self.log.len() < self.logged + more {
            self.log.resize(self.logged + more, Bits::EMPTY);
            self.entries.resize(self.log.len(), Entry::default());
        }
    }

    fn is_live(&self, tile: Tile) -> bool {
        self.distances[tile] != UNSEEN && self.awake.states[tile] != State::GivenUp
    }

    /// The tiles that have been met and not given up.
    pub(crate) fn live(&self) -> impl Iterator<Item = Tile> {
        self.seen.iter().map(|&tile| tile as usize).filter(|&tile| self.is_live(tile))
    }

    /// The cells of the live tiles, at the last step that was made.
    pub(crate) fn snapshot(&self, step: Step) -> Snapshot {
        let tiles = self.live().map(|tile| (tile, *self.bits(tile)));
        Snapshot { step, tiles: tiles.filter(|(_, bits)| *bits != Bits::EMPTY).collect() }
    }

    #[inline]
    pub(crate) fn bits(&self, tile: Tile) -> &Bits {
        &self.cells[tile]
    }

    /// The number of entries in the log.
    pub(crate) fn len(&self) -> usize {
        self.logged
    }

    pub(crate) fn bytes(&self) -> usize {
        self.log.len() * (size_of::<Bits>() + size_of::<Entry>()) + size_of_val(&self.cells[..])
    }

    /// Sets the alarms for a slab that begins.
    pub(crate) fn enter(&mut self, slab: &Slab) {
        for &tile in if slab.changing.len() < self.seen.len() { &slab.changing } else { &self.seen } {
            let tile = tile as usize;
            if self.is_live(tile) {
                self.alarms.set_for[tile] = NO_ALARM;
                self.alarms.set(tile, slab.sheets[tile].changes);
            }
        }
    }

    /// The first step of the slab from `offset` on at which a tile is awake.
    #[inline]
    pub(crate) fn next_busy(&self, offset: usize) -> Option<usize> {
        let alarm = || (self.alarms.steps != 0).then(|| self.alarms.steps.trailing_zeros() as usize);
        if self.awake.len > 0 { Some(offset) } else { alarm() }
    }

    /// What the log says about `cell` at `step`. This forgets what came after `step` in the cell's tile.
    #[inline]
    pub(crate) fn recall(&mut self, board: &Board, cell: Cell, step: Step) -> Memory {
        let latest = &mut self.latest[board.tile(cell)];
        while self.entries[*latest as usize].since > step {
            *latest = self.entries[*latest as usize].previous;
        }
        Memory { is_reached: cell.is_in(&self.log[*latest as usize]), since: self.entries[*latest as usize].since }
    }

    /// What it knows now, so that it can undo what [`Front::recall`] forgets.
    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.seen.iter().map(|&tile| self.latest[tile as usize]).collect())
    }

    pub(crate) fn return_to(&mut self, bookmark: &Bookmark) {
        self.seen.iter().zip(&bookmark.0).for_each(|(&tile, &latest)| self.latest[tile as usize] = latest);
    }
}

/// Steps all tiles that are awake, for as long as some are, or until the goal is reached.
pub(crate) struct Advance<'a, const WALLS: bool> {
    pub(crate) front: &'a mut Front,
    pub(crate) terrain: &'a Terrain,
    pub(crate) aim: &'a Aim<'a>,
    pub(crate) slab: &'a Slab,
    /// The steps that may be made. They lie in the slab, and are no later than the bound.
    pub(crate) steps: Span,
}

/// How far an [`Advance`] got.
pub(crate) struct Progress {
    /// The last step that was made.
    pub(crate) step: Step,
    /// How often a tile was stepped.
    pub(crate) work: usize,
}

impl<const WALLS: bool> Work for Advance<'_, WALLS> {
    type Output = Progress;

    #[inline(always)]
    fn run(self, kernel: impl Fn(Around, Ground) -> Option<Change>) -> Progress {
        let Advance { front, terrain, aim, slab, steps } = self;
        // Slices of one length need one test of an index between them.
        let (tiles, stride, goal) = (front.cells.len(), terrain.board.stride, terrain.board.tile(aim.goal));
        front.make_room(2 * tiles);
        let (cells, states) = (&mut front.cells[..tiles], &mut front.awake.states[..tiles]);
        let (distances, latest) = (&mut front.distances[..tiles], &mut front.latest[..tiles]);
        let (floor, sheets) = (&terrain.floor.free[..tiles], &slab.sheets[..tiles]);
        let (shut, walls, queue) = (&slab.cells[..], &slab.walls[..], &mut front.awake.tiles[..]);
        let (mut step, mut count, mut logged, mut work) = (steps.lo, front.awake.len, front.logged, 0);
        loop {
            let offset = step.rem_euclid(STEPS as Step) as usize;
            if front.alarms.steps & 1 << offset != 0 {
                front.alarms.steps &= !(1 << offset);
                front.alarms.due[offset]
                    .drain(..)
                    .for_each(|tile| wake_if(true, tile as usize, states, queue, &mut count));
            }
            let time_left = (aim.bound - step).min(Step::from(UNSEEN - 1)) as u32;
            let (log, entries) = (&mut front.log[logged..][..count], &mut front.entries[logged..][..count]);
            let (spills, awake) = (&mut front.spills[..count], &mut queue[..count]);
            let mut changed = 0;
            for index in 0..count {
                let tile = awake[index] as usize;
                if distances[tile] > time_left {
                    if distances[tile] == UNSEEN {
                        front.seen.push(tile as u32);
                        distances[tile] = first_distance(tile, terrain, aim);
                    }
                    if distances[tile] > time_left {
                        states[tile] = State::GivenUp;
                        front.is_cut |= distances[tile] != UNSEEN;
                        continue;
                    }
                }
                let (on_x, on_y) =
                    ([&cells[tile - 1], &cells[tile + 1]], [&cells[tile - stride], &cells[tile + stride]]);
                let place = sheets[tile].place(offset);
                let walls = WALLS.then(|| Walls {
                    on_x: [&walls[place][0], &walls[sheets[tile + 1].place(offset)][0]],
                    on_y: [&walls[place][1], &walls[sheets[tile + stride].place(offset)][1]],
                });
                match kernel(
                    Around { here: &cells[tile], on_x, on_y },
                    Ground { floor: &floor[tile], shut: &shut[place], walls },
                ) {
                    Some(change) => {
                        (awake[changed], log[changed], spills[changed]) = (tile as u32, change.reached, change.spills);
                        changed += 1;
                    }
                    None => {
                        states[tile] = State::Asleep;
                        front.alarms.set(tile, sheets[tile].changes & (u64::MAX << offset << 1));
                    }
                }
            }

            // Only now may the new states be seen, since every tile steps from the old ones.
            (work, count) = (work + count, changed);
            for (index, ((bits, entry), &spills)) in log[..changed].iter().zip(entries).zip(&*spills).enumerate() {
                let tile = queue[index] as usize;
                cells[tile] = *bits;
                *entry = Entry { since: step, previous: std::mem::replace(&mut latest[tile], (logged + index) as u32) };
                let near = [tile - 1, tile + 1, tile - stride, tile + stride];
                let before = near.map(|near| states[near]);
                let wakes: [bool; 4] = std::array::from_fn(|side| spills[side] & (before[side] == State::Asleep));
                if wakes[0] | wakes[1] | wakes[2] | wakes[3] {
                    for side in 0..4 {
                        states[near[side]] = select_unpredictable(wakes[side], State::Awake, before[side]);
                        queue[count] = near[side] as u32;
                        count += usize::from(wakes[side]);
                    }
                }
            }
            logged += changed;
            let is_reached = step >= aim.earliest && aim.goal.is_in(&cells[goal]);
            if is_reached || count == 0 || step == steps.hi || logged + tiles > front.log.len() {
                (front.awake.len, front.logged) = (count, logged);
                return Progress { step, work };
            }
            step += 1;
        }
    }
}

/// The distance of a tile that is met for the first time. One without a free cell stays [`UNSEEN`].
#[inline(never)]
fn first_distance(tile: Tile, terrain: &Terrain, aim: &Aim) -> u32 {
    if terrain.floor.free[tile] == Bits::EMPTY { UNSEEN } else { aim.distance(&terrain.board, tile) }
}
