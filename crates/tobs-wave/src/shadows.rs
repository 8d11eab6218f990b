//! Stop points and stop segments, found among shadow ranges (Sections 3.1 and 3.2 of the paper).
//!
//! For one heading, the *depth* of a place is how far along that heading it lies, and the *phase* of a robot is its
//! time less its depth. Moving at full speed keeps the phase the same. So one window of a wall blocks a fixed
//! rectangle, its *shadow range*: the wall's span in one dimension, and a range of phases in the other. A robot stops
//! at the range of least depth ahead of it that holds its place and phase.

use tobs_geom::{
    Axis, BlockId, Budget, FOREVER, Heading, MAX_COORDINATE, Point, Rect, Scene, Sign, Slots, Span, Stopped, Tick,
    Waypoint, Window,
};
use tobs_index::{Effort, Plate, PlateId, Probe, Stabbing};

/// How far along `heading` a point lies.
#[inline]
pub(crate) fn depth(point: Point, heading: Heading) -> Tick {
    heading.sign.times(point[heading.axis])
}

/// The time at which a robot that passes `at` at full speed along `heading` would be at depth 0.
#[inline]
pub(crate) fn phase(at: Waypoint, heading: Heading) -> Tick {
    at.time - depth(at.at, heading)
}

/// The axis along which `rect` cannot be crossed, if it is a wall with a length.
pub(crate) fn blocked_axis(rect: Rect) -> Option<Axis> {
    Axis::BOTH.into_iter().find(|&axis| rect.span(axis).length() == 0 && rect.span(axis.other()).length() > 0)
}

/// The first and the last phase that a wall at `depth` blocks during `window`.
pub(crate) fn phases(window: Window, depth: Tick) -> Span {
    Span { lo: window.appear - depth, hi: window.appear.max(window.disappear - 1) - depth }
}

/// No wall lies deeper than this, even when it has grown by half the robot.
pub(crate) const MAX_DEPTH: Tick = 2 * MAX_COORDINATE;

/// What a shadow range is cast by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    Walls,
    /// The sides of boxes that wavelets pass over.
    BoxSides,
    /// The sides of solids at which wavelets always stop.
    Outlines,
}

/// One window of one wall, as seen along one heading.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShadowRange {
    pub(crate) depth: Tick,
    /// What the wall covers of the other axis. Its two ends are free.
    pub(crate) span: Span,
    /// The first phase that it blocks and the last.
    pub(crate) phases: Span,
    pub(crate) tag: i64,
    pub(crate) layer: Layer,
}

impl ShadowRange {
    fn cast(wall: Rect, window: Window, heading: Heading, tag: i64) -> ShadowRange {
        let depth = depth(wall.lo, heading);
        let span = wall.span(heading.axis.other());
        ShadowRange { depth, span, phases: phases(window, depth), tag, layer: Layer::Walls }
    }

    /// The range as the index stores it. A plate includes its edges, but a wall's ends are free, so the span is stored
    /// as the slots of its inside.
    fn plate(self) -> Plate {
        let inside = Slots::open(self.span);
        let rect = Rect::on(Axis::X, Span { lo: inside.start, hi: inside.end - 1 }, self.phases);
        Plate { rect, weight: self.depth, tag: self.tag }
    }

    #[inline]
    pub(crate) fn of(Plate { rect, weight, tag }: Plate) -> ShadowRange {
        let span = Span { lo: rect.lo.x >> 1, hi: (rect.hi.x >> 1) + (rect.hi.x & 1) };
        ShadowRange { depth: weight, span, phases: rect.span(Axis::Y), tag, layer: Layer::Walls }
    }

    /// When the wall goes, unless it stays for ever.
    #[inline]
    pub(crate) fn disappearance(&self) -> Option<Tick> {
        Some(self.phases.hi + 1 + self.depth).filter(|&time| time < FOREVER)
    }
}

/// A segment, or a point, that moves at full speed through a range of depths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drag {
    pub(crate) heading: Heading,
    pub(crate) span: Span,
    pub(crate) phase: Tick,
    pub(crate) depths: Span,
}

impl Drag {
    /// The ray that leaves `from`. A wall that `from` lies on is behind it.
    #[inline]
    pub(crate) fn ray(from: Waypoint, heading: Heading) -> Drag {
        let across = from.at[heading.axis.other()];
        let depths = Span { lo: depth(from.at, heading) + 1, hi: MAX_DEPTH };
        Drag { heading, span: Span { lo: across, hi: across }, phase: phase(from, heading), depths }
    }

    /// The index query for the first wall that it meets (`Plus`), or for the last (`Minus`).
    #[inline]
    pub(crate) fn probe(&self, order: Sign) -> Probe {
        Probe { x: Span { lo: 2 * self.span.lo, hi: 2 * self.span.hi }, y: self.phase, weights: self.depths, order }
    }
}

/// The shadow ranges of a set of walls, for each heading.
#[derive(Debug)]
pub(crate) struct ShadowIndex {
    pub(crate) by_heading: [Stabbing; 4],
}

impl ShadowIndex {
    /// Indexes each wall with one of its windows and a tag.
    pub(crate) fn new(
        walls: impl Iterator<Item = (Rect, Window, i64)> + Clone,
        budget: &Budget,
    ) -> Result<ShadowIndex, Stopped> {
        let plates_of = |heading: Heading| {
            let facing = walls.clone().filter(|&(wall, ..)| blocked_axis(wall) == Some(heading.axis));
            facing.map(|(wall, window, tag)| ShadowRange::cast(wall, window, heading, tag).plate()).collect()
        };
        ShadowIndex::of_plates(plates_of, budget)
    }

    pub(crate) fn of_plates(
        plates_of: impl Fn(Heading) -> Vec<Plate>,
        budget: &Budget,
    ) -> Result<ShadowIndex, Stopped> {
        let mut bytes = 0;
        let [west, east, south, north] = Heading::ALL.map(|heading| {
            budget.check(bytes)?;
            Stabbing::new(&plates_of(heading), budget).inspect(|index| bytes += index.bytes())
        });
        Ok(ShadowIndex { by_heading: [west?, east?, south?, north?] })
    }

    #[inline]
    pub(crate) fn range(&self, heading: Heading, id: PlateId) -> ShadowRange {
        ShadowRange::of(self.by_heading[heading.index()].plate(id))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.by_heading.iter().map(Stabbing::bytes).sum()
    }
}

/// Shoots rays and drags segments through a [`ShadowIndex`], and counts the work of that series of queries.
pub(crate) struct Shooter<'a> {
    pub(crate) index: &'a ShadowIndex,
    budget: &'a Budget,
    /// For each heading, the effort of rays and that of segments.
    efforts: [[Effort; 2]; 4],
}

impl<'a> Shooter<'a> {
    pub(crate) fn new(index: &'a ShadowIndex, budget: &'a Budget) -> Shooter<'a> {
        Shooter { index, budget, efforts: Default::default() }
    }

    /// The first wall (`Plus`) or the last (`Minus`) whose inside `drag` meets while that wall exists.
    #[inline]
    pub(crate) fn stop(&mut self, drag: &Drag, order: Sign) -> Result<Option<(PlateId, ShadowRange)>, Stopped> {
        let effort = &mut self.efforts[drag.heading.index()][usize::from(drag.span.length() > 0)];
        let found = self.index.by_heading[drag.heading.index()].first(&drag.probe(order), effort, self.budget)?;
        Ok(found.map(|id| (id, self.index.range(drag.heading, id))))
    }

    pub(crate) fn steps(&self) -> u64 {
        self.efforts.iter().flatten().map(Effort::steps).sum()
    }
}

/// Where a ray or a dragged segment first meets a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// The wall.
    pub block: BlockId,
    /// The part of the wall that is met: a point for a ray.
    pub contact: Rect,
    /// When it is met.
    pub time: Tick,
    /// The wall's window that holds that time.
    pub window: Window,
}

/// Speed-limited ray shooting: the first wall that something moving at full speed meets while that wall exists.
///
/// Walls may touch and cross, and each counts on its own. Grazing a wall's end is not meeting it, and nor is leaving
/// it or sliding along it.
///
/// ```
/// use tobs_geom::{Budget, Heading, Point, Rect, Scene, Waypoint, Window};
/// use tobs_wave::Shadows;
///
/// let mut scene = Scene::new();
/// let door = scene.add(Rect::new(Point::new(-5, 2), Point::new(5, 2)), [Window::new(0, 7)]);
/// let fence = scene.add(Rect::new(Point::new(-5, 9), Point::new(5, 9)), [Window::ALWAYS]);
/// let shadows = Shadows::new(&scene, &Budget::unlimited())?;
/// let leaving_at = |time| shadows.stop_point(Waypoint::new(Point::new(0, 0), time), Heading::NORTH);
/// assert_eq!(leaving_at(4).map(|stop| (stop.block, stop.time)), Some((door, 6)));
/// assert_eq!(leaving_at(5).map(|stop| (stop.block, stop.time)), Some((fence, 14)));
/// # Ok::<(), tobs_geom::Stopped>(())
/// ```
#[derive(Debug)]
pub struct Shadows {
    index: ShadowIndex,
    /// A query may have to build the layered tree. It has no way to report a failure, so it runs without a limit.
    unlimited: Budget,
}

impl Shadows {
    /// Indexes the walls of `scene` in O(n log n) time. Blocks with an area, the bounds and the robot play no part.
    pub fn new(scene: &Scene, budget: &Budget) -> Result<Shadows, Stopped> {
        let walls = scene.blocks().flat_map(|block| {
            // An instant blocks the same phases as a window of one tick, so the tag tells them apart.
            let tag = move |window: Window| 2 * i64::from(block.id.0) + i64::from(window.is_instant());
            block.windows.iter().map(move |&window| (block.rect, window, tag(window)))
        });
        Ok(Shadows { index: ShadowIndex::new(walls, budget)?, unlimited: Budget::unlimited() })
    }

    /// The stop point of a robot that leaves `from` along `heading` (Lemma 3).
    pub fn stop_point(&self, from: Waypoint, heading: Heading) -> Option<Stop> {
        self.stop_segment(from, 0, heading)
    }

    /// The stop segment of a segment that leaves along `heading` (Lemma 5).
    ///
    /// The segment lies square to `heading`, from `from` to `width` further east or north. If it meets several walls
    /// at once, the answer is one of them.
    pub fn stop_segment(&self, from: Waypoint, width: Tick, heading: Heading) -> Option<Stop> {
        let mut drag = Drag::ray(from, heading);
        drag.span = Span::new(drag.span.lo, drag.span.lo + width);
        let (_, range) = Shooter::new(&self.index, &self.unlimited).stop(&drag, Sign::Plus).ok()??;
        let line = heading.sign.times(range.depth);
        let is_instant = range.tag % 2 == 1;
        Some(Stop {
            block: BlockId((range.tag / 2) as u32),
            contact: Rect::on(heading.axis, Span::new(line, line), range.span.intersection(drag.span)?),
            time: drag.phase + range.depth,
            window: Window::new(range.phases.lo + range.depth, range.phases.hi + range.depth + i64::from(!is_instant)),
        })
    }
}
