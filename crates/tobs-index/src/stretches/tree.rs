//! A persistent AVL tree of gaps, joined and split by copying paths.

use tobs_geom::{Sign, Span};

use crate::{Damaged, Words};

const NODE_WORDS: usize = 5;

/// No stored end of a gap is larger than this in magnitude.
const MAX_END: u64 = 1 << 61;

/// A tree, by the number of its root. Children have smaller numbers than their parents, and 0 is the empty tree.
pub(super) type Root = u32;

/// The space between two stretches. Its ends are kept as they would be at growth 0, so growth never touches it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    lo: i64,
    hi: i64,
}

impl Gap {
    pub(super) fn new(span: Span, growth: i64) -> Gap {
        Gap { lo: span.lo - growth, hi: span.hi + growth }
    }

    /// What is left of it at `growth`, unless it has closed.
    fn at(self, growth: i64) -> Option<Span> {
        let span = Span { lo: self.lo + growth, hi: self.hi - growth };
        (span.lo < span.hi).then_some(span)
    }

    /// Whether its middle, which growth does not move, lies beyond `value` towards `sign`.
    fn is_beyond(self, value: i64, sign: Sign) -> bool {
        sign.times(self.lo + self.hi) > sign.times(2 * value)
    }
}

#[derive(Clone, Copy)]
struct Node {
    gap: Gap,
    /// The greatest length in this subtree, at growth 0.
    widest: i64,
    height: i64,
    /// Indexed by [`Sign`].
    children: [Root; 2],
}

impl Node {
    fn read(words: &(impl Words + ?Sized), root: Root) -> Result<Node, Damaged> {
        let at = (root as usize).checked_sub(1).and_then(|index| index.checked_mul(NODE_WORDS)).ok_or(Damaged)?;
        let [lo, hi, widest, height, links] = words.read(at)?;
        let children = [links as Root, (links >> 32) as Root];
        let sound = lo.unsigned_abs().max(hi.unsigned_abs()) < MAX_END && children.iter().all(|&child| child < root);
        sound.then_some(Node { gap: Gap { lo, hi }, widest, height, children }).ok_or(Damaged)
    }

    fn child(&self, sign: Sign) -> Root {
        self.children[sign as usize]
    }
}

fn has_open_gap(words: &(impl Words + ?Sized), root: Root, growth: i64) -> Result<bool, Damaged> {
    Ok(root != 0 && Node::read(words, root)?.widest > 2 * growth)
}

/// The nearest open gap that reaches beyond `from` towards `sign`.
pub(super) fn open_gap(
    words: &(impl Words + ?Sized),
    mut root: Root,
    growth: i64,
    from: i64,
    sign: Sign,
) -> Result<Option<Span>, Damaged> {
    // The nearest node beyond `from` that is open itself or has an open gap on its far side.
    let mut nearest = None;
    while root != 0 {
        let node = Node::read(words, root)?;
        let open = node.gap.at(growth);
        let beyond = open.map_or(node.gap.is_beyond(from, sign), |span| sign.times(span.end(sign) - from) > 0);
        if beyond && (open.is_some() || has_open_gap(words, node.child(sign), growth)?) {
            nearest = Some(node);
        }
        root = node.child(if beyond { -sign } else { sign });
    }
    let Some(mut node) = nearest else { return Ok(None) };
    loop {
        if let Some(span) = node.gap.at(growth) {
            return Ok(Some(span));
        }
        node = Node::read(words, node.child(sign))?;
        while has_open_gap(words, node.child(-sign), growth)? {
            node = Node::read(words, node.child(-sign))?;
        }
    }
}

/// The nodes of all versions. None is ever changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Nodes {
    pub(super) words: Vec<i64>,
}

impl Nodes {
    pub(super) fn count(&self) -> usize {
        self.words.len() / NODE_WORDS
    }

    fn node(&self, root: Root) -> Node {
        Node::read(&*self.words, root).expect("the version is of this forest")
    }

    fn height(&self, root: Root) -> i64 {
        if root == 0 { 0 } else { self.node(root).height }
    }

    /// The length of the widest gap, or 0 if none is open.
    pub(super) fn widest(&self, root: Root, growth: i64) -> i64 {
        if root == 0 { 0 } else { (self.node(root).widest - 2 * growth).max(0) }
    }

    /// A new node with `outer` on its side `sign` and `inner` on the other.
    fn make(&mut self, inner: Root, gap: Gap, outer: Root, sign: Sign) -> Root {
        let (mut widest, mut height) = (gap.hi - gap.lo, 0);
        for child in [inner, outer].into_iter().filter(|&child| child != 0).map(|child| self.node(child)) {
            (widest, height) = (widest.max(child.widest), height.max(child.height));
        }
        let [low, high] = if sign == Sign::Plus { [inner, outer] } else { [outer, inner] };
        self.words.extend([gap.lo, gap.hi, widest, height + 1, i64::from(low) | i64::from(high) << 32]);
        Root::try_from(self.count()).expect("a forest holds fewer than 2³² nodes")
    }

    /// [`Nodes::make`], rotated if `outer` is two levels higher than `inner`.
    fn balanced(&mut self, inner: Root, gap: Gap, outer: Root, sign: Sign) -> Root {
        if self.height(outer) <= self.height(inner) + 1 {
            return self.make(inner, gap, outer, sign);
        }
        let top = self.node(outer);
        if self.height(top.child(-sign)) <= self.height(top.child(sign)) {
            let lowered = self.make(inner, gap, top.child(-sign), sign);
            return self.make(lowered, top.gap, top.child(sign), sign);
        }
        let middle = self.node(top.child(-sign));
        let near = self.make(inner, gap, middle.child(-sign), sign);
        let far = self.make(middle.child(sign), top.gap, top.child(sign), sign);
        self.make(near, middle.gap, far, sign)
    }

    /// A tree of `inner`, `gap` and `outer`, in that order towards `sign`.
    ///
    /// It makes O(1) new nodes for each level by which the two trees differ in height.
    pub(super) fn join(&mut self, inner: Root, gap: Gap, outer: Root, sign: Sign) -> Root {
        let lead = self.height(inner) - self.height(outer);
        if lead < -1 {
            return self.join(outer, gap, inner, -sign);
        }
        if lead <= 1 {
            return self.make(inner, gap, outer, sign);
        }
        let top = self.node(inner);
        let joined = self.join(top.child(sign), gap, outer, sign);
        self.balanced(top.child(-sign), top.gap, joined, sign)
    }

    /// The tree of those gaps whose middles lie beyond `from` towards `sign`.
    pub(super) fn split(&mut self, root: Root, from: i64, sign: Sign) -> Root {
        if root == 0 {
            return 0;
        }
        let node = self.node(root);
        if !node.gap.is_beyond(from, sign) {
            return self.split(node.child(sign), from, sign);
        }
        let kept = self.split(node.child(-sign), from, sign);
        if kept == node.child(-sign) { root } else { self.join(kept, node.gap, node.child(sign), sign) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_version_is_balanced() {
        let (mut nodes, mut root) = (Nodes::default(), 0);
        for step in 1..2000 {
            let sign = if step % 5 == 0 { Sign::Minus } else { Sign::Plus };
            let at = sign.times(10 * step);
            root = nodes.join(root, Gap::new(Span::new(at, at + 1), 0), 0, sign);
            nodes.split(root, step * 7919 % (10 * step), sign);
        }
        for root in 1..=nodes.count() as Root {
            let [low, high] = nodes.node(root).children.map(|child| nodes.height(child));
            assert!((low - high).abs() <= 1, "node {root} has children of heights {low} and {high}");
        }
    }
}
