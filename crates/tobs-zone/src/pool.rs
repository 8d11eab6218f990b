//! The obstacles that one tree cuts around, as boxes of slots that the robot's centre may not use.

use std::ops::Index;

use tobs_geom::{FOREVER, SlotBox, Slots};

use crate::dimension::Dimension;

/// The boxes of one tree. Its nodes refer to them by their place in here.
pub(crate) struct Pool {
    boxes: Vec<SlotBox>,
    focus: SlotBox,
}

impl Pool {
    pub(crate) fn new(boxes: Vec<SlotBox>) -> Pool {
        let nothing = Slots { start: 2 * FOREVER, end: -2 * FOREVER };
        let mut focus = SlotBox { x: nothing, y: nothing, time: nothing };
        boxes.iter().for_each(|obstacle| widen(&mut focus, obstacle));
        if focus.time == nothing {
            focus.time = Slots { start: 0, end: 0 };
        }
        Pool { boxes, focus }
    }

    /// The same boxes, in a part of space-time that `others` also count towards.
    pub(crate) fn beside(mut self, others: impl Iterator<Item = SlotBox>) -> Pool {
        others.for_each(|other| widen(&mut self.focus, &other));
        self
    }

    pub(crate) fn has_same_boxes(&self, other: &Pool) -> bool {
        self.boxes == other.boxes
    }

    pub(crate) fn len(&self) -> usize {
        self.boxes.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.boxes[..])
    }

    /// The smallest box around all finite faces: the part of space-time in which something happens.
    pub(crate) fn focus(&self) -> SlotBox {
        self.focus
    }

    pub(crate) fn select(&self, members: &[u32]) -> impl Iterator<Item = SlotBox> + Clone {
        members.iter().map(|&index| self[index])
    }
}

impl Index<u32> for Pool {
    type Output = SlotBox;

    #[inline]
    fn index(&self, index: u32) -> &SlotBox {
        &self.boxes[index as usize]
    }
}

#[inline]
fn widen(focus: &mut SlotBox, obstacle: &SlotBox) {
    for dimension in Dimension::ALL {
        let (slots, hull) = (dimension.of(obstacle), dimension.of_mut(focus));
        for face in [slots.start, slots.end].into_iter().filter(|face| face.abs() < 2 * FOREVER) {
            *hull = Slots { start: hull.start.min(face), end: hull.end.max(face) };
        }
    }
}
