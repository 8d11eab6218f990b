//! Lower bounds on the way to a goal, from distances on the floor to eight fixed points.
//!
//! No way between two points is shorter than the difference of their distances from a landmark, and timed obstacles
//! only make it longer. That stays true when distances are capped, so each is kept in 15 bits, for the corners of the
//! tiles, and all eight are compared at once.

use std::array;

use rayon::prelude::*;
use smallvec::SmallVec;
use tobs_geom::{Budget, FOREVER, HORIZON, Point, Rect, Stopped, Tick, Window, Zone};
use wide::i16x8;

use crate::floor::{Floor, around};
use crate::graph::{Graph, Vertex, corners};
use crate::label::footprint;
use crate::tiles::{TileId, Tiles};

const COUNT: usize = 8;

/// Distances in units from the four [`corners`] of a tile: each vector has those of two landmarks, one after the other.
type Distances = [i16x8; COUNT / 2];

/// The greatest distance that is kept, in units.
const CAP: Tick = i16::MAX as Tick;

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Row {
    /// Rounded down.
    distances: Distances,
    /// For each corner, its product with the diagonal slope that points from it into the tile.
    heights: [Tick; 4],
}

/// A set of tiles that connect.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Part(u32);

pub(crate) struct Landmarks {
    /// By the [`TileId`] of a tile.
    rows: Vec<Row>,
    parts: Vec<Part>,
    unit: Tick,
    /// One unit if some distance was rounded, else none. Without rounding, equally good labels tie exactly.
    error: Tick,
}

/// The distances from the landmarks to one goal.
pub(crate) struct GoalBounds<'a> {
    landmarks: &'a Landmarks,
    /// The goal's distances, each four times over, are no less than `least` and no more than `most`. That allows for the
    /// rounding of the rows.
    least: Distances,
    most: Distances,
}

impl Landmarks {
    /// Floods the floor eight times, on rayon's threads.
    ///
    /// `None` if there is no floor, or if ways on it are too long to measure.
    pub(crate) fn new(tiles: &Tiles, graph: &Graph, budget: &Budget) -> Result<Option<Landmarks>, Stopped> {
        let parts = graph.parts();
        let Some(largest) = parts.iter().max_by_key(|part| part.len()) else { return Ok(None) };
        budget.check(
            tiles.bytes() + tiles.count() * size_of::<Row>() + graph.tiles.len() * COUNT * 4 * size_of::<Tick>(),
        )?;
        let hull = footprint(tiles.pool().focus());
        let flood = |target: Point| {
            let near = |tile: &Vertex| graph.tile(*tile).rect.nearest(target);
            let tile = largest.iter().min_by_key(|tile| near(tile).distance(target)).expect("a part has a tile");
            graph.distances(*tile, near(tile), budget)
        };
        let step = lattice(graph, hull);
        let columns: Vec<_> = rim(hull, step).into_par_iter().map(flood).collect::<Result<_, Stopped>>()?;

        let nearest_corners = columns.iter().flatten().filter_map(|corners| corners.iter().copied().min());
        let farthest = nearest_corners.filter(|&distance| distance < FOREVER).max().unwrap_or(0);
        let unit = step * ((farthest + hull.lo.distance(hull.hi)) / step / CAP + 1);
        if unit > HORIZON / CAP {
            return Ok(None);
        }
        let blank = Row { distances: [i16x8::ZERO; COUNT / 2], heights: [0; 4] };
        let mut landmarks =
            Landmarks { rows: vec![blank; tiles.count()], parts: vec![Part(0); tiles.count()], unit, error: 0 };
        for (number, part) in parts.iter().enumerate() {
            for &id in part {
                let tile = graph.tile(id);
                landmarks.parts[tile.id.0 as usize] = Part(number as u32);
                landmarks.record(tile.id, tile.rect, array::from_fn(|landmark| columns[landmark][id.0 as usize]));
            }
        }
        Ok(Some(landmarks))
    }

    fn record(&mut self, tile: TileId, rect: Rect, distances: [[Tick; 4]; COUNT]) {
        let mut in_units = |distance: Tick| {
            let units = distance / self.unit;
            if units < CAP && distance % self.unit != 0 {
                self.error = self.unit;
            }
            units.min(CAP) as i16
        };
        let distances = gather(|landmark, corner| in_units(distances[landmark][corner]));
        let (corners, slopes) = (corners(rect), &Zone::SLOPES[5..]);
        let heights = array::from_fn(|index| slopes[index].x * corners[index].x + slopes[index].y * corners[index].y);
        self.rows[tile.0 as usize] = Row { distances, heights };
    }

    /// What is known of the way to `goal`; `None` if permanent obstacles seal it off from all tiles of `starts`.
    pub(crate) fn bounds(
        &self,
        floor: &Floor,
        starts: &[TileId],
        goal: Point,
        budget: &Budget,
    ) -> Result<Option<GoalBounds<'_>>, Stopped> {
        let homes: SmallVec<[Part; 4]> = starts.iter().map(|tile| self.parts[tile.0 as usize]).collect();
        let mut found: Option<GoalBounds> = None;
        // A goal on a wall has several sides, and the bounds must hold for each.
        floor.for_each(around(goal, Window::ALWAYS), budget, |tile| {
            if homes.contains(&self.parts[tile.id.0 as usize]) {
                let side = self.bounds_within(tile.id, footprint(tile.region), goal);
                let GoalBounds { least, most, .. } = *found.as_ref().unwrap_or(&side);
                found = Some(GoalBounds {
                    least: each(least, side.least, i16x8::min),
                    most: each(most, side.most, i16x8::max),
                    ..side
                });
            }
        })?;
        Ok(found)
    }

    fn bounds_within(&self, tile: TileId, rect: Rect, goal: Point) -> GoalBounds<'_> {
        let (mut least, mut most) = ([i16x8::ZERO; COUNT / 2], [i16x8::MAX; COUNT / 2]);
        let row = self.rows[tile.0 as usize].distances.map(i16x8::to_array);
        for (index, corner) in corners(rect).into_iter().enumerate() {
            let distances = gather(|landmark, _| row[landmark / 2][landmark % 2 * 4 + index]);
            let away = i16x8::splat(((corner.distance(goal) + self.error + self.unit - 1) / self.unit).min(CAP) as i16);
            least = each(least, distances, |least, distance| least.max(distance - away));
            most = each(most, distances, |most, distance| most.min(distance.saturating_add(away)));
        }
        GoalBounds { landmarks: self, least, most }
    }
}

impl GoalBounds<'_> {
    /// A time before which `zone`, which lies in `tile`, cannot get to the goal.
    #[inline]
    pub(crate) fn bound(&self, tile: TileId, zone: &Zone) -> Tick {
        let row = &self.landmarks.rows[tile.0 as usize];
        let by_pair = |pair: usize| (row.distances[pair] - self.most[pair]).max(self.least[pair] - row.distances[pair]);
        let to_go = (0..COUNT / 2).map(by_pair).fold(i16x8::ZERO, i16x8::max).to_array();
        // From a point of the tile, the way is no shorter than from a corner, less the distance between the two.
        let by_corner: [Tick; 4] = array::from_fn(|corner| {
            let to_go = to_go[corner].max(to_go[4 + corner]);
            zone.offsets[5 + corner] + row.heights[corner] + Tick::from(to_go) * self.landmarks.unit
        });
        by_corner.into_iter().fold(-FOREVER, Tick::max)
    }
}

/// What `distance` gives for each landmark and corner.
fn gather(mut distance: impl FnMut(usize, usize) -> i16) -> Distances {
    array::from_fn(|pair| i16x8::from_array(array::from_fn(|lane| distance(2 * pair + lane / 4, lane % 4))))
}

fn each(a: Distances, b: Distances, combine: impl Fn(i16x8, i16x8) -> i16x8) -> Distances {
    array::from_fn(|pair| combine(a[pair], b[pair]))
}

/// The corners of `hull` and about the middles of its sides, on the lattice of `step`.
fn rim(hull: Rect, step: Tick) -> [Point; COUNT] {
    let middle = |lo: Tick, hi: Tick| lo + (hi - lo) / step / 2 * step;
    let (x, y) = (middle(hull.lo.x, hull.hi.x), middle(hull.lo.y, hull.hi.y));
    let [a, b, c, d] = hull.corners();
    [a, b, c, d, Point::new(x, a.y), Point::new(x, c.y), Point::new(a.x, y), Point::new(c.x, y)]
}

/// The widest lattice through the corners of `hull` on which all corners of tiles within it lie.
fn lattice(graph: &Graph, hull: Rect) -> Tick {
    let gcd = |mut a: Tick, mut b: Tick| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let corners = graph.tiles.iter().flat_map(|tile| [tile.rect.lo, tile.rect.hi]).chain([hull.hi]);
    let offsets = corners.map(|corner| hull.nearest(corner)).flat_map(|at| [at.x - hull.lo.x, at.y - hull.lo.y]);
    offsets.fold(0, |step, offset| gcd(offset, step)).max(1)
}
