//! A scene in ticks, and the way back from its blocks to the user's obstacles.

use std::sync::OnceLock;

use tobs_geom::{self as geom, BlockId, Budget, MAX_TIME, Tick};

use crate::collide::{BlockTree, Probe, Surroundings};
use crate::exact::Round;
use crate::pieces::{Cut, Cutter};
use crate::survey::Ladder;
use crate::units::{Units, is_visible};
use crate::{Error, Flaw, MAX_WINDOWS, Number, Point, Scene, Window};

/// A scene compiled in one choice of units.
///
/// What a schedule says about times past [`MAX_TIME`] is left out, which only ever opens ways. So an unreachable goal is
/// truly unreachable, and an earlier arrival is exact; a later one has to be sought in coarser units.
#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) units: Units,
    pub(crate) scene: geom::Scene,
    /// For each block, the index of the user's obstacle.
    owners: Vec<u32>,
    /// Whether some block is part of a cover.
    pub(crate) has_cover: bool,
    /// Whether a coarse tick moved a value.
    pub(crate) is_rounded: bool,
    /// The pieces of which late times were left out.
    late: Vec<geom::Rect>,
    tree: OnceLock<BlockTree>,
}

impl Frame {
    /// Cuts the obstacles of a surveyed scene into blocks.
    pub(crate) fn compile(
        scene: &Scene,
        cutter: Cutter,
        ladder: &Ladder,
        units: Units,
        budget: &Budget,
    ) -> Result<Frame, Error> {
        let (count, half_size) = (scene.obstacles().len(), ladder.half_size(&units));
        let blocks = geom::Scene::with_capacity(count)
            .with_half_size(half_size)
            .with_bounds(scene.bounds().map(|bounds| units.rect_ticks(bounds, false)));
        let mut frame = Frame {
            units,
            scene: blocks,
            owners: Vec::with_capacity(count),
            has_cover: false,
            is_rounded: false,
            late: Vec::new(),
            tree: OnceLock::new(),
        };
        frame.settle_robot(scene);

        let (mut windows, mut work) = (Vec::new(), 0);
        for (index, obstacle) in scene.obstacles().iter().enumerate() {
            cutter.cut(obstacle, |cut| {
                frame.add(index, cut, &mut windows);
                work += cut.windows.len();
                if work >= 1024 {
                    work = 0;
                    budget.check(frame.bytes())?;
                }
                if frame.scene.window_count() > MAX_WINDOWS {
                    return Err(Error::from(scene.blame(index, Flaw::TooManyWindows)));
                }
                Ok(())
            })?;
        }
        Ok(frame)
    }

    /// Notes whether the robot or the bounds were rounded, and keeps the one within the other if they were.
    fn settle_robot(&mut self, scene: &Scene) {
        let (robot, half) = (scene.robot().unwrap_or_default(), self.scene.half_size());
        let is_moved = |side: Number, half: Tick| is_visible(side - self.units.length(2 * half));
        let moves_bounds = scene.bounds().is_some_and(|bounds| self.units.moves(bounds, &[]));
        self.is_rounded =
            self.units.is_coarse() && (is_moved(robot.width, half.x) || is_moved(robot.height, half.y) || moves_bounds);
        let roomy = self.scene.bounds().map(|bounds| {
            bounds
                .hull(geom::Rect::new(bounds.lo, geom::Point::new(bounds.lo.x + 2 * half.x, bounds.lo.y + 2 * half.y)))
        });
        self.scene = std::mem::take(&mut self.scene).with_bounds(roomy);
    }

    #[inline]
    fn add(&mut self, owner: usize, cut: Cut<'_>, windows: &mut Vec<geom::Window>) {
        let units = &self.units;
        let rect = units.rect_ticks(cut.rect, cut.is_cover);
        if cut.windows == [Window::ALWAYS] && !units.is_coarse() {
            return self.push(owner, rect, &[geom::Window::ALWAYS], cut.is_cover);
        }
        let mut is_late = false;
        windows.clear();
        for &window in cut.windows {
            let ticks = units.window_ticks(window, cut.is_cover);
            is_late |= ticks.appear == MAX_TIME || ticks.disappear == MAX_TIME;
            if ticks.appear < MAX_TIME && ticks.disappear > -MAX_TIME {
                windows.push(ticks);
            }
        }
        if units.is_coarse() && !cut.is_cover && !self.is_rounded {
            self.is_rounded = units.moves(cut.rect, cut.windows);
        }
        if is_late {
            self.late.push(rect);
        }
        if !windows.is_empty() {
            self.push(owner, rect, windows, cut.is_cover);
        }
    }

    #[inline]
    fn push(&mut self, owner: usize, rect: geom::Rect, windows: &[geom::Window], is_cover: bool) {
        self.scene.add(rect, windows.iter().copied());
        self.owners.push(owner as u32);
        self.has_cover |= is_cover;
    }

    fn bytes(&self) -> usize {
        self.owners.len() * (size_of::<geom::Rect>() + 8) + self.scene.window_count() * size_of::<geom::Window>()
    }

    /// A start or a goal in ticks. Rounding does not take it out of the bounds.
    pub(crate) fn place(&self, point: Point) -> geom::Point {
        let ticks = self.units.point_ticks(point, Round::Nearest);
        self.scene.centre_bounds().map_or(ticks, |bounds| bounds.nearest(ticks))
    }

    /// Whether nothing that was left out can matter up to `time`.
    pub(crate) fn is_exact_until(&self, time: Tick) -> bool {
        time < MAX_TIME || self.late.is_empty()
    }

    /// Whether nothing that was left out can matter to a robot that rests at `point` for ever.
    pub(crate) fn is_exact_at(&self, point: geom::Point) -> bool {
        !self.late.iter().any(|rect| rect.grown(self.scene.half_size()).contains(point))
    }
}

impl Surroundings for Frame {
    fn setting(&self) -> &geom::Scene {
        &self.scene
    }

    fn search(&self, probe: &mut dyn Probe) -> usize {
        self.tree.get_or_init(|| BlockTree::new(&self.scene)).search(&self.scene, probe)
    }

    fn owner(&self, block: BlockId) -> usize {
        self.owners[block.0 as usize] as usize
    }
}
