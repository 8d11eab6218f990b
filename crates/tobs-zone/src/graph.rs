//! The tiles as a flat graph, and distances on it.
//!
//! Nobody waits among permanent obstacles, so a zone there spreads from a single point. That makes this search several
//! times cheaper than the general one.

use rayon::prelude::*;
use smallvec::SmallVec;
use tobs_geom::{Budget, FOREVER, HORIZON, Point, Rect, Stopped, Tick};

use crate::label::footprint;
use crate::portal::{crossing, surroundings};
use crate::queue::Queue;
use crate::tiles::{Tile, TileId, Tiles};

/// The place of a tile in [`Graph::tiles`], which is the same on every run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Vertex(pub(crate) u32);

/// A tile and its neighbours.
pub(crate) struct Linked {
    pub(crate) id: TileId,
    pub(crate) rect: Rect,
    pub(crate) neighbours: SmallVec<[Vertex; 4]>,
}

pub(crate) struct Graph {
    pub(crate) tiles: Vec<Linked>,
}

/// A way into a tile.
#[derive(Clone, Copy)]
struct Entrance {
    tile: Vertex,
    at: Point,
    distance: Tick,
    /// The same tile's next older entrance, if this is an index.
    older: u32,
}

/// The corners from which `rect` lies to the north-east, south-east, north-west and south-west: a zone's diagonals.
#[inline]
pub(crate) fn corners(rect: Rect) -> [Point; 4] {
    let [sw, se, ne, nw] = rect.corners();
    [sw, nw, se, ne]
}

impl Graph {
    /// Makes all tiles, and finds their neighbours, on rayon's threads.
    pub(crate) fn new(tiles: &Tiles, budget: &Budget) -> Result<Graph, Stopped> {
        tiles.cut_all(budget)?;
        let all = tiles.all(budget)?;
        let mut vertices = vec![Vertex(0); tiles.count()];
        for (index, tile) in all.iter().enumerate() {
            vertices[tile.id.0 as usize] = Vertex(index as u32);
        }
        let link = |&Tile { id, region }: &Tile| {
            let mut neighbours = SmallVec::new();
            if id.0.is_multiple_of(1024) {
                budget.check(tiles.bytes() + all.len() * size_of::<Linked>())?;
            }
            tiles.visit(surroundings(region), budget, &mut |next| {
                if crossing(&region, &next.region).is_some() {
                    neighbours.push(vertices[next.id.0 as usize]);
                }
                Ok(())
            })?;
            Ok(Linked { id, rect: footprint(region), neighbours })
        };
        Ok(Graph { tiles: all.par_iter().map(link).collect::<Result<_, Stopped>>()? })
    }

    #[inline]
    pub(crate) fn tile(&self, id: Vertex) -> &Linked {
        &self.tiles[id.0 as usize]
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = Vertex> {
        (0..self.tiles.len() as u32).map(Vertex)
    }

    /// The sets of tiles that connect.
    pub(crate) fn parts(&self) -> Vec<Vec<Vertex>> {
        let (mut seen, mut parts) = (vec![false; self.tiles.len()], Vec::new());
        let mut is_new = |tile: &Vertex| !std::mem::replace(&mut seen[tile.0 as usize], true);
        for seed in self.ids() {
            if !is_new(&seed) {
                continue;
            }
            let (mut part, mut done) = (vec![seed], 0);
            while let Some(&tile) = part.get(done) {
                part.extend(self.tile(tile).neighbours.iter().copied().filter(&mut is_new));
                done += 1;
            }
            parts.push(part);
        }
        parts
    }

    /// By tile, the distance of each of its [`corners`] from `at`, a point of `tile`.
    ///
    /// It is [`FOREVER`] where there is no way, and not exact past the [`HORIZON`].
    pub(crate) fn distances(&self, tile: Vertex, at: Point, budget: &Budget) -> Result<Vec<[Tick; 4]>, Stopped> {
        let mut distances = vec![[FOREVER; 4]; self.tiles.len()];
        let mut newest = vec![u32::MAX; self.tiles.len()];
        let mut entrances = vec![Entrance { tile, at, distance: 0, older: u32::MAX }];
        newest[tile.0 as usize] = 0;
        let mut queue = Queue::default();
        queue.push(0, 0, 0u32);
        while let Some(index) = queue.pop() {
            if index.is_multiple_of(1024) {
                budget.check(size_of_val(&entrances[..]))?;
            }
            let from = entrances[index as usize];
            if from.distance > HORIZON {
                break;
            }
            let here = self.tile(from.tile);
            for (known, corner) in distances[from.tile.0 as usize].iter_mut().zip(corners(here.rect)) {
                *known = (from.distance + from.at.distance(corner)).min(*known);
            }
            for &tile in &here.neighbours {
                let (at, older) = (self.tile(tile).rect.nearest(from.at), newest[tile.0 as usize]);
                let distance = from.distance + from.at.distance(at);
                let get = |index: u32| entrances.get(index as usize);
                let mut rivals = std::iter::successors(get(older), |rival| get(rival.older));
                if rivals.all(|rival| distance < rival.distance + rival.at.distance(at)) {
                    newest[tile.0 as usize] = entrances.len() as u32;
                    queue.push(distance, 0, entrances.len() as u32);
                    entrances.push(Entrance { tile, at, distance, older });
                }
            }
        }
        Ok(distances)
    }
}
