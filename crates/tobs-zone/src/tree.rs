//! A k-d tree over space-time that splits a node only when a search gets there.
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

/// A node with no more obstacles than this is carved into cells directly, which makes fewer cells than cutting does.
const BUCKET: usize = 24;

pub(crate) struct Node {
    region: SlotBox,
    /// The obstacles that overlap the region, until the node is refined.
    members: Mutex<Vec<u32>>,
    content: OnceLock<Content>,
}

pub(crate) enum Content {
    Split { cut: Cut, halves: Box<[Node; 2]> },
    Bucket(Box<[Entry]>),
}

/// A cell as its bucket lists it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) id: CellId,
    pub(crate) region: SlotBox,
}

impl Node {
    pub(crate) fn new(region: SlotBox, members: Vec<u32>) -> Node {
        Node { region, members: Mutex::new(members), content: OnceLock::new() }
    }

    #[inline]
    pub(crate) fn content(&self) -> Option<&Content> {
        self.content.get()
    }

    /// Splits or carves the node unless that is done. `register` numbers each new cell, and `hold` is told new bytes.
    pub(crate) fn refine(
        &self,
        obstacles: &[SlotBox],
        focus: SlotBox,
        register: impl Fn(SlotBox) -> CellId,
        hold: impl FnOnce(isize),
    ) -> &Content {
        self.content.get_or_init(|| {
            let members = mem::take(&mut *self.members.lock().unwrap_or_else(PoisonError::into_inner));
            let boxes = members.iter().map(|&index| obstacles[index as usize]);
            let freed = size_of_val(&members[..]) as isize;
            if boxes.clone().any(|obstacle| obstacle.common(self.region) == self.region) {
                hold(-freed);
                return Content::Bucket(Box::default());
            }
            let cut = (members.len() > BUCKET).then(|| cut::choose(self.region, focus, obstacles, &members));
            let Some(cut) = cut.flatten() else {
                let cells = carve(self.region, boxes).into_iter().map(|region| Entry { id: register(region), region });
                let cells: Box<[Entry]> = cells.collect();
                hold(size_of_val(&*cells) as isize - freed);
                return Content::Bucket(cells);
            };
            let [below, above] = partition(cut, obstacles, &members);
            hold((2 * size_of::<Node>() + size_of_val(&below[..]) + size_of_val(&above[..])) as isize - freed);
            let [low, high] = cut.halves(self.region);
            Content::Split { cut, halves: Box::new([Node::new(low, below), Node::new(high, above)]) }
        })
    }
}

/// The members on either side of the cut. It writes before it counts, since a branch here is a coin toss.
fn partition(cut: Cut, obstacles: &[SlotBox], members: &[u32]) -> [Vec<u32>; 2] {
    let (mut below, mut above) = (vec![0; members.len()], vec![0; members.len()]);
    let (mut lows, mut highs) = (0, 0);
    for &index in members {
        let [low, high] = cut.sides(&obstacles[index as usize]);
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
