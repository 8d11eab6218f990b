//! The wavefront's sweep of the whole plane, kept for showing it.

use tobs_geom::{Point, Rect, Span, Stopped, Tick, Waypoint};
use tobs_wave::replay::Replay;

use super::interface::{Attempt, Job};
use super::wave::WaveEngine;
use crate::{Error, QueryError, Stats};

/// The most walls and boxes of a scene that is replayed. The naive variant takes seconds on that many.
const MOST_PIECES: usize = 1_000;
/// The most wavelets of a replay, counting each part of a comb.
const MOST_WAVELETS: usize = 20_000;

impl WaveEngine {
    /// The sweep of a scene that the wavefront covers, and the time by which it has passed all obstacles.
    pub(crate) fn replay(&self, job: &Job, start: Waypoint) -> Result<(Replay, Tick), Error> {
        let too_large = |most, what| Error::from(QueryError::TooLargeToReplay { most, what });
        if job.timetable.places().count() > MOST_PIECES {
            return Err(too_large(MOST_PIECES, "walls and boxes"));
        }
        let arena = job.timetable.places().fold(Rect::new(start.at, start.at), Rect::hull);
        let arena = arena.grown(job.timetable.base().half_size()).grown(Point::new(1, 1));
        let time = Span::new(start.time, start.time + 2 * arena.lo.distance(arena.hi));
        let attempt = self.run(job, time, &mut Stats::default(), |wavefront, horizon, _| {
            let replay = wavefront.replay(start, job.variant, MOST_WAVELETS, job.budget)?;
            let replay = replay.ok_or_else(|| too_large(MOST_WAVELETS, "wavelets"))?;
            let last = last_time(&replay, arena).unwrap_or(start.time);
            Ok(if horizon.is_some_and(|horizon| last > horizon) { Err(last) } else { Ok((replay, last)) })
        })?;
        // As in a lineup, only size makes an engine decline a scene that it covers.
        if let Attempt::Done(done) = attempt { Ok(done) } else { Err(Stopped::Memory.into()) }
    }
}

fn last_time(replay: &Replay, arena: Rect) -> Option<Tick> {
    let times = replay.wavelets.iter().flat_map(|wavelet| &wavelet.parts).flat_map(|part| {
        part.rect
            .intersection(arena)
            .into_iter()
            .flat_map(Rect::corners)
            .map(|corner| part.time_at(corner).min(part.until))
    });
    times.max()
}
