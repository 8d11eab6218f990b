//! Lists of ranked intervals of y. Each finds, in O(log² n) time, its first interval by rank that holds a value.
//!
//! A long list is an interval tree. The intervals of one node all hold its centre, so for a value on one side of that,
//! only their ends on that side matter. The hull of any run of them therefore holds the value only if one of them does,
//! and a search through a tree of such hulls meets no dead end.

use std::ops::Range;

use tobs_geom::{Budget, Stopped};

use crate::checkpoint::checkpoint;

/// The fan-out of the tree of hulls: a hull covers this many entries, or this many hulls of the level below.
const BUCKET: usize = 16;

/// A closed interval and its rank.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) rank: u32,
    pub(super) south: u32,
    pub(super) north: u32,
}

#[derive(Clone, Copy, Debug)]
struct Hull {
    south: u32,
    north: u32,
}

impl Hull {
    fn around(hulls: impl Iterator<Item = Hull>) -> Hull {
        let empty = Hull { south: u32::MAX, north: 0 };
        hulls.fold(empty, |a, b| Hull { south: a.south.min(b.south), north: a.north.max(b.north) })
    }

    fn of(entry: &Entry) -> Hull {
        Hull { south: entry.south, north: entry.north }
    }

    fn holds(self, y: u32) -> bool {
        self.south <= y && y <= self.north
    }
}

#[derive(Clone, Debug)]
struct Node {
    /// Its own entries, in order of rank: those that hold `centre`. A leaf keeps all that reach it.
    entries: Range<u32>,
    hull: Hull,
    centre: u32,
    /// The nodes south and north of the centre, in the form of [`Lists::roots`].
    children: [u32; 2],
}

#[derive(Debug)]
pub(super) struct Lists {
    /// For each list, the index of its root plus one, or 0 if it is empty.
    roots: Vec<u32>,
    nodes: Vec<Node>,
    entries: Vec<Entry>,
    /// On level k, each hull covers `BUCKET` to the power k + 1 consecutive entries.
    hulls: Vec<Vec<Hull>>,
}

/// One query, carried from list to list.
pub(super) struct Search {
    y: u32,
    /// The ranks that would be better than `best`.
    pub(super) ranks: Range<u32>,
    wants_last: bool,
    pub(super) best: Option<u32>,
    pub(super) steps: u64,
}

impl Search {
    pub(super) fn new(y: u32, ranks: Range<u32>, wants_last: bool) -> Search {
        Search { y, ranks, wants_last, best: None, steps: 0 }
    }

    /// Takes `entry` if it holds y and is the best so far.
    pub(super) fn offer(&mut self, entry: Entry) {
        if Hull::of(&entry).holds(self.y) && self.ranks.contains(&entry.rank) {
            self.best = Some(entry.rank);
            self.ranks = if self.wants_last { entry.rank + 1..self.ranks.end } else { self.ranks.start..entry.rank };
        }
    }
}

impl Lists {
    /// `placed` gives each entry, in order of rank, with the lists that it is in.
    pub(super) fn new(
        count: usize,
        placed: impl Iterator<Item = (Entry, impl Iterator<Item = usize>)> + Clone,
        budget: &Budget,
    ) -> Result<Lists, Stopped> {
        let mut next = vec![0u32; count];
        for (step, (_, lists)) in placed.clone().enumerate() {
            checkpoint(budget, step)?;
            lists.for_each(|list| next[list] += 1);
        }
        let mut total = 0u32;
        for place in &mut next {
            let length = std::mem::replace(place, total);
            total = total.checked_add(length).ok_or(Stopped::Memory)?;
        }
        let bytes = total as usize * size_of::<Entry>();
        budget.check(bytes)?;
        let mut entries = vec![Entry::default(); total as usize];
        for (step, (entry, lists)) in placed.enumerate() {
            checkpoint(budget, step)?;
            for list in lists {
                entries[next[list] as usize] = entry;
                next[list] += 1;
            }
        }
        let mut lists = Lists { roots: next, nodes: Vec::new(), entries, hulls: Vec::new() };
        let (mut start, mut spare) = (0, Vec::new());
        for list in 0..count {
            let end = lists.roots[list] as usize;
            if start / 1024 != end / 1024 {
                budget.check(bytes)?;
            }
            lists.roots[list] = lists.build_tree(start..end, &mut spare);
            start = end;
        }
        let mut level: Vec<Hull> =
            lists.entries.chunks(BUCKET).map(|run| Hull::around(run.iter().map(Hull::of))).collect();
        while level.len() > 1 {
            let above = level.chunks(BUCKET).map(|run| Hull::around(run.iter().copied())).collect();
            lists.hulls.push(std::mem::replace(&mut level, above));
        }
        lists.hulls.push(level);
        Ok(lists)
    }

    /// Makes an interval tree of a run of entries, and returns its root in the form of [`Lists::roots`].
    ///
    /// The range of y halves at each level, so the recursion is at most 32 deep.
    fn build_tree(&mut self, run: Range<usize>, spare: &mut Vec<Entry>) -> u32 {
        if run.is_empty() {
            return 0;
        }
        let all = Hull::around(self.entries[run.clone()].iter().map(Hull::of));
        let (centre, mut own) = (all.south.midpoint(all.north), run.clone());
        if run.len() > 2 * BUCKET {
            spare.clear();
            spare.extend_from_slice(&self.entries[run.clone()]);
            own.start += spare.iter().filter(|entry| entry.north < centre).count();
            own.end -= spare.iter().filter(|entry| centre < entry.south).count();
            let mut next = [run.start, own.start, own.end];
            for &entry in &*spare {
                let place = &mut next[usize::from(centre <= entry.north) + usize::from(centre < entry.south)];
                self.entries[*place] = entry;
                *place += 1;
            }
        }
        let children = [self.build_tree(run.start..own.start, spare), self.build_tree(own.end..run.end, spare)];
        let hull = Hull::around(self.entries[own.clone()].iter().map(Hull::of));
        self.nodes.push(Node { entries: own.start as u32..own.end as u32, hull, centre, children });
        self.nodes.len() as u32
    }

    pub(super) fn search(&self, list: usize, search: &mut Search) {
        let mut link = self.roots[list];
        while let Some(node) = link.checked_sub(1).map(|index| &self.nodes[index as usize]) {
            search.steps += 1;
            link = node.children[usize::from(node.centre < search.y)];
            if !node.hull.holds(search.y) {
                continue;
            }
            let Range { start, end } = node.entries.start as usize..node.entries.end as usize;
            let place = |rank| start + self.entries[start..end].partition_point(|entry| entry.rank < rank);
            let run = if search.wants_last { start..place(search.ranks.end) } else { place(search.ranks.start)..end };
            if let Some(entry) = self.find(run.len().max(1).ilog(BUCKET) as usize, run, search) {
                search.offer(entry);
            }
        }
    }

    /// The first or last entry of `run` that holds y, found by looking at blocks of `BUCKET^level`.
    fn find(&self, level: usize, run: Range<usize>, search: &mut Search) -> Option<Entry> {
        search.steps += 1;
        let (shift, wants_last) = (level as u32 * BUCKET.ilog2(), search.wants_last);
        let mut blocks = run.start >> shift..run.end.div_ceil(1 << shift);
        let look = |block: usize| match level.checked_sub(1) {
            None => Hull::of(&self.entries[block]).holds(search.y).then_some(self.entries[block]),
            Some(below) if self.hulls[below][block].holds(search.y) => {
                self.find(below, run.start.max(block << shift)..run.end.min((block + 1) << shift), search)
            }
            Some(_) => None,
        };
        if wants_last { blocks.rev().find_map(look) } else { blocks.find_map(look) }
    }

    pub(super) fn bytes(&self) -> usize {
        let hulls: usize = self.hulls.iter().map(|level| size_of_val(&**level)).sum();
        size_of_val(&*self.roots) + size_of_val(&*self.nodes) + size_of_val(&*self.entries) + hulls
    }
}
