//! The stored tree of cuts, and how a query descends it.
//!
//! A *directory* of equal tiles lies over the scene. Each tile has its own copy of the few cuts that pass through it,
//! so a query skips most of the tree, and never takes more steps than it would from the root.

use tobs_geom::Point;
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::file::{Header, MAX_ROWS, Pages, Section, Table, load_rect};
use crate::region::{Cut, PreparedPoint, Region};
use crate::{Error, FileError};

/// A pointer to a subtree: a row in one of three tables. It is stored with the table in the two high bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Node(usize),
    Leaf(usize),
    /// One linear time that holds in the whole cell, which is quicker to read than a leaf. It has no record to trace a
    /// path from, so only the tiles' trees end in one.
    Plain(usize),
}

impl Link {
    #[inline]
    pub(crate) fn load(bits: U32) -> Link {
        let row = (bits.get() % MAX_ROWS) as usize;
        match bits.get() / MAX_ROWS {
            0 => Link::Node(row),
            1 => Link::Leaf(row),
            _ => Link::Plain(row),
        }
    }

    pub(crate) fn store(self) -> U32 {
        U32::new(match self {
            Link::Node(row) => row as u32,
            Link::Leaf(row) => row as u32 | MAX_ROWS,
            Link::Plain(row) => row as u32 | (2 * MAX_ROWS),
        })
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(crate) struct Node {
    cut: I64,
    /// The subtree below the cut, and the one above it.
    children: [U32; 2],
}

impl Node {
    pub(crate) fn new(cut: Cut, children: [Link; 2]) -> Node {
        Node { cut: cut.0.into(), children: children.map(Link::store) }
    }

    #[inline]
    pub(crate) fn cut(&self) -> Cut {
        Cut(self.cut.get())
    }

    #[inline]
    pub(crate) fn child(&self, above: bool) -> Link {
        Link::load(self.children[usize::from(above)])
    }
}

/// The grid of equal rectangles, or *tiles*, that the directory lays over the scene.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    /// The south-west corner of the first tile.
    pub(crate) corner: Point,
    /// The base-2 logarithms of a tile's width and height in ticks.
    pub(crate) shifts: [u32; 2],
    /// The numbers of columns and rows.
    pub(crate) counts: [u32; 2],
}

impl Tiling {
    /// The number of the tile that holds `point`.
    #[inline]
    fn tile(&self, point: Point) -> Option<usize> {
        let column = ((point.x - self.corner.x) as u64).wrapping_shr(self.shifts[0]);
        let row = ((point.y - self.corner.y) as u64).wrapping_shr(self.shifts[1]);
        let (columns, rows) = (u64::from(self.counts[0]), u64::from(self.counts[1]));
        (column < columns && row < rows).then(|| (row * columns + column) as usize)
    }
}

/// No tree that we build is this deep, so a longer descent means that a forged file has a loop.
const MAX_DEPTH: usize = 4096;

pub(crate) struct Nodes {
    table: Table<Node>,
    pub(crate) root: Link,
    tiling: Tiling,
    directory: Table<U32>,
}

impl Nodes {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<Nodes, FileError> {
        let (shifts, counts) = (header.tile_shifts.map(U32::get), header.tile_counts.map(U32::get));
        Ok(Nodes {
            table: header.table(pages, Section::Nodes)?,
            root: Link::load(header.root),
            tiling: Tiling { corner: load_rect(header.extent)?.lo, shifts, counts },
            directory: header.table(pages, Section::Directory)?,
        })
    }

    /// The root of the tree of the tile that holds `point`, or of the whole tree if no tile does.
    #[inline(always)]
    pub(crate) fn shortcut(&self, pages: &Pages, point: Point) -> Result<Link, FileError> {
        match self.tiling.tile(point) {
            Some(tile) => Ok(Link::load(*pages.row(&self.directory, tile)?)),
            None => Ok(self.root),
        }
    }

    /// Follows the cuts from `link` to the cell that holds `point`. The result is a node only if the file has a loop.
    #[inline(always)]
    pub(crate) fn descend(&self, pages: &Pages, mut link: Link, point: Point) -> Result<Link, FileError> {
        if let Link::Node(_) = link {
            let prepared = PreparedPoint::new(point);
            for _ in 0..MAX_DEPTH {
                let Link::Node(index) = link else { break };
                let node = pages.row(&self.table, index)?;
                link = node.child(prepared.is_above(node.cut()));
            }
        }
        Ok(link)
    }

    /// Calls `visit` with the number of each leaf that meets `region`, and its part of the region.
    pub(crate) fn for_each_leaf(
        &self,
        pages: &Pages,
        region: Region,
        mut visit: impl FnMut(usize, Region) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut unvisited = self.table.rows();
        let mut stack = vec![(self.root, region)];
        while let Some((link, region)) = stack.pop() {
            match link {
                _ if region.is_empty() => {}
                Link::Leaf(leaf) => visit(leaf, region)?,
                Link::Plain(_) => return Err(FileError::Content("nodes").into()),
                Link::Node(index) => {
                    // In a tree no node is met twice, so more visits than nodes mean that the file is forged.
                    unvisited = unvisited.checked_sub(1).ok_or(FileError::Content("nodes"))?;
                    let node = pages.row(&self.table, index)?;
                    stack.extend([true, false].map(|above| (node.child(above), region.side(node.cut(), above))));
                }
            }
        }
        Ok(())
    }
}
