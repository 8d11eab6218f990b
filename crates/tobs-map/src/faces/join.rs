//! Joining the convex fragments of one function into polygons with holes.

use std::collections::HashMap;

use super::cells::Fragment;
use super::convex::{Edge, HalfPlane, Vertex};
use crate::patch::RecordId;

/// Fragments that are connected by shared edges, joined into one shape.
#[derive(Default)]
pub(super) struct Polygon {
    /// The outline anticlockwise, then the holes clockwise.
    pub(super) rings: Vec<Vec<Vertex>>,
    pub(super) records: Vec<RecordId>,
}

/// The polygons that `fragments` make up. They must not overlap. Costs O(k log k) for k edges.
pub(super) fn join(fragments: &[Fragment]) -> Vec<Polygon> {
    let mut groups = Groups((0..fragments.len()).collect());
    let outline = cancel_shared_edges(fragments, &mut groups);
    let mut parts = vec![(Vec::new(), Vec::new()); fragments.len()];
    for (edge, owner) in outline {
        parts[groups.find(owner)].0.push(edge);
    }
    for (index, fragment) in fragments.iter().enumerate() {
        parts[groups.find(index)].1.push(fragment.record);
    }
    let polygons = parts.into_iter().map(|(edges, records)| Polygon { rings: rings(edges), records });
    polygons.filter(|polygon| !polygon.rings.is_empty()).collect()
}

/// A union-find structure over the fragments: the parent of each.
struct Groups(Vec<usize>);

impl Groups {
    fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// One end of a fragment's edge. Sorting groups the ends by line, and orders them along it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct EdgeEnd {
    line: HalfPlane,
    along: i128,
    opens: bool,
    /// Whether the fragment lies on the inside of `line`.
    is_inside: bool,
    owner: usize,
    at: Vertex,
}

/// The outline: each part of an edge that has a fragment on one side only, with the index of that fragment.
///
/// Fragments on the two sides of a shared part are united in `groups`.
fn cancel_shared_edges(fragments: &[Fragment], groups: &mut Groups) -> Vec<(Edge, usize)> {
    let mut ends = Vec::new();
    for (owner, fragment) in fragments.iter().enumerate() {
        for Edge { from, to, side } in fragment.shape.edges() {
            let line = side.max(side.opposite());
            let is_inside = line == side;
            let end =
                |at: Vertex, opens| EdgeEnd { line, along: at.dot(line.direction()), opens, is_inside, owner, at };
            ends.extend([end(from, is_inside), end(to, !is_inside)]);
        }
    }
    ends.sort_unstable();
    let (mut outline, mut beside) = (Vec::new(), [None; 2]);
    for (end, next) in ends.iter().zip(ends.iter().skip(1)) {
        beside[usize::from(end.is_inside)] = end.opens.then_some(end.owner);
        match beside {
            _ if end.at == next.at => {}
            [Some(a), Some(b)] => groups.unite(a, b),
            [None, Some(owner)] => outline.push((Edge { from: end.at, to: next.at, side: end.line }, owner)),
            [Some(owner), None] => outline.push((Edge { from: next.at, to: end.at, side: end.line.opposite() }, owner)),
            [None, None] => {}
        }
    }
    outline
}

/// Links the outline of one polygon into simple rings. A hole that touches another ring stays a ring of its own.
fn rings(edges: Vec<Edge>) -> Vec<Vec<Vertex>> {
    let mut unused = UnusedEdges::new(edges);
    let mut rings = Vec::new();
    while let Some(first) = unused.take_any() {
        let (mut trail, mut visited) = (Vec::new(), HashMap::new());
        let mut next = Some(first);
        while let Some(edge) = next {
            visited.insert(edge.from, trail.len());
            trail.push(edge);
            if let Some(&start) = visited.get(&edge.to) {
                let ring = trail.split_off(start);
                ring.iter().for_each(|edge| _ = visited.remove(&edge.from));
                rings.push(corners(&ring));
            }
            next = trail.last().and_then(|last| unused.take_from(last.to));
        }
    }
    rings.sort_by_key(|ring| ring.is_hole);
    rings.into_iter().map(|ring| ring.corners).collect()
}

struct Ring {
    corners: Vec<Vertex>,
    is_hole: bool,
}

/// The vertices at which a closed chain of edges turns, starting with the least in the order of x, then y.
fn corners(ring: &[Edge]) -> Ring {
    let before = ring.iter().cycle().skip(ring.len() - 1);
    let mut turns: Vec<_> = before.zip(ring).filter(|(before, edge)| before.side != edge.side).collect();
    let least = (0..turns.len()).min_by_key(|&index| turns[index].1.from).unwrap_or(0);
    turns.rotate_left(least);
    // A ring is convex at its least vertex, so the turn there tells which way it runs.
    let is_hole = turns.first().is_some_and(|(before, edge)| {
        before.side.normal.x * edge.side.normal.y < before.side.normal.y * edge.side.normal.x
    });
    Ring { corners: turns.into_iter().map(|(_, edge)| edge.from).collect(), is_hole }
}

/// A pool of edges for linking into chains. Each can be taken once, and the order is the same on every run.
pub(super) struct UnusedEdges {
    /// Sorted by where they begin, each with whether it is still free.
    edges: Vec<(Edge, bool)>,
    first_free: usize,
}

impl UnusedEdges {
    pub(super) fn new(mut edges: Vec<Edge>) -> UnusedEdges {
        edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
        UnusedEdges { edges: edges.into_iter().map(|edge| (edge, true)).collect(), first_free: 0 }
    }

    pub(super) fn take_any(&mut self) -> Option<Edge> {
        self.first_free += self.edges[self.first_free..].iter().position(|&(_, is_free)| is_free)?;
        self.edges[self.first_free].1 = false;
        Some(self.edges[self.first_free].0)
    }

    pub(super) fn take_from(&mut self, from: Vertex) -> Option<Edge> {
        let first = self.edges.partition_point(|(edge, _)| edge.from < from);
        let leaving = self.edges[first..].iter_mut().take_while(|(edge, _)| edge.from == from);
        leaving.filter_map(|(edge, is_free)| std::mem::take(is_free).then_some(*edge)).next()
    }
}
