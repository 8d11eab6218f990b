//! Joining the convex fragments of one function into polygons with holes.

use std::collections::HashMap;

use super::cells::Fragment;
use super::convex::{Edge, HalfPlane, Vertex};
use crate::patch::RecordId;

/// Fragments that hang together along edges.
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

/// Disjoint sets of fragments.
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

/// One end of an edge, in the order of a sweep along each line.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct End {
    line: HalfPlane,
    along: i128,
    opens: bool,
    /// Whether the fragment lies on the inside of `line`.
    is_inside: bool,
    owner: usize,
    at: Vertex,
}

/// The stretches of edges that have a fragment on one side only, and that fragment. Those on both sides are united.
fn cancel_shared_edges(fragments: &[Fragment], groups: &mut Groups) -> Vec<(Edge, usize)> {
    let mut ends = Vec::new();
    for (owner, fragment) in fragments.iter().enumerate() {
        for Edge { from, to, side } in fragment.shape.edges() {
            let line = side.max(side.opposite());
            let is_inside = line == side;
            let end = |at: Vertex, opens| End { line, along: at.dot(line.direction()), opens, is_inside, owner, at };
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

/// Links the outline of one polygon into simple rings. Where a hole touches another ring, each keeps to itself.
fn rings(edges: Vec<Edge>) -> Vec<Vec<Vertex>> {
    let mut unused = Unused::new(edges);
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

/// The vertices at which a closed run of edges turns, from the least one on.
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

/// Edges that are each taken once, in a fixed order.
pub(super) struct Unused {
    /// Sorted by where they begin.
    edges: Vec<(Edge, bool)>,
    first_free: usize,
}

impl Unused {
    pub(super) fn new(mut edges: Vec<Edge>) -> Unused {
        edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
        Unused { edges: edges.into_iter().map(|edge| (edge, true)).collect(), first_free: 0 }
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
