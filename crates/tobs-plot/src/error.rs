//! Why a picture could not be made.

use tobs::{Rect, Stopped};

/// Why a picture could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The view is flat or infinite.
    #[error("the view {0} has no area; give two opposite corners of a rectangle")]
    EmptyView(Rect),
    /// The budget ran out, or the arrival map could not be read.
    #[error(transparent)]
    Library(#[from] tobs::Error),
    /// The SVG could not be turned into pixels.
    #[error("the picture cannot be drawn as a PNG: {0}; write an SVG instead")]
    Png(String),
}

impl From<Stopped> for Error {
    fn from(cause: Stopped) -> Error {
        Error::Library(cause.into())
    }
}
