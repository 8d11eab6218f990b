//! The obstacles and the robot, whether they come from a planner or from a saved map.

use tobs::{ArrivalMap, Budget, Number, Piece, Planner, Point, Rect, Segment, Shape, Size, Window};

use super::crowd::{Crowd, Role};
use super::mover::Mover;
use super::printable;
use crate::Error;
use crate::plane::swept;

/// A schedule whose repeats and tracks make no more windows than this is drawn whole.
const SHORT_SCHEDULE: usize = 5_000;

/// The most windows of a longer schedule that are drawn.
const MOST_WINDOWS: usize = 100_000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source<'a> {
    Planner(&'a Planner),
    Map(&'a ArrivalMap),
}

impl Source<'_> {
    pub(crate) fn robot(self) -> Size {
        match self {
            Source::Planner(planner) => planner.scene().robot().unwrap_or_default(),
            Source::Map(map) => map.robot().unwrap_or_default(),
        }
    }

    pub(crate) fn depart(self) -> Number {
        match self {
            Source::Planner(planner) => planner.scene().depart().unwrap_or_default(),
            Source::Map(map) => map.depart(),
        }
    }
}

pub(crate) struct Stage<'a> {
    source: Source<'a>,
    /// In the order of their obstacles.
    pub(crate) pieces: Vec<Piece>,
    /// For a long schedule, the time of which `pieces` holds the repeats and tracks.
    pub(crate) unfolded: Option<Window>,
    pub(crate) bounds: Option<Rect>,
    pub(crate) robot: Size,
    /// The gap that the robot keeps on every side.
    pub(crate) clearance: Number,
    pub(crate) speed: Number,
    pub(crate) depart: Number,
    /// Whether the robot fills a cell, and so is asked about at whole coordinates.
    pub(crate) is_grid: bool,
    /// Whether it has the pixels of a ROS map, whose lengths are metres.
    pub(crate) is_in_metres: bool,
    pub(crate) row_0_on_top: bool,
}

impl<'a> Stage<'a> {
    /// The stage with its whole schedule if that is short, or else with no repeat and no track.
    pub(crate) fn new(source: Source<'a>, budget: &Budget) -> Result<Stage<'a>, Error> {
        let mut stage = match source {
            Source::Planner(planner) => Stage::of_planner(planner),
            Source::Map(map) => Stage::of_map(map)?,
        };
        if !stage.unfold(Window::ALWAYS, SHORT_SCHEDULE, budget)? {
            stage.unfolded = Some(Window::new(stage.depart, stage.depart));
            stage.unfold(Window::new(stage.depart, stage.depart), usize::MAX, budget)?;
        }
        stage.row_0_on_top &= stage.is_grid || !stage.pieces.is_empty();
        Ok(stage)
    }

    /// Gives a long schedule its pieces for the time from `from` to `until`, or for as much of that around `middle` as
    /// a picture can hold.
    pub(crate) fn show(&mut self, [mut from, middle, mut until]: [Number; 3], budget: &Budget) -> Result<(), Error> {
        let halfway = |end: Number| {
            if (end - middle).abs() > Number::from_picos(1) { (middle + end) * Number::HALF } else { middle }
        };
        while self.unfolded.is_some() {
            self.unfolded = Some(Window::new(from, until));
            if self.unfold(Window::new(from, until), if from < until { MOST_WINDOWS } else { usize::MAX }, budget)? {
                break;
            }
            (from, until) = (halfway(from), halfway(until));
        }
        Ok(())
    }

    /// Takes the pieces of `time`, unless repeats and tracks have more than `most` windows then.
    fn unfold(&mut self, time: Window, most: usize, budget: &Budget) -> Result<bool, Error> {
        let pieces = match self.source {
            Source::Planner(planner) => planner.with_budget(budget.clone()).pieces_during(time, most)?,
            Source::Map(map) => map.pieces_during(time, most)?,
        };
        let Some(pieces) = pieces else { return Ok(false) };
        self.pieces = pieces;
        self.pieces.sort_by_key(|piece| piece.obstacle);
        Ok(true)
    }

    fn of_planner(planner: &'a Planner) -> Stage<'a> {
        let scene = planner.scene();
        // A plan has no bounds, and a grid map may be given another robot; both still count rows from the top.
        let mut shapes =
            scene.obstacles().iter().map(|obstacle| matches!(obstacle.shape(), Shape::Cells(_) | Shape::Agent(_)));
        let is_all_cells = shapes.all(|is_cells| is_cells);
        Stage {
            source: Source::Planner(planner),
            pieces: Vec::new(),
            unfolded: None,
            bounds: scene.bounds(),
            robot: scene.robot().unwrap_or_default(),
            clearance: scene.clearance(),
            speed: scene.speed(),
            depart: scene.depart().unwrap_or_default(),
            is_grid: scene.is_grid(),
            is_in_metres: scene
                .obstacles()
                .iter()
                .any(|obstacle| obstacle.source().and_then(tobs::Source::pixels).is_some()),
            row_0_on_top: scene.is_grid() || is_all_cells,
        }
    }

    fn of_map(map: &'a ArrivalMap) -> Result<Stage<'a>, Error> {
        // Damage is reported here, so that names can be looked up later without a way to fail.
        map.as_bytes()?;
        Ok(Stage {
            source: Source::Map(map),
            pieces: Vec::new(),
            unfolded: None,
            bounds: map.bounds(),
            robot: map.robot().unwrap_or_default(),
            clearance: map.clearance(),
            speed: map.speed(),
            depart: map.depart(),
            is_grid: map.is_grid(),
            is_in_metres: false,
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

    /// What answers call an obstacle, fit to be shown.
    pub(crate) fn name(&self, obstacle: usize) -> String {
        match self.source {
            Source::Planner(planner) if obstacle < planner.scene().obstacles().len() => {
                printable(&planner.scene().name(obstacle).to_string())
            }
            _ => self.id(obstacle).unwrap_or_else(|| format!("obstacle {}", obstacle + 1)),
        }
    }

    /// Whether an obstacle is drawn as a body that moves, in place of the cells and edges that it blocks.
    pub(crate) fn is_agent(&self, obstacle: usize) -> bool {
        matches!(self.source, Source::Planner(planner) if matches!(planner.scene().obstacles()[obstacle].shape(), Shape::Agent(_)))
    }

    /// The obstacles that are agents. A saved map keeps only their pieces.
    pub(crate) fn agents(&self, singled_out: &[usize]) -> Crowd {
        let obstacles = if let Source::Planner(planner) = self.source { planner.scene().obstacles() } else { &[] };
        let members = obstacles.iter().enumerate().filter_map(|(index, obstacle)| {
            let Shape::Agent(agent) = obstacle.shape() else { return None };
            Some(Mover { is_singled_out: singled_out.contains(&index), ..Mover::of_agent(&self.name(index), agent)? })
        });
        Crowd { role: Role::Agents, members: members.collect() }
    }

    fn pieces_of(&self, obstacle: usize) -> &[Piece] {
        let [first, end] =
            [obstacle, obstacle + 1].map(|index| self.pieces.partition_point(|piece| piece.obstacle < index));
        &self.pieces[first..end]
    }

    /// When any part of an obstacle exists.
    pub(crate) fn windows(&self, obstacle: usize) -> Vec<Window> {
        united(self.pieces_of(obstacle).iter().flat_map(|piece| &piece.windows).copied(), Number::ZERO)
    }

    /// The size of the robot with its clearance.
    pub(crate) fn footprint(&self) -> Size {
        let gaps = self.clearance + self.clearance;
        Size::new(self.robot.width + gaps, self.robot.height + gaps)
    }

    /// All that the robot and its clearance cover while its centre stays in `rect`.
    pub(crate) fn swept(&self, rect: Rect) -> Rect {
        swept(rect, self.footprint())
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
            Shape::Track(track) => {
                let (points, repeats) = (track.points(), planner.scene().obstacles()[obstacle].repeat().is_some());
                let time = self.unfolded.filter(|_| !repeats).unwrap_or(Window::ALWAYS);
                let first = points.partition_point(|point| Some(point.time) <= time.appear()).saturating_sub(1);
                let last = points.partition_point(|point| time.disappear().is_none_or(|end| point.time < end));
                vec![points.iter().take(last + 1).skip(first).map(|point| point.at).collect()]
            }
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
