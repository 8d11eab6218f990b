//! The scene as boxes of slots that the robot's centre may not use.

use std::ops::Index;

use tobs_geom::{FOREVER, Scene, SlotBox, Slots};

use crate::dimension::Dimension;
use crate::outline::Mesh;

/// One box for each window of each block, the permanent ones first.
pub(crate) struct Obstacles {
    boxes: Vec<SlotBox>,
    permanent: u32,
    /// The smallest box around all finite faces.
    focus: SlotBox,
    mesh: Mesh,
}

impl Obstacles {
    /// Those of `scene` that reach into `everything`.
    pub(crate) fn new(scene: &Scene, everything: SlotBox) -> Obstacles {
        let nothing = Slots { start: 2 * FOREVER, end: -2 * FOREVER };
        let mut focus = SlotBox { x: nothing, y: nothing, time: nothing };
        let (mut boxes, mut permanent) = (Vec::with_capacity(scene.window_count()), 0);
        for block in scene.blocks() {
            for obstacle in block.windows.iter().map(|&window| scene.forbidden(block.rect, window)) {
                if !obstacle.overlaps(everything) {
                    continue;
                }
                widen(&mut focus, &obstacle);
                boxes.push(obstacle);
                if obstacle.time.common(everything.time) == everything.time {
                    let last = boxes.len() - 1;
                    boxes.swap(permanent, last);
                    permanent += 1;
                }
            }
        }
        if focus.time == nothing {
            focus.time = Slots { start: 0, end: 0 };
        }
        Obstacles { boxes, permanent: permanent as u32, focus, mesh: Mesh::over(focus) }
    }

    pub(crate) fn len(&self) -> usize {
        self.boxes.len()
    }

    pub(crate) fn permanent_count(&self) -> usize {
        self.permanent as usize
    }

    pub(crate) fn timed(&self) -> &[SlotBox] {
        &self.boxes[self.permanent_count()..]
    }

    pub(crate) fn focus(&self) -> SlotBox {
        self.focus
    }

    /// A mesh over the focus.
    pub(crate) fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The permanent and the timed ones among `members`, which must rise.
    pub(crate) fn by_permanence<'a>(&self, members: &'a [u32]) -> (&'a [u32], &'a [u32]) {
        members.split_at(members.partition_point(|&index| index < self.permanent))
    }

    pub(crate) fn select(&self, members: &[u32]) -> impl Iterator<Item = SlotBox> + Clone {
        members.iter().map(|&index| self[index])
    }
}

impl Index<u32> for Obstacles {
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
