//! Building the directory: for each of its tiles, the cuts of the tree that pass through that tile.

use std::collections::HashMap;

use tobs_geom::{Axis, Budget, Rect, Span, Stopped};
use zerocopy::little_endian::{I64, U32};

use super::Layout;
use crate::Linear;
use crate::nodes::{Link, Node, Tiling};
use crate::patch::RecordId;
use crate::region::{Cut, Form, PLANE, Region, SlotRect};

/// The most tiles for each cut of the tree.
const TILES_PER_CUT: usize = 8;

/// The tiles that any map may have on top of those, however small its tree.
const FEW_TILES: usize = 1024;

/// The tiles' trees may together have about this many nodes for each cut of the main tree, plus [`FEW_TILES`].
const NODES_PER_CUT: f64 = 4.0;

pub(super) struct Directory {
    pub(super) tiling: Tiling,
    /// The root of each tile's tree, row by row.
    pub(super) roots: Vec<U32>,
    pub(super) plain_times: Vec<I64>,
}

impl Directory {
    /// Tiles `extent`, and adds the nodes of the tiles' trees to those of `layout`.
    pub(super) fn build(layout: &mut Layout, extent: Rect, budget: &Budget) -> Result<Directory, Stopped> {
        let (root, plane) = (layout.root, Region::of(SlotRect::closed(PLANE)));
        let tiling = choose_tiling(&layout.nodes, root, extent);
        let mut trees = TileTrees { layout, plain_times: Vec::new(), numbers: HashMap::new() };
        let mut roots = Vec::with_capacity(tiling.count());
        for tile in tiling.tiles() {
            if roots.len().is_multiple_of(1024) {
                budget.check(0)?;
            }
            roots.push(trees.restrict(root, plane, SlotRect::closed(tile)).store());
        }
        Ok(Directory { tiling, roots, plain_times: trees.plain_times })
    }
}

/// The finest tiling within the limits above.
///
/// A cut is copied into each tile that it crosses. So each step halves the tiles on the axis that adds fewer crossings,
/// which leaves them long in the direction of most cuts.
fn choose_tiling(nodes: &[Node], root: Link, extent: Rect) -> Tiling {
    let lengths = cut_lengths(nodes, root, extent);
    let crossings = |tiling: &Tiling| {
        Axis::BOTH.map(|axis| lengths[axis as usize] / tiling.side(axis) as f64).into_iter().sum::<f64>()
    };
    let (most_tiles, most_crossings) =
        (FEW_TILES + TILES_PER_CUT * nodes.len(), FEW_TILES as f64 + NODES_PER_CUT * nodes.len() as f64);
    let mut tiling = Tiling::whole(extent);
    loop {
        let finer = Axis::BOTH.into_iter().filter_map(|axis| tiling.halved(axis, extent));
        match finer.min_by(|a, b| crossings(a).total_cmp(&crossings(b))) {
            Some(finer) if finer.count() <= most_tiles && crossings(&finer) <= most_crossings => tiling = finer,
            _ => return tiling,
        }
    }
}

/// The total length of all cuts within `extent`, measured along each axis.
fn cut_lengths(nodes: &[Node], root: Link, extent: Rect) -> [f64; 2] {
    let (mut lengths, mut stack) = ([0.0; 2], vec![(root, Region::of(SlotRect::closed(extent)))]);
    while let Some((link, region)) = stack.pop() {
        let node = match link {
            Link::Node(index) if !region.is_empty() => nodes[index],
            _ => continue,
        };
        if side_of(node.cut(), region.area()).is_none() {
            for axis in Axis::BOTH.into_iter().filter(|&axis| node.cut().form() != Form::of(axis)) {
                lengths[axis as usize] += region.area().closure().span(axis).length() as f64;
            }
        }
        stack.extend([false, true].map(|above| (node.child(above), region.side(node.cut(), above))));
    }
    lengths
}

/// `true` if all of `area` is above `cut`, `false` if all is below it, and `None` if the cut passes through.
fn side_of(cut: Cut, area: SlotRect) -> Option<bool> {
    let range = area.range(cut.form());
    (cut.threshold() <= range.start || range.end <= cut.threshold()).then_some(cut.threshold() <= range.start)
}

/// Builds the tree of each tile.
struct TileTrees<'a> {
    layout: &'a mut Layout,
    plain_times: Vec<I64>,
    /// The index of each time in `plain_times`, so that it is stored once.
    numbers: HashMap<Linear, usize>,
}

impl TileTrees<'_> {
    /// The tree at `link`, which subdivides `region`, without the cuts that miss `tile`.
    fn restrict(&mut self, mut link: Link, mut region: Region, tile: SlotRect) -> Link {
        loop {
            let common = region.area().common(tile);
            let node = match link {
                Link::Leaf(leaf) => return self.plain(leaf, &region.within(tile)).unwrap_or(link),
                Link::Node(index) if common != region.area() => self.layout.nodes[index],
                _ => return link,
            };
            let Some(above) = side_of(node.cut(), common) else {
                let index = self.layout.nodes.len();
                self.layout.nodes.push(node);
                let children =
                    [false, true].map(|above| self.restrict(node.child(above), region.side(node.cut(), above), tile));
                self.layout.nodes[index] = Node::new(node.cut(), children);
                return Link::Node(index);
            };
            (link, region) = (node.child(above), region.side(node.cut(), above));
        }
    }

    /// A link to a plain time, if one linear patch of `leaf` is the earliest in all of `cell`.
    fn plain(&mut self, leaf: usize, cell: &Region) -> Option<Link> {
        let (leaf, rect) = (&self.layout.leaves[leaf], cell.area().closure());
        let patches = || leaf.places().filter_map(|place| leaf.patch(place, RecordId(0), cell));
        let first = patches()
            .filter(|patch| patch.fills(cell))
            .min_by_key(|patch| patch.time.at(rect.lo) + patch.max_detour)?;
        patches().all(|patch| first.time.max_lag(patch.time, patch.area.closure()) + first.max_detour <= 0).then(|| {
            Link::Plain(*self.numbers.entry(first.time).or_insert_with(|| {
                self.plain_times.push(first.time.store());
                self.plain_times.len() - 1
            }))
        })
    }
}

impl Tiling {
    /// One tile over all of `extent`.
    fn whole(extent: Rect) -> Tiling {
        let shifts = Axis::BOTH.map(|axis| i64::BITS - extent.span(axis).length().leading_zeros());
        Tiling { corner: extent.lo, shifts, counts: [1, 1] }
    }

    fn halved(mut self, axis: Axis, extent: Rect) -> Option<Tiling> {
        let shift = self.shifts[axis as usize].checked_sub(1)?;
        self.shifts[axis as usize] = shift;
        self.counts[axis as usize] = (extent.span(axis).length() >> shift) as u32 + 1;
        Some(self)
    }

    fn side(&self, axis: Axis) -> i64 {
        1 << self.shifts[axis as usize]
    }

    fn count(&self) -> usize {
        self.counts[0] as usize * self.counts[1] as usize
    }

    /// The points of each tile, row by row.
    fn tiles(&self) -> impl Iterator<Item = Rect> {
        let spans = move |axis: Axis| {
            let starts =
                (0..self.counts[axis as usize]).map(move |at| self.corner[axis] + i64::from(at) * self.side(axis));
            starts.map(move |lo| Span { lo, hi: lo + self.side(axis) - 1 })
        };
        spans(Axis::Y).flat_map(move |y| spans(Axis::X).map(move |x| Rect::on(Axis::X, x, y)))
    }
}
