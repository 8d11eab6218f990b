//! Files that are written whole or not at all.

use std::io::{self, Write};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::{Class, Failure, Result};
use crate::values::file_name;
use crate::work::{Limits, Threads};

/// Creates or replaces `file` with what `fill` writes.
pub(crate) fn save(file: PathBuf, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    tobs_io::write_file(file_name(file), fill).map_err(|error| Failure::from(error).of_class(Class::FileError))
}

#[pyfunction]
pub(crate) fn write_file(py: Python, file: PathBuf, content: PyBackedBytes) -> PyResult<()> {
    Limits::usual().run(py, Threads::ONE, move |_| save(file, |out| out.write_all(&content)))
}
