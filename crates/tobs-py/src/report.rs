//! One answer: as JSON, in words, as a file and as something to draw.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use tobs_front::{Outcome, Reply, Style};
use tobs_io::{Format, Record, write_answer};

use crate::files::save;
use crate::site::Site;
use crate::subject::{Content, Subject};
use crate::work::{Limits, Threads};

#[derive(Clone)]
enum Matter {
    Reply(Arc<Reply>),
    /// The robot with this index in a fleet.
    Robot(Arc<tobs_fleet::Plan>, usize),
}

impl Matter {
    fn with_record<T>(&self, write: impl FnOnce(&Record) -> T) -> T {
        match self {
            Matter::Reply(reply) => reply.with_record(None, write),
            Matter::Robot(plan, index) => write(&Record::path("fleet", plan.robots()[*index].path())),
        }
    }
}

#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Report {
    matter: Matter,
    style: Style,
    #[pyo3(get)]
    subject: Subject,
}

impl Report {
    pub(crate) fn new(reply: impl Into<Arc<Reply>>, style: Style, content: Content) -> Report {
        let subject = Subject::new(content, style.spelling);
        Report { matter: Matter::Reply(reply.into()), style, subject }
    }

    pub(crate) fn of_robot(plan: &Arc<tobs_fleet::Plan>, index: usize, style: Style, subject: &Subject) -> Report {
        Report { matter: Matter::Robot(Arc::clone(plan), index), style, subject: subject.clone() }
    }
}

#[pymethods]
impl Report {
    #[getter]
    fn record(&self) -> String {
        self.matter.with_record(|record| record.to_row(Format::Json, true))
    }

    /// The directions, which hold the user's own names.
    #[getter]
    fn text(&self) -> String {
        match &self.matter {
            Matter::Reply(reply) => reply.text(None, self.style).to_string(),
            Matter::Robot(plan, index) => self.style.directions(plan.robots()[*index].path()).to_string(),
        }
    }

    /// What is to be said below them.
    #[getter]
    fn note(&self) -> &'static str {
        if let Matter::Reply(reply) = &self.matter { reply.cover_note().unwrap_or_default() } else { "" }
    }

    /// The solver's counts of its work.
    #[getter]
    fn stats(&self) -> BTreeMap<&'static str, u64> {
        self.subject.answer().into_iter().flat_map(|answer| answer.stats().counts()).collect()
    }

    fn save(&self, py: Python, file: PathBuf, format: &str) -> PyResult<()> {
        let format = match format {
            "csv" => Format::Csv,
            "geojson" => Format::GeoJson,
            _ => Format::Json,
        };
        let matter = self.matter.clone();
        Limits::usual().run(py, Threads::ONE, move |_| {
            save(file, |out| matter.with_record(|record| write_answer(out, format, record)))
        })
    }
}

/// The replies of a batch with paths. They become Python objects only when they are asked for.
#[derive(Clone)]
#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Reports {
    pub(crate) replies: Arc<[Arc<Reply>]>,
    pub(crate) site: Site,
    pub(crate) style: Style,
}

#[pymethods]
impl Reports {
    /// `None` for a row without a path.
    fn row(&self, row: usize) -> Option<Report> {
        let reply = self.replies.get(row)?;
        let Outcome::Path(path) = &reply.outcome else { return None };
        Some(Report::new(Arc::clone(reply), self.style, Content::Path { site: self.site.clone(), path: path.clone() }))
    }
}
