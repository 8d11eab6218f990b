//! The least distance, among the routes that are in time.
//!
//! Through one chain of cells, the shortest route and the fastest are the same route. So a *label* needs only the zone of
//! the zone search, for the time, and the point at which the shortest route enters the cell, for the distance. A* takes
//! labels by distance, drops those that must be late, and keeps in each cell all that no other beats in both.

use std::iter::successors;
use std::ops::ControlFlow;

use foldhash::{HashMap, HashMapExt};
use tobs_geom::{Path, Point, Rect, SlotBox, Span, Stopped, Tick, Zone};
use tobs_zone::internal::{CellKey, Entry, Queue, Terrain};

use super::effort::{Effort, Finding};
use super::stretch::{Stretch, footprint, lull};

/// What a new label costs, in steps.
const LABEL_STEPS: usize = 8;

/// A search gives up after this many labels in the middle of a long wait, since it would go on through the whole day.
const MOST_IN_LULL: usize = 512;

/// The tables begin with room for this many labels.
const USUAL_LABELS: usize = 512;

/// The end of a list.
const NONE: u32 = u32::MAX;

/// A point, and the length of a route that begins or ends there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mark {
    pub(super) distance: Tick,
    pub(super) at: Point,
}

impl Mark {
    /// The length of that route if it goes on to `point`, with nothing in the way.
    #[inline]
    pub(super) fn distance_to(self, point: Point) -> Tick {
        self.distance + self.at.distance(point)
    }

    /// That route, continued to the nearest point of `rect`.
    #[inline]
    pub(super) fn onto(self, rect: Rect) -> Mark {
        let at = rect.nearest(self.at);
        Mark { distance: self.distance_to(at), at }
    }

    /// Whether it makes no point farther than `other` does.
    #[inline]
    pub(super) fn covers(self, other: Mark) -> bool {
        self.distance_to(other.at) <= other.distance
    }
}

#[derive(Clone, Copy)]
struct Label {
    zone: Zone,
    entry: Mark,
    room: RoomId,
    parent: u32,
    /// The next unbeaten label of the same room.
    next: u32,
    is_beaten: bool,
}

/// The place of a room in [`Flood::rooms`]. Rooms are numbered as the search gets to them, so alike on every run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RoomId(pub(super) u32);

/// A cell that the search has entered.
pub(super) struct Room<'a> {
    cell: CellKey,
    pub(super) region: &'a SlotBox,
    /// The first of its unbeaten labels.
    first: u32,
}

/// A step from one room into another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) to: RoomId,
    pub(super) from: RoomId,
}

/// Which routes a flood is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// The shortest, if it is shorter than the known one.
    OneShorter,
    /// All that are no longer than the known one.
    AllAsShort,
}

pub(super) struct Flood<'a> {
    terrain: &'a Terrain<'a>,
    stretch: &'a Stretch<'a>,
    wanted: Wanted,
    /// No longer route is of interest.
    longest: Tick,
    pub(super) rooms: Vec<Room<'a>>,
    room_ids: HashMap<CellKey, RoomId>,
    /// Only if all routes are wanted. A link may be listed many times.
    pub(super) links: Vec<Link>,
    labels: Vec<Label>,
    /// Labels, by a distance that no route by way of them falls below.
    queue: Queue<u32>,
    lull: Option<Span>,
    in_lull: usize,
}

/// The shortest route of all, if that is shorter than the known one.
pub(crate) fn search(terrain: &Terrain, stretch: &Stretch, effort: &mut Effort) -> Result<Finding, Stopped> {
    Flood::new(terrain, stretch, Wanted::OneShorter).run(effort)
}

impl<'a> Flood<'a> {
    pub(super) fn new(terrain: &'a Terrain<'a>, stretch: &'a Stretch<'a>, wanted: Wanted) -> Flood<'a> {
        let longest = stretch.known.distance() - if wanted == Wanted::OneShorter { stretch.negligible + 1 } else { 0 };
        let lull = lull(stretch.known).map(|lull| Span::new(lull.from.time, lull.to.time));
        let (rooms, labels) = (Vec::with_capacity(USUAL_LABELS), Vec::with_capacity(USUAL_LABELS));
        let (room_ids, (links, queue)) = (HashMap::with_capacity(USUAL_LABELS), Default::default());
        Flood { terrain, stretch, wanted, longest, rooms, room_ids, links, labels, queue, lull, in_lull: 0 }
    }

    /// If all routes are wanted, it ends with [`Finding::NoBetter`] once it has them.
    pub(super) fn run(&mut self, effort: &mut Effort) -> Result<Finding, Stopped> {
        let (terrain, from, to) = (self.terrain, self.stretch.from, self.stretch.to);
        let start = Mark { distance: 0, at: from.waypoint.at };
        for cell in terrain.cells_at(from.waypoint)? {
            let (region, zone) = (terrain.region(cell), spreading(start.at, from.waypoint.time));
            if from.is_in(region) {
                self.offer(Entry { cell, region, zone }, start, NONE, effort);
            }
        }
        while let Some(id) = self.queue.pop() {
            let Label { zone, entry, room, parent, is_beaten, .. } = self.labels[id as usize];
            let Room { cell, region, .. } = self.rooms[room.0 as usize];
            if is_beaten {
                continue;
            } else if self.wanted == Wanted::OneShorter && to.is_in(region) {
                return Ok(self.route(id).map_or(Finding::Unknown, Finding::Better));
            }
            // Turning back, or into a nook, never saves distance.
            let back = self.labels.get(parent as usize).map(|parent| self.rooms[parent.room.0 as usize].cell);
            let wants_all = self.wanted == Wanted::AllAsShort;
            let is_useful = |next: CellKey| wants_all || Some(next) != back && !terrain.is_nook(next);
            let steps = terrain.spread(cell, &zone, to.waypoint.time, is_useful, |next| {
                self.offer(next, entry, id, effort);
                if self.in_lull > MOST_IN_LULL || effort.left() == 0 {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })?;
            effort.spent += steps;
            if effort.is_over()? || self.in_lull > MOST_IN_LULL {
                return Ok(Finding::Unknown);
            }
        }
        Ok(Finding::NoBetter)
    }

    /// Makes a label of a way into a cell, unless that is too long, too late or beaten.
    #[inline]
    fn offer(&mut self, Entry { cell, region, zone }: Entry<'a>, from: Mark, parent: u32, effort: &mut Effort) {
        let (entry, goal) = (from.onto(footprint(region)), self.stretch.to.waypoint);
        effort.spent += 1;
        let bound = self.terrain.bound(cell, &spreading(entry.at, entry.distance));
        // Most labels have time to spare, and that is quicker to see.
        let may_be_late = || zone.time_at(entry.at) + bound - entry.distance > goal.time;
        if bound > self.longest || may_be_late() && self.terrain.bound(cell, &zone) > goal.time {
            return;
        }
        let room = *self.room_ids.entry(cell).or_insert_with(|| {
            self.rooms.push(Room { cell, region, first: NONE });
            RoomId(self.rooms.len() as u32 - 1)
        });
        if self.wanted == Wanted::AllAsShort && parent != NONE {
            self.links.push(Link { to: room, from: self.labels[parent as usize].room });
        }
        if let Some(label) = self.add(Label { zone, entry, room, parent, next: NONE, is_beaten: false }, effort) {
            self.in_lull += usize::from(self.lull.is_some_and(|lull| lull.contains(zone.offsets[0])));
            // Labels that tie go on a stack, which finds one route soonest. To find all, the nearest must come first, or
            // most labels would be beaten only after they had spread.
            let key = if self.wanted == Wanted::OneShorter { bound } else { entry.distance };
            self.queue.push(key, entry.distance, label);
        }
    }

    /// Lists `label` in its room unless one there beats it, and takes out those that it beats.
    #[inline]
    fn add(&mut self, label: Label, effort: &mut Effort) -> Option<u32> {
        let beats = |one: &Label, other: &Label| one.entry.covers(other.entry) && one.zone.covers(&other.zone);
        let first = &mut self.rooms[label.room.0 as usize].first;
        let (mut before, mut at) = (NONE, *first);
        while let Some(rival) = self.labels.get_mut(at as usize) {
            effort.spent += 1;
            if beats(rival, &label) {
                return None;
            }
            let next = rival.next;
            if beats(&label, rival) {
                rival.is_beaten = true;
                *self.labels.get_mut(before as usize).map_or(&mut *first, |before| &mut before.next) = next;
            } else {
                before = at;
            }
            at = next;
        }
        effort.spent += LABEL_STEPS;
        self.labels.push(Label { next: *first, ..label });
        *first = self.labels.len() as u32 - 1;
        Some(*first)
    }

    /// Where the routes that no other beats enter `room`.
    pub(super) fn entries(&self, room: RoomId) -> impl Iterator<Item = Mark> {
        let get = |id: u32| self.labels.get(id as usize);
        successors(get(self.rooms[room.0 as usize].first), move |label| get(label.next)).map(|label| label.entry)
    }

    /// The route that ends with the label `last`. The zone search's own trace is the shortest through its cells.
    fn route(&self, last: u32) -> Option<Path> {
        let get = |id: u32| self.labels.get(id as usize);
        let publish = |label: &Label| {
            let cell = *self.rooms[label.room.0 as usize].region;
            tobs_zone::Label { cell, zone: label.zone, parent: None, beaten: false }
        };
        let chain: Vec<_> = successors(get(last), |label| get(label.parent)).map(publish).collect();
        let end = self.stretch.to.waypoint;
        Some(Path::through(tobs_zone::trace(&chain, end.at)?.waypoints().iter().copied().chain([end])))
    }
}

#[inline]
fn spreading(at: Point, time: Tick) -> Zone {
    Zone::spreading(Rect { lo: at, hi: at }, time)
}
