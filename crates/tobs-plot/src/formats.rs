//! The four ways to write a picture.

use crate::content::Content;
use crate::{Error, Picture, page, png, sheet};

impl<'a> Picture<'a> {
    /// The still picture.
    pub fn svg(&self) -> Result<String, Error> {
        sheet::draw(&Content::new(self)?, sheet::Motion::Still)
    }

    /// An SVG that plays the schedule in a loop. It has no script, so it also moves in a README.
    pub fn animated_svg(&self) -> Result<String, Error> {
        sheet::draw(&Content::new(self)?, sheet::Motion::Looping)
    }

    /// The still picture as a PNG file, at two pixels for each of the SVG's.
    ///
    /// Its font is built in. The machine's fonts are read only for letters beyond Latin, Greek and Cyrillic.
    pub fn png(&self) -> Result<Vec<u8>, Error> {
        png::render(&self.svg()?)
    }

    /// One page that plays the schedule, and needs no other file and no network.
    pub fn html(&self) -> Result<String, Error> {
        page::write(&Content::new(self)?)
    }
}
