//! A scene that is prepared once and asked many times.

mod builder;
mod check;
mod explain;
mod prepared;
mod ray;
mod solve;

use std::convert::Infallible;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tobs_geom::{Budget, Stopped};

pub use builder::{PlannerBuilder, Solver};
pub use check::{Violation, ViolationKind};
pub use explain::{Cause, Unreachable};
pub(crate) use prepared::Prepared;
pub use ray::{Hit, Ray};

use crate::frame::Frame;
use crate::survey::{Ladder, check_cutter};
use crate::units::Units;
use crate::{Error, Number, Obstacle, Piece, QueryError, Rect, Scene, Warning, Window};
use builder::Settings;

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
    scene: Scene,
    settings: Settings,
    ladder: Ladder,
    /// The scene in the finest units that hold it and the likely departure.
    home: Prepared,
    /// The scene in other units, the latest last.
    spares: Mutex<Vec<Arc<Prepared>>>,
    warnings: Vec<Warning>,
    /// The coarsest tick that has moved a value.
    rounded: Mutex<Option<Number>>,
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
        check_cutter(settings.cutter)?;
        let mut warnings = Vec::new();
        let ladder = Ladder::survey(&scene, settings.cutter, &budget, &mut warnings)?;
        let units = ladder.rungs(likely_departure(&scene, settings)).next().ok_or(QueryError::OutOfRange)?;
        let home = Prepared::new(&scene, settings, &ladder, units, &budget)?;
        let rounded = Mutex::new(home.frame.is_rounded.then_some(units.tick));
        let shared = Shared { scene, settings, ladder, home, spares: Mutex::default(), warnings, rounded };
        Ok(Planner { shared: Arc::new(shared), budget })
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

    /// The scene that it was given.
    pub fn scene(&self) -> &Scene {
        &self.shared.scene
    }

    /// What its user should know about the scene and the queries so far.
    pub fn warnings(&self) -> Vec<Warning> {
        let rounded = lock(&self.shared.rounded).map(|tick| Warning::Rounded { tick });
        self.shared.warnings.iter().cloned().chain(rounded).collect()
    }

    /// The rectangles that it plans among, obstacle by obstacle: with polygons cut up, and with repeats, risks, tracks
    /// and covers worked out. They are made anew on each call.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.scene().obstacles().iter().enumerate().flat_map(|(index, obstacle)| {
            let mut pieces = Vec::new();
            let Ok(()) = self.settings().cutter.cut(obstacle, |cut| {
                pieces.push(cut.to_piece(index));
                Ok::<(), Infallible>(())
            });
            pieces
        })
    }

    /// A scene with the same answers that needs no cover and no max risk.
    ///
    /// Tracks, slanted shapes and obstacles with a risk become their pieces, which keep the id and the meta.
    pub fn plain_scene(&self) -> Scene {
        let mut plain = self.scene().clone();
        for obstacle in plain.take_obstacles() {
            self.settings().cutter.make_plain(obstacle, &mut |obstacle| plain.add(obstacle));
        }
        plain
    }

    pub(crate) fn settings(&self) -> Settings {
        self.shared.settings
    }

    /// Runs `attempt` in the finest units that hold `scope`, and in coarser ones for as long as it gives `None` or
    /// passes the horizon.
    pub(crate) fn climb<T>(
        &self,
        scope: Scope,
        mut attempt: impl FnMut(&Prepared) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let Scope { places, times } = scope;
        if !(places.is_finite() && times.appear.is_finite() && times.disappear.is_finite()) {
            return Err(QueryError::OutOfRange.into());
        }
        self.budget.check(0)?;
        let Shared { ladder, home, .. } = &*self.shared;
        let holds = |units: &Units| ladder.holds(units, places) && units.holds_time(times.disappear);
        for units in ladder.rungs(times.appear).filter(holds) {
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
        let Shared { scene, settings, ladder, spares, .. } = &*self.shared;
        let mut spares = lock(spares);
        if let Some(known) = spares.iter().find(|spare| spare.frame.units == units) {
            return Ok(Arc::clone(known));
        }
        let spare = Arc::new(Prepared::new(scene, Settings { queries: 1, ..*settings }, ladder, units, &self.budget)?);
        if spares.len() == SPARE_FRAMES {
            spares.remove(0);
        }
        spares.push(Arc::clone(&spare));
        Ok(spare)
    }

    fn note_rounding(&self, frame: &Frame, Scope { places, times }: Scope) {
        if frame.units.is_coarse() && (frame.is_rounded || frame.units.moves(places, &[times])) {
            let mut rounded = lock(&self.shared.rounded);
            *rounded = rounded.max(Some(frame.units.tick));
        }
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let obstacles = self.scene().obstacles().len();
        f.debug_struct("Planner")
            .field("obstacles", &obstacles)
            .field("settings", &self.settings())
            .finish_non_exhaustive()
    }
}

/// About when queries will leave. A batch that brings its own departures has them near the schedule, as in Unix time.
fn likely_departure(scene: &Scene, settings: Settings) -> Number {
    let windows = scene.obstacles().iter().filter_map(Obstacle::windows).flatten();
    let first_change = || windows.filter_map(|window| window.appear().or(window.disappear())).min();
    scene.depart().or_else(|| (settings.queries > 1).then(first_change).flatten()).unwrap_or_default()
}

/// Nothing that a planner guards can be left half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
