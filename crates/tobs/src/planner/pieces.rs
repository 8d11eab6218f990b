//! The rectangles that a planner sees in place of its obstacles.

use std::convert::Infallible;
use std::sync::Arc;

use tobs_geom::Budget;

use super::Planner;
use crate::pieces::{Copies, Excerpt, Part, Rule, has_cover};
use crate::{Error, Flaw, MAX_WINDOWS, Obstacle, Piece, Scene, Segment, Shape, Window};

impl Planner {
    /// The rectangles that it plans among, obstacle by obstacle: with polygons cut up, and with repeats, risks, tracks
    /// and covers worked out. They are made as they are taken, and cost what the whole schedule costs.
    ///
    /// [`Planner::pieces_during`] gives a part of a long schedule, and heeds the budget.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        let mut rules = Vec::new();
        for (index, _) in
            self.scene().obstacles().iter().enumerate().filter(|(_, obstacle)| obstacle.repeat().is_some())
        {
            self.for_each_part(index, |part| {
                rules.extend(if let Part::Folded(rule) = part { Some(rule) } else { None })
            });
        }
        let copies = Copies::for_rules(rules.iter());
        (0..self.scene().obstacles().len()).flat_map(move |index| self.pieces_of(index, copies))
    }

    /// The same, with only those windows of repeats and tracks that meet `time`; `None` if they are more than `most`.
    ///
    /// The cost follows the obstacles and those windows, however long the schedule is.
    pub fn pieces_during(&self, time: impl Into<Window>, most: usize) -> Result<Option<Vec<Piece>>, Error> {
        let mut excerpt = Excerpt { time: time.into(), room: most, pieces: Vec::new(), budget: &self.budget };
        for index in 0..self.scene().obstacles().len() {
            let mut has_room = true;
            self.shared.settings.cutter.cut(self.shared_scene(), index, |part| {
                has_room = has_room && excerpt.add(index, part)?;
                Ok::<(), Error>(())
            })?;
            if !has_room {
                return Ok(None);
            }
        }
        Ok(Some(excerpt.pieces))
    }

    /// A scene with the same answers that needs no cover and no max risk. It costs what the whole schedule costs.
    ///
    /// Tracks, slanted shapes and obstacles with a risk become their pieces, which keep the id and the meta. A repeat
    /// stays a repeat, unless it has a risk curve.
    pub fn plain_scene(&self) -> Scene {
        self.make_plain(usize::MAX, &Budget::unlimited()).expect("nothing limits it")
    }

    /// The same within the planner's budget. It fails if that scene would list more than [`MAX_WINDOWS`] windows.
    pub fn try_plain_scene(&self) -> Result<Scene, Error> {
        self.make_plain(MAX_WINDOWS, &self.budget)
    }

    fn make_plain(&self, mut room: usize, budget: &Budget) -> Result<Scene, Error> {
        let mut plain = self.scene().clone();
        for (index, obstacle) in plain.take_obstacles().into_iter().enumerate() {
            let too_many = || self.scene().blame(index, Flaw::TooManyWindows);
            if !has_cover(obstacle.shape()) && obstacle.risk().is_none() {
                plain.add(obstacle);
                continue;
            }
            let mut rules: Vec<Rule> = Vec::new();
            self.for_each_part(index, |part| {
                rules.extend(if let Part::Folded(rule) = part { Some(rule) } else { None })
            });
            // No scene file can say that a repeat holds only while a risk is high.
            let copies = if obstacle.risk().is_some() { Copies::Listed } else { Copies::Folded };
            if copies == Copies::Listed && room < usize::MAX && Copies::for_rules(rules.iter()) == Copies::Folded {
                return Err(too_many().into());
            }
            for piece in self.pieces_of(index, copies) {
                room = if room == usize::MAX {
                    room
                } else {
                    room.checked_sub(piece.windows.len()).ok_or_else(too_many)?
                };
                if plain.obstacles().len().is_multiple_of(1024) {
                    budget.check(size_of_val(plain.obstacles()))?;
                }
                plain.add(as_obstacle(piece, &obstacle));
            }
        }
        Ok(plain)
    }

    fn pieces_of(&self, index: usize, copies: Copies) -> impl Iterator<Item = Piece> {
        let mut parts = Vec::new();
        self.for_each_part(index, |part| parts.push(part.pieces(index, copies)));
        parts.into_iter().flatten()
    }

    fn for_each_part(&self, index: usize, mut take: impl FnMut(Part<'_>)) {
        let Ok(()) = self.shared.settings.cutter.cut(self.shared_scene(), index, |part| {
            take(part);
            Ok::<(), Infallible>(())
        });
    }

    pub(super) fn shared_scene(&self) -> &Arc<Scene> {
        let roster = &self.shared.roster;
        if roster.is_unchanged() { &roster.base } else { self.shared.scene.get_or_init(|| Arc::new(roster.scene())) }
    }
}

/// `piece` as an obstacle with the id, the meta and the source of `whole`.
fn as_obstacle(piece: Piece, whole: &Obstacle) -> Obstacle {
    let (min, max) = (piece.rect.min(), piece.rect.max());
    let is_flat = min.x == max.x || min.y == max.y;
    let obstacle = whole.namesake(if is_flat { Shape::Wall(Segment::new(min, max)) } else { Shape::Box(piece.rect) });
    let obstacle = if piece.windows == [Window::ALWAYS] { obstacle } else { obstacle.with_windows(piece.windows) };
    piece.repeat.into_iter().fold(obstacle, |once, repeat| once.repeating(repeat.every, repeat.until))
}
