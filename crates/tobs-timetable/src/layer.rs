//! A set of blocks that never changes, with a tree for each kind.

use std::sync::{Arc, OnceLock};

use tobs_geom::{Block, BlockId, Budget, MAX_TIME, Scene, Stopped};

use crate::folded::Folded;
use crate::hull::Hull;
use crate::tree::{BoxTree, Descent, descend};

/// A search for the first of something along a way. It ends sooner if it is shown near blocks first.
pub trait Visitor {
    /// How soon the search gets to `hull`; `None` if nothing in there can matter any more.
    fn entry(&self, hull: Hull) -> Option<i128>;

    /// Looks at a block, which need not matter.
    fn visit(&mut self, block: Block<'_>);

    /// Looks at a folded block, which need not matter.
    fn visit_folded(&mut self, id: BlockId, folded: &dyn Folded) -> Result<(), Stopped>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Permanent,
    Listed,
    Folded,
}

impl Kind {
    pub(crate) const ALL: [Kind; 3] = [Kind::Permanent, Kind::Listed, Kind::Folded];
}

/// Whether `block` exists at every time at which a robot may leave, and ever after.
#[inline]
pub(crate) fn is_permanent(block: Block<'_>) -> bool {
    matches!(block.windows, [.., last] if last.appear <= -MAX_TIME && last.disappear == tobs_geom::FOREVER)
}

pub(crate) struct Layer {
    /// A folded block stands in here with no windows.
    pub(crate) scene: Scene,
    /// By rising number.
    pub(crate) folded: Vec<(BlockId, Arc<dyn Folded>)>,
    /// Beside each of `folded`, so that a search need not visit those that it passes.
    hulls: Vec<Hull>,
    /// Whether one of `folded` is part of an agent's route.
    pub(crate) has_walks: bool,
    /// By [`Kind`]. The items are the numbers of blocks, or places in `folded`.
    trees: [OnceLock<BoxTree>; 3],
}

impl Layer {
    pub(crate) fn new(scene: Scene, folded: Vec<(BlockId, Arc<dyn Folded>)>) -> Layer {
        let has_walks = folded.iter().any(|(_, folded)| folded.as_walk().is_some());
        let hulls = folded.iter().map(|(_, folded)| folded.hull()).collect();
        Layer { scene, folded, hulls, has_walks, trees: Default::default() }
    }

    pub(crate) fn len(&self) -> u32 {
        self.scene.blocks().len() as u32
    }

    /// The number of the block that is this item of the tree of `kind`.
    #[inline]
    pub(crate) fn id(&self, kind: Kind, item: u32) -> BlockId {
        if kind == Kind::Folded { self.folded[item as usize].0 } else { BlockId(item) }
    }

    #[inline]
    pub(crate) fn hull_of(&self, kind: Kind, item: u32) -> Hull {
        match kind {
            Kind::Folded => self.hulls[item as usize],
            _ => Hull::of(self.scene.block(BlockId(item))),
        }
    }

    #[inline]
    pub(crate) fn tree(&self, kind: Kind) -> &BoxTree {
        self.trees[kind as usize].get_or_init(|| {
            let is_member =
                |block: &Block| !block.windows.is_empty() && is_permanent(*block) == (kind == Kind::Permanent);
            let items = match kind {
                Kind::Folded => (0..self.folded.len() as u32).collect(),
                _ => self.scene.blocks().filter(is_member).map(|block| block.id.0).collect(),
            };
            BoxTree::new(items, &|item| self.hull_of(kind, item))
        })
    }

    /// The items of `kind` that meet `within`, in rising order.
    #[inline]
    pub(crate) fn meeting(&self, kind: Kind, within: Hull, budget: &Budget) -> Result<Vec<u32>, Stopped> {
        let mut items = Vec::new();
        self.tree(kind).collect(within, &|item| self.hull_of(kind, item), budget, &mut items)?;
        items.sort_unstable();
        Ok(items)
    }

    /// Shows `visitor` the blocks that it may touch, under the numbers that `rename` gives them, and skips those that
    /// get none. Returns the steps that this took.
    pub(crate) fn search(
        &self,
        visitor: &mut dyn Visitor,
        rename: impl Fn(BlockId) -> Option<BlockId>,
        budget: &Budget,
    ) -> Result<usize, Stopped> {
        let mut walk = Walk { layer: self, kind: Kind::Permanent, visitor, rename, budget, steps: 0 };
        for kind in Kind::ALL {
            walk.kind = kind;
            if self.tree(kind).hull() != Hull::EMPTY {
                walk.steps += descend(&mut walk, self.tree(kind))?;
            }
        }
        Ok(walk.steps)
    }
}

/// A visitor on its way through one tree of a layer.
struct Walk<'a, F> {
    layer: &'a Layer,
    kind: Kind,
    visitor: &'a mut dyn Visitor,
    rename: F,
    budget: &'a Budget,
    steps: usize,
}

impl<'a, F: Fn(BlockId) -> Option<BlockId>> Descent for Walk<'a, F> {
    type Node = &'a BoxTree;
    type Error = Stopped;

    #[inline]
    fn entry(&self, node: &&BoxTree) -> Result<Option<i128>, Stopped> {
        Ok(self.visitor.entry(node.hull()))
    }

    #[inline]
    fn open(&mut self, node: &'a BoxTree) -> Result<Option<[&'a BoxTree; 2]>, Stopped> {
        let (layer, kind) = (self.layer, self.kind);
        node.open(&|item| layer.hull_of(kind, item), self.budget, |items| {
            self.steps += items.len();
            for &item in items {
                match (self.rename)(layer.id(kind, item)) {
                    None => {}
                    Some(_) if kind == Kind::Folded && self.visitor.entry(layer.hull_of(kind, item)).is_none() => {}
                    Some(id) if kind == Kind::Folded => {
                        self.visitor.visit_folded(id, &*layer.folded[item as usize].1)?
                    }
                    Some(id) => self.visitor.visit(Block { id, ..layer.scene.block(BlockId(item)) }),
                }
            }
            Ok(())
        })
    }
}
