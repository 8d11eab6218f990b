//! The obstacles and the robot, whether they come from a planner or from a saved map.

use tobs::{ArrivalMap, Budget, Number, Piece, Planner, Point, Rect, Segment, Shape, Size, Window};

use super::printable;
use crate::Error;
use crate::plane::{dot, grown, meet};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source<'a> {
    Planner(&'a Planner),
    Map(&'a ArrivalMap),
}

pub(crate) struct Stage<'a> {
    source: Source<'a>,
    /// In the order of their obstacles.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) bounds: Option<Rect>,
    pub(crate) robot: Size,
    pub(crate) speed: Number,
    pub(crate) depart: Number,
    /// Whether the robot fills a cell, and so is asked about at whole coordinates.
    pub(crate) is_grid: bool,
    pub(crate) row_0_on_top: bool,
}

impl<'a> Stage<'a> {
    pub(crate) fn new(source: Source<'a>, budget: &Budget) -> Result<Stage<'a>, Error> {
        let mut stage = match source {
            Source::Planner(planner) => Stage::of_planner(planner, budget)?,
            Source::Map(map) => Stage::of_map(map)?,
        };
        stage.pieces.sort_by_key(|piece| piece.obstacle);
        Ok(stage)
    }

    fn of_planner(planner: &'a Planner, budget: &Budget) -> Result<Stage<'a>, Error> {
        let (scene, mut pieces) = (planner.scene(), Vec::new());
        for piece in planner.pieces() {
            if pieces.len().is_multiple_of(1024) {
                budget.check(pieces.len() * size_of::<Piece>())?;
            }
            pieces.push(piece);
        }
        // A plan has no bounds, and a grid map may be given another robot; both still count rows from the top.
        let mut shapes = scene.obstacles().iter().map(|obstacle| matches!(obstacle.shape(), Shape::Cells(_)));
        let is_all_cells = !pieces.is_empty() && shapes.all(|is_cells| is_cells);
        Ok(Stage {
            source: Source::Planner(planner),
            pieces,
            bounds: scene.bounds(),
            robot: scene.robot().unwrap_or_default(),
            speed: scene.speed(),
            depart: scene.depart().unwrap_or_default(),
            is_grid: scene.is_grid(),
            row_0_on_top: scene.is_grid() || is_all_cells,
        })
    }

    fn of_map(map: &'a ArrivalMap) -> Result<Stage<'a>, Error> {
        // Damage is reported here, so that names can be looked up later without a way to fail.
        map.as_bytes()?;
        Ok(Stage {
            source: Source::Map(map),
            pieces: map.pieces()?,
            bounds: map.bounds(),
            robot: map.robot().unwrap_or_default(),
            speed: map.speed(),
            depart: map.depart(),
            is_grid: map.is_grid(),
            row_0_on_top: map.is_grid(),
        })
    }

    /// The id of an obstacle, fit to be shown.
    pub(crate) fn id(&self, obstacle: usize) -> Option<String> {
        match self.source {
            Source::Planner(planner) => planner.scene().obstacles().get(obstacle)?.id().map(printable),
            Source::Map(map) => map.name(obstacle).ok()?.id().map(printable),
        }
    }

    pub(crate) fn pieces_of(&self, obstacle: usize) -> &[Piece] {
        let [first, end] =
            [obstacle, obstacle + 1].map(|index| self.pieces.partition_point(|piece| piece.obstacle < index));
        &self.pieces[first..end]
    }

    /// When any part of an obstacle exists.
    pub(crate) fn windows(&self, obstacle: usize) -> Vec<Window> {
        united(self.pieces_of(obstacle).iter().flat_map(|piece| &piece.windows).copied(), Number::ZERO)
    }

    /// When an obstacle is in the way of a robot at `at`. For one that moves, that is only while it passes.
    pub(crate) fn windows_at(&self, obstacle: usize, at: Point) -> Vec<Window> {
        let robot = self.swept(dot(at));
        let touched = self.pieces_of(obstacle).iter().filter(|piece| meet(piece.rect, robot));
        let windows = united(touched.flat_map(|piece| &piece.windows).copied(), Number::ZERO);
        if windows.is_empty() { self.windows(obstacle) } else { windows }
    }

    /// All that the robot covers while its centre stays in `rect`.
    pub(crate) fn swept(&self, rect: Rect) -> Rect {
        grown(rect, self.robot.width * Number::HALF, self.robot.height * Number::HALF)
    }

    /// The last time at which an obstacle comes or goes, leaving out the few times that stand for "never".
    pub(crate) fn last_change(&self) -> Option<Number> {
        let ends = self
            .pieces
            .iter()
            .flat_map(|piece| &piece.windows)
            .flat_map(|window| [window.appear(), window.disappear()]);
        let mut delays: Vec<Number> =
            ends.flatten().map(|end| end - self.depart).filter(|&delay| delay > Number::ZERO).collect();
        let middle = delays.len().checked_sub(1)? / 2;
        let most = *delays.select_nth_unstable(middle).1 * 1000.into();
        delays.into_iter().filter(|&delay| delay <= most).max().map(|delay| self.depart + delay)
    }

    /// The lines that a cover stands for: the course of a track, or a slanted outline. A saved map keeps none.
    pub(crate) fn true_lines(&self, obstacle: usize) -> Vec<Vec<Point>> {
        let Source::Planner(planner) = self.source else { return Vec::new() };
        match planner.scene().obstacles()[obstacle].shape() {
            Shape::Wall(Segment { from, to }) => vec![vec![*from, *to]],
            Shape::Polygon(polygon) => {
                polygon.rings().map(|ring| ring.iter().chain(ring.first()).copied().collect()).collect()
            }
            Shape::Track(track) => vec![track.points().iter().map(|point| point.at).collect()],
            _ => Vec::new(),
        }
    }
}

pub(crate) fn is_permanent(piece: &Piece) -> bool {
    piece.windows == [Window::ALWAYS]
}

/// The same times, in order and without overlap. Windows that are `gap` apart or less are joined.
pub(crate) fn united(windows: impl Iterator<Item = Window>, gap: Number) -> Vec<Window> {
    let end = |window: &Window| window.disappear().unwrap_or(Number::INFINITY);
    let mut windows: Vec<Window> = windows.collect();
    windows.sort_unstable();
    windows.dedup_by(|next, kept| {
        let meets = next.appear().is_none_or(|appear| appear - gap <= end(kept));
        if meets && end(next) > end(kept) {
            *kept = Window::with_ends(kept.appear(), next.disappear());
        }
        meets
    });
    windows
}
