//! The stored tree of cuts, and the ways down it.
//!
//! A *directory* of equal tiles lies over the scene. Each tile has its own copy of the few cuts that pass through it,
//! so a query skips most of the tree, and never takes more steps than it would from the root.

use tobs_geom::Point;
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::file::{Blocks, Header, Section, Table, load_rect};
use crate::region::{Cut, Probe, Region};
use crate::{Error, FileError};

/// What comes next on the way down. It is stored as the number of a row, with the table in the two high bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Node(usize),
    Leaf(usize),
    /// A linear time that holds in all of the cell. It has no record, so only the directory's trees end in one.
    Plain(usize),
}

/// The rows of a table that exits can tell apart.
pub(crate) const MAX_ROWS: u32 = 1 << 30;

impl Exit {
    #[inline]
    pub(crate) fn load(bits: U32) -> Exit {
        let row = (bits.get() % MAX_ROWS) as usize;
        match bits.get() / MAX_ROWS {
            0 => Exit::Node(row),
            1 => Exit::Leaf(row),
            _ => Exit::Plain(row),
        }
    }

    pub(crate) fn store(self) -> U32 {
        U32::new(match self {
            Exit::Node(row) => row as u32,
            Exit::Leaf(row) => row as u32 | MAX_ROWS,
            Exit::Plain(row) => row as u32 | (2 * MAX_ROWS),
        })
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(crate) struct Node {
    cut: I64,
    /// Below the cut, and above it.
    exits: [U32; 2],
}

impl Node {
    pub(crate) fn new(cut: Cut, exits: [Exit; 2]) -> Node {
        Node { cut: cut.0.into(), exits: exits.map(Exit::store) }
    }

    #[inline]
    pub(crate) fn cut(&self) -> Cut {
        Cut(self.cut.get())
    }

    #[inline]
    pub(crate) fn exit(&self, above: bool) -> Exit {
        Exit::load(self.exits[usize::from(above)])
    }
}

/// The tiles of the directory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    /// The least point of the first tile.
    pub(crate) corner: Point,
    /// On each axis, a tile has 2 to this power ticks.
    pub(crate) shifts: [u32; 2],
    /// The columns and the rows.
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

/// No tree that was built is this deep, so a longer way down is a loop in hostile bytes.
const MAX_DEPTH: usize = 4096;

pub(crate) struct Nodes {
    table: Table<Node>,
    pub(crate) root: Exit,
    tiling: Tiling,
    directory: Table<U32>,
}

impl Nodes {
    pub(crate) fn open(header: &Header, blocks: &Blocks) -> Result<Nodes, FileError> {
        let (shifts, counts) = (header.tile_shifts.map(U32::get), header.tile_counts.map(U32::get));
        Ok(Nodes {
            table: header.table(blocks, Section::Nodes)?,
            root: Exit::load(header.root),
            tiling: Tiling { corner: load_rect(header.extent)?.lo, shifts, counts },
            directory: header.table(blocks, Section::Directory)?,
        })
    }

    /// Where the directory lets a search for `point` begin.
    #[inline(always)]
    pub(crate) fn shortcut(&self, blocks: &Blocks, point: Point) -> Result<Exit, FileError> {
        match self.tiling.tile(point) {
            Some(tile) => Ok(Exit::load(*blocks.row(&self.directory, tile)?)),
            None => Ok(self.root),
        }
    }

    /// The end of the way down from `exit`. It is a node only if the way has no end.
    #[inline(always)]
    pub(crate) fn descend(&self, blocks: &Blocks, mut exit: Exit, point: Point) -> Result<Exit, FileError> {
        if let Exit::Node(_) = exit {
            let probe = Probe::new(point);
            for _ in 0..MAX_DEPTH {
                let Exit::Node(index) = exit else { break };
                let node = blocks.row(&self.table, index)?;
                exit = node.exit(probe.is_above(node.cut()));
            }
        }
        Ok(exit)
    }

    /// Calls `visit` with the number of each leaf that meets `region`, and its part of the region.
    pub(crate) fn for_each_leaf(
        &self,
        blocks: &Blocks,
        region: Region,
        mut visit: impl FnMut(usize, Region) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut unvisited = self.table.rows();
        let mut stack = vec![(self.root, region)];
        while let Some((exit, region)) = stack.pop() {
            match exit {
                _ if region.is_empty() => {}
                Exit::Leaf(leaf) => visit(leaf, region)?,
                Exit::Plain(_) => return Err(FileError::Content("nodes").into()),
                Exit::Node(index) => {
                    // In a tree no node is met twice.
                    unvisited = unvisited.checked_sub(1).ok_or(FileError::Content("nodes"))?;
                    let node = blocks.row(&self.table, index)?;
                    stack.extend([true, false].map(|above| (node.exit(above), region.side(node.cut(), above))));
                }
            }
        }
        Ok(())
    }
}
