//! Point location: one way down the tree, then the earliest patch of one leaf.

use tobs_geom::{Path, Point, Tick, Waypoint};

use crate::leaf::{NEVER, PATCHES};
use crate::nodes::Exit;
use crate::patch::{Combs, Patch, RecordId, across_axis};
use crate::region::{PLANE, Region};
use crate::{FileError, Linear, Map};

impl Map {
    /// The earliest time at which the robot can be at `goal`, if it ever can.
    ///
    /// Costs O(log n) on every scene. A goal beyond [`MAX_COORDINATE`](tobs_geom::MAX_COORDINATE) is never reached.
    #[inline]
    pub fn arrival(&self, goal: Point) -> Result<Option<Tick>, FileError> {
        if !PLANE.contains(goal) {
            return Ok(None);
        }
        match self.nodes.descend(&self.blocks, self.nodes.shortcut(&self.blocks, goal)?, goal)? {
            Exit::Plain(index) => Ok(Some(Linear::load(*self.blocks.row(&self.plain_times, index)?).at(goal))),
            Exit::Leaf(index) => self.arrival_in(index, goal),
            Exit::Node(_) => Err(FileError::Content("nodes")),
        }
    }

    fn arrival_in(&self, index: usize, goal: Point) -> Result<Option<Tick>, FileError> {
        let leaf = self.blocks.row(&self.leaves, index)?;
        let time = if leaf.has_combs() {
            self.earliest(index, goal)?.0
        } else {
            leaf.times_at(goal).into_iter().fold(NEVER, Tick::min)
        };
        Ok((time != NEVER).then_some(time))
    }

    /// A path that gets to `goal` at that time. It is traced from stored records, with no new search.
    pub fn path(&self, goal: Point) -> Result<Option<Path>, FileError> {
        if !PLANE.contains(goal) {
            return Ok(None);
        }
        let Exit::Leaf(index) = self.nodes.descend(&self.blocks, self.nodes.root, goal)? else {
            return Err(FileError::Content("nodes"));
        };
        let (time, place) = self.earliest(index, goal)?;
        if time == NEVER {
            return Ok(None);
        }
        let path = self.trace(self.record(index, place)?, goal)?;
        let ends = [Waypoint::new(self.start(), self.depart()), Waypoint::new(goal, time)];
        let is_whole = [path.waypoints().first(), path.waypoints().last()] == ends.each_ref().map(Some);
        let is_sound = is_whole
            && path.waypoints().iter().all(|waypoint| PLANE.contains(waypoint.at))
            && path.legs().all(|leg| leg.from.time < leg.to.time && leg.to.time <= time)
            && path.legs().all(|leg| leg.length() == 0 || leg.length() == leg.duration());
        if is_sound { Ok(Some(path)) } else { Err(FileError::Content("paths")) }
    }

    /// The earliest time at `point` in a leaf, and the place of its patch. Combs are read only if they could win.
    #[inline(never)]
    fn earliest(&self, index: usize, point: Point) -> Result<(Tick, usize), FileError> {
        let leaf = self.blocks.row(&self.leaves, index)?;
        let times = leaf.times_at(point);
        let linear = (0..PATCHES).filter(|&place| !leaf.is_comb(place));
        let mut best = linear.map(|place| (times[place], place)).min().unwrap_or((NEVER, 0));
        for place in (0..PATCHES).filter(|&place| leaf.is_comb(place)) {
            if times[place] < best.0 {
                let across = point[across_axis(leaf.time(place))];
                let gap = self.gap_after(self.record(index, place)?, across)?;
                let detour = gap.map_or(0, |gap| (across - gap.lo).min(gap.hi - across).max(0));
                best = best.min((times[place] + detour, place));
            }
        }
        Ok(best)
    }

    fn record(&self, leaf: usize, place: usize) -> Result<RecordId, FileError> {
        Ok(RecordId(self.blocks.row(&self.leaf_records, leaf)?[place].get()))
    }

    /// The patches of a leaf, within `cell`.
    pub(crate) fn patches(&self, index: usize, cell: &Region) -> Result<Vec<Patch>, FileError> {
        let (leaf, mut patches) = (self.blocks.row(&self.leaves, index)?, Vec::new());
        for place in leaf.places() {
            patches.extend(leaf.patch(place, self.record(index, place)?, cell));
        }
        Ok(patches)
    }
}
