//! Errors, on their way to becoming the exceptions of `tobs._errors`.

use std::fmt::Display;
use std::path::Path;

use pyo3::prelude::*;
use tobs::{Error, MapError, SceneError, Source, Stopped};
use tobs_front::remedial_flag;
use tobs_io::ErrorKind;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// The exception that a failure becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Error,
    InputError,
    QueryError,
    FileError,
    MissingFileError,
    LimitError,
}

impl Class {
    /// That for a `file` that cannot be read.
    pub(crate) fn of_unreadable(file: impl AsRef<Path>) -> Class {
        if matches!(file.as_ref().try_exists(), Ok(false)) { Class::MissingFileError } else { Class::FileError }
    }
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) class: Class,
    pub(crate) message: String,
    file: Option<String>,
    line: Option<usize>,
}

impl Failure {
    pub(crate) fn new(class: Class, message: impl Display) -> Failure {
        Failure { class, message: message.to_string(), file: None, line: None }
    }

    pub(crate) fn input(message: impl Display) -> Failure {
        Failure::new(Class::InputError, message)
    }

    pub(crate) fn of_class(self, class: Class) -> Failure {
        Failure { class, ..self }
    }

    /// The same with the file that it is about, for an error that does not know it.
    pub(crate) fn in_file(self, file: impl Display) -> Failure {
        Failure { message: format!("{file}: {}", self.message), file: Some(file.to_string()), ..self }
    }
}

impl From<Stopped> for Failure {
    fn from(cause: Stopped) -> Failure {
        let remedy = match cause {
            Stopped::Time => "; raise --time-limit",
            Stopped::Memory => "; raise --memory-limit, or free some memory",
            _ => "",
        };
        Failure::new(Class::LimitError, format_args!("{cause}{remedy}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let (class, source) = match &error {
            Error::Stopped(cause) => return (*cause).into(),
            Error::Query(_) => (Class::QueryError, None),
            Error::Map(MapError::Io(..)) => (Class::FileError, None),
            Error::Scene(SceneError::Obstacle { name, .. }) => (Class::InputError, name.source()),
            _ => (Class::InputError, None),
        };
        let (file, line) = (source.map(|source| source.file().to_owned()), source.and_then(Source::line));
        Failure { class, message: format!("{error}{}", remedial_flag(&error)), file, line }
    }
}

impl From<tobs_io::Error> for Failure {
    fn from(error: tobs_io::Error) -> Failure {
        let class = match error.kind() {
            ErrorKind::Stopped(cause) => return cause.into(),
            ErrorKind::Io => error.file().map_or(Class::FileError, Class::of_unreadable),
            _ => Class::InputError,
        };
        Failure { class, message: error.to_string(), file: error.file().map(str::to_owned), line: error.line() }
    }
}

impl From<tobs_plot::Error> for Failure {
    fn from(error: tobs_plot::Error) -> Failure {
        match error {
            tobs_plot::Error::Library(error) => error.into(),
            _ => Failure::input(error),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { class, message, file, line }: Failure) -> PyErr {
        Python::attach(|py| {
            let details = (format!("{class:?}"), message, file, line);
            let exception = py.import("tobs._errors").and_then(|errors| errors.call_method1("exception", details));
            exception.map_or_else(|error| error, PyErr::from_value)
        })
    }
}
