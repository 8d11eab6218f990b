//! A scene that is prepared once and asked many times.

mod builder;
mod change;
mod check;
mod explain;
mod fleet;
mod ground;
mod pieces;
mod prepared;
mod ray;
mod refine;
mod replay;
mod rest;
mod settings;
mod shadows;
mod solve;
mod trip;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tobs_geom::{BlockId, Budget, Stopped};

pub use builder::PlannerBuilder;
pub use check::{Violation, ViolationKind};
pub use explain::{Cause, Unreachable};
pub(crate) use prepared::Prepared;
pub use ray::{Hit, Ray};

use crate::frame::Frame;
use crate::roster::Roster;
use crate::scales::Scales;
use crate::survey::{Survey, ends_early};
use crate::units::Units;
use crate::{Error, Number, Obstacle, ObstacleName, QueryError, Rect, Scene, Shape, Warning, Window};
use settings::Settings;

/// How many frames a planner keeps for queries that lie too far or too late for its first.
const SPARE_FRAMES: usize = 12;

/// A scene, ready for any number of questions from any number of threads. Clones share their preparation.
///
/// No answer depends on what was asked before, or on the number of threads.
///
/// ```
/// use tobs::{Obstacle, Planner, Query, Scene};
///
/// let door = Obstacle::wall((-20, 2), (20, 2)).during(0, 7);
/// let planner = Planner::new(Scene::new().with_obstacles([door]))?;
/// std::thread::scope(|threads| {
///     for (depart, arrival) in [(0, 9), (6, 10)] {
///         let planner = &planner;
///         threads.spawn(move || {
///             let answer = planner.summary(Query::new((0, 0), (0, 4)).departing(depart)).unwrap();
///             assert_eq!(answer.summary().unwrap().arrival, arrival.into());
///         });
///     }
/// });
/// # Ok::<(), tobs::Error>(())
/// ```
#[derive(Clone)]
pub struct Planner {
    shared: Arc<Shared>,
    pub(crate) budget: Budget,
}

struct Shared {
    roster: Roster,
    /// The scene of a roster that has been changed. It is put together when somebody asks for it.
    scene: OnceLock<Arc<Scene>>,
    settings: Settings,
    scales: Scales,
    /// The scene in the finest units that hold it and the likely departure.
    home: Prepared,
    /// The scene in other units, the latest last.
    spares: Mutex<Vec<Arc<Prepared>>>,
    /// The coarsest tick that has moved a value.
    rounded: Mutex<Option<Number>>,
}

impl Shared {
    fn new(scene: Scene, settings: Settings, budget: &Budget) -> Result<Shared, Error> {
        let scales = Scales::new(&scene, Survey::of(&scene, settings.cutter, budget)?)?;
        let units = scales.finest_first(likely_departure(&scene, settings)).next().ok_or(QueryError::OutOfRange)?;
        let roster = Roster::new(scene);
        let home =
            Prepared::new(Frame::compile(&roster, settings.cutter, units, budget)?, &roster, settings, None, budget)?;
        Ok(Shared::over(roster, settings, scales, home, Vec::new()))
    }

    fn over(roster: Roster, settings: Settings, scales: Scales, home: Prepared, spares: Vec<Arc<Prepared>>) -> Shared {
        let rounded = Mutex::new(home.frame.is_rounded.then_some(home.frame.units.tick()));
        Shared { roster, scene: OnceLock::new(), settings, scales, home, spares: Mutex::new(spares), rounded }
    }
}

/// The places and times that a question is about.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    pub(crate) places: Rect,
    pub(crate) times: Window,
}

impl Planner {
    /// A planner with the default settings.
    pub fn new(scene: Scene) -> Result<Planner, Error> {
        Planner::builder().build(scene)
    }

    /// The default settings, to be changed.
    pub fn builder() -> PlannerBuilder {
        PlannerBuilder::default()
    }

    fn build(scene: Scene, PlannerBuilder { settings, budget }: PlannerBuilder) -> Result<Planner, Error> {
        Ok(Planner { shared: Arc::new(Shared::new(scene, settings, &budget)?), budget })
    }

    /// The same planner with another budget, such as one for a single query. Costs O(1).
    ///
    /// ```
    /// use tobs::{Budget, Error, Planner, Query, Scene, Stopped};
    ///
    /// let (planner, query) = (Planner::new(Scene::new())?, Query::new((0, 0), (3, 4)));
    /// let budget = Budget::unlimited();
    /// let hurried = planner.with_budget(budget.clone());
    /// budget.cancel();
    /// assert_eq!(hurried.fastest(query).unwrap_err(), Error::Stopped(Stopped::Cancelled));
    /// assert!(planner.fastest(query).is_ok());
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_budget(&self, budget: Budget) -> Planner {
        Planner { shared: Arc::clone(&self.shared), budget }
    }

    /// The scene that it was given, with any changes since. After a change, the first call costs O(n).
    pub fn scene(&self) -> &Scene {
        self.shared_scene()
    }

    /// What its user should know about the scene and the queries so far. Costs O(n).
    pub fn warnings(&self) -> Vec<Warning> {
        let cut_short = self.shared.roster.obstacles().enumerate().filter(|(_, obstacle)| ends_early(obstacle));
        let cut_short = cut_short.map(|(index, obstacle)| Warning::RepeatEndsEarly(obstacle.name(index)));
        cut_short.chain(self.rounding()).collect()
    }

    /// The one of its [warnings](Planner::warnings) that a query can raise: that values were rounded. Costs O(1).
    pub fn rounding(&self) -> Option<Warning> {
        lock(&self.shared.rounded).map(|tick| Warning::Rounded { tick })
    }

    /// The robot, its bounds and its defaults. The obstacles in here may be out of date.
    pub(crate) fn setting(&self) -> &Scene {
        &self.shared.roster.base
    }

    /// The name of the obstacle of which `block` is a piece.
    fn name(&self, frame: &Frame, block: BlockId) -> ObstacleName {
        self.shared.roster.name(frame.key(block))
    }

    /// A planner for the same scene as a saved map holds it: with no changes listed, and no agent kept as a path.
    pub(crate) fn unchanged(&self) -> Result<Planner, Error> {
        let is_agent = |obstacle: &Obstacle| matches!(obstacle.shape(), Shape::Agent(_));
        if self.shared.roster.is_unchanged() && !self.scene().obstacles().iter().any(is_agent) {
            return Ok(self.clone());
        }
        let mut settings = Settings { queries: 1, ..self.settings() };
        settings.cutter.lists_agents = true;
        Planner::build(self.shared.roster.scene(), PlannerBuilder { settings, budget: self.budget.clone() })
    }

    fn settings(&self) -> Settings {
        self.shared.settings
    }

    /// Runs `attempt` in the finest units that hold `scope`, and in coarser ones for as long as it gives `None` or
    /// passes the horizon.
    pub(crate) fn in_finest_units<T>(
        &self,
        scope: Scope,
        mut attempt: impl FnMut(&Prepared) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let Scope { places, times } = scope;
        if !(places.is_finite() && times.appear.is_finite() && times.disappear.is_finite()) {
            return Err(QueryError::OutOfRange.into());
        }
        self.budget.check(0)?;
        let Shared { scales, home, .. } = &*self.shared;
        let holds = |units: &Units| scales.holds(units, places) && units.holds_time(times.disappear);
        for units in scales.finest_first(times.appear).filter(holds) {
            let spare = (units != home.frame.units).then(|| self.spare(units)).transpose()?;
            let prepared = spare.as_deref().unwrap_or(home);
            match attempt(prepared) {
                Ok(Some(found)) => {
                    self.note_rounding(&prepared.frame, scope);
                    return Ok(found);
                }
                Ok(None) | Err(Error::Stopped(Stopped::Horizon)) => {}
                Err(error) => return Err(error),
            }
        }
        Err(QueryError::OutOfRange.into())
    }

    fn spare(&self, units: Units) -> Result<Arc<Prepared>, Error> {
        let Shared { roster, settings, spares, .. } = &*self.shared;
        let mut spares = lock(spares);
        if let Some(known) = spares.iter().find(|spare| spare.frame.units == units) {
            return Ok(Arc::clone(known));
        }
        let frame = Frame::compile(roster, settings.cutter, units, &self.budget)?;
        let spare = Arc::new(Prepared::new(frame, roster, Settings { queries: 1, ..*settings }, None, &self.budget)?);
        if spares.len() == SPARE_FRAMES {
            spares.remove(0);
        }
        spares.push(Arc::clone(&spare));
        Ok(spare)
    }

    fn note_rounding(&self, frame: &Frame, Scope { places, times }: Scope) {
        if frame.units.is_coarse() && (frame.is_rounded || frame.units.moves(places, &[times])) {
            let mut rounded = lock(&self.shared.rounded);
            *rounded = rounded.max(Some(frame.units.tick()));
        }
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let obstacles = self.shared.roster.len();
        f.debug_struct("Planner")
            .field("obstacles", &obstacles)
            .field("settings", &self.settings())
            .finish_non_exhaustive()
    }
}

/// About when queries will leave. A batch that brings its own departures has them near the schedule, as in Unix time.
fn likely_departure(scene: &Scene, settings: Settings) -> Number {
    let windows = scene.obstacles().iter().filter_map(Obstacle::windows).flatten();
    let tracks = scene.obstacles().iter().filter_map(|obstacle| match obstacle.shape() {
        Shape::Track(track) => track.points().first().map(|first| first.time),
        Shape::Agent(agent) => agent.visits().first().map(|first| first.step.into()),
        _ => None,
    });
    let first_change = || windows.filter_map(|window| window.appear().or(window.disappear())).chain(tracks).min();
    scene.depart().or_else(|| (settings.queries > 1).then(first_change).flatten()).unwrap_or_default()
}

/// Nothing that a planner guards can be left half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
