//! Laying the tree out in flat arrays.

use tobs_geom::Tick;
use zerocopy::FromZeros;

use super::subdivide::Tree;
use crate::leaf::{Leaf, LeafRecords};
use crate::nodes::{Link, Node};
use crate::patch::RecordId;

pub(crate) struct Layout {
    pub(super) root: Link,
    pub(super) nodes: Vec<Node>,
    /// The first is shared by all cells that are never reached.
    pub(super) leaves: Vec<Leaf>,
    pub(super) records: Vec<LeafRecords>,
    /// No patch has a later time.
    pub(super) latest: Tick,
}

impl Layout {
    pub(super) fn of(tree: Tree) -> Layout {
        let (leaves, records) = (vec![Leaf::empty()], vec![LeafRecords::default()]);
        let mut layout = Layout { root: Link::Leaf(0), nodes: Vec::new(), leaves, records, latest: Tick::MIN };
        layout.root = layout.place(tree);
        layout
    }

    fn place(&mut self, tree: Tree) -> Link {
        match tree {
            Tree::Empty => Link::Leaf(0),
            Tree::Leaf(leaf, latest) => {
                self.latest = self.latest.max(latest);
                self.leaves.push(leaf.0);
                self.records.push(leaf.1);
                Link::Leaf(self.leaves.len() - 1)
            }
            Tree::Split(cut, halves) => {
                let index = self.nodes.len();
                self.nodes.push(Node::new_zeroed());
                self.nodes[index] = Node::new(cut, halves.map(|half| self.place(half)));
                Link::Node(index)
            }
        }
    }

    /// Calls `visit` with the record of every patch in every leaf. It may change the record's number.
    pub(crate) fn for_each_record(&mut self, mut visit: impl FnMut(&mut RecordId)) {
        for (leaf, records) in self.leaves.iter().zip(&mut self.records) {
            for place in leaf.places() {
                let mut record = RecordId(records[place].get());
                visit(&mut record);
                records[place].set(record.0);
            }
        }
    }
}
