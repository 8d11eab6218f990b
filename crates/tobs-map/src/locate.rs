//! Point location: one way down the tree, then the earliest patch of one leaf.

use tobs_geom::{Path, Point, Tick, Waypoint};

use crate::leaf::{Leaf, NEVER, PATCHES};
use crate::patch::{Combs, Patch, RecordId, across_axis};
use crate::region::{PLANE, Probe, Region};
use crate::{FileError, Map};

impl Map {
    /// The earliest time at which the robot can be at `goal`, if it ever can.
    ///
    /// Costs O(log n) on every scene. A goal beyond [`MAX_COORDINATE`](tobs_geom::MAX_COORDINATE) is never reached.
    #[inline]
    pub fn arrival(&self, goal: Point) -> Result<Option<Tick>, FileError> {
        let (_, times) = self.times_at(goal)?;
        Ok(times.into_iter().min().filter(|&time| time != NEVER))
    }

    /// A path that gets to `goal` at that time. It is traced from stored records, with no new search.
    pub fn path(&self, goal: Point) -> Result<Option<Path>, FileError> {
        let (leaf, times) = self.times_at(goal)?;
        let Some((time, place)) = times.into_iter().zip(0..).min().filter(|&(time, _)| time != NEVER) else {
            return Ok(None);
        };
        let path = self.trace(self.record(leaf, place)?, goal)?;
        let ends = [Waypoint::new(self.start(), self.depart()), Waypoint::new(goal, time)];
        let is_whole = [path.waypoints().first(), path.waypoints().last()] == ends.each_ref().map(Some);
        let is_sound = is_whole
            && path.waypoints().iter().all(|waypoint| PLANE.contains(waypoint.at))
            && path.legs().all(|leg| leg.from.time < leg.to.time && leg.to.time <= time)
            && path.legs().all(|leg| leg.length() == 0 || leg.length() == leg.duration());
        if is_sound { Ok(Some(path)) } else { Err(FileError::Content("paths")) }
    }

    /// The leaf that holds `point`, and the time there of each of its patches.
    #[inline]
    fn times_at(&self, point: Point) -> Result<(usize, [Tick; PATCHES]), FileError> {
        if !PLANE.contains(point) {
            return Ok((0, [NEVER; PATCHES]));
        }
        let probe = Probe::new(point);
        let index = self.nodes.locate(&self.blocks, &probe)?;
        let leaf = self.blocks.row(&self.leaves, index)?;
        let times = leaf.times_at(point, &probe);
        Ok((index, if leaf.has_combs() { self.add_gaps(index, leaf, point, times)? } else { times }))
    }

    /// Adds to the time of each comb that could be the earliest the distance to its nearest stretch.
    fn add_gaps(
        &self,
        index: usize,
        leaf: &Leaf,
        point: Point,
        mut times: [Tick; PATCHES],
    ) -> Result<[Tick; PATCHES], FileError> {
        let linear = (0..PATCHES).filter(|&place| !leaf.is_comb(place));
        let mut best = linear.map(|place| times[place]).min().unwrap_or(NEVER);
        for place in (0..PATCHES).filter(|&place| leaf.is_comb(place)) {
            times[place] = if times[place] < best {
                let across = point[across_axis(leaf.time(place))];
                let gap = self.gap_after(self.record(index, place)?, across)?;
                times[place] + gap.map_or(0, |gap| (across - gap.lo).min(gap.hi - across).max(0))
            } else {
                NEVER
            };
            best = best.min(times[place]);
        }
        Ok(times)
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
