//! Point location: descend the tree to one leaf, then take the earliest of its patches.

use tobs_geom::{Path, Point, Tick, Waypoint};

use crate::leaf::{MAX_PATCHES, NEVER};
use crate::nodes::Link;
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
        match self.nodes.descend(&self.pages, self.nodes.shortcut(&self.pages, goal)?, goal)? {
            Link::Plain(index) => Ok(Some(Linear::load(*self.pages.row(&self.plain_times, index)?).at(goal))),
            Link::Leaf(index) => self.arrival_in(index, goal),
            Link::Node(_) => Err(FileError::Content("nodes")),
        }
    }

    fn arrival_in(&self, index: usize, goal: Point) -> Result<Option<Tick>, FileError> {
        let leaf = self.pages.row(&self.leaves, index)?;
        let time = if leaf.has_combs() {
            self.earliest(index, goal)?.0
        } else {
            leaf.times_at(goal).into_iter().fold(NEVER, Tick::min)
        };
        Ok((time != NEVER).then_some(time))
    }

    /// A path that gets to `goal` at the time of [`Map::arrival`]. It is traced from stored records, with no new
    /// search.
    pub fn path(&self, goal: Point) -> Result<Option<Path>, FileError> {
        if !PLANE.contains(goal) {
            return Ok(None);
        }
        let Link::Leaf(index) = self.nodes.descend(&self.pages, self.nodes.root, goal)? else {
            return Err(FileError::Content("nodes"));
        };
        let (time, place) = self.earliest(index, goal)?;
        if time == NEVER {
            return Ok(None);
        }
        let path = self.trace(self.record(index, place)?, goal)?;
        // The records of a forged file can describe any path, so check it before the caller computes with it.
        let ends = [Waypoint::new(self.start(), self.depart()), Waypoint::new(goal, time)];
        let is_whole = [path.waypoints().first(), path.waypoints().last()] == ends.each_ref().map(Some);
        let is_sound = is_whole
            && path.waypoints().iter().all(|waypoint| PLANE.contains(waypoint.at))
            && path.legs().all(|leg| leg.from.time < leg.to.time && leg.to.time <= time)
            && path.legs().all(|leg| leg.length() == 0 || leg.length() == leg.duration());
        if is_sound { Ok(Some(path)) } else { Err(FileError::Content("paths")) }
    }

    /// The earliest time at `point` in a leaf, and the index of its patch there.
    ///
    /// A comb's gaps cost a search, so they are read only if the comb would win without them.
    #[inline(never)]
    fn earliest(&self, index: usize, point: Point) -> Result<(Tick, usize), FileError> {
        let leaf = self.pages.row(&self.leaves, index)?;
        let times = leaf.times_at(point);
        let linear = (0..MAX_PATCHES).filter(|&place| !leaf.is_comb(place));
        let mut best = linear.map(|place| (times[place], place)).min().unwrap_or((NEVER, 0));
        for place in (0..MAX_PATCHES).filter(|&place| leaf.is_comb(place)) {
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
        Ok(RecordId(self.pages.row(&self.leaf_records, leaf)?[place].get()))
    }

    /// The patches of a leaf, within `cell`.
    pub(crate) fn patches(&self, index: usize, cell: &Region) -> Result<Vec<Patch>, FileError> {
        let (leaf, mut patches) = (self.pages.row(&self.leaves, index)?, Vec::new());
        for place in leaf.places() {
            patches.extend(leaf.patch(place, self.record(index, place)?, cell));
        }
        Ok(patches)
    }
}
