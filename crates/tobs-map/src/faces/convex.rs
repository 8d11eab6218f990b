//! Exact clipping of convex polygons by the lines that occur in a map.

use tobs_geom::{Axis, Point, Rect, Slots, Tick};

use crate::Linear;
use crate::region::{EVERY_SLOT, Form};

/// A corner of a face, counted in parts of a tick.
///
/// Edges are vertical or have the slopes 0, ±1/2, ±1 or ±2, so all their crossings fall on sixtieths of a tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex {
    /// Its x, times [`Vertex::PER_TICK`].
    pub x: i128,
    /// Its y, times [`Vertex::PER_TICK`].
    pub y: i128,
}

impl Vertex {
    /// The parts in one tick.
    pub const PER_TICK: i128 = 60;

    pub(super) fn on(axis: Axis, along: i128, across: i128) -> Vertex {
        if axis == Axis::X { Vertex { x: along, y: across } } else { Vertex { x: across, y: along } }
    }

    pub(super) fn dot(self, direction: Point) -> i128 {
        self.x * i128::from(direction.x) + self.y * i128::from(direction.y)
    }
}

impl From<Point> for Vertex {
    fn from(point: Point) -> Vertex {
        Vertex { x: vertex_units(point.x), y: vertex_units(point.y) }
    }
}

/// Ticks in the unit of a [`Vertex`].
pub(super) fn vertex_units(ticks: Tick) -> i128 {
    i128::from(ticks) * Vertex::PER_TICK
}

/// The points with `normal · p >= least`. The normal is in lowest terms, so equal half-planes compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HalfPlane {
    pub(super) normal: Point,
    pub(super) least: i128,
}

impl HalfPlane {
    /// Where `a` is no later than `b`, if their slopes differ.
    pub(super) fn no_later(a: Linear, b: Linear) -> Option<HalfPlane> {
        let Point { x, y } = Point::new(b.slope().x - a.slope().x, b.slope().y - a.slope().y);
        let factor = if x % 2 == 0 && y % 2 == 0 { 2 } else { 1 };
        let least = (vertex_units(a.offset) - vertex_units(b.offset)) / i128::from(factor);
        ((x, y) != (0, 0)).then_some(HalfPlane { normal: Point::new(x / factor, y / factor), least })
    }

    /// Where `function` is at least `time`.
    pub(super) fn from_time(function: Linear, time: Tick) -> HalfPlane {
        HalfPlane { normal: function.slope(), least: vertex_units(time) - vertex_units(function.offset) }
    }

    /// The two sides of the closed strip in which `form` lies within `slots`. There are none for [`EVERY_SLOT`].
    pub(super) fn strip(form: Form, slots: Slots) -> impl Iterator<Item = HalfPlane> + Clone {
        let from = |value| HalfPlane { normal: form.normal(), least: vertex_units(value) };
        (slots != EVERY_SLOT)
            .then(|| [from(slots.closure().lo), from(slots.closure().hi).opposite()])
            .into_iter()
            .flatten()
    }

    pub(super) fn opposite(self) -> HalfPlane {
        HalfPlane { normal: Point::new(-self.normal.x, -self.normal.y), least: -self.least }
    }

    /// The way along its edge that has the inside on the left.
    pub(super) fn direction(self) -> Point {
        Point::new(self.normal.y, -self.normal.x)
    }

    /// Positive inside, zero on the edge.
    pub(super) fn depth(self, vertex: Vertex) -> i128 {
        vertex.dot(self.normal) - self.least
    }

    /// Where its edge crosses that of `other`, which is not parallel.
    fn crossing(self, other: HalfPlane) -> Vertex {
        let [a, b, c, d] = [self.normal.x, self.normal.y, other.normal.x, other.normal.y].map(i128::from);
        let determinant = a * d - b * c;
        Vertex {
            x: (self.least * d - other.least * b) / determinant,
            y: (other.least * a - self.least * c) / determinant,
        }
    }
}

/// A directed segment on the boundary of the half-plane `side`, which lies on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) from: Vertex,
    pub(super) to: Vertex,
    pub(super) side: HalfPlane,
}

/// A convex polygon with some area: its corners anticlockwise, each with the side that leaves it.
#[derive(Clone, Debug)]
pub(super) struct Convex(Vec<(Vertex, HalfPlane)>);

impl Convex {
    pub(super) fn of(rect: Rect) -> Option<Convex> {
        let inward = [Point::new(0, 1), Point::new(-1, 0), Point::new(0, -1), Point::new(1, 0)];
        let corners = rect.corners().map(Vertex::from).into_iter().zip(inward);
        (rect.lo.x < rect.hi.x && rect.lo.y < rect.hi.y)
            .then(|| Convex(corners.map(|(at, normal)| (at, HalfPlane { normal, least: at.dot(normal) })).collect()))
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        let ends = self.0.iter().cycle().skip(1);
        self.0.iter().zip(ends).map(|(&(from, side), &(to, _))| Edge { from, to, side })
    }

    /// The part within `half`, if that has area.
    pub(super) fn clip(self, half: HalfPlane) -> Option<Convex> {
        if self.0.iter().all(|corner| half.depth(corner.0) >= 0) {
            return Some(self);
        }
        self.0.iter().find(|corner| half.depth(corner.0) > 0)?;
        let mut corners = Vec::with_capacity(self.0.len() + 1);
        for Edge { from, to, side } in self.edges() {
            match (half.depth(from).signum(), half.depth(to).signum()) {
                (1, -1) => corners.extend([(from, side), (side.crossing(half), half)]),
                (0, -1) => corners.push((from, half)),
                (-1, 1) => corners.push((side.crossing(half), side)),
                (-1, _) => {}
                _ => corners.push((from, side)),
            }
        }
        Some(Convex(corners))
    }

    pub(super) fn clip_all(self, halves: impl IntoIterator<Item = HalfPlane>) -> Option<Convex> {
        halves.into_iter().try_fold(self, Convex::clip)
    }

    /// Removes from this polygon the intersection of the half-planes `hole`, and adds what is left to `rest` as convex
    /// parts.
    pub(super) fn subtract(self, hole: impl Iterator<Item = HalfPlane> + Clone, rest: &mut Vec<Convex>) {
        if self.clone().clip_all(hole.clone()).is_none() {
            return rest.push(self);
        }
        let mut inside = Some(self);
        for half in hole {
            rest.extend(inside.clone().and_then(|inside| inside.clip(half.opposite())));
            inside = inside.and_then(|inside| inside.clip(half));
        }
    }
}
