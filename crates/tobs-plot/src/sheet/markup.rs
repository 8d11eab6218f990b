//! Short ways to write SVG elements, with numbers rounded to what can be seen.

use std::fmt::Write;

use svg::node::element::{Circle, Path, Rectangle, Text};

use crate::font::{self, Font};
use crate::plane::{Area, Xy, xy};

/// A length to a hundredth of a pixel.
pub(super) fn px(length: f64) -> f64 {
    (length * 100.0).round() / 100.0 + 0.0
}

/// The data of an SVG `path` element, to a tenth of a pixel.
#[derive(Clone, Default)]
pub(super) struct Outline {
    data: String,
    /// The current position, in tenths of a pixel. Relative moves are taken between rounded positions, so that shapes
    /// which share an edge meet without a seam.
    pen: [i64; 2],
}

fn tenths(place: Xy) -> [i64; 2] {
    [place.x, place.y].map(|length| (length * 10.0).round() as i64)
}

impl Outline {
    pub(super) fn of_line(places: impl IntoIterator<Item = Xy>) -> Outline {
        let mut outline = Outline::default();
        outline.line(places);
        outline
    }

    pub(super) fn of_areas(areas: impl IntoIterator<Item = Area>) -> Outline {
        let mut outline = Outline::default();
        areas.into_iter().for_each(|area| outline.area(area));
        outline
    }

    pub(super) fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    pub(super) fn line(&mut self, places: impl IntoIterator<Item = Xy>) {
        for (index, place) in places.into_iter().enumerate() {
            let to = tenths(place);
            match [to[0] - self.pen[0], to[1] - self.pen[1]] {
                _ if index == 0 => self.push('M', &to),
                [0, 0] => {}
                [right, 0] => self.push('h', &[right]),
                [0, down] => self.push('v', &[down]),
                step => self.push('l', &step),
            }
            self.pen = to;
        }
    }

    pub(super) fn ring(&mut self, places: impl IntoIterator<Item = Xy>) {
        let before = self.data.len();
        self.line(places);
        if self.data.len() > before {
            self.data.push('z');
        }
    }

    pub(super) fn area(&mut self, Area { left, top, right, bottom }: Area) {
        self.ring([xy(left, top), xy(right, top), xy(right, bottom), xy(left, bottom)]);
    }

    fn push(&mut self, command: char, tenths: &[i64]) {
        for (&value, before) in tenths.iter().zip([command, ' ']) {
            write!(self.data, "{before}{}", value as f64 / 10.0).expect("a string takes any text");
        }
    }

    pub(super) fn filled(self, colour: &str) -> Path {
        Path::new().set("d", self.data).set("fill", colour)
    }

    pub(super) fn stroked(self, colour: &str, width: f64) -> Path {
        self.filled("none").set("stroke", colour).set("stroke-width", px(width))
    }
}

/// A straight line.
pub(super) fn rule(from: Xy, to: Xy, colour: &str, width: f64) -> Path {
    Outline::of_line([from, to]).stroked(colour, width)
}

pub(super) fn rectangle(area: Area, fill: &str) -> Rectangle {
    let corner = Rectangle::new().set("x", px(area.left)).set("y", px(area.top));
    corner.set("width", px(area.width())).set("height", px(area.height())).set("fill", fill)
}

pub(super) fn disc(centre: Xy, radius: f64, fill: &str) -> Circle {
    Circle::new().set("cx", px(centre.x)).set("cy", px(centre.y)).set("r", px(radius)).set("fill", fill)
}

/// Text that begins at `at`, with the middle of its letters at that height.
pub(super) fn text(words: &str, at: Xy, font: Font, colour: &str) -> Text {
    let placed = Text::new(words).set("x", px(at.x)).set("y", px(at.y + 0.35 * font.size));
    let mut text = placed.set("font-size", font.size).set("fill", colour);
    if font::covers(words) {
        // A viewer that falls back on a wider font must still keep to the room that was measured.
        text = text.set("textLength", px(font.width(words))).set("lengthAdjust", "spacingAndGlyphs");
    }
    if font.is_bold { text.set("font-weight", "bold") } else { text }
}

pub(super) fn centred_text(words: &str, at: Xy, font: Font, colour: &str) -> Text {
    text(words, at, font, colour).set("text-anchor", "middle")
}

/// Text that ends at `at`.
pub(super) fn ending_text(words: &str, at: Xy, font: Font, colour: &str) -> Text {
    text(words, at, font, colour).set("text-anchor", "end")
}
