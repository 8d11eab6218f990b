//! The arrival times of a map: its faces, or samples at evenly spaced points.

use tobs::{ArrivalMap, Budget, Face, Number, Point, Rect, Stopped};

use super::{Content, Span, Stage};
use crate::Error;
use crate::plane::{dot, grown, longer_side};
use crate::steps::{multiples, round_step};

/// The most points in a row or a column.
const MOST_IN_LINE: f64 = 4096.0;
/// Enough for every cell of a 1024 by 1024 grid.
const MOST_SAMPLES: usize = 1_100_000;
/// Roughly the memory that the library needs for each face. It turns a limit on faces into a limit on memory.
const BYTES_PER_FACE: usize = 4096;

/// Evenly spaced points with round coordinates. On a grid they are centres of cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub(crate) first: Point,
    pub(crate) step: Number,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

impl Lattice {
    /// The finest lattice with about `most` points or fewer in `view`.
    pub(crate) fn new(view: Rect, most: usize, stage: &Stage) -> Lattice {
        let area = view.size().width.to_f64() * view.size().height.to_f64();
        let least = (area / most as f64).sqrt().max(longer_side(view).to_f64() / MOST_IN_LINE);
        let (step, view) = if stage.is_grid {
            (least.ceil().into(), stage.swept(view))
        } else {
            (round_step(least.into()).min(round_step((2.0 * least).into()) * Number::HALF).max(1e-9.into()), view)
        };
        let line =
            |from, to| (multiples(step, from, to).next().unwrap_or(from), multiples(step, from, to).count().max(1));
        let ((x, columns), (y, rows)) = (line(view.min().x, view.max().x), line(view.min().y, view.max().y));
        Lattice { first: Point::new(x, y), step, columns, rows }
    }

    pub(crate) fn point(&self, column: usize, row: usize) -> Point {
        let steps = |count: usize| Number::from_picos(self.step.picos() * count as i128);
        Point::new(self.first.x + steps(column), self.first.y + steps(row))
    }

    /// Row by row.
    pub(crate) fn points(&self) -> impl Iterator<Item = Point> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| self.point(column, row)))
    }

    /// The squares around `count` points of a row.
    pub(crate) fn squares(&self, column: usize, row: usize, count: usize) -> Rect {
        let half = self.step * Number::HALF;
        grown(dot(self.point(column, row)).hull(dot(self.point(column + count - 1, row))), half, half)
    }
}

pub(crate) struct Samples {
    pub(crate) lattice: Lattice,
    /// Row by row; infinite where the robot never gets.
    pub(crate) times: Vec<Number>,
}

impl Samples {
    pub(crate) fn new(map: &ArrivalMap, lattice: Lattice, budget: &Budget) -> Result<Samples, Error> {
        let mut times = Vec::with_capacity(lattice.columns * lattice.rows);
        for point in lattice.points() {
            if times.len().is_multiple_of(1024) {
                budget.check(0)?;
            }
            times.push(match map.arrival(point) {
                Ok(Some(time)) => time,
                Ok(None) | Err(tobs::Error::Query(_)) => Number::INFINITY,
                Err(error) => return Err(error.into()),
            });
        }
        Ok(Samples { lattice, times })
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Number]> {
        self.times.chunks(self.lattice.columns)
    }

    /// The range of arrival times, without the latest 2% where those are far later than the rest.
    pub(super) fn usual_range(mut self) -> Option<Span> {
        self.times.retain(|time| time.is_finite());
        self.times.sort_unstable();
        let (first, usual) = (*self.times.first()?, self.times[self.times.len() * 49 / 50]);
        let last = self.times.iter().rfind(|&&time| (time - usual) * 5.into() <= usual - first)?;
        Some(Span::new(first, *last))
    }
}

impl Content<'_> {
    /// The times at which one band of colour ends and the next begins.
    pub(crate) fn levels(&self) -> Vec<Number> {
        let Span { from, until } = self.arrivals;
        let step = self.words.time_step((until - from) / 16.into());
        multiples(step, from, until).filter(|&level| from < level && level < until).collect()
    }

    /// The faces in `view`, unless there are more than about `most`.
    pub(crate) fn faces(&self, map: &ArrivalMap, view: Rect, most: usize) -> Result<Option<Vec<Face>>, Error> {
        match map.faces(view, &self.picture.budget.clone().with_memory_limit(most * BYTES_PER_FACE)) {
            Ok(faces) => Ok((faces.len() <= most).then_some(faces)),
            Err(tobs::Error::Stopped(Stopped::Memory)) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// Samples `view` and encodes the samples, on the finest lattice for which `encode` returns at most `room` items.
    pub(crate) fn sampled<T>(
        &self,
        map: &ArrivalMap,
        view: Rect,
        room: usize,
        encode: impl Fn(&Samples) -> Vec<T>,
    ) -> Result<(Lattice, Vec<T>), Error> {
        let mut most = MOST_SAMPLES;
        loop {
            let samples = Samples::new(map, Lattice::new(view, most, &self.stage), &self.picture.budget)?;
            let items = encode(&samples);
            if items.len() <= room {
                return Ok((samples.lattice, items));
            }
            most = most.min(samples.times.len()) * 2 / 3;
        }
    }
}
