//! The rings of a polygon as drawing tools leave them: their sides, and the check that they make sense.

use std::cmp::Reverse;

use ethnum::I256;

use super::crossing::{crossing, turn};
use super::winding::{Change, CrossSection, changes, tangle};
use crate::{Flaw, Point, Polygon, Rect, Segment};

/// Rings may touch each other and themselves, and have spikes, but not cross. A hole in a hole is an island.
///
/// Costs O(n log n), in exact arithmetic.
pub(crate) fn check_rings(polygon: &Polygon) -> Result<(), Flaw> {
    if !polygon.rings().flatten().all(|corner| corner.is_finite()) {
        return Err(Flaw::NotFinite);
    }
    let rings: Vec<Ring> = rings(polygon).collect();
    if rings.iter().any(Ring::is_flat) {
        return Err(Flaw::FlatRing);
    }
    let sides = || rings.iter().enumerate().flat_map(|(index, ring)| ring.sides(index == 0));
    let fault = if sides().any(Segment::is_slanted) {
        stray_hole(&rings).or_else(|| crossing(sides()))
    } else if rings.len() == 1 {
        tangle(sides())
    } else {
        // Each ring is also swept alone, since the loop of one could cancel out within another.
        let alone = rings.iter().find_map(|ring| tangle(ring.sides(true)));
        alone.or_else(|| tangle(sides()).and_then(|_| tangle_with_islands(&rings)))
    };
    fault.map_or(Ok(()), |place| Err(Flaw::TangledRings(place)))
}

/// The sides of all rings in order, the outline anticlockwise and the others clockwise.
///
/// That puts the solid on the left of each side, but for those of spikes and islands. No ring begins where the one
/// before it ends, so the sides alone show where each ring ends.
pub(super) fn sides(polygon: &Polygon) -> impl Iterator<Item = Segment> {
    let mut last_end = None;
    rings(polygon).enumerate().flat_map(move |(index, mut ring)| {
        let start = |ring: &Ring| ring.sides(index == 0).next().map(|side| side.from);
        if last_end.is_some() && start(&ring) == last_end {
            ring.corners.rotate_left(1);
        }
        last_end = start(&ring);
        (0..ring.corners.len()).map(move |at| ring.side(at, index == 0))
    })
}

/// The outline and then the holes. If noise slants a side, it is taken out of all corners, so that they still agree.
fn rings(polygon: &Polygon) -> impl Iterator<Item = Ring> {
    let is_noisy = polygon.rings().flat_map(round_trip).any(Segment::is_slanted_by_noise);
    let corner = move |&point: &Point| if is_noisy { point.settled() } else { point };
    polygon.rings().map(move |points| Ring::new(points.iter().map(corner).collect()))
}

/// The lines from each point to the next, and from the last to the first.
fn round_trip(points: &[Point]) -> impl Iterator<Item = Segment> {
    points.iter().zip(points.iter().skip(1).chain(points.first())).map(|(&from, &to)| Segment::new(from, to))
}

struct Ring {
    /// Anticlockwise. None repeats its neighbour.
    corners: Vec<Point>,
    /// Twice its area, in square picos.
    area: I256,
}

impl Ring {
    fn new(mut corners: Vec<Point>) -> Ring {
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        // The sign of the area tells the direction even where a spike hides it from the turn at any one corner.
        let area = round_trip(&corners).filter(|side| side.from.y != side.to.y).fold(I256::ZERO, |sum, side| {
            let (width, rise) = (side.from.x.picos() + side.to.x.picos(), side.to.y.picos() - side.from.y.picos());
            sum.wrapping_add(I256::from(width).wrapping_mul(rise.into()))
        });
        if area < 0 {
            corners.reverse();
        }
        Ring { corners, area: area.wrapping_abs() }
    }

    /// Whether all its corners lie on one line.
    fn is_flat(&self) -> bool {
        let [first, second, ref others @ ..] = self.corners[..] else { return true };
        self.area == 0 && others.iter().all(|&corner| turn(first, second, corner).is_eq())
    }

    fn sides(&self, anticlockwise: bool) -> impl Iterator<Item = Segment> {
        (0..self.corners.len()).map(move |at| self.side(at, anticlockwise))
    }

    fn side(&self, at: usize, anticlockwise: bool) -> Segment {
        let last = self.corners.len() - 1;
        let corner = |at| self.corners[if anticlockwise { at } else { last - at }];
        Segment::new(corner(at), corner(if at == last { 0 } else { at + 1 }))
    }
}

/// A corner of a hole that is not even within the extent of the outline.
fn stray_hole(rings: &[Ring]) -> Option<Point> {
    let (outline, holes) = rings.split_first()?;
    let extent = outline.corners.iter().map(|&corner| Rect::new(corner, corner)).reduce(Rect::hull)?;
    holes.iter().flat_map(|hole| &hole.corners).copied().find(|&corner| !extent.contains(corner))
}

/// A place at which simple rectilinear `rings` are tangled even if each hole that begins in another is an island.
fn tangle_with_islands(rings: &[Ring]) -> Option<Point> {
    let edges_of = |(index, ring): (usize, &Ring)| changes(ring.sides(true)).into_iter().map(move |edge| (index, edge));
    let mut edges: Vec<(usize, Change)> = rings.iter().enumerate().flat_map(edges_of).collect();
    // Where rings are flush, the sweep first leaves those that end, and then enters the others from the outside in.
    edges.sort_by_key(|&(index, edge)| (edge.x, edge.winding, Reverse(rings[index].area), edge.lo));

    let (mut solid, mut outline) = (CrossSection::default(), CrossSection::default());
    let (mut is_solid, mut last_entered) = (vec![None; rings.len()], None);
    for (index, edge) in edges {
        if is_solid[index].is_none() {
            // A hole that is given twice is more likely a slip than an island that fills it.
            let is_twin = last_entered.replace((edge, rings[index].area)) == Some((edge, rings[index].area));
            if is_twin {
                return Some(edge.south_end());
            }
            is_solid[index] = Some(!solid.holds(edge));
        }
        if index == 0 {
            outline.flip(edge);
        } else if edge.winding > 0 && !outline.holds(edge) {
            return Some(edge.south_end());
        }
        solid.flip(edge);
    }
    tangle(rings.iter().zip(is_solid).flat_map(|(ring, is_solid)| ring.sides(is_solid == Some(true))))
}
