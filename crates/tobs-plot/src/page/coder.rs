//! Numbers as the page gets them: short, and counted from an origin nearby, so that a double holds them.

use std::cell::OnceCell;

use serde::{Serialize, Serializer};
use tobs::{Number, Point, Rect, Window};

use crate::content::{Content, Families, Lattice};
use crate::steps::{floor, rounded};

/// A schedule with more windows than this is cut down to the span of time that the page plays.
pub(super) const MOST_WINDOWS: usize = 200;

/// A JSON number without needless digits, or `null` if it is infinite.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct JsonNumber(Number);

impl JsonNumber {
    pub(super) fn value(self) -> Number {
        self.0
    }
}

impl Serialize for JsonNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_i64() {
            _ if !self.0.is_finite() => serializer.serialize_none(),
            Some(whole) => serializer.serialize_i64(whole),
            None => serializer.serialize_f64(self.0.to_f64()),
        }
    }
}

impl From<Number> for JsonNumber {
    fn from(number: Number) -> JsonNumber {
        JsonNumber(number)
    }
}

#[derive(Serialize)]
pub(super) struct CodedLattice {
    first: [JsonNumber; 2],
    step: JsonNumber,
    columns: usize,
    rows: usize,
}

/// Turns points and times into the page's numbers: relative to `origin` and `epoch`, and rounded.
pub(super) struct Coder<'a> {
    pub(super) content: &'a Content<'a>,
    pub(super) origin: Point,
    pub(super) epoch: Number,
    families: OnceCell<Families<'a>>,
}

impl<'a> Coder<'a> {
    pub(super) fn new(content: &'a Content<'a>) -> Coder<'a> {
        let [x, y, epoch] =
            [content.view.min().x, content.view.min().y, content.span.from].map(|value| floor(value, Number::ONE));
        Coder { content, origin: Point::new(x, y), epoch, families: OnceCell::new() }
    }

    pub(super) fn families(&self) -> &Families<'a> {
        self.families.get_or_init(|| Families::new(&self.content.stage))
    }

    pub(super) fn time(&self, time: Number) -> JsonNumber {
        JsonNumber(if time.is_finite() { rounded(time - self.epoch, self.content.words.time_places) } else { time })
    }

    pub(super) fn point(&self, point: Point) -> [JsonNumber; 2] {
        [point.x - self.origin.x, point.y - self.origin.y]
            .map(|length| JsonNumber(rounded(length, self.content.words.length_places)))
    }

    pub(super) fn line(&self, points: &[Point]) -> Vec<[JsonNumber; 2]> {
        points.iter().map(|&point| self.point(point)).collect()
    }

    pub(super) fn rect(&self, rect: Rect) -> [JsonNumber; 4] {
        let ([x1, y1], [x2, y2]) = (self.point(rect.min()), self.point(rect.max()));
        [x1, y1, x2, y2]
    }

    pub(super) fn windows(&self, windows: &[Window]) -> Vec<[JsonNumber; 2]> {
        let code = |window: &Window| {
            [window.appear(), window.disappear()].map(|end| self.time(end.unwrap_or(Number::INFINITY)))
        };
        if windows.len() > MOST_WINDOWS {
            return self.content.span.visible(windows).iter().map(code).collect();
        }
        windows.iter().map(code).collect()
    }

    pub(super) fn lattice(&self, Lattice { first, step, columns, rows }: Lattice) -> CodedLattice {
        CodedLattice {
            first: [first.x - self.origin.x, first.y - self.origin.y].map(JsonNumber),
            step: JsonNumber(step),
            columns,
            rows,
        }
    }
}

/// The length of `value` as JSON.
pub(super) fn bytes(value: &impl Serialize) -> usize {
    serde_json::to_vec(value).map_or(0, |json| json.len())
}
