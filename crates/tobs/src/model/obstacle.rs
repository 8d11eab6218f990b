//! A shape, its schedule and its name.

use super::{
    Agent, Number, ObstacleName, Point, Polygon, Rect, Repeat, RiskPoint, Segment, Shape, Size, Source, Track,
    Waypoint, Window,
};

/// Something that the robot must avoid while it exists. It is permanent until it is given a window.
///
/// ```
/// use tobs::Obstacle;
///
/// let door = Obstacle::wall((10, 4), (10, 7)).with_id("door 3").during(0, 12).during(30, f64::INFINITY);
/// let gate = Obstacle::cells((45, 10), (47, 10)).during(0, 5).repeating(20, 600);
/// let spill = Obstacle::rect((5, 20), (9, 24)).with_risk([(0, 0.0), (40, 0.8), (120, 0.0)]);
/// let forklift = Obstacle::track([(50, 2, 0), (50, 30, 28)], (1.2, 2));
/// assert_eq!(door.windows().map(<[_]>::len), Some(2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "super::serial::ObstacleRecord", into = "super::serial::ObstacleRecord"))]
pub struct Obstacle {
    shape: Shape,
    windows: Option<Box<[Window]>>,
    source: Option<Source>,
    details: Option<Box<Details>>,
}

/// What the many boxes of a large map do without.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    id: Option<Box<str>>,
    repeat: Option<Box<Repeat>>,
    risk: Option<Box<[RiskPoint]>>,
    meta: Option<Box<str>>,
}

impl Obstacle {
    /// A permanent obstacle of any shape.
    #[inline]
    pub fn new(shape: Shape) -> Obstacle {
        Obstacle { shape, windows: None, source: None, details: None }
    }

    /// A wall between two points.
    #[inline]
    pub fn wall(from: impl Into<Point>, to: impl Into<Point>) -> Obstacle {
        Obstacle::new(Shape::Wall(Segment::new(from, to)))
    }

    /// A box with two opposite corners, given in any order.
    #[inline]
    pub fn rect(a: impl Into<Point>, b: impl Into<Point>) -> Obstacle {
        Obstacle::new(Shape::Box(Rect::new(a, b)))
    }

    /// The grid cells from `a` to `b`, both included.
    #[inline]
    pub fn cells(a: impl Into<Point>, b: impl Into<Point>) -> Obstacle {
        Obstacle::new(Shape::Cells(Rect::new(a, b)))
    }

    /// A polygon, which may have holes.
    pub fn polygon(polygon: Polygon) -> Obstacle {
        Obstacle::new(Shape::Polygon(polygon))
    }

    /// A box of this size whose centre moves straight through `points`, each an `(x, y, time)`.
    pub fn track(points: impl IntoIterator<Item = impl Into<Waypoint>>, size: impl Into<Size>) -> Obstacle {
        Obstacle::new(Shape::Track(Track::new(points, size)))
    }

    /// Another robot on a grid. Its visits are its whole schedule, so it takes no windows, repeat or risk.
    pub fn agent(agent: Agent) -> Obstacle {
        Obstacle::new(Shape::Agent(agent))
    }

    /// Adds a window. An infinite end is open.
    pub fn during(self, appear: impl Into<Number>, disappear: impl Into<Number>) -> Obstacle {
        self.with_windows([Window::new(appear, disappear)])
    }

    /// Adds windows, which may overlap, meet or come in any order. With none at all, the obstacle never exists.
    pub fn with_windows(mut self, windows: impl IntoIterator<Item = impl Into<Window>>) -> Obstacle {
        let (mut all, more) = (Vec::from(self.windows.unwrap_or_default()), windows.into_iter());
        all.reserve_exact(more.size_hint().0);
        all.extend(more.map(Into::into));
        self.windows = Some(all.into());
        self
    }

    /// Copies each window, or a whole track, every `every`, for as long as the copy appears before `until`.
    ///
    /// The number of copies has no limit, and costs nothing: a search makes only those that it meets.
    pub fn repeating(mut self, every: impl Into<Number>, until: impl Into<Number>) -> Obstacle {
        self.details_mut().repeat = Some(Box::new(Repeat { every: every.into(), until: until.into() }));
        self
    }

    /// Makes it an obstacle only while the curve through these `(time, risk)` points is above the planner's
    /// greatest accepted risk.
    pub fn with_risk(mut self, curve: impl IntoIterator<Item = impl Into<RiskPoint>>) -> Obstacle {
        self.details_mut().risk = Some(curve.into_iter().map(Into::into).collect());
        self
    }

    /// Names it in waits, collisions and errors. Ids need not be unique.
    pub fn with_id(mut self, id: impl Into<String>) -> Obstacle {
        self.details_mut().id = Some(id.into().into());
        self
    }

    /// Attaches JSON text, which is kept and never read.
    pub fn with_meta(mut self, json: impl Into<String>) -> Obstacle {
        self.details_mut().meta = Some(json.into().into());
        self
    }

    /// Records where it was read from, for messages.
    #[inline]
    pub fn with_source(mut self, source: Source) -> Obstacle {
        self.source = Some(source);
        self
    }

    /// Its shape.
    #[inline]
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Its windows as given, before any repeat; `None` if it was given none.
    #[inline]
    pub fn windows(&self) -> Option<&[Window]> {
        self.windows.as_deref()
    }

    /// How its windows repeat, if they do.
    #[inline]
    pub fn repeat(&self) -> Option<Repeat> {
        self.details.as_ref()?.repeat.as_deref().copied()
    }

    /// Its risk curve, if it has one.
    #[inline]
    pub fn risk(&self) -> Option<&[RiskPoint]> {
        self.details.as_ref()?.risk.as_deref()
    }

    /// Its id, if it has one.
    pub fn id(&self) -> Option<&str> {
        self.details.as_ref()?.id.as_deref()
    }

    /// The JSON text attached to it, if any.
    pub fn meta(&self) -> Option<&str> {
        self.details.as_ref()?.meta.as_deref()
    }

    /// Where it was read from, if that is known.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    /// The name by which answers refer to it, if it stands at `index` in its scene.
    pub(crate) fn name(&self, index: usize) -> ObstacleName {
        ObstacleName { index, id: self.id().map(Box::from), source: self.source().cloned() }
    }

    pub(crate) fn shape_mut(&mut self) -> &mut Shape {
        &mut self.shape
    }

    /// A permanent obstacle of another shape, with the same id, meta and source.
    pub(crate) fn namesake(&self, shape: Shape) -> Obstacle {
        let (id, meta) = (self.id().map(Box::from), self.meta().map(Box::from));
        let details = (id.is_some() || meta.is_some()).then(|| Box::new(Details { id, meta, ..Details::default() }));
        Obstacle { shape, windows: None, source: self.source.clone(), details }
    }

    fn details_mut(&mut self) -> &mut Details {
        self.details.get_or_insert_default()
    }
}
