//! A scene from its files, with the settings that the user gives beside them.

use tobs::{Budget, Error, Flaw, Number, Rect, Scene, SceneError, Size, TrafficRule};
use tobs_io::{ColumnChoice, Input, Reader, Time, Unknown};

/// How to read a scene. Each setting that is given overrides the file.
#[derive(Clone, Debug, Default)]
pub struct Loading {
    pub columns: Vec<ColumnChoice>,
    pub unknown: Unknown,
    /// `None` is the safe rule.
    pub rule: Option<TrafficRule>,
    pub speed: Option<Number>,
    pub robot: Option<Size>,
    pub clearance: Option<Number>,
    pub bounds: Option<Rect>,
    pub depart: Option<Time>,
    /// The deadline of a trip, whose spelling the files are read to match if the departure has none.
    pub deadline: Option<Time>,
}

impl Loading {
    /// A reader that has read nothing yet.
    pub fn reader(&self, budget: &Budget) -> Reader {
        let reader = Reader::new()
            .with_budget(budget.clone())
            .with_unknown(self.unknown)
            .with_columns(self.columns.clone())
            .with_rule(self.rule.unwrap_or(TrafficRule::Safe));
        set(reader, self.depart.filter(|time| !time.spelling().is_number()).or(self.deadline), Reader::with_departure)
    }

    /// The scene in `input` with the obstacles of the `others`, and the reader for any further files.
    pub fn load(
        &self,
        input: Input,
        others: impl IntoIterator<Item = Input>,
        budget: &Budget,
    ) -> Result<(Scene, Reader), tobs_io::Error> {
        let mut reader = self.reader(budget);
        // The robot and the bounds come first, since they decide whether the rows of a table are cells.
        let mut scene = set(reader.scene(input)?, self.speed, Scene::with_speed);
        scene = set(scene, self.robot, Scene::with_robot);
        scene = set(scene, self.clearance, Scene::with_clearance);
        scene = set(scene, self.bounds, Scene::with_bounds);
        for other in others {
            reader.add_obstacles(&mut scene, other)?;
        }
        let depart = self.depart.map(|time| reader.departure(time)).transpose()?;
        Ok((set(scene, depart, Scene::with_depart), reader))
    }

    /// The warning that a rule was chosen, and that `reader` has met no agent to apply it to.
    pub fn idle_rule(&self, reader: &Reader) -> Option<&'static str> {
        (self.rule.is_some() && !reader.has_read_agents())
            .then_some("--rule applies only to the agents of a plan, and no file holds one; give it with --obstacles")
    }
}

/// The flag that mends `error`, in brackets and after a space. It is empty for most errors.
pub fn remedial_flag(error: &Error) -> &'static str {
    match error {
        Error::Scene(SceneError::Obstacle { flaw: Flaw::Slanted(_), .. }) => " (--cover SIZE)",
        Error::Scene(SceneError::Obstacle { flaw: Flaw::NoMaxRisk, .. }) => " (--max-risk P)",
        Error::OffLattice(_) => " (--lattice)",
        _ => "",
    }
}

/// `target`, changed by `with` if `setting` was given.
pub fn set<T, V>(target: T, setting: Option<V>, with: impl FnOnce(T, V) -> T) -> T {
    match setting {
        Some(value) => with(target, value),
        None => target,
    }
}
