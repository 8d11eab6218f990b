//! Geometry in pixels, and the projection from a scene's units to them.

use tobs::{Axis, Heading, Number, Point, Rect, Size};

/// Renderers work in single precision, so nothing is placed farther out than this.
const FAR: f64 = 1e6;

/// A place in pixels; y grows downward.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Xy {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

pub(crate) const fn xy(x: f64, y: f64) -> Xy {
    Xy { x, y }
}

impl Xy {
    pub(crate) fn moved(self, right: f64, down: f64) -> Xy {
        xy(self.x + right, self.y + down)
    }

    pub(crate) fn distance(self, to: Xy) -> f64 {
        ((to.x - self.x) * (to.x - self.x) + (to.y - self.y) * (to.y - self.y)).sqrt()
    }

    /// The place at `share`, from 0 to 1, of the way to `to`.
    pub(crate) fn towards(self, to: Xy, share: f64) -> Xy {
        self.moved((to.x - self.x) * share, (to.y - self.y) * share)
    }
}

/// A rectangle in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Area {
    pub(crate) fn between(a: Xy, b: Xy) -> Area {
        Area { left: a.x.min(b.x), top: a.y.min(b.y), right: a.x.max(b.x), bottom: a.y.max(b.y) }
    }

    pub(crate) fn sized(top_left: Xy, width: f64, height: f64) -> Area {
        Area::between(top_left, top_left.moved(width, height))
    }

    pub(crate) fn around(centre: Xy, width: f64, height: f64) -> Area {
        Area::sized(centre.moved(-width / 2.0, -height / 2.0), width, height)
    }

    pub(crate) fn width(self) -> f64 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub(crate) fn top_left(self) -> Xy {
        xy(self.left, self.top)
    }

    pub(crate) fn centre(self) -> Xy {
        self.top_left().towards(xy(self.right, self.bottom), 0.5)
    }

    pub(crate) fn grown(self, margin: f64) -> Area {
        Area {
            left: self.left - margin,
            top: self.top - margin,
            right: self.right + margin,
            bottom: self.bottom + margin,
        }
    }

    /// The same, made at least `least` wide and high about its centre.
    pub(crate) fn thickened(self, least: f64) -> Area {
        Area::around(self.centre(), self.width().max(least), self.height().max(least))
    }

    pub(crate) fn nearest(self, to: Xy) -> Xy {
        xy(to.x.clamp(self.left, self.right), to.y.clamp(self.top, self.bottom))
    }

    pub(crate) fn contains(self, place: Xy) -> bool {
        self.nearest(place) == place
    }

    /// Its part within `frame`, if it has one.
    pub(crate) fn within(self, frame: Area) -> Option<Area> {
        let (left, top) = (self.left.max(frame.left), self.top.max(frame.top));
        let (right, bottom) = (self.right.min(frame.right), self.bottom.min(frame.bottom));
        (left <= right && top <= bottom).then_some(Area { left, top, right, bottom })
    }
}

/// Shows a part of the scene in a frame, at one scale for both axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub(crate) frame: Area,
    /// Pixels for each unit of length.
    pub(crate) scale: f64,
    /// The point shown in the middle of the frame. It is subtracted before anything becomes a float, so large
    /// coordinates lose nothing.
    centre: Point,
    /// 1 if y grows downward, and -1 if it grows upward.
    down: f64,
}

impl Projection {
    /// The largest picture of `view` that fits in `frame`.
    pub(crate) fn new(view: Rect, frame: Area, row_0_on_top: bool) -> Projection {
        let size = view.size();
        let scale = (frame.width() / size.width.to_f64()).min(frame.height() / size.height.to_f64());
        Projection { frame, scale, centre: centre(view), down: if row_0_on_top { 1.0 } else { -1.0 } }
    }

    pub(crate) fn point(&self, point: Point) -> Xy {
        let pixels = |length: Number| self.length(length).clamp(-FAR, FAR);
        self.frame.centre().moved(pixels(point.x - self.centre.x), self.down * pixels(point.y - self.centre.y))
    }

    /// A step of one pixel along each axis on which `heading` moves.
    pub(crate) fn direction(&self, [east, north]: [i8; 2]) -> Xy {
        xy(f64::from(east), self.down * f64::from(north))
    }

    pub(crate) fn length(&self, length: Number) -> f64 {
        length.to_f64() * self.scale
    }

    pub(crate) fn rect(&self, rect: Rect) -> Area {
        Area::between(self.point(rect.min()), self.point(rect.max()))
    }

    /// Where `point` is shown, if it is in the frame.
    pub(crate) fn visible(&self, point: Point) -> Option<Xy> {
        Some(self.point(point)).filter(|&place| self.frame.grown(0.5).contains(place))
    }

    /// All that the frame shows.
    pub(crate) fn view(&self) -> Rect {
        let half = |pixels: f64| Number::from(pixels / 2.0 / self.scale);
        grown(dot(self.centre), half(self.frame.width()), half(self.frame.height()))
    }
}

/// The rectangle that is just `point`.
pub(crate) fn dot(point: Point) -> Rect {
    Rect::new(point, point)
}

pub(crate) fn centre(rect: Rect) -> Point {
    let size = rect.size();
    Point::new(rect.min().x + size.width * Number::HALF, rect.min().y + size.height * Number::HALF)
}

pub(crate) fn longer_side(rect: Rect) -> Number {
    rect.size().width.max(rect.size().height)
}

pub(crate) fn grown(rect: Rect, by_x: Number, by_y: Number) -> Rect {
    Rect::new((rect.min().x - by_x, rect.min().y - by_y), (rect.max().x + by_x, rect.max().y + by_y))
}

/// All that a body of this size covers while its centre stays in `rect`.
pub(crate) fn swept(rect: Rect, body: Size) -> Rect {
    grown(rect, body.width * Number::HALF, body.height * Number::HALF)
}

/// Whether two closed rectangles have a point in common.
pub(crate) fn meet(a: Rect, b: Rect) -> bool {
    a.min().x <= b.max().x && b.min().x <= a.max().x && a.min().y <= b.max().y && b.min().y <= a.max().y
}

/// How far one step along `heading` goes on x and on y.
pub(crate) fn unit_step(heading: Heading) -> [i8; 2] {
    Axis::BOTH.map(|axis| if axis == heading.axis { heading.sign.times(1) as i8 } else { 0 })
}
