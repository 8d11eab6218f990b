//! The obstacles that a reader takes for one thing.
//!
//! A table gives a door one row for each window, and a plan gives an agent one obstacle for each cell that it visits.
//! A *family* is all obstacles with one id, or all without an id that have the same walls and boxes. Permanent
//! obstacles are not of one family with timed ones.

use std::collections::HashMap;

use tobs::{Number, Piece, Point, Rect, Window};

use super::stage::{Stage, is_permanent, united};
use crate::plane::meet;

#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    Id(String),
    Shape(Vec<Rect>),
}

pub(crate) struct Family<'a> {
    /// Its first obstacle.
    pub(crate) head: usize,
    pub(crate) pieces: Vec<&'a Piece>,
}

pub(crate) struct Families<'a> {
    /// In the order of their heads.
    pub(crate) all: Vec<Family<'a>>,
    /// For each obstacle that has a piece, the place of its family in `all`.
    places: HashMap<usize, usize>,
}

impl<'a> Families<'a> {
    pub(crate) fn new(stage: &'a Stage) -> Families<'a> {
        let (mut families, mut known) = (Families { all: Vec::new(), places: HashMap::new() }, HashMap::new());
        for pieces in stage.pieces.chunk_by(|a, b| a.obstacle == b.obstacle) {
            let (obstacle, shape) = (pieces[0].obstacle, || pieces.iter().map(|piece| piece.rect).collect());
            let likeness = stage.id(obstacle).map_or_else(|| Likeness::Shape(shape()), Likeness::Id);
            let place = *known.entry((likeness, is_permanent(&pieces[0]))).or_insert_with(|| {
                families.all.push(Family { head: obstacle, pieces: Vec::new() });
                families.all.len() - 1
            });
            families.all[place].pieces.extend(pieces);
            families.places.insert(obstacle, place);
        }
        families
    }

    /// `None` for an obstacle of which the picture has no piece.
    pub(crate) fn of(&self, obstacle: usize) -> Option<&Family<'a>> {
        self.places.get(&obstacle).map(|&place| &self.all[place])
    }
}

impl Family<'_> {
    /// When any part of it exists.
    pub(crate) fn windows(&self) -> Vec<Window> {
        united(self.pieces.iter().flat_map(|piece| &piece.windows).copied(), Number::ZERO)
    }

    /// When it is in the way of a robot whose centre is `at`. For one that moves, that is only while it passes.
    pub(crate) fn windows_at(&self, stage: &Stage, at: Point) -> Vec<Window> {
        let robot = stage.swept(Rect::new(at, at));
        let touched = self.pieces.iter().filter(|piece| meet(piece.rect, robot));
        let windows = united(touched.flat_map(|piece| &piece.windows).copied(), Number::ZERO);
        if windows.is_empty() { self.windows() } else { windows }
    }

    /// Whether it is in different places at different times, so that no one list of windows describes it.
    pub(crate) fn moves(&self) -> bool {
        let differs = |same: fn(&Piece, &Piece) -> bool| self.pieces.iter().any(|piece| !same(piece, self.pieces[0]));
        differs(|a, b| a.rect == b.rect) && differs(|a, b| a.windows == b.windows)
    }
}
