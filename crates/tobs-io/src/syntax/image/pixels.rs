//! A decoded image, whatever its format was.

use std::fmt::Display;

use crate::error::Error;

/// Rows from the top, with one byte for each channel of a pixel. Neither side is zero.
pub(crate) struct Image {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// 1 for grey and 3 for red, green and blue. With 2 or 4, the last is the opacity.
    pub(crate) channels: usize,
    /// 0 is black, or transparent.
    pub(crate) samples: Vec<u8>,
    /// What the user should know about how a faulty file was read.
    pub(crate) warning: Option<String>,
}

impl Image {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.samples.chunks_exact(self.width * self.channels)
    }
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::new(format!("the image is damaged: {cause}"), "save or copy it again")
}
