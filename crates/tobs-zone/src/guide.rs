//! What is worked out ahead for a batch of searches: the landmarks, and the nooks.

use std::sync::Arc;
use std::{panic, thread};

use rayon::ThreadPoolBuilder;
use tobs_geom::{Budget, Point, Rect, Stopped, Window};
use tobs_timetable::Timetable;

use crate::floor::{Floor, around};
use crate::graph::Graph;
use crate::landmarks::Landmarks;
use crate::nooks::{Bypassed, Nooks};
use crate::portal::surroundings;
use crate::tiles::TileId;

/// It holds for one floor. Obstacles that are added only make ways longer, so it outlasts them; a removal ends it.
pub(crate) struct Guide {
    shared: Arc<Shared>,
    /// The nooks that no timed obstacle has touched.
    bypassed: Bypassed,
}

struct Shared {
    landmarks: Option<Landmarks>,
    nooks: Nooks,
}

impl Guide {
    /// Costs O(n log n) for the permanent obstacles, on rayon's threads.
    pub(crate) fn new(floor: &Floor, timetable: &Timetable, budget: &Budget) -> Result<Guide, Stopped> {
        let graph = Graph::new(floor.tiles(), budget)?;
        let landmarks = Landmarks::new(floor.tiles(), &graph, budget)?;
        let nooks = Nooks::new(floor.tiles(), &graph, &touched(floor, timetable, timetable.timed_places(), budget)?);
        Ok(Guide { bypassed: nooks.all.clone(), shared: Arc::new(Shared { landmarks, nooks }) })
    }

    /// The same on threads of its own, for a caller that holds a lock which rayon's threads may be waiting for.
    pub(crate) fn made_apart(floor: &Floor, timetable: &Timetable, budget: &Budget) -> Result<Guide, Stopped> {
        let pool = ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
        let pool = pool.map_err(|_| Stopped::Memory)?;
        // A thread of rayon's that waited for the pool itself would take on other work meanwhile.
        let make = || pool.install(|| Guide::new(floor, timetable, budget));
        thread::scope(|threads| threads.spawn(make).join()).unwrap_or_else(|cause| panic::resume_unwind(cause))
    }

    /// The guide for the same floor, with other timed obstacles within `places`.
    pub(crate) fn changed(
        &self,
        floor: &Floor,
        timetable: &Timetable,
        places: &[Rect],
        budget: &Budget,
    ) -> Result<Guide, Stopped> {
        let touched = touched(floor, timetable, places.iter().copied(), budget)?;
        Ok(Guide { bypassed: self.shared.nooks.sparing(&self.bypassed, touched), shared: Arc::clone(&self.shared) })
    }

    /// The guide for the same floor with any other timetable. The nooks that obstacles have left count again.
    pub(crate) fn renewed(&self, floor: &Floor, timetable: &Timetable, budget: &Budget) -> Result<Guide, Stopped> {
        let (nooks, touched) = (&self.shared.nooks, touched(floor, timetable, timetable.timed_places(), budget)?);
        Ok(Guide { bypassed: nooks.sparing(&nooks.all, touched), shared: Arc::clone(&self.shared) })
    }

    pub(crate) fn landmarks(&self) -> Option<&Landmarks> {
        self.shared.landmarks.as_ref()
    }

    /// All nooks but those that lead to the `ends` of a search: its starts and goals.
    pub(crate) fn bypassed(
        &self,
        floor: &Floor,
        ends: impl IntoIterator<Item = Point>,
        budget: &Budget,
    ) -> Result<Bypassed, Stopped> {
        let mut needed = Vec::new();
        for end in ends {
            floor.for_each(around(end, Window::ALWAYS), budget, |tile| needed.push(tile.id))?;
        }
        Ok(self.shared.nooks.sparing(&self.bypassed, needed))
    }
}

/// The tiles that an obstacle in one of `places` overlaps or lies next to.
fn touched(
    floor: &Floor,
    timetable: &Timetable,
    places: impl Iterator<Item = Rect>,
    budget: &Budget,
) -> Result<Vec<TileId>, Stopped> {
    let (mut touched, mut is_listed) = (Vec::new(), fixedbitset::FixedBitSet::new());
    for place in places {
        budget.check(floor.tiles().bytes())?;
        floor.for_each(surroundings(timetable.base().forbidden(place, Window::ALWAYS)), budget, |tile| {
            if !is_listed.contains(tile.id.0 as usize) {
                is_listed.grow_and_insert(tile.id.0 as usize);
                touched.push(tile.id);
            }
        })?;
    }
    Ok(touched)
}
