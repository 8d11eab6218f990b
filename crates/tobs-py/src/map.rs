//! An arrival map.

use std::fs::File;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;
use tobs::{ArrivalMap, Error, MapError, Point, Query, Scene};
use tobs_front::{Faces, Outcome, Reply, bundles, for_each_in_order, map_style, misfit, read_map};

use crate::columns::{Array, Column, Form, Output};
use crate::failure::{Class, Failure, Result};
use crate::report::Report;
use crate::subject::{Content, Subject};
use crate::values::{Decimal, Document, Pair, Reading, rectangle, sample, texts, time};
use crate::work::{Limits, Threads, Work, warn};

#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Map {
    map: Arc<ArrivalMap>,
    limits: Limits,
}

impl Map {
    pub(crate) fn new(map: ArrivalMap, limits: Limits) -> Map {
        Map { map: Arc::new(map), limits }
    }
}

/// The points that a map is asked about.
#[derive(FromPyObject)]
enum Goals {
    #[pyo3(transparent)]
    Array(Array),
    Table {
        table: Document,
        reading: Reading,
    },
}

impl Goals {
    /// The x and the y of each. A row of a table that cannot be read is NaN, and the first gets a warning.
    fn read(self, work: &mut Work) -> Result<Column> {
        let (table, mut reader) = match self {
            Goals::Array(array) => return array.lengths(),
            Goals::Table { table, reading } => (table, reading.loading()?.reader(&work.budget)),
        };
        let (rows, nowhere) = (reader.points(table.into())?, Point::new(f64::NAN, f64::NAN));
        work.warn(reader.warnings(&Scene::new()));
        work.warn(rows.iter().find_map(|row| row.value.as_ref().err()));
        let points = rows.into_iter().map(|row| row.value.unwrap_or(nowhere));
        Ok(Column::Parsed(points.flat_map(|point| [point.x, point.y]).collect()))
    }
}

#[pymethods]
impl Map {
    /// The file is read, and not mapped into memory: a mapped file that is written over would crash the interpreter.
    #[staticmethod]
    fn open(py: Python, file: PathBuf) -> PyResult<Map> {
        Limits::usual().run(py, Threads::ONE, move |_| {
            let map = File::open(&file).map_err(|error| MapError::from(error).into()).and_then(read_map);
            let failure = |error| match error {
                Error::Map(MapError::Io(..)) => {
                    Failure::new(Class::of_unreadable(&file), format!("cannot be read: {error}; check the name"))
                }
                Error::Map(MapError::NotAMap) => Failure::input(format!("{error}; write one with ArrivalMap.save")),
                _ => error.into(),
            };
            Ok(Map::new(map.map_err(|error| failure(error).in_file(file.display()))?, Limits::usual()))
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python, content: PyBackedBytes) -> PyResult<Map> {
        Limits::usual().run(py, Threads::ONE, move |_| {
            let map = ArrivalMap::from_bytes(&content)?;
            map.as_bytes()?;
            Ok(Map::new(map, Limits::usual()))
        })
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        let map = Arc::clone(&self.map);
        Limits::usual().run(py, Threads::ONE, move |_| Ok(map.as_bytes()?.to_vec()))
    }

    #[getter]
    fn start(&self) -> [String; 2] {
        texts(self.map.start())
    }

    #[getter]
    fn depart(&self) -> String {
        self.map.depart().to_string()
    }

    #[getter]
    fn spelling(&self) -> String {
        sample(map_style(&self.map).spelling)
    }

    fn subject(&self) -> Subject {
        Subject::new(Content::Map(Arc::clone(&self.map)), map_style(&self.map).spelling)
    }

    /// One look-up takes less time than starting a thread would.
    fn arrival(&self, py: Python, goal: Pair) -> PyResult<Option<String>> {
        let arrival = self.map.arrival(goal).map_err(Failure::from)?;
        self.map.rounding(goal).into_iter().try_for_each(|warning| warn(py, warning))?;
        Ok(arrival.map(|time| time.to_string()))
    }

    fn arrivals<'py>(
        &self,
        py: Python<'py>,
        goals: Goals,
        exact: bool,
        spelled: bool,
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (map, form) = (Arc::clone(&self.map), Form::of(exact, spelled));
        let most_rows = if let Goals::Array(array) = &goals { array.len() / 2 } else { usize::MAX };
        let arrivals = self.limits.run(py, Threads::new(threads).for_rows(most_rows), move |work| {
            let (goals, mut all, mut rounding) = (goals.read(work)?, Output::default(), None);
            let look_up = |bundle: &Range<usize>| -> Result<_> {
                let (mut arrivals, mut rounding) = (Output::default(), None);
                for goal in bundle.clone().map(|row| goals.point(row)) {
                    rounding = rounding.or_else(|| map.rounding(goal));
                    match map.arrival(goal) {
                        Err(Error::Query(_)) => arrivals.push(None, form)?,
                        arrival => arrivals.push(arrival?, form)?,
                    }
                }
                Ok((arrivals, rounding))
            };
            for_each_in_order(&bundles(goals.len() / 2), look_up, |outcome| -> Result<()> {
                let (arrivals, warning) = outcome?;
                all.0.extend(arrivals.0);
                rounding = rounding.take().or(warning);
                Ok(work.budget.check(all.0.len())?)
            })?;
            work.warn(rounding);
            Ok(all)
        })?;
        (&arrivals).into_pyobject(py)
    }

    /// The faces and the contours as GeoJSON.
    fn faces(&self, py: Python, view: Option<[Decimal; 4]>, isochrones: Vec<String>) -> PyResult<Vec<u8>> {
        let times = isochrones.iter().map(|text| time("isochrones", text)).collect::<Result<Vec<_>>>()?;
        let spelling = map_style(&self.map).spelling;
        if let Some(refusal) = times.iter().find_map(|&time| misfit("isochrones", time, spelling)) {
            return Err(Failure::input(refusal).into());
        }
        let map = Arc::clone(&self.map);
        self.limits.run(py, Threads::new(None), move |work| {
            let (faces, mut text) = (Faces::of(&map, view.map(rectangle), &times, &work.budget)?, Vec::new());
            faces.write(&mut text).map_err(Failure::input).map(|()| text)
        })
    }

    fn path(&self, py: Python, goal: Pair) -> PyResult<Report> {
        let (map, goal) = (Arc::clone(&self.map), Point::from(goal));
        self.limits.run(py, Threads::ONE, move |work| {
            let (path, query) = (map.path(goal)?, Query::new(map.start(), goal));
            let (solver, rests_on_cover) = (map.solver(), map.rests_on_cover(goal)?);
            let outcome = path.clone().map_or_else(Outcome::unreachable, Outcome::Path);
            work.warn(map.rounding(goal));
            let reply = Reply { query: Some(query), solver, rests_on_cover, outcome, trip: None };
            Ok(Report::new(reply, map_style(&map), Content::MapAnswer { map, query, path }))
        })
    }
}
