//! A prepared scene, with all that is needed to read questions about it and to speak of the answers.

use std::sync::Arc;

use tobs::{Number, Planner, PlannerBuilder, Scene, Solver};
use tobs_front::{Loading, Style, set};
use tobs_io::{Reader, Spelling};

use crate::doubts::Doubts;
use crate::failure::Result;
use crate::work::{Limits, Work};

/// Clones share their preparation.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) planner: Planner,
    pub(crate) builder: PlannerBuilder,
    pub(crate) solver: Solver,
    /// The scene without its obstacles. To get the whole one from a changed planner costs O(n).
    pub(crate) setting: Arc<Scene>,
    pub(crate) spelling: Spelling,
    pub(crate) limits: Limits,
    pub(crate) doubts: Arc<Doubts>,
}

/// `scene` without its obstacles.
pub(crate) fn setting_of(scene: &Scene) -> Scene {
    let mut setting = Scene::new().with_speed(scene.speed()).with_clearance(scene.clearance()).with_stay(scene.stay());
    setting = set(setting, scene.robot(), Scene::with_robot);
    setting = set(setting, scene.bounds(), Scene::with_bounds);
    setting = set(setting, scene.start(), Scene::with_start);
    setting = set(setting, scene.goal(), Scene::with_goal);
    set(setting, scene.depart(), Scene::with_depart)
}

impl Site {
    /// The planner, on the budget of `work`.
    pub(crate) fn planner(&self, work: &Work) -> Planner {
        self.planner.with_budget(work.budget.clone())
    }

    /// A planner with the same settings for another `scene`.
    pub(crate) fn prepared_anew(&self, scene: Scene, work: &Work) -> Result<Planner> {
        Ok(self.builder.clone().budget(work.budget.clone()).build(scene)?)
    }

    /// A reader that knows how the scene spells its times.
    pub(crate) fn reader(&self, loading: &Loading, work: &Work) -> Reader {
        loading.reader(&work.budget).with_scene_spelling(self.spelling)
    }

    /// The same for rows that leave at the departure of `loading`, if it has one and they have none. Its planner does not
    /// know of that, so each such row must be given the departure of the [`Site::setting`].
    pub(crate) fn departing(self, loading: &Loading, reader: &mut Reader) -> Result<Site> {
        let depart = loading.depart.map(|time| reader.departure(time)).transpose()?;
        Ok(Site { setting: Arc::new(set((*self.setting).clone(), depart, Scene::with_depart)), ..self })
    }

    /// Refuses `departures` if the scene has dates and one is missing, warns of what `reader` has noticed, and gives the
    /// style of the answers. A deadline stands in for a departure.
    pub(crate) fn admit(
        &self,
        mut reader: Reader,
        departures: impl IntoIterator<Item = Option<Number>>,
        work: &mut Work,
    ) -> Result<Style> {
        for depart in departures {
            reader.require_departure(depart.or(self.setting.depart()))?;
            reader.note_departures(Some(depart).filter(|depart| depart.is_none_or(Number::is_finite)));
        }
        work.warn(reader.warnings(&self.setting));
        work.warn(self.doubts.warning(&reader, &self.planner, &self.setting));
        Ok(Style { spelling: reader.spelling(), rows_run_down: self.setting.is_grid() })
    }
}
