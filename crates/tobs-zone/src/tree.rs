//! A k-d tree over space-time that splits a node only when a search gets there.
//!
//! It has two levels. The upper one knows only the permanent obstacles and cuts the floor into *tiles*. Under each tile
//! that timed obstacles touch hangs a tree that cuts it into cells, so a closure splits nothing but its own tiles.
//!
//! What a node becomes depends on nothing but its own region and obstacles, so threads may refine the tree in any
//! order and still see the same cells.

use std::mem;
use std::sync::{Mutex, OnceLock, PoisonError};

use tobs_geom::SlotBox;

use crate::carve::carve;
use crate::cells::CellId;
use crate::cut;
use crate::dimension::Cut;
use crate::obstacles::Obstacles;
use crate::outline::Outline;

/// A node with no more obstacles than this is carved directly, which makes fewer cells than cutting it does.
const FLOOR_BUCKET: usize = 16;
const TIMED_BUCKET: usize = 12;

pub(crate) struct Node {
    region: SlotBox,
    /// The tile that it lies in; `None` on the upper level.
    tile: Option<CellId>,
    /// The obstacles that overlap the region, in rising order, until the node is refined.
    members: Mutex<Vec<u32>>,
    content: OnceLock<Content>,
}

pub(crate) enum Content {
    Split { cut: Cut, halves: Box<[Node; 2]> },
    Bucket(Box<[Entry]>),
}

/// A tile or a cell, as its bucket lists it.
pub(crate) struct Entry {
    pub(crate) id: CellId,
    pub(crate) outline: Outline,
    /// The cells of a tile; a tile without this is a cell itself.
    pub(crate) finer: Option<Box<Node>>,
}

impl Node {
    pub(crate) fn root(region: SlotBox, obstacles: &Obstacles) -> Node {
        Node::new(region, None, (0..obstacles.len() as u32).collect())
    }

    fn new(region: SlotBox, tile: Option<CellId>, members: Vec<u32>) -> Node {
        Node { region, tile, members: Mutex::new(members), content: OnceLock::new() }
    }

    #[inline]
    pub(crate) fn content(&self) -> Option<&Content> {
        self.content.get()
    }

    /// Splits or carves the node unless that is done.
    ///
    /// `register` numbers each new cell, given its region and its tile. `hold` is told the change in bytes.
    pub(crate) fn refine(
        &self,
        obstacles: &Obstacles,
        register: impl Fn(SlotBox, Option<CellId>) -> CellId,
        hold: impl FnOnce(isize),
    ) -> &Content {
        self.content.get_or_init(|| {
            let members = mem::take(&mut *self.members.lock().unwrap_or_else(PoisonError::into_inner));
            let content = self.divide(obstacles, &members, register);
            hold(content.bytes() as isize - size_of_val(&members[..]) as isize);
            content
        })
    }

    fn divide(
        &self,
        obstacles: &Obstacles,
        members: &[u32],
        register: impl Fn(SlotBox, Option<CellId>) -> CellId,
    ) -> Content {
        let (mine, finer, bucket) = match self.tile {
            None => {
                let (permanent, timed) = obstacles.by_permanence(members);
                (permanent, timed, FLOOR_BUCKET)
            }
            Some(_) => (members, &[][..], TIMED_BUCKET),
        };
        if obstacles.select(mine).any(|obstacle| obstacle.common(self.region) == self.region) {
            return Content::Bucket(Box::default());
        }
        if let Some(cut) = (mine.len() > bucket).then(|| cut::choose(self.region, obstacles, mine, members)).flatten() {
            let ([below, above], [low, high]) = (partition(cut, obstacles, members), cut.halves(self.region));
            let halves = Box::new([Node::new(low, self.tile, below), Node::new(high, self.tile, above)]);
            return Content::Split { cut, halves };
        }
        let entry = |region: SlotBox| {
            let id = register(region, self.tile);
            let within: Vec<u32> = finer.iter().copied().filter(|&index| obstacles[index].overlaps(region)).collect();
            let finer = (!within.is_empty()).then(|| Box::new(Node::new(region, Some(id), within)));
            Entry { id, outline: obstacles.mesh().outline(&region), finer }
        };
        Content::Bucket(carve(self.region, obstacles.select(mine)).into_iter().map(entry).collect())
    }

    fn bytes(&self) -> usize {
        size_of::<Node>() + size_of_val(&self.members.lock().unwrap_or_else(PoisonError::into_inner)[..])
    }
}

impl Content {
    fn bytes(&self) -> usize {
        match self {
            Content::Split { halves, .. } => halves.iter().map(Node::bytes).sum(),
            Content::Bucket(entries) => {
                let finer = entries.iter().filter_map(|entry| entry.finer.as_deref());
                size_of_val(&**entries) + finer.map(Node::bytes).sum::<usize>()
            }
        }
    }
}

/// The members on either side of the cut. It writes before it counts, since a branch here is a coin toss.
fn partition(cut: Cut, obstacles: &Obstacles, members: &[u32]) -> [Vec<u32>; 2] {
    let (mut below, mut above) = (vec![0; members.len()], vec![0; members.len()]);
    let (mut lows, mut highs) = (0, 0);
    for &index in members {
        let [low, high] = cut.sides(&obstacles[index]);
        (below[lows], above[highs]) = (index, index);
        lows += usize::from(low);
        highs += usize::from(high);
    }
    below.truncate(lows);
    above.truncate(highs);
    below.shrink_to_fit();
    above.shrink_to_fit();
    [below, above]
}
