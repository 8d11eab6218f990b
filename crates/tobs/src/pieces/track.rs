//! The cover of a whole track, of which only the part that is asked for is ever made.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::focus::Focus;
use super::leg::Leg;
use super::unfolding::{Series, Slice, Unfolding, Wanted};
use crate::{Number, Point, Rect, Repeat, Scene, Shape, Track, Waypoint, Window};

/// This many legs in a row are a *run*, which has one rectangle around it.
const RUN: usize = 32;

/// Legs are looked at one by one if no more runs than this are near.
const FEW_RUNS: usize = 2;

/// A count that would look at more runs than this is not worth making.
const MANY_RUNS: usize = 256;

/// A track that repeats is unfolded one pass after another if no more passes than this are wanted, else place by place.
const FEW_PASSES: i128 = 4;

/// Gives the numbers of the legs that are near the wanted place, at whatever time, in rising order.
pub(crate) type LegsNear<'a> = &'a dyn Fn() -> Vec<u32>;

pub(crate) struct TrackCover {
    /// The scene that holds the track, and its place there.
    scene: Arc<Scene>,
    obstacle: usize,
    /// In picos.
    cover: i128,
    half: Point,
    /// The times at which the box drives its track: once, or again and again.
    passes: Series,
    focus: Option<Focus>,
    /// Further times at which slices are cut, in order, to let a robot get away from the start of the focus.
    cuts: Vec<Number>,
    /// For each run, the rectangle that the centre stays in.
    runs: Vec<Rect>,
    /// The times for which the box stands still, the longest first.
    rests: OnceLock<Vec<Slice>>,
}

impl TrackCover {
    /// The cover of a valid obstacle of `scene` whose shape is a track. Costs a pass over its points.
    pub(crate) fn new(scene: &Arc<Scene>, obstacle: usize, cover: Option<Number>, focus: Option<Focus>) -> TrackCover {
        let (track, repeat) = (track_of(scene, obstacle), scene.obstacles()[obstacle].repeat());
        let (size, points) = (track.size(), track.points());
        let life = Window::new(points[0].time, points[points.len() - 1].time);
        let around = |first: usize| points[first..].iter().take(RUN + 1).map(|point| dot(point.at)).reduce(Rect::hull);
        let part = |parts: u8| size.width.min(size.height).picos() / i128::from(parts);
        let length = track.cover_parts.map(|parts| part(parts.get())).or(cover.map(Number::picos));
        let mut cover = TrackCover {
            scene: Arc::clone(scene),
            obstacle,
            cover: length.unwrap_or(part(4)).max(1),
            half: Point::new(size.width * Number::HALF, size.height * Number::HALF),
            passes: repeat.map_or(Series::once(life), |repeat| Series::of(life, repeat)),
            focus,
            cuts: Vec::new(),
            runs: (0..(points.len() - 1).max(1)).step_by(RUN).filter_map(around).collect(),
            rests: OnceLock::new(),
        };
        cover.cuts = cover.focus().map_or(Vec::new(), |focus| cover.cuts_behind(focus));
        cover
    }

    fn cuts_behind(&self, focus: &Focus) -> Vec<Number> {
        let passes = self.passes.meeting(Window::new(focus.depart, focus.depart)).take(RUN);
        let times = passes.map(|pass| focus.depart.shifted(-self.passes.delay(pass)));
        let cuts = |time| {
            self.legs_during(Window::new(time, time)).flat_map(move |leg| self.leg(leg).cuts_behind(focus, time))
        };
        let mut cuts: Vec<Number> = times.flat_map(cuts).collect();
        cuts.sort_unstable();
        cuts
    }

    pub(crate) fn track(&self) -> &Track {
        track_of(&self.scene, self.obstacle)
    }

    pub(crate) fn repeat(&self) -> Option<Repeat> {
        self.scene.obstacles()[self.obstacle].repeat()
    }

    /// How much larger than the box a slice may be.
    pub(crate) fn cover(&self) -> Number {
        Number::from_picos(self.cover)
    }

    pub(crate) fn focus(&self) -> Option<&Focus> {
        self.focus.as_ref()
    }

    /// A slice around all its slices, unless its repeat ends before it begins.
    pub(crate) fn hull(&self) -> Option<Slice> {
        let centres = self.runs.iter().copied().reduce(Rect::hull)?;
        Some(Slice {
            rect: centres.grown(self.half),
            window: self.passes.span()?,
            is_cover: centres.min() != centres.max(),
        })
    }

    /// A track of one point has one leg, which lasts an instant.
    pub(crate) fn leg_count(&self) -> usize {
        (self.track().points().len() - 1).max(1)
    }

    fn ends(&self, leg: usize) -> [Waypoint; 2] {
        let points = self.track().points();
        [points[leg], points[(leg + 1).min(points.len() - 1)]]
    }

    /// All that the box covers on a leg.
    pub(crate) fn swept(&self, leg: usize) -> Rect {
        let [from, to] = self.ends(leg);
        Rect::new(from.at, to.at).grown(self.half)
    }

    fn leg(&self, leg: usize) -> Leg {
        let [from, to] = self.ends(leg);
        Leg::new(from, to, self.half, self.cover)
    }

    /// The legs of the first pass that overlap or touch `time`.
    fn legs_during(&self, time: Window) -> Range<usize> {
        let points = self.track().points();
        let first = points.partition_point(|point| point.time < time.appear).saturating_sub(1);
        first..points.partition_point(|point| point.time <= time.disappear).min(self.leg_count())
    }

    /// Those of `legs` that lie in runs near `centres`, run by run.
    fn runs_near(&self, legs: Range<usize>, centres: Rect) -> impl Iterator<Item = Range<usize>> + Clone {
        let near = (legs.start / RUN..legs.end.div_ceil(RUN)).filter(move |&run| meet(self.runs[run], centres));
        near.map(move |run| (run * RUN).max(legs.start)..(run * RUN + RUN).min(legs.end))
    }

    /// The parts of the first pass that are wanted, and the passes in which each is.
    fn sightings(&self, time: Window) -> impl Iterator<Item = Sighting> {
        let passes = self.passes.meeting(time);
        let are_many = passes.end - passes.start > FEW_PASSES;
        let whole = are_many.then_some(Sighting { time: Window::ALWAYS, passes: self.passes });
        let one = move |pass| Sighting {
            time: time.delayed(-self.passes.delay(pass)),
            passes: self.passes.part(pass..pass + 1),
        };
        whole.into_iter().chain(passes.take(if are_many { 0 } else { usize::MAX }).map(one))
    }

    /// About how many slices appear or disappear where and when they are wanted. It guesses high for a long time.
    pub(crate) fn count(&self, wanted: Wanted, most: usize) -> usize {
        if wanted.shortest > Number::ZERO {
            return self.long_rests(wanted).map(|rest| self.copies(self.passes, rest).changes(wanted.time)).sum();
        }
        let (centres, mut count) = (wanted.rect.grown(self.half), 0_usize);
        for Sighting { time, passes } in self.sightings(wanted.time) {
            let legs = self.legs_during(time);
            if legs.len() > MANY_RUNS * RUN {
                return most;
            }
            let runs = self.runs_near(legs, centres);
            let slices = match runs.clone().count() {
                many if many > FEW_RUNS => (many * RUN) as i128,
                _ => {
                    let near = runs.flatten().filter(|&leg| meet(self.swept(leg), wanted.rect));
                    near.map(|leg| self.leg(leg).steps(centres, time))
                        .map(|steps| (steps.end - steps.start).max(0))
                        .sum()
                }
            };
            let copies = passes.meeting(wanted.time);
            let total = slices.saturating_mul(copies.end - copies.start);
            count = count.saturating_add(total.clamp(0, most as i128) as usize);
        }
        count
    }

    /// Gives the wanted slices: boxes that hold the moving one at every moment, and are at most a cover larger.
    pub(crate) fn unfold(&self, unfolding: &mut Unfolding, legs_near: Option<LegsNear>) {
        let wanted = unfolding.wanted;
        if wanted.shortest > Number::ZERO {
            return self
                .long_rests(wanted)
                .for_each(|rest| self.copies(self.passes, rest).unfold(rest, Window::ALWAYS, unfolding));
        }
        let centres = wanted.rect.grown(self.half);
        for Sighting { time, passes } in self.sightings(wanted.time) {
            let legs = self.legs_during(time);
            let runs = self.runs_near(legs.clone(), centres);
            let near: Vec<usize> = match legs_near.filter(|_| runs.clone().nth(4 * FEW_RUNS).is_some()) {
                Some(legs_near) => {
                    legs_near().into_iter().map(|leg| leg as usize).filter(|leg| legs.contains(leg)).collect()
                }
                None => runs.flatten().collect(),
            };
            for leg in near.into_iter().filter(|&leg| meet(self.swept(leg), wanted.rect)).map(|leg| self.leg(leg)) {
                for slice in self.slices(&leg, leg.steps(centres, time)) {
                    let copies = self.copies(passes, slice);
                    if unfolding.is_past(copies.copy(0).appear) {
                        return;
                    }
                    copies.unfold(slice, Window::ALWAYS, unfolding);
                }
            }
        }
    }

    fn slices(&self, leg: &Leg, steps: Range<i128>) -> impl Iterator<Item = Slice> {
        steps.flat_map(|step| match self.focus() {
            Some(focus) => leg.refined(step, focus, &self.cuts),
            None => [leg.slice(step)].into_iter().collect(),
        })
    }

    /// Each slice of the first pass, in order of time. They are made as they are taken.
    pub(crate) fn first_pass(self: Arc<Self>) -> impl Iterator<Item = Slice> {
        let everything = Wanted::during(Window::ALWAYS);
        (0..if self.passes.span().is_some() { self.leg_count() } else { 0 }).flat_map(move |leg| {
            let leg = self.leg(leg);
            leg.steps(everything.rect, everything.time).map(move |step| leg.slice(step))
        })
    }

    /// The repeat that makes the copies of a slice of the first pass, one for each pass.
    pub(crate) fn repeat_of(&self, slice: Slice) -> Option<Repeat> {
        let delay = slice.window.appear.picos() - self.track().points()[0].time.picos();
        self.repeat().map(|repeat| Repeat { until: repeat.until.shifted(delay), ..repeat })
    }

    /// The windows that a slice of the first pass has in `passes`.
    fn copies(&self, passes: Series, slice: Slice) -> Series {
        passes.with_first(slice.window.delayed(passes.copy(0).appear.picos() - self.passes.copy(0).appear.picos()))
    }

    /// Where the box stands still for at least the wanted time, however many points of the track say so.
    fn long_rests(&self, wanted: Wanted) -> impl Iterator<Item = Slice> {
        let rests = self.rests.get_or_init(|| {
            let stops = self.track().points().chunk_by(|a, b| a.at == b.at).filter(|stop| stop.len() > 1);
            let rest = |stop: &[Waypoint]| Slice {
                rect: dot(stop[0].at).grown(self.half),
                window: Window::new(stop[0].time, stop[stop.len() - 1].time),
                is_cover: false,
            };
            let mut rests: Vec<Slice> = stops.map(rest).collect();
            rests.sort_by_key(|rest| Reverse(rest.window.picos()));
            rests
        });
        let long = rests.iter().copied().take_while(move |rest| rest.window.picos() >= wanted.shortest.picos());
        long.filter(move |rest| meet(rest.rect, wanted.rect))
    }
}

/// A time of the first pass, and the passes in which what happens then is wanted.
struct Sighting {
    time: Window,
    passes: Series,
}

fn track_of(scene: &Scene, obstacle: usize) -> &Track {
    match scene.obstacles()[obstacle].shape() {
        Shape::Track(track) => track,
        _ => unreachable!("a track's cover is only made for a track"),
    }
}

fn dot(point: Point) -> Rect {
    Rect::new(point, point)
}

/// Whether two rectangles overlap or touch.
#[inline]
fn meet(a: Rect, b: Rect) -> bool {
    a.min().x <= b.max().x && b.min().x <= a.max().x && a.min().y <= b.max().y && b.min().y <= a.max().y
}
