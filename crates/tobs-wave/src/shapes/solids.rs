//! Boxes and polygons as the wavefront sees them: sides, convex corners, and the times at which they are absent.

use std::ops::{Index, Range};

use tobs_geom::{Axis, FOREVER, Heading, Point, Rect, Sign, Span, Tick, Window};

use super::tile::{Edge, Tile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SolidId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SideId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CornerId(pub(crate) u32);

/// A time in which a solid is not there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Absence {
    /// When a robot may first go in.
    pub(crate) from: Tick,
    /// When the solid is back; [`FOREVER`] if it never is.
    pub(crate) until: Tick,
    /// Whether the solid is there at the very instant `from`.
    pub(crate) follows_instant: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Solid {
    pub(crate) hull: Rect,
    /// Whether it is all of its hull.
    pub(crate) is_box: bool,
    /// Those that are square to x, in order, and then those that are square to y.
    sides: Range<u32>,
    absences: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) solid: SolidId,
    /// The axis to which it is square.
    pub(crate) axis: Axis,
    pub(crate) edge: Edge,
    /// The corner at its end towards each sign, if that is convex.
    pub(crate) corners: [Option<CornerId>; 2],
}

impl Side {
    /// The heading that leads through it into its solid.
    pub(crate) fn inward(&self) -> Heading {
        Heading { axis: self.axis, sign: self.edge.inward }
    }

    pub(crate) fn rect(&self) -> Rect {
        self.edge.rect(self.axis)
    }

    /// Its edge if its solid is made of [flush](Tile::flush) tiles, and gains the slots of its east and north sides.
    pub(super) fn closed_edge(&self) -> Edge {
        let Edge { line, mut across, inward } = self.edge;
        across.start += i64::from(self.corners[Sign::Minus as usize].is_none());
        across.end += i64::from(self.corners[Sign::Plus as usize].is_some());
        Edge { line: line + i64::from(inward == Sign::Minus), across, inward }
    }

    pub(crate) fn span(&self) -> Span {
        self.edge.across.closure()
    }
}

/// A convex corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) at: Point,
    /// Its side that is square to each axis.
    pub(crate) sides: [SideId; 2],
}

/// All boxes and polygons of a scene.
#[derive(Debug, Default)]
pub(crate) struct Solids {
    pub(crate) solids: Vec<Solid>,
    pub(crate) sides: Vec<Side>,
    pub(crate) corners: Vec<Corner>,
    absences: Vec<Absence>,
    /// How long before a solid appears the robot must be back on its outline: a tick for a point, which may not be on
    /// a solid, and none for a robot with a size, which may touch one.
    pub(crate) lead: Tick,
}

/// One end of one side. A corner is convex if two ends there have the solid in the same quadrant.
struct SideEnd {
    /// The place, in slots, and then the signs of that quadrant.
    key: [i64; 4],
    side: SideId,
    sign: Sign,
}

impl Solids {
    /// Adds the union of `tiles`, which has this `outline`. Returns whether two of its convex corners meet.
    pub(super) fn add(&mut self, tiles: &[Tile], outline: [Vec<Edge>; 2], windows: &[Window]) -> bool {
        let (solid, first_side) = (SolidId(self.solids.len() as u32), self.sides.len());
        for (axis, edges) in Axis::BOTH.into_iter().zip(outline) {
            self.sides.extend(edges.into_iter().map(|edge| Side { solid, axis, edge, corners: [None; 2] }));
        }
        let first_absence = self.absences.len() as u32;
        let before = std::iter::once(None).chain(windows.iter().map(Some));
        let ends = windows.iter().map(|window| window.appear).chain([FOREVER]);
        let absences = before.zip(ends).map(|(before, until)| Absence {
            from: before.map_or(-FOREVER, |window| window.disappear),
            until,
            follows_instant: before.is_some_and(|window| window.is_instant()),
        });
        self.absences.extend(absences.filter(|absence| absence.from < absence.until));
        self.solids.push(Solid {
            hull: tiles.iter().fold(tiles[0].rect(), |hull, tile| hull.hull(tile.rect())),
            is_box: self.sides.len() - first_side == 4,
            sides: first_side as u32..self.sides.len() as u32,
            absences: first_absence..self.absences.len() as u32,
        });
        self.join_sides(solid)
    }

    /// Finds the convex corners of a solid, and returns whether two of them meet.
    fn join_sides(&mut self, solid: SolidId) -> bool {
        let mut ends = Vec::with_capacity(2 * self[solid].sides.len());
        for (side, &Side { axis, edge, .. }) in self.sides_of(solid) {
            for sign in Sign::BOTH {
                let (at, quadrant) = (edge.end(axis, sign), Point::on(axis, edge.inward.times(1), sign.times(-1)));
                ends.push(SideEnd { key: [at.x, at.y, quadrant.x, quadrant.y], side, sign });
            }
        }
        ends.sort_unstable_by_key(|end| (end.key, end.side));
        let first = self.corners.len();
        for pair in ends.chunk_by(|a, b| a.key == b.key).filter(|ends| ends.len() == 2) {
            for end in pair {
                self.sides[end.side.0 as usize].corners[end.sign as usize] = Some(CornerId(self.corners.len() as u32));
            }
            let at = Point::new(pair[0].key[0] >> 1, pair[0].key[1] >> 1);
            self.corners.push(Corner { at, sides: [pair[0].side, pair[1].side] });
        }
        self.corners[first..].windows(2).any(|pair| pair[0].at == pair[1].at)
    }

    pub(crate) fn sides_of(&self, solid: SolidId) -> impl Iterator<Item = (SideId, &Side)> + Clone {
        self[solid].sides.clone().map(|index| (SideId(index), &self.sides[index as usize]))
    }

    pub(crate) fn has_timed_boxes(&self) -> bool {
        self.solids.iter().any(|solid| solid.is_box && !solid.absences.is_empty())
    }

    /// The times at which it is absent, in order.
    pub(crate) fn absences(&self, solid: SolidId) -> &[Absence] {
        let Range { start, end } = self[solid].absences;
        &self.absences[start as usize..end as usize]
    }

    /// Its absence at `time`, if it is not there then.
    pub(crate) fn absence_at(&self, solid: SolidId, time: Tick) -> Option<Absence> {
        let absences = self.absences(solid);
        let begun = &absences[..absences.partition_point(|absence| absence.from <= time)];
        begun.last().copied().filter(|absence| time < absence.until)
    }

    /// The first of its absences that begins after `time`.
    pub(crate) fn absence_after(&self, solid: SolidId, time: Tick) -> Option<Absence> {
        let absences = self.absences(solid);
        absences.get(absences.partition_point(|absence| absence.from <= time)).copied()
    }

    /// The solid that has `point` inside, and not on its outline. Costs O(n).
    pub(crate) fn holding(&self, point: Point) -> Option<SolidId> {
        (0..self.solids.len() as u32).map(SolidId).find(|&solid| {
            let sides = || self.sides_of(solid).map(|(_, side)| side);
            let is_passed = |side: &&Side| {
                side.axis == Axis::X && side.edge.line <= 2 * point.x && side.edge.across.contains(2 * point.y)
            };
            self[solid].hull.contains(point)
                && !sides().any(|side| side.rect().contains(point))
                && sides().filter(is_passed).count() % 2 == 1
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        let outlines = size_of_val(&*self.sides) + size_of_val(&*self.corners);
        size_of_val(&*self.solids) + outlines + size_of_val(&*self.absences)
    }
}

impl Index<SolidId> for Solids {
    type Output = Solid;

    fn index(&self, id: SolidId) -> &Solid {
        &self.solids[id.0 as usize]
    }
}

impl Index<SideId> for Solids {
    type Output = Side;

    fn index(&self, id: SideId) -> &Side {
        &self.sides[id.0 as usize]
    }
}

impl Index<CornerId> for Solids {
    type Output = Corner;

    fn index(&self, id: CornerId) -> &Corner {
        &self.corners[id.0 as usize]
    }
}
