//! Contours of equal arrival time.

use tobs_geom::{Budget, Rect, Tick};

use super::cells::{Fragment, fragments};
use super::convex::{Edge, HalfPlane, Vertex, vertex_units};
use super::join::UnusedEdges;
use super::view_area;
use crate::{Error, Map};

/// A contour: the points at which the robot first arrives at exactly one time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Isochrone {
    /// The time of arrival all along it.
    pub time: Tick,
    /// Its polylines, each with the earlier side on its left. A closed one repeats its first vertex at the end.
    pub lines: Vec<Vec<Vertex>>,
}

impl Map {
    /// The contours within `view` for each of `times`, earliest first. They end where the time jumps, as at a wall.
    ///
    /// It visits the same cells as [`Map::faces`], and holds only the contours in memory.
    pub fn isochrones(&self, view: Rect, times: &[Tick], budget: &Budget) -> Result<Vec<Isochrone>, Error> {
        let mut times = times.to_vec();
        times.sort_unstable();
        times.dedup();
        let (mut edges, mut count) = (vec![Vec::new(); times.len()], 0_usize);
        self.for_each_cell(view_area(view), budget, |cell, patches| {
            for fragment in fragments(cell, patches) {
                let [first, last] =
                    time_range(&fragment).map(|end| times.partition_point(|&time| vertex_units(time) <= end));
                for index in first..last {
                    edges[index].extend(contour(&fragment, times[index]));
                    count += 1;
                    if count.is_multiple_of(1024) {
                        budget.check(2 * count * size_of::<Edge>())?;
                    }
                }
            }
            Ok(())
        })?;
        Ok(times.into_iter().zip(edges).map(|(time, edges)| Isochrone { time, lines: link(edges) }).collect())
    }
}

/// The earliest and the latest time on it, in the unit of a [`Vertex`].
fn time_range(fragment: &Fragment) -> [i128; 2] {
    let times = fragment.shape.edges().map(|edge| HalfPlane::from_time(fragment.time, 0).depth(edge.from));
    times.fold([i128::MAX, i128::MIN], |[lo, hi], time| [lo.min(time), hi.max(time)])
}

/// The piece of the contour for `time` that lies in `fragment`.
fn contour(fragment: &Fragment, time: Tick) -> Option<Edge> {
    let reached = HalfPlane::from_time(fragment.time, time).opposite();
    fragment.shape.clone().clip(reached)?.edges().find(|edge| edge.side == reached)
}

/// Links edges end to end into polylines: first the open ones, then the closed ones.
fn link(edges: Vec<Edge>) -> Vec<Vec<Vertex>> {
    let mut ends: Vec<Vertex> = edges.iter().map(|edge| edge.to).collect();
    ends.sort_unstable();
    let mut beginnings =
        edges.iter().map(|edge| edge.from).filter(|from| ends.binary_search(from).is_err()).collect::<Vec<_>>();
    let (mut unused, mut lines) = (UnusedEdges::new(edges), Vec::new());
    while let Some(mut edge) = beginnings.pop().and_then(|from| unused.take_from(from)).or_else(|| unused.take_any()) {
        let mut line = vec![edge.from];
        while let Some(next) = unused.take_from(edge.to) {
            if next.side != edge.side {
                line.push(next.from);
            }
            edge = next;
        }
        line.push(edge.to);
        lines.push(line);
    }
    lines
}
