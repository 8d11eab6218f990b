//! Where each wavelet is the true front.
//!
//! The regions of wavelets overlap, and the front at a point is the wavelet that gets there first. The *territory* of
//! one part of a wavelet is the ground on which it does. Of two that tie, the newer has it: the paper assigns a point
//! to the last corner on the way there.

use tobs::replay::{Part, Replay, Wavelet};
use tobs::{Budget, Number, Point, Rect, Size, Stopped, Waypoint};

use super::Stage;
use crate::plane::{Area, Projection, Xy, centre, swept, xy};

/// The ground is cut up in a frame with this side.
const SIDE: f64 = 1000.0;
/// A length in that frame which is only rounding.
const NOISE: f64 = 1e-4;

pub(crate) struct Territory<'a> {
    pub(crate) wavelet: &'a Wavelet,
    pub(crate) part: &'a Part,
    /// Convex polygons that do not overlap, with the wavelet's time at each corner.
    pub(crate) cells: Vec<Vec<Waypoint>>,
}

/// The territories within `view`, from the oldest wavelet to the newest. Costs O(n²) comparisons of two regions.
pub(crate) fn territories<'a>(
    replay: &'a Replay,
    stage: &Stage,
    view: Rect,
    budget: &Budget,
) -> Result<Vec<Territory<'a>>, Stopped> {
    let projection = Projection::new(view, Area::around(Xy::default(), SIDE, SIDE), true);
    let footprint = stage.footprint();
    let inset = |bounds| swept(bounds, Size::new(-footprint.width, -footprint.height));
    let Some(ground) = projection.rect(view).within(projection.rect(stage.bounds.map_or(view, inset))) else {
        return Ok(Vec::new());
    };
    let parts = replay.wavelets.iter().flat_map(|wavelet| wavelet.parts.iter().map(move |part| (wavelet, part)));
    let runner = |(age, (wavelet, part)): (usize, (&'a Wavelet, &'a Part))| {
        let area = projection.rect(part.rect).within(ground).filter(|area| area.width().min(area.height()) > NOISE)?;
        Some(Runner { wavelet, part, age, area, at_centre: part.time_at(centre(view)) })
    };
    let mut runners: Vec<Runner> = parts.enumerate().filter_map(runner).collect();
    // An early rival takes the most ground, so most of the others then find nothing left to cut.
    runners.sort_by_key(|runner| runner.part.through.time);

    let mut found = Vec::new();
    for runner in &runners {
        budget.check(0)?;
        let cells = runner.cells(&runners, |delay| projection.length(delay * stage.speed));
        let corner = |place: &Xy| {
            let (middle, length) = (centre(view), |pixels: f64| Number::from(pixels / projection.scale));
            let at = Point::new(middle.x + length(place.x), middle.y + length(place.y));
            Waypoint::new(at, runner.part.time_at(at))
        };
        let cells: Vec<Vec<Waypoint>> = cells.iter().map(|cell| cell.iter().map(corner).collect()).collect();
        if !cells.is_empty() {
            found.push((runner.age, Territory { wavelet: runner.wavelet, part: runner.part, cells }));
        }
    }
    found.sort_by_key(|&(age, _)| age);
    Ok(found.into_iter().map(|(_, territory)| territory).collect())
}

/// One part of a wavelet, as it races the others.
struct Runner<'a> {
    wavelet: &'a Wavelet,
    part: &'a Part,
    /// Its place in the order in which the search made them.
    age: usize,
    area: Area,
    /// When its line passes the centre of the frame, which is the origin.
    at_centre: Number,
}

impl Runner<'_> {
    /// Where it gets before the solid around it is back. Outside the solids that is everywhere.
    fn in_time(&self, travel: impl Fn(Number) -> f64) -> HalfPlane {
        let [x, y] = self.part.heading.map(|sign| -f64::from(sign));
        let until = self.part.until.map(|until| HalfPlane { x, y, offset: travel(until - self.at_centre) });
        until.unwrap_or(HalfPlane { x: 0.0, y: 0.0, offset: 1.0 })
    }

    /// What is left of its area once each rival has taken what it reaches first. `travel` turns a time into a length.
    fn cells(&self, rivals: &[Runner], travel: impl Fn(Number) -> f64) -> Vec<Vec<Xy>> {
        let Area { left, top, right, bottom } = self.area;
        let whole = [xy(left, top), xy(right, top), xy(right, bottom), xy(left, bottom)];
        let mut cells: Vec<Vec<Xy>> = self.in_time(&travel).clip(&whole).into_iter().collect();
        for rival in rivals.iter().filter(|rival| rival.age != self.age) {
            if cells.is_empty() {
                break;
            }
            let shared = self.area.within(rival.area).filter(|shared| shared.width().min(shared.height()) > NOISE);
            let Some(shared) = shared else { continue };
            let [x, y] = [0, 1].map(|axis| f64::from(self.part.heading[axis] - rival.part.heading[axis]));
            let tie = if rival.age > self.age { 2.0 * NOISE } else { -2.0 * NOISE };
            let delay = travel(self.at_centre - rival.at_centre)
                + if self.part.heading == rival.part.heading { tie } else { 0.0 };
            let lost = [
                HalfPlane { x, y, offset: delay },
                rival.in_time(&travel),
                HalfPlane { x: 1.0, y: 0.0, offset: -shared.left },
                HalfPlane { x: -1.0, y: 0.0, offset: shared.right },
                HalfPlane { x: 0.0, y: 1.0, offset: -shared.top },
                HalfPlane { x: 0.0, y: -1.0, offset: shared.bottom },
            ];
            cells = cells.into_iter().flat_map(|cell| without(cell, &lost)).collect();
        }
        cells
    }
}

/// The places at which `x * place.x + y * place.y + offset` is positive.
#[derive(Clone, Copy)]
struct HalfPlane {
    x: f64,
    y: f64,
    offset: f64,
}

impl HalfPlane {
    fn value(self, place: Xy) -> f64 {
        self.x * place.x + self.y * place.y + self.offset
    }

    fn opposite(self) -> HalfPlane {
        HalfPlane { x: -self.x, y: -self.y, offset: -self.offset }
    }

    /// The part of a convex polygon that lies in it, unless that is only noise.
    fn clip(self, cell: &[Xy]) -> Option<Vec<Xy>> {
        cell.iter().find(|&&corner| self.value(corner) > NOISE)?;
        let mut kept = Vec::new();
        for (&from, &to) in cell.iter().zip(cell.iter().cycle().skip(1)) {
            let (here, there) = (self.value(from), self.value(to));
            if here >= -NOISE {
                kept.push(from);
            }
            if here.min(there) < -NOISE && here.max(there) > NOISE {
                kept.push(from.towards(to, here / (here - there)));
            }
        }
        Some(kept)
    }
}

/// Convex pieces that make up `cell`, less what lies in all of `lost`.
fn without(cell: Vec<Xy>, lost: &[HalfPlane]) -> Vec<Vec<Xy>> {
    let (mut pieces, mut rest) = (Vec::new(), cell.clone());
    for half in lost {
        // A cell that loses nothing stays in one piece.
        let Some(inside) = half.clip(&rest) else { return vec![cell] };
        pieces.extend(half.opposite().clip(&rest));
        rest = inside;
    }
    pieces
}
