//! When the obstacles of each file change. That is all that a departure is held against.

use tobs::{Number, Obstacle, Shape, Source};

/// The first and the last change in each file of a scene. This is no part of the stable API.
#[derive(Clone, Debug, Default)]
pub struct ScheduleSpans {
    /// By the name of the file, for those in which anything changes.
    pub(crate) files: Vec<(Option<String>, Extent)>,
}

/// When some obstacles change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(crate) first: Number,
    pub(crate) last: Number,
    /// Whether an obstacle is there from the beginning of time until some moment, or from some moment for ever.
    pub(crate) is_open_before: bool,
    pub(crate) is_open_after: bool,
}

impl ScheduleSpans {
    /// The same with the files of these obstacles too. It reads each window once.
    #[must_use]
    pub fn with(mut self, obstacles: &[Obstacle]) -> ScheduleSpans {
        for obstacles in obstacles.chunk_by(|a, b| file_of(a) == file_of(b)) {
            let (file, Some(extent)) = (file_of(&obstacles[0]), Extent::of(obstacles)) else { continue };
            match self.files.iter_mut().find(|(known, _)| known.as_deref() == file) {
                Some((_, known)) => *known = known.joined(extent),
                None => self.files.push((file.map(str::to_owned), extent)),
            }
        }
        self
    }
}

fn file_of(obstacle: &Obstacle) -> Option<&str> {
    obstacle.source().map(Source::file)
}

impl Extent {
    fn joined(self, other: Extent) -> Extent {
        Extent {
            first: self.first.min(other.first),
            last: self.last.max(other.last),
            is_open_before: self.is_open_before || other.is_open_before,
            is_open_after: self.is_open_after || other.is_open_after,
        }
    }

    fn of(obstacles: &[Obstacle]) -> Option<Extent> {
        let (mut first, mut last) = (Number::INFINITY, Number::NEG_INFINITY);
        let (mut is_open_before, mut is_open_after) = (false, false);
        let mut include = |time: Number| (first, last) = (first.min(time), last.max(time));
        for obstacle in obstacles {
            for window in obstacle.windows().unwrap_or_default() {
                let (appear, disappear) = (window.appear(), window.disappear());
                appear.into_iter().chain(disappear).for_each(&mut include);
                is_open_before |= appear.is_none() && disappear.is_some();
                is_open_after |= appear.is_some() && disappear.is_none();
            }
            if let Shape::Track(track) = obstacle.shape() {
                let ends = track.points().first().into_iter().chain(track.points().last());
                ends.for_each(|point| include(point.time));
            }
            if let Shape::Agent(agent) = obstacle.shape() {
                let ends = agent.visits().first().into_iter().chain(agent.visits().last());
                ends.for_each(|visit| include(visit.step.into()));
                is_open_after = true;
            }
            obstacle.risk().unwrap_or_default().iter().for_each(|point| include(point.time));
            obstacle.repeat().into_iter().for_each(|repeat| include(repeat.until));
        }
        (first <= last).then_some(Extent { first, last, is_open_before, is_open_after })
    }
}
