//! The pieces of obstacles as users see them.

use std::collections::HashMap;
use std::sync::Arc;

use tobs_geom::{Budget, Stopped};

use super::cutter::Part;
use super::recurrence::Recurrence;
use super::rule::Rule;
use super::schedule::joined;
use super::unfolding::{Series, Slice, Unfolding, Wanted};
use crate::{MAX_REPEATS, MAX_WINDOWS, Number, Rect, Repeat, Window};

/// One of the rectangles that a planner sees in place of an obstacle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// The place of its obstacle in [`Scene::obstacles`](crate::Scene::obstacles).
    pub obstacle: usize,
    /// Where it is. A wall is flat.
    pub rect: Rect,
    /// When it exists, in order and without overlap; [`Window::ALWAYS`] if it is permanent.
    pub windows: Vec<Window>,
    /// Whether it is part of a cover, and so larger than what it stands for.
    pub is_cover: bool,
    /// How `windows` repeat, if their copies are too many to list. They are then as given, and a risk is left out.
    ///
    /// That is so in a scene with over [`MAX_REPEATS`] copies of one obstacle, or over [`MAX_WINDOWS`] in all.
    pub repeat: Option<Repeat>,
}

/// Whether the pieces of a repeat list all its copies, or only the first and the repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Copies {
    Listed,
    Folded,
}

impl Copies {
    /// Listed, unless `rules` make too many.
    pub(crate) fn for_rules<'a>(rules: impl Iterator<Item = &'a Rule>) -> Copies {
        let count = |window: Window, repeat: Repeat| Series::of(window, repeat).all().end.min(u32::MAX.into()) as usize;
        let mut total = 0_usize;
        for rule in rules {
            let (copies, pieces) = match rule {
                Rule::Repeat { recurrence, .. } => {
                    (recurrence.windows.iter().map(|&window| count(window, recurrence.repeat)).sum(), 1)
                }
                Rule::Track(track) => match track.repeat().zip(track.hull()) {
                    Some((repeat, hull)) => {
                        (count(hull.window, repeat), Arc::clone(track).first_pass().take(MAX_WINDOWS + 1).count())
                    }
                    None => (0, 0),
                },
            };
            total = total.saturating_add(pieces.saturating_mul(copies));
            if copies > MAX_REPEATS || total > MAX_WINDOWS {
                return Copies::Folded;
            }
        }
        Copies::Listed
    }
}

impl Part<'_> {
    /// Its pieces, which are made as they are taken.
    pub(crate) fn pieces(self, obstacle: usize, copies: Copies) -> Box<dyn Iterator<Item = Piece> + Send + Sync> {
        let piece = move |rect, windows: &[Window], is_cover| Piece {
            obstacle,
            rect,
            windows: joined(windows),
            is_cover,
            repeat: None,
        };
        let repeated = move |rect, is_cover, recurrence: &Recurrence| {
            if copies == Copies::Folded {
                return Piece {
                    obstacle,
                    rect,
                    windows: recurrence.windows.clone(),
                    is_cover,
                    repeat: Some(recurrence.repeat),
                };
            }
            let (slice, mut windows) = (Slice { rect, window: Window::ALWAYS, is_cover }, Vec::new());
            let take = &mut |slice: Slice| {
                windows.push(slice.window);
                None
            };
            recurrence.unfold(slice, &mut Unfolding { wanted: Wanted::during(Window::ALWAYS), take });
            piece(rect, &windows, is_cover)
        };
        match self {
            Part::Listed { rect, windows, is_cover } => Box::new([piece(rect, windows, is_cover)].into_iter()),
            Part::Folded(Rule::Repeat { rect, is_cover, recurrence }) => {
                let pieces = [recurrence].into_iter().filter(|recurrence| recurrence.span().is_some());
                Box::new(
                    pieces.map(move |all| repeated(rect, is_cover, &all)).filter(|piece| !piece.windows.is_empty()),
                )
            }
            Part::Folded(Rule::Track(track)) => Box::new(Arc::clone(&track).first_pass().map(move |slice| {
                let recurrence = track
                    .repeat_of(slice)
                    .map(|repeat| Recurrence::new(vec![slice.window], repeat, vec![Window::ALWAYS]));
                match recurrence {
                    Some(recurrence) => repeated(slice.rect, slice.is_cover, &recurrence),
                    None => piece(slice.rect, &[slice.window], slice.is_cover),
                }
            })),
        }
    }
}

/// Collects pieces, with repeats and tracks unfolded for some time, up to a number of windows.
pub(crate) struct Excerpt<'a> {
    pub(crate) time: Window,
    /// How many more windows may be unfolded.
    pub(crate) room: usize,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) budget: &'a Budget,
}

impl Excerpt<'_> {
    /// Adds the pieces of `part`. Returns whether there was room for them.
    pub(crate) fn add(&mut self, obstacle: usize, part: Part<'_>) -> Result<bool, Stopped> {
        if self.pieces.len().is_multiple_of(1024) {
            self.budget.check(size_of_val(&self.pieces[..]))?;
        }
        let Part::Folded(rule) = part else {
            self.pieces.extend(part.pieces(obstacle, Copies::Listed));
            return Ok(true);
        };
        let (first, mut places, mut outcome) = (self.pieces.len(), HashMap::new(), Ok(true));
        let wanted = Wanted::during(self.time);
        let take = &mut |Slice { rect, window, is_cover }| {
            let place = *places.entry(rect).or_insert(self.pieces.len());
            if place == self.pieces.len() {
                self.pieces.push(Piece { obstacle, rect, windows: Vec::new(), is_cover, repeat: None });
            }
            self.pieces[place].windows.push(window);
            if self.room == 0 {
                outcome = Ok(false);
            } else if self.room.is_multiple_of(1024) && outcome == Ok(true) {
                outcome = self.budget.check(size_of_val(&self.pieces[..])).map(|()| true);
            }
            self.room = self.room.saturating_sub(1);
            (outcome != Ok(true)).then_some(Number::NEG_INFINITY)
        };
        rule.unfold(&mut Unfolding { wanted, take }, None);
        self.pieces[first..].iter_mut().for_each(|piece| piece.windows = joined(&piece.windows));
        outcome
    }
}
