//! Single values and files, as the Python layer hands them over.

use std::fmt::Display;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tobs::{Number, Point, Rect, TrafficRule};
use tobs_front::Loading;
use tobs_io::{Input, Spelling, Time, Unknown};

use crate::failure::{Failure, Result};

/// A number in decimal text.
#[derive(Clone, Copy)]
pub(crate) struct Decimal(pub(crate) Number);

impl FromPyObject<'_, '_> for Decimal {
    type Error = PyErr;

    fn extract(text: Borrowed<PyAny>) -> PyResult<Decimal> {
        Ok(Decimal(text.extract::<&str>()?.parse().map_err(Failure::input)?))
    }
}

impl From<Decimal> for Number {
    fn from(Decimal(number): Decimal) -> Number {
        number
    }
}

/// A point or a size.
pub(crate) type Pair = (Decimal, Decimal);

pub(crate) fn rectangle([x1, y1, x2, y2]: [Decimal; 4]) -> Rect {
    Rect::new((x1, y1), (x2, y2))
}

pub(crate) fn texts(point: Point) -> [String; 2] {
    [point.x.to_string(), point.y.to_string()]
}

/// The time in `text`, which is the argument with this `name`.
pub(crate) fn time(name: impl Display, text: &str) -> Result<Time> {
    text.parse().map_err(|error| Failure::input(format!("{name}: {error}")))
}

/// Time 0 in this spelling, from which Python tells the spelling.
pub(crate) fn sample(spelling: Spelling) -> String {
    spelling.show(Number::ZERO)
}

/// The sample of the spelling of the time in `text`.
#[pyfunction]
pub(crate) fn spelling_of(name: &str, text: &str) -> Result<String> {
    time(name, text).map(|time| sample(time.spelling()))
}

/// To readers and writers the name `-` is a standard stream, and to a Python user it is a file.
pub(crate) fn file_name(path: PathBuf) -> PathBuf {
    if path == *"-" { "./-".into() } else { path }
}

/// A file on disk, or one that Python has written in memory.
#[derive(FromPyObject)]
pub(crate) enum Document {
    Memory {
        name: String,
        content: PyBackedBytes,
        image: Option<PyBackedBytes>,
    },
    #[pyo3(transparent)]
    File(PathBuf),
}

impl From<Document> for Input {
    fn from(document: Document) -> Input {
        match document {
            Document::Memory { name, content, image: None } => Input::bytes(name, &*content),
            Document::Memory { name, content, image: Some(image) } => Input::ros_map(name, &*content, &*image),
            Document::File(path) => Input::file(file_name(path)),
        }
    }
}

/// How files are to be read.
#[derive(FromPyObject)]
pub(crate) struct Reading {
    /// Each is `FIELD=NAME`.
    columns: Vec<String>,
    rule: Option<String>,
    unknown: String,
    /// The departure of the rows of a table that have none.
    depart: Option<String>,
}

impl Reading {
    pub(crate) fn loading(&self) -> Result<Loading> {
        let choice = |text: &String| text.parse().map_err(|error| Failure::input(format!("columns: {error}")));
        Ok(Loading {
            columns: self.columns.iter().map(choice).collect::<Result<_>>()?,
            unknown: if self.unknown == "free" { Unknown::Free } else { Unknown::Blocked },
            rule: self.rule.as_deref().map(rule),
            depart: self.depart.as_deref().map(|text| time("depart", text)).transpose()?,
            ..Loading::default()
        })
    }
}

pub(crate) fn rule(name: &str) -> TrafficRule {
    if name == "classic" { TrafficRule::Classic } else { TrafficRule::Safe }
}
