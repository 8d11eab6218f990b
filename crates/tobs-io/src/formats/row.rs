//! One question among many.

use crate::context::Context;
use crate::error::{Error, Result};

/// One question from a file. A row whose point cannot be read does not stop the others.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row<T> {
    /// The user's name for the row.
    pub id: Option<String>,
    /// The question, or why its start or goal cannot be read.
    pub value: std::result::Result<T, Error>,
}

impl<T> Row<T> {
    pub(super) fn new(id: Option<&str>, value: Result<T>, line: usize, context: &Context) -> Row<T> {
        Row {
            id: id.map(str::to_owned),
            value: value.map_err(|error| error.at_line(line).in_file(context.source.file())),
        }
    }
}
