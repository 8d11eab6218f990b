//! One frame with its engines.

use once_cell::sync::OnceCell;
use tobs_geom::{self as geom, Budget};

use super::settings::Settings;
use super::shadows::ShadowCaster;
use crate::engine::{Engines, Job, LatticeEngine, Solved};
use crate::frame::Frame;
use crate::present::is_direct;
use crate::roster::Roster;
use crate::{Answer, Error, Lattice, OffLattice, Shape, Solver, Stats};

pub(crate) struct Prepared {
    pub(crate) frame: Frame,
    pub(crate) engines: Engines,
    settings: Settings,
    pub(super) shadows: OnceCell<Option<ShadowCaster>>,
}

impl Prepared {
    /// The engines for a frame of `roster`. They keep what they can of those in `before`.
    pub(super) fn new(
        frame: Frame,
        roster: &Roster,
        settings: Settings,
        before: Option<&Prepared>,
        budget: &Budget,
    ) -> Result<Prepared, Error> {
        let lattice = match (settings.solver, settings.lattice) {
            (Solver::Wave, Lattice::On) => return Err(Error::OffLattice(OffLattice::Wavefront)),
            (Solver::Wave, _) => LatticeEngine::default(),
            (_, choice) => {
                let before = before.map(|before| &before.engines.lattice);
                let lattice = LatticeEngine::new(choice, (&frame.timetable, &frame.units), before, budget)?;
                lattice.map_err(|reason| off_lattice(reason, &frame, roster))?
            }
        };
        let mut engines = match before.filter(|_| settings.solver != Solver::Wave) {
            Some(before) => before.engines.changed(lattice, &before.job(budget), &frame.timetable, budget)?,
            None => Engines { lattice, ..Engines::default() },
        };
        let job = Job {
            timetable: &frame.timetable,
            notes: &frame.base,
            solver: settings.solver,
            variant: settings.variant,
            budget,
        };
        if settings.solver == Solver::Wave {
            let name = |block| roster.name(frame.key(block));
            engines.wave.refusal(&job, name)?.map_or(Ok(()), |reason| Err(Error::NotCovered(reason)))?;
        } else if engines.lattice.is_first() {
            engines.lattice.prepare_for(settings.queries, budget)?;
        } else if settings.queries > 1 {
            engines.zone.prepare_for(&job, settings.queries)?;
        }
        Ok(Prepared { frame, engines, settings, shadows: OnceCell::new() })
    }

    /// About how many questions it is for.
    pub(super) fn queries(&self) -> usize {
        self.settings.queries
    }

    pub(crate) fn job<'a>(&'a self, budget: &'a Budget) -> Job<'a> {
        Job {
            timetable: &self.frame.timetable,
            notes: &self.frame.base,
            solver: self.settings.solver,
            variant: self.settings.variant,
            budget,
        }
    }

    /// The same for a frame that differs from this one by a few changes.
    pub(super) fn changed(&self, frame: Frame, roster: &Roster, budget: &Budget) -> Result<Prepared, Error> {
        let lattice = self.engines.lattice.changed(&frame.timetable, budget)?;
        let lattice = lattice.map_err(|reason| off_lattice(reason, &frame, roster))?;
        let engines = self.engines.changed(lattice, &self.job(budget), &frame.timetable, budget)?;
        Ok(Prepared { frame, engines, settings: self.settings, shadows: OnceCell::new() })
    }

    /// The fastest path in this frame. There is none from a start that is blocked.
    pub(super) fn solve(&self, query: &geom::Query, budget: &Budget) -> Result<Answer<geom::Path>, Error> {
        let mut stats = Stats::default();
        let Solved { solver, path, is_shortened } = self.engines.search(&self.job(budget), query, &mut stats)?;
        let rests_on_cover = self.frame.has_cover() && !path.as_ref().is_some_and(is_direct);
        Ok(Answer { found: path, solver, rests_on_cover, is_shortened, stats, setback: None })
    }
}

fn off_lattice(reason: tobs_lattice::NotCovered, frame: &Frame, roster: &Roster) -> Error {
    use tobs_lattice::NotCovered::{Bounds, Place, Robot, Time};
    let name = |block| roster.name(frame.key(block));
    Error::OffLattice(match reason {
        Place(block) | Time(block) if matches!(roster.obstacle(frame.key(block)).shape(), Shape::Track(_)) => {
            OffLattice::Track(name(block))
        }
        Place(block) => OffLattice::Place(name(block)),
        Time(block) => OffLattice::Time(name(block)),
        Robot => OffLattice::Robot,
        Bounds => OffLattice::Bounds,
        _ => OffLattice::Size,
    })
}
