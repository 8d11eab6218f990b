//! An arrival map.

use std::fs::File;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;
use tobs::{ArrivalMap, Error, MapError, Point, Query};
use tobs_front::{Outcome, Reply, bundles, for_each_in_order, map_style, read_map};

use crate::columns::{Array, Form, Output};
use crate::failure::{Class, Failure, Result};
use crate::subject::{Content, Report, Subject};
use crate::values::{Pair, sample, texts};
use crate::work::{Limits, Threads, warn};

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

#[pymethods]
impl Map {
    /// The file is read, and not mapped into memory: a mapped file that is written over would crash the interpreter.
    #[staticmethod]
    fn open(py: Python, file: PathBuf) -> PyResult<Map> {
        Limits::usual().run(py, Threads::ONE, move |_| {
            let map = File::open(&file).map_err(|error| MapError::from(error).into()).and_then(read_map);
            let failure = |error| match error {
                Error::Map(MapError::Io(..)) => {
                    Failure::new(Class::FileError, format!("cannot be read: {error}; check the name"))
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
        goals: Array,
        exact: bool,
        spelled: bool,
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (map, count, form) = (Arc::clone(&self.map), goals.len() / 2, Form::of(exact, spelled));
        let arrivals = self.limits.run(py, Threads::new(threads).for_rows(count), move |work| {
            let (goals, mut all, mut rounding) = (goals.lengths()?, Output::default(), None);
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
            for_each_in_order(&bundles(count), look_up, |outcome| -> Result<()> {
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

    fn path(&self, py: Python, goal: Pair) -> PyResult<Report> {
        let (map, goal) = (Arc::clone(&self.map), Point::from(goal));
        self.limits.run(py, Threads::ONE, move |work| {
            let (path, query) = (map.path(goal)?, Query::new(map.start(), goal));
            let (solver, rests_on_cover) = (map.solver(), map.rests_on_cover(goal)?);
            let outcome = path.clone().map_or_else(Outcome::unreachable, Outcome::Path);
            work.warn(map.rounding(goal));
            let reply = Reply { query: Some(query), solver, rests_on_cover, outcome, trip: None };
            Ok(Report::new(&reply, map_style(&map), Content::MapAnswer { map, query, path }))
        })
    }
}
