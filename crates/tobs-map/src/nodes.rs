//! The stored tree of cuts, and the ways down it.

use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::file::{Blocks, Header, Section, Table};
use crate::region::{Cut, Probe, Region};
use crate::{Error, FileError};

/// The number of a node, or with [`Exit::LEAF`] set, of a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exit(pub(crate) u32);

impl Exit {
    pub(crate) const LEAF: u32 = 1 << 31;

    #[inline]
    fn leaf(self) -> Option<usize> {
        (self.0 & Exit::LEAF != 0).then_some((self.0 ^ Exit::LEAF) as usize)
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(crate) struct Node {
    pub(crate) cut: I64,
    pub(crate) exits: [U32; 2],
}

/// No tree that was built is this deep, so a longer way down is a loop in hostile bytes.
const MAX_DEPTH: usize = 4096;

pub(crate) struct Nodes {
    table: Table<Node>,
    root: Exit,
}

impl Nodes {
    pub(crate) fn open(header: &Header, blocks: &Blocks) -> Result<Nodes, FileError> {
        Ok(Nodes { table: header.table(blocks, Section::Nodes)?, root: Exit(header.root.get()) })
    }

    /// The number of the one leaf that holds the point.
    #[inline]
    pub(crate) fn locate(&self, blocks: &Blocks, probe: &Probe) -> Result<usize, FileError> {
        let mut exit = self.root;
        for _ in 0..MAX_DEPTH {
            if let Some(leaf) = exit.leaf() {
                return Ok(leaf);
            }
            let node = blocks.row(&self.table, exit.0 as usize)?;
            exit = Exit(node.exits[usize::from(probe.is_above(Cut(node.cut.get())))].get());
        }
        Err(FileError::Content("nodes"))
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
            if region.is_empty() {
                continue;
            }
            if let Some(leaf) = exit.leaf() {
                visit(leaf, region)?;
                continue;
            }
            // In a tree no node is met twice.
            unvisited = unvisited.checked_sub(1).ok_or(FileError::Content("nodes"))?;
            let node = blocks.row(&self.table, exit.0 as usize)?;
            for above in [true, false] {
                stack.push((Exit(node.exits[usize::from(above)].get()), region.side(Cut(node.cut.get()), above)));
            }
        }
        Ok(())
    }
}
