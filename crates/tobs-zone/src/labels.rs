//! The labels of one search, with a list for each cell of those that none has beaten.

use tobs_geom::Zone;

use crate::label::LabelId;
use crate::portal::CellId;

/// The end of a list, and the parent of the labels at the start.
pub(crate) const NONE: LabelId = LabelId(u32::MAX);

#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub(crate) zone: Zone,
    pub(crate) cell: CellId,
    pub(crate) parent: LabelId,
    pub(crate) beaten: bool,
    /// The next unbeaten label of the same cell.
    next: LabelId,
}

#[derive(Default)]
pub(crate) struct Labels {
    records: Vec<Record>,
    /// By cell: the first of its unbeaten labels.
    heads: Vec<LabelId>,
    comparisons: usize,
}

impl Labels {
    #[inline]
    pub(crate) fn get(&self, id: LabelId) -> Option<&Record> {
        self.records.get(id.0 as usize)
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &Record> {
        self.records.iter()
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    /// How often two zones have been compared.
    pub(crate) fn comparisons(&self) -> usize {
        self.comparisons
    }

    /// Makes `zone` a label of `cell` unless one there is nowhere later, and marks those that it beats.
    #[inline]
    pub(crate) fn offer(&mut self, cell: CellId, zone: &Zone, parent: LabelId) -> Option<LabelId> {
        let slot = cell.0 as usize;
        if slot >= self.heads.len() {
            self.heads.resize(slot + 1, NONE);
        }
        let (mut before, mut at) = (NONE, self.heads[slot]);
        while let Some(rival) = self.records.get_mut(at.0 as usize) {
            self.comparisons += 1;
            if rival.zone.covers(zone) {
                return None;
            }
            let next = rival.next;
            if zone.covers(&rival.zone) {
                rival.beaten = true;
                match self.records.get_mut(before.0 as usize) {
                    Some(before) => before.next = next,
                    None => self.heads[slot] = next,
                }
            } else {
                before = at;
            }
            at = next;
        }
        let id = LabelId(self.records.len() as u32);
        self.records.push(Record { zone: *zone, cell, parent, beaten: false, next: self.heads[slot] });
        self.heads[slot] = id;
        Some(id)
    }

    /// Costs O(1) a label, however many cells there are.
    pub(crate) fn clear(&mut self) {
        for record in self.records.drain(..) {
            self.heads[record.cell.0 as usize] = NONE;
        }
        self.comparisons = 0;
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.records[..]) + size_of_val(&self.heads[..])
    }
}
