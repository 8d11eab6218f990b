//! Departures that lie far from the schedule, which is mostly a mistake. A planner looks for that in every question.

use std::sync::{Mutex, MutexGuard, PoisonError};

use tobs::{Obstacle, Planner, Scene};
use tobs_io::{Reader, ScheduleSpans, Warning};

#[derive(Default)]
pub(crate) struct Doubts(Mutex<State>);

#[derive(Clone, Default)]
struct State {
    spans: ScheduleSpans,
    /// Whether `spans` may still count obstacles that have been removed.
    is_outdated: bool,
    /// Whether the last question was doubtful.
    has_warned: bool,
}

impl Doubts {
    /// Those of a planner that has these `obstacles` too. Costs a pass over them.
    pub(crate) fn after_adding(&self, obstacles: &[Obstacle]) -> Doubts {
        let state = self.state().clone();
        Doubts(Mutex::new(State { spans: state.spans.with(obstacles), ..state }))
    }

    pub(crate) fn after_removing(&self) -> Doubts {
        Doubts(Mutex::new(State { is_outdated: true, ..self.state().clone() }))
    }

    /// The warning about the departures that `reader` has noted. Of several doubtful questions in a row, only the first
    /// gets one, so that a loop does not flood the screen. `setting` is the scene of `planner` without its obstacles.
    pub(crate) fn warning(&self, reader: &Reader, planner: &Planner, setting: &Scene) -> Option<Warning> {
        let mut state = self.state();
        let mut warning = reader.departure_warning(setting, &state.spans);
        if warning.is_some() && state.is_outdated && !state.has_warned {
            (state.spans, state.is_outdated) = (ScheduleSpans::default().with(planner.scene().obstacles()), false);
            warning = reader.departure_warning(setting, &state.spans);
        }
        let had_warned = std::mem::replace(&mut state.has_warned, warning.is_some());
        warning.filter(|_| !had_warned)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
