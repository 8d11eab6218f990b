//! How messages and answers point at an obstacle.

use std::fmt;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use super::{Number, Point, Rect};

/// The place that an obstacle was read from. Clones share the file's name.
///
/// ```
/// let file = tobs::Source::new("doors.csv");
/// assert_eq!(file.at_line(3).to_string(), "doors.csv, line 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    // Every obstacle holds a source, so it is kept to two words.
    file: Arc<File>,
    place: Place,
}

/// What all the obstacles of one file share.
#[derive(Debug, PartialEq, Eq, Hash)]
struct File {
    name: String,
    image: Option<Image>,
}

/// Where the pixels of an image lie. They are numbered from 0, row by row from the south.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Image {
    south_west: Point,
    resolution: Number,
    columns: NonZeroU32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Place {
    /// `None` is the whole file.
    Line(Option<NonZeroU32>),
    /// A rectangle of pixels, by the number of its first and one more than the number of its last.
    Pixels { first: u32, end: NonZeroU32 },
}

impl Source {
    /// A whole file.
    pub fn new(file: impl Into<String>) -> Source {
        Source { file: Arc::new(File { name: file.into(), image: None }), place: Place::Line(None) }
    }

    /// A whole image, whose square pixels have sides of `resolution` and lie in `columns` columns from `south_west`.
    ///
    /// ```
    /// let image = tobs::Source::image("depot.yaml", (-10, 0), 0.5, 40);
    /// assert_eq!(image.at_pixels(2..4, 0..1).pixels(), Some(tobs::Rect::new((-9, 0), (-8, 0.5))));
    /// ```
    pub fn image(
        file: impl Into<String>,
        south_west: impl Into<Point>,
        resolution: impl Into<Number>,
        columns: u32,
    ) -> Source {
        let (south_west, resolution) = (south_west.into(), resolution.into());
        let image = NonZeroU32::new(columns).map(|columns| Image { south_west, resolution, columns });
        Source { file: Arc::new(File { name: file.into(), image }), place: Place::Line(None) }
    }

    /// A line of the same file, counted from 1.
    pub fn at_line(&self, line: usize) -> Source {
        Source { file: Arc::clone(&self.file), place: Place::Line(u32::try_from(line).ok().and_then(NonZeroU32::new)) }
    }

    /// Pixels of the same [image](Source::image), counted from 0 in the west and in the south.
    ///
    /// It is the whole file if there are no such pixels, or if 2³² others come before them.
    #[inline]
    pub fn at_pixels(&self, columns: Range<u32>, rows: Range<u32>) -> Source {
        let pixels = self.file.image.as_ref().and_then(|image| image.place(columns, rows));
        Source { file: Arc::clone(&self.file), place: pixels.unwrap_or(Place::Line(None)) }
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file.name
    }

    /// The line, if it is known.
    pub fn line(&self) -> Option<usize> {
        let Place::Line(line) = self.place else { return None };
        line.map(|line| line.get() as usize)
    }

    /// The rectangle that its pixels cover, if it is a part of an image.
    pub fn pixels(&self) -> Option<Rect> {
        let (Place::Pixels { first, end }, Some(image)) = (self.place, &self.file.image) else { return None };
        Some(image.square(first).hull(image.square(end.get() - 1)))
    }
}

impl Image {
    #[inline]
    fn place(&self, columns: Range<u32>, rows: Range<u32>) -> Option<Place> {
        if columns.is_empty() || rows.is_empty() || columns.end > self.columns.get() {
            return None;
        }
        let number = |column: u32, row: u32| row.checked_mul(self.columns.get())?.checked_add(column);
        let end = NonZeroU32::new(number(columns.end, rows.end - 1)?)?;
        Some(Place::Pixels { first: number(columns.start, rows.start)?, end })
    }

    fn square(&self, pixel: u32) -> Rect {
        let corner = |column: u32, row: u32| {
            let Image { south_west, resolution, .. } = *self;
            Point::new(south_west.x + resolution * column.into(), south_west.y + resolution * row.into())
        };
        let (column, row) = (pixel % self.columns, pixel / self.columns);
        Rect::new(corner(column, row), corner(column + 1, row + 1))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.file())?;
        self.line().map_or(Ok(()), |line| write!(f, ", line {line}"))
    }
}

/// One of the user's obstacles, as waits, collisions and errors name it.
///
/// It displays as its id, exactly as given. Without one, a part of an image displays by its place, as `the pixels from
/// (4, 0) to (5, 2)`, and all else as `obstacle 3`, counted from 1. The form `{:#}` is for messages: it quotes and
/// escapes the id, and adds the source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ObstacleName {
    pub(crate) index: usize,
    pub(crate) id: Option<Box<str>>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) source: Option<Source>,
}

impl ObstacleName {
    /// Its place in [`Scene::obstacles`](crate::Scene::obstacles).
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its id, if it was given one.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// Where it was read from, if that is known.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }
}

impl fmt::Display for ObstacleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.id {
            Some(id) if f.alternate() => write!(f, "obstacle {id:?}")?,
            Some(id) => f.write_str(id)?,
            None => match self.source.as_ref().and_then(Source::pixels) {
                Some(pixels) => write!(f, "the pixels from {} to {}", pixels.min(), pixels.max())?,
                None => write!(f, "obstacle {}", self.index + 1)?,
            },
        }
        match &self.source {
            Some(source) if f.alternate() => write!(f, " ({source})"),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_place_of_pixels_costs_no_more_than_a_line() {
        assert_eq!(size_of::<Option<Source>>(), size_of::<(Arc<String>, u64)>());
    }

    #[test]
    fn pixels_that_the_image_lacks_are_no_place() {
        let image = Source::image("a.yaml", (0, 0), 1, 4);
        assert_eq!(image.at_pixels(3..4, 2..5).pixels(), Some(Rect::new((3, 2), (4, 5))));
        for (columns, rows) in [(3..5, 0..1), (2..2, 0..1), (0..1, 0..0), (0..1, 0..u32::MAX)] {
            assert_eq!(image.at_pixels(columns, rows), image);
        }
        assert_eq!(Source::new("a.csv").at_pixels(0..1, 0..1).pixels(), None);
    }
}
