//! What stands for many pieces, and is kept as the user wrote it: a repeat, or a track.

use std::sync::Arc;

use super::recurrence::Recurrence;
use super::track::{LegsNear, TrackCover};
use super::unfolding::{Slice, Unfolding, Wanted};
use crate::Rect;

#[derive(Clone)]
pub(crate) enum Rule {
    /// One rectangle of an obstacle whose windows repeat.
    Repeat {
        rect: Rect,
        is_cover: bool,
        recurrence: Arc<Recurrence>,
    },
    Track(Arc<TrackCover>),
}

impl Rule {
    /// A slice around all its slices; `None` if there are none.
    pub(crate) fn hull(&self) -> Option<Slice> {
        match self {
            Rule::Repeat { rect, is_cover, recurrence } => {
                Some(Slice { rect: *rect, window: recurrence.span()?, is_cover: *is_cover })
            }
            Rule::Track(track) => track.hull(),
        }
    }

    /// About how many slices appear or disappear where and when they are wanted. It may stop counting at `most`.
    pub(crate) fn count(&self, wanted: Wanted, most: usize) -> usize {
        match self {
            Rule::Repeat { recurrence, .. } => recurrence.count(wanted, most),
            Rule::Track(track) => track.count(wanted, most),
        }
    }

    /// Gives the wanted slices. `legs_near` saves a pass over a long track.
    pub(crate) fn unfold(&self, unfolding: &mut Unfolding, legs_near: Option<LegsNear>) {
        match self {
            &Rule::Repeat { rect, is_cover, ref recurrence } => {
                recurrence.unfold(Slice { rect, window: unfolding.wanted.time, is_cover }, unfolding);
            }
            Rule::Track(track) => track.unfold(unfolding, legs_near),
        }
    }
}
