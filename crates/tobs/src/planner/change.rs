//! Adding and removing obstacles.

use std::sync::Arc;

use super::{Planner, Prepared, Shared, lock};
use crate::frame::Frame;
use crate::roster::{Key, Roster};
use crate::scales::Scales;
use crate::{Error, Obstacle, SceneError, Solver};

/// A planner is prepared anew once it lists more changes than this, and this many more for the square root of its size.
/// Every question reads those lists, and preparing costs O(n), so the square root keeps both costs low.
const FEW_CHANGES: usize = 64;
const CHANGES_A_ROOT: usize = 4;

/// It is also prepared anew after this many changes that undo each other, so that keys and numbers stay small.
const MOST_CHANGES: usize = 1 << 16;

/// How many of its spare frames a planner hands on to a changed one.
const SPARES_HANDED_ON: usize = 2;

impl Planner {
    /// A planner for the scene with one more obstacle, which comes last in it. This planner still answers as before.
    ///
    /// The two share nearly all their preparation, and only the part of it that the obstacle touches is redone. After
    /// about 4√n changes, one of them costs O(n). With [`Solver::Wave`], each costs as much as a new planner.
    ///
    /// ```
    /// use tobs::{Obstacle, Planner, Query, Scene};
    ///
    /// let arrival = |planner: &Planner| planner.summary(Query::new((0, 0), (0, 4))).unwrap().summary().unwrap().arrival;
    /// let open = Planner::new(Scene::new())?;
    /// let shut = open.with_obstacle(Obstacle::wall((-20, 2), (20, 2)).with_id("door").during(0, 7))?;
    /// let open_again = shut.without_id("door")?;
    /// assert_eq!([&open, &shut, &open_again].map(arrival), [4.into(), 9.into(), 4.into()]);
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn with_obstacle(&self, obstacle: Obstacle) -> Result<Planner, Error> {
        let Shared { roster, settings, scales, home, .. } = &*self.shared;
        let survey = scales.survey.with(&obstacle, settings.cutter, roster.base.bounds());
        let survey = survey.map_err(|flaw| SceneError::Obstacle { name: obstacle.name(roster.len()), flaw })?;
        let mut roster = roster.clone();
        let newcomer = roster.add(obstacle);
        let scales = scales.grown(survey, &home.frame.units);
        self.changed(roster, scales, 0, |frame| frame.add(&newcomer, settings.cutter, &self.budget))
    }

    /// A planner for the scene without any obstacle of this id, which must have one. It costs about as much as
    /// [`Planner::with_obstacle`], and a pass over the permanent obstacles for each that goes.
    pub fn without_id(&self, id: &str) -> Result<Planner, Error> {
        match self.shared.roster.keys_of(id) {
            keys if keys.is_empty() => Err(SceneError::UnknownId(id.into()).into()),
            keys => self.without(&keys),
        }
    }

    /// The same for the obstacle at this place in [`Scene::obstacles`](crate::Scene::obstacles). Later ones move up.
    ///
    /// # Panics
    ///
    /// If there is no such obstacle.
    pub fn without_obstacle(&self, index: usize) -> Result<Planner, Error> {
        self.without(&[self.shared.roster.key_at(index).expect("the scene has an obstacle at this index")])
    }

    /// Whether some obstacle has this id. The first call costs O(n log n), and later ones O(log n).
    pub fn has_id(&self, id: &str) -> bool {
        !self.shared.roster.keys_of(id).is_empty()
    }

    fn without(&self, keys: &[Key]) -> Result<Planner, Error> {
        let Shared { roster, scales, home, .. } = &*self.shared;
        let mut roster = roster.clone();
        roster.remove(keys);
        let blocks =
            keys.iter().map(|&key| home.frame.base_blocks(key)).map(|blocks| (blocks.end.0 - blocks.start.0) as usize);
        // What goes may have been the reason for a coarse tick.
        let scales = Some(*scales).filter(|_| !home.frame.units.is_coarse());
        self.changed(roster, scales, blocks.sum(), |frame| {
            frame.remove(keys);
            Ok(())
        })
    }

    /// The planner for `roster`, which `change` makes of each frame. It removes `blocks` blocks of the base.
    ///
    /// Without `scales` the units are chosen anew.
    fn changed(
        &self,
        roster: Roster,
        scales: Option<Scales>,
        blocks: usize,
        change: impl Fn(&mut Frame) -> Result<(), Error>,
    ) -> Result<Planner, Error> {
        let (Shared { settings, home, spares, .. }, budget) = (&*self.shared, &self.budget);
        budget.check(0)?;
        let (most, opened) =
            (FEW_CHANGES + CHANGES_A_ROOT * roster.len().isqrt(), home.frame.timetable.removed_floor().len());
        // A floor with openings has no landmarks, so it is not kept for long.
        let is_due = roster.added.len() + roster.removed.len() + opened + blocks > most
            || roster.changes > if opened > 0 { most } else { MOST_CHANGES };
        let shared = match scales {
            None => Shared::new(roster.scene(), *settings, budget)?,
            Some(scales) if is_due || settings.solver == Solver::Wave => {
                let roster = Roster::new(roster.scene());
                let frame = Frame::compile(&roster, settings.cutter, home.frame.units, budget)?;
                let home = Prepared::new(frame, &roster, *settings, Some(home), budget)?;
                Shared::over(roster, *settings, scales, home, Vec::new())
            }
            Some(scales) => {
                let changed = |prepared: &Prepared| {
                    let mut frame = prepared.frame.clone();
                    change(&mut frame)?;
                    prepared.changed(frame, &roster, budget)
                };
                let recent: Vec<Arc<Prepared>> =
                    lock(spares).iter().rev().take(SPARES_HANDED_ON).rev().cloned().collect();
                let spares = recent.iter().map(|spare| changed(spare).map(Arc::new)).collect::<Result<_, _>>()?;
                let home = changed(home)?;
                Shared::over(roster, *settings, scales, home, spares)
            }
        };
        Ok(Planner { shared: Arc::new(shared), budget: budget.clone() })
    }
}
