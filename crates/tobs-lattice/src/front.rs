//! The cells that the robot can be on, tile by tile, with a log of how they came to be; and one step of them all.
//!
//! A tile is stepped only while it is *awake*: it changed at the last step, a neighbour gained a cell beside it, or an
//! obstacle comes or goes in it.

use tobs_geom::Span;

use crate::aim::Aim;
use crate::bits::Bits;
use crate::board::{Board, Cell, Step, Tile, neighbours};
use crate::kernel::{Around, Change, Ground, Sides, Spills, Walls, Work};
use crate::slab::{STEPS, Slab};
use crate::terrain::Terrain;

/// The distance of a tile that this sweep has not yet met.
const UNSEEN: u32 = u32::MAX;

const NO_ALARM: u8 = u8::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Asleep,
    Awake,
    /// Its cells stay as they are, though they may come to be shut. No path through them meets the bound.
    GivenUp,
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

/// All that a sweep knows of one tile, in one line of the processor's cache.
#[derive(Clone, Copy)]
struct Slot {
    /// The cells that the robot can be on.
    cells: Bits,
    /// The sides on which its neighbours are asleep.
    sleepers: Sides,
    /// A lower bound on the distance to a goal.
    distance: u32,
    /// Its latest entry in the log. Entry 0 is empty.
    latest: u32,
    state: State,
    /// The step of the slab in hand for which its alarm was last set.
    alarm: u8,
}

impl Slot {
    const UNMET: Slot = Slot {
        cells: Bits::EMPTY,
        sleepers: Sides::ALL,
        distance: UNSEEN,
        latest: 0,
        state: State::Asleep,
        alarm: NO_ALARM,
    };
}

/// Wakes `tile` or puts it to sleep, and tells its neighbours.
#[inline(always)]
fn set_asleep(slots: &mut [Slot], tile: Tile, stride: usize, is_asleep: bool) {
    slots[tile].state = if is_asleep { State::Asleep } else { State::Awake };
    for (side, near) in neighbours(tile, stride).into_iter().enumerate() {
        if let Some(near) = slots.get_mut(near) {
            near.sleepers.set(side ^ 1, is_asleep);
        }
    }
}

/// Adds `tile` to those that are `awake`, if it is asleep.
#[inline(always)]
fn wake(slots: &mut [Slot], tile: Tile, stride: usize, awake: &mut Vec<u32>) {
    if slots[tile].state == State::Asleep {
        set_asleep(slots, tile, stride, false);
        awake.push(tile as u32);
    }
}

/// Sleeping tiles, under the step of the slab in hand at which they next change.
struct Alarms {
    due: [Vec<u32>; STEPS],
    /// A bit for each step at which some are due.
    steps: u64,
}

impl Alarms {
    /// Sets the alarm of `tile` for the first of `changes`, if there is one.
    #[inline(always)]
    fn set(&mut self, tile: Tile, slot: &mut Slot, changes: u64) {
        let offset = changes.trailing_zeros() as u8;
        if changes != 0 && slot.alarm != offset {
            slot.alarm = offset;
            self.due[usize::from(offset)].push(tile as u32);
            self.steps |= 1 << offset;
        }
    }
}

/// Its tables are kept from one sweep to the next, and cleared at the cost of the tiles that were met.
pub(crate) struct Front {
    /// By tile.
    slots: Vec<Slot>,
    seen: Vec<u32>,
    /// Each state that a tile has had, beside its entry. Only the first `logged` count.
    log: Vec<Bits>,
    entries: Vec<Entry>,
    logged: usize,
    awake: Vec<u32>,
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
            slots: vec![Slot::UNMET; tiles],
            seen: Vec::new(),
            log: vec![Bits::EMPTY],
            entries: vec![Entry { since: Step::MIN, previous: 0 }],
            logged: 1,
            awake: Vec::new(),
            spills: vec![Sides::NONE; tiles],
            alarms: Alarms { due: [const { Vec::new() }; STEPS], steps: 0 },
            is_cut: false,
        }
    }

    /// Forgets all else, and wakes the tiles of `snapshot` and their neighbours.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot, board: &Board, aim: &Aim) {
        for tile in self.seen.drain(..).chain(self.awake.drain(..)).map(|tile| tile as usize) {
            self.slots[tile] = Slot::UNMET;
            set_asleep(&mut self.slots, tile, board.stride, true);
        }
        self.alarms.due.iter_mut().for_each(Vec::clear);
        (self.alarms.steps, self.logged) = (0, 1);
        self.make_room(snapshot.tiles.len());
        for &(tile, cells) in &snapshot.tiles {
            self.seen.push(tile as u32);
            let (distance, latest) = (aim.distance(board, tile), self.logged as u32);
            self.slots[tile] = Slot { cells, distance, latest, ..self.slots[tile] };
            (self.log[self.logged], self.entries[self.logged]) = (cells, Entry { since: snapshot.step, previous: 0 });
            self.logged += 1;
            for near in [tile].into_iter().chain(neighbours(tile, board.stride)) {
                wake(&mut self.slots, near, board.stride, &mut self.awake);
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
        self.slots[tile].distance != UNSEEN && self.slots[tile].state != State::GivenUp
    }

    /// The tiles that have been met and not given up.
    pub(crate) fn live(&self) -> impl Iterator<Item = Tile> {
        self.seen.iter().map(|&tile| tile as usize).filter(|&tile| self.is_live(tile))
    }

    /// The cells of the live tiles, at the last step that was made.
    pub(crate) fn snapshot(&self, step: Step) -> Snapshot {
        let tiles = self.live().map(|tile| (tile, self.slots[tile].cells));
        Snapshot { step, tiles: tiles.filter(|(_, bits)| *bits != Bits::EMPTY).collect() }
    }

    /// The cells of `tile` that the robot can be on.
    #[inline]
    pub(crate) fn cells(&self, tile: Tile) -> &Bits {
        &self.slots[tile].cells
    }

    /// The number of entries in the log.
    pub(crate) fn len(&self) -> usize {
        self.logged
    }

    pub(crate) fn bytes(&self) -> usize {
        self.log.len() * (size_of::<Bits>() + size_of::<Entry>()) + size_of_val(&self.slots[..])
    }

    /// Sets the alarms for a slab that begins, in the tiles from which a goal is no farther than `time_left`.
    pub(crate) fn enter(&mut self, slab: &Slab, time_left: Step) {
        for &tile in if slab.changing.len() < self.seen.len() { &slab.changing } else { &self.seen } {
            let (tile, slot) = (tile as usize, &mut self.slots[tile as usize]);
            slot.alarm = NO_ALARM;
            if Step::from(slot.distance) <= time_left && slot.distance != UNSEEN {
                self.alarms.set(tile, slot, slab.sheets[tile].changes);
            } else {
                self.is_cut |= slot.distance != UNSEEN;
            }
        }
    }

    /// The first step of the slab from `offset` on at which a tile is awake.
    #[inline]
    pub(crate) fn next_busy(&self, offset: usize) -> Option<usize> {
        let alarm = || (self.alarms.steps != 0).then(|| self.alarms.steps.trailing_zeros() as usize);
        if self.awake.is_empty() { alarm() } else { Some(offset) }
    }

    /// What the log says about `cell` at `step`. This forgets what came after `step` in the cell's tile.
    #[inline]
    pub(crate) fn recall(&mut self, board: &Board, cell: Cell, step: Step) -> Memory {
        let latest = &mut self.slots[board.tile(cell)].latest;
        while self.entries[*latest as usize].since > step {
            *latest = self.entries[*latest as usize].previous;
        }
        Memory { is_reached: cell.is_in(&self.log[*latest as usize]), since: self.entries[*latest as usize].since }
    }

    /// What it knows now, so that it can undo what [`Front::recall`] forgets.
    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.seen.iter().map(|&tile| self.slots[tile as usize].latest).collect())
    }

    pub(crate) fn return_to(&mut self, bookmark: &Bookmark) {
        self.seen.iter().zip(&bookmark.0).for_each(|(&tile, &latest)| self.slots[tile as usize].latest = latest);
    }
}

/// Steps all tiles that are awake, for as long as some are, or until a goal is reached.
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
        let (tiles, stride) = (front.slots.len(), terrain.board.stride);
        front.make_room(2 * tiles);
        let (slots, floor, sheets) = (&mut front.slots[..tiles], &terrain.floor.free[..tiles], &slab.sheets[..tiles]);
        let (shut, walls, awake) = (&slab.cells[..], &slab.walls[..], &mut front.awake);
        let (mut step, mut work) = (steps.lo, 0);
        loop {
            let offset = step.rem_euclid(STEPS as Step) as usize;
            if front.alarms.steps & 1 << offset != 0 {
                front.alarms.steps &= !(1 << offset);
                front.alarms.due[offset].drain(..).for_each(|tile| wake(slots, tile as usize, stride, awake));
            }
            let (time_left, count, logged) =
                ((aim.bound - step).min(Step::from(UNSEEN - 1)) as u32, awake.len(), front.logged);
            let (log, entries) = (&mut front.log[logged..][..count], &mut front.entries[logged..][..count]);
            let (spills, queue, mut changed) = (&mut front.spills[..count], &mut awake[..count], 0);
            for index in 0..count {
                let tile = queue[index] as usize;
                let slot = &mut slots[tile];
                if slot.distance > time_left {
                    if slot.distance == UNSEEN {
                        front.seen.push(tile as u32);
                        slot.distance = first_distance(tile, terrain, aim);
                    }
                    if slot.distance > time_left {
                        slot.state = State::GivenUp;
                        front.is_cut |= slot.distance != UNSEEN;
                        continue;
                    }
                }
                let [left, right, up, down] = neighbours(tile, stride);
                let (on_x, on_y) = ([&slots[left].cells, &slots[right].cells], [&slots[up].cells, &slots[down].cells]);
                let place = sheets[tile].place(offset);
                let walls = WALLS.then(|| Walls {
                    on_x: [&walls[place][0], &walls[sheets[right].place(offset)][0]],
                    on_y: [&walls[place][1], &walls[sheets[down].place(offset)][1]],
                });
                match kernel(
                    Around { here: &slots[tile].cells, on_x, on_y },
                    Ground { floor: &floor[tile], shut: &shut[place], walls },
                ) {
                    Some(change) => {
                        (queue[changed], log[changed], spills[changed]) = (tile as u32, change.reached, change.spills);
                        changed += 1;
                    }
                    None => {
                        set_asleep(slots, tile, stride, true);
                        front.alarms.set(tile, &mut slots[tile], sheets[tile].changes & (u64::MAX << offset << 1));
                    }
                }
            }

            // Only now may the new states be seen, since every tile steps from the old ones.
            awake.truncate(changed);
            for (index, ((bits, entry), spills)) in log[..changed].iter().zip(entries).zip(&*spills).enumerate() {
                let tile = awake[index] as usize;
                let slot = &mut slots[tile];
                *entry = Entry { since: step, previous: slot.latest };
                (slot.cells, slot.latest) = (*bits, (logged + index) as u32);
                if let Some(sides) = spills.among(slot.sleepers) {
                    for side in sides.each() {
                        wake(slots, neighbours(tile, stride)[side], stride, awake);
                    }
                }
            }
            (front.logged, work) = (logged + changed, work + count);
            let is_reached = aim.reached(|tile| &slots[tile].cells, step).is_some();
            if is_reached || awake.is_empty() || step == steps.hi || front.logged + tiles > front.log.len() {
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
