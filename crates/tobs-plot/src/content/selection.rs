//! Which pieces are drawn one by one, and which only as shade. A *piece* is one wall or box of an obstacle.

use std::collections::HashSet;

use tobs::{Number, Piece, Point};

use super::{Content, Shade, count, is_permanent};
use crate::plane::{Area, Projection};

/// The share of a frame that lines may cover before they are drawn thinner.
const MOST_INK: f64 = 0.25;
const MOST_TRUE_POINTS: usize = 20_000;

/// A piece, cut off a little beyond the frame.
#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub(crate) piece: &'a Piece,
    pub(crate) area: Area,
}

impl Shown<'_> {
    pub(crate) fn exists(&self, time: Number) -> bool {
        self.piece.windows.iter().any(|window| window.contains(time))
    }
}

pub(crate) struct Selection<'a> {
    /// In the order of their obstacles.
    pub(crate) shown: Vec<Shown<'a>>,
    /// The width of a wall in pixels, which shrinks as the frame fills up.
    pub(crate) pen: f64,
    pub(crate) permanent_shade: Shade,
    pub(crate) timed_shade: Shade,
    left_out: usize,
}

impl<'a> Selection<'a> {
    /// Selects pieces in the frame until their total `cost` fills `room`: first those that the trip meets, then the
    /// largest.
    pub(crate) fn new(
        content: &'a Content,
        projection: &Projection,
        mut room: usize,
        cost: impl Fn(&Piece) -> usize,
    ) -> Selection<'a> {
        let frame = projection.frame;
        let show =
            |piece: &'a Piece| Some(Shown { piece, area: projection.rect(piece.rect).within(frame.grown(8.0))? });
        let standing = content.stage.pieces.iter().filter(|piece| !content.stage.is_agent(piece.obstacle));
        let mut shown: Vec<Shown> = standing.filter_map(show).collect();
        let length = |shown: &Shown| shown.area.width() + shown.area.height();
        let pen = (MOST_INK * frame.width() * frame.height() / shown.iter().map(length).sum::<f64>().max(1.0)).min(4.0);
        let mut selection = Selection {
            shown: Vec::new(),
            pen: pen.max(0.05),
            permanent_shade: Shade::new(frame),
            timed_shade: Shade::new(frame),
            left_out: 0,
        };
        if shown.iter().map(|shown| cost(shown.piece)).sum::<usize>() > room {
            let met: HashSet<usize> = content.trip.causes().map(|(obstacle, _)| obstacle).collect();
            let rank = |shown: &Shown| if met.contains(&shown.piece.obstacle) { f64::INFINITY } else { length(shown) };
            shown.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
            shown.retain(|shown| {
                let left = room.checked_sub(cost(shown.piece));
                match left {
                    Some(left) => room = left,
                    None => selection.leave_out(shown, pen),
                }
                left.is_some()
            });
            shown.sort_by_key(|shown| shown.piece.obstacle);
        }
        Selection { shown, ..selection }
    }

    fn leave_out(&mut self, shown: &Shown, pen: f64) {
        let shade = if is_permanent(shown.piece) { &mut self.permanent_shade } else { &mut self.timed_shade };
        let is_wall = shown.area.width().min(shown.area.height()) == 0.0;
        shade.add(shown.area.thickened(if is_wall { pen } else { 0.0 }));
        self.left_out += 1;
    }

    /// The pieces of each obstacle.
    pub(crate) fn obstacles(&self) -> impl Iterator<Item = &[Shown<'a>]> + Clone {
        self.shown.chunk_by(|a, b| a.piece.obstacle == b.piece.obstacle)
    }

    /// The tracks and slanted outlines that the covers in view stand for, as far as there is room.
    pub(crate) fn true_lines(&self, content: &Content) -> impl Iterator<Item = Vec<Point>> {
        let (covered, mut points) = (self.obstacles().map(|pieces| pieces[0].piece).filter(|piece| piece.is_cover), 0);
        covered.flat_map(|piece| content.stage.true_lines(piece.obstacle)).take_while(move |line| {
            points += line.len();
            points <= MOST_TRUE_POINTS
        })
    }

    pub(crate) fn note(&self) -> Option<String> {
        let (small, all) = (count(self.left_out), count(self.left_out + self.shown.len()));
        (self.left_out > 0).then(|| {
            format!("Left out: the smallest {small} of {all} walls and boxes are only shaded, at all times. A smaller view shows them.")
        })
    }
}
