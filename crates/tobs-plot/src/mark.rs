//! Notes that the caller adds to a picture.

use tobs::{Point, Rect, Segment};

/// A dot, an arrow or a tinted area on a still picture, with a label if it is given one.
///
/// ```
/// use tobs_plot::Mark;
///
/// let marks = [Mark::dot((4, 2)).labelled("charger"), Mark::arrow((0, 0), (0, 5)), Mark::area((1, 1), (3, 8))];
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub(crate) form: MarkShape,
    pub(crate) label: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkShape {
    Dot(Point),
    Arrow(Segment),
    Area(Rect),
}

impl Mark {
    /// A dot at a point.
    pub fn dot(at: impl Into<Point>) -> Mark {
        Mark { form: MarkShape::Dot(at.into()), label: None }
    }

    /// An arrow between two points.
    pub fn arrow(from: impl Into<Point>, to: impl Into<Point>) -> Mark {
        Mark { form: MarkShape::Arrow(Segment::new(from, to)), label: None }
    }

    /// A tinted rectangle with two opposite corners. Areas are darker where they overlap.
    pub fn area(a: impl Into<Point>, b: impl Into<Point>) -> Mark {
        Mark { form: MarkShape::Area(Rect::new(a, b)), label: None }
    }

    /// The same mark with a label.
    pub fn labelled(mut self, label: impl Into<String>) -> Mark {
        self.label = Some(label.into());
        self
    }
}
