//! Large scenes of boxes and polygons. Their size is their number of vertices.

use tobs_geom::{Axis, FOREVER, Point, Query, Rect, Tick, Window};

use super::plan::{Outline, Plan};
use super::{Family, named};
use crate::Rng;
use crate::solids::Kind;

/// A kind of scene of solids that comes in every size.
#[derive(Clone, Copy, Debug)]
pub struct SolidFamily {
    /// One word.
    pub name: &'static str,
    /// What its solids are.
    pub kind: Kind,
    form: Form,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    /// The family of walls with this name, [thickened].
    Thickened(&'static str),
    /// The family `dense`, thickened, with the goal beyond its far corner so that the search meets all of it.
    Field,
    /// Permanent polygons, which get windows in a family of timed ones.
    Drawn(fn(i64) -> Plan),
}

const fn family(name: &'static str, kind: Kind, form: Form) -> SolidFamily {
    SolidFamily { name, kind, form }
}

/// Every family of solids. `docs/algorithm.md` tells what each strains.
pub const ALL: &[SolidFamily] = &[
    family("crates", Kind::Boxes, Form::Field),
    family("shutters", Kind::Boxes, Form::Thickened("comb")),
    family("pincers", Kind::Boxes, Form::Thickened("pincer")),
    family("planks", Kind::Boxes, Form::Thickened("crosshatch")),
    family("vaults", Kind::Boxes, Form::Thickened("nested")),
    family("hooks", Kind::Polygons, Form::Field),
    family("shelves", Kind::Polygons, Form::Thickened("aisles")),
    family("ranks", Kind::Polygons, Form::Thickened("diagonals")),
    family("pockets", Kind::Polygons, Form::Drawn(pockets)),
    family("teeth", Kind::Polygons, Form::Drawn(teeth)),
    family("coil", Kind::Polygons, Form::Drawn(coil)),
    family("cliff", Kind::Polygons, Form::Drawn(cliff)),
    family("timed-hooks", Kind::TimedPolygons, Form::Field),
    family("timed-pockets", Kind::TimedPolygons, Form::Drawn(pockets)),
    family("timed-teeth", Kind::TimedPolygons, Form::Drawn(teeth)),
    family("timed-coil", Kind::TimedPolygons, Form::Drawn(coil)),
];

impl SolidFamily {
    /// Its scene with about that many vertices. Benchmarks use seed 7.
    pub fn plan(&self, vertices: usize, seed: u64) -> Plan {
        let thick = |name| thickened(&named(name).expect("it is a family of walls"), self.kind, vertices, seed);
        match self.form {
            Form::Thickened(name) => thick(name),
            Form::Field => {
                let plan = thick("dense");
                Plan { query: Query::new(plan.query.start, hull(&plan).grown(Point::new(9, 9)).hi), ..plan }
            }
            Form::Drawn(draw) if self.kind == Kind::TimedPolygons => with_windows(draw(vertices as i64 / 2)),
            Form::Drawn(draw) => draw(vertices as i64),
        }
    }
}

/// A family of walls at ten times its scale, with each wall turned into a thin box, or into one with a hook at one end.
pub fn thickened(walls: &Family, kind: Kind, vertices: usize, seed: u64) -> Plan {
    let (rng, corners) = (&mut Rng::new(seed), if kind == Kind::Boxes { 4 } else { 6 });
    let case = walls.case(vertices / corners, seed).scaled(10);
    let outlines = case.scene.blocks().map(|wall| {
        let along = if wall.rect.lo.y == wall.rect.hi.y { Axis::X } else { Axis::Y };
        let (span, line) = (wall.rect.span(along), wall.rect.lo[along.other()]);
        let (foot, tip, step) = if rng.one_in(2) { (span.lo, span.hi, 2) } else { (span.hi, span.lo, -2) };
        let (up, at) = (rng.pick(&[-1, 1]), |place, rise| Point::on(along, place, line + rise));
        let ring = match kind {
            Kind::Boxes => vec![at(span.lo, -1), at(span.hi, -1), at(span.hi, 1), at(span.lo, 1)],
            _ => vec![
                at(foot, -up),
                at(tip, -up),
                at(tip, up),
                at(foot + step, up),
                at(foot + step, 3 * up),
                at(foot, 3 * up),
            ],
        };
        Outline { ring, windows: if kind == Kind::Polygons { vec![Window::ALWAYS] } else { wall.windows.to_vec() } }
    });
    let aside = |at: Point| Point::new(at.x + 5, at.y + 5);
    Plan { outlines: outlines.collect(), query: Query::new(aside(case.query.start), aside(case.query.goal)) }
}

fn hull(plan: &Plan) -> Rect {
    let corners = plan.outlines.iter().flat_map(|outline| &outline.ring);
    corners.fold(Rect::new(plan.query.start, plan.query.goal), |hull, &at| hull.hull(Rect::new(at, at)))
}

/// Each polygon goes away twice: briefly, so that the robot gets through only a part of it, and later for good.
fn with_windows(mut plan: Plan) -> Plan {
    let size = hull(&plan).lo.distance(hull(&plan).hi);
    for (outline, index) in plan.outlines.iter_mut().zip(0..) {
        let gone = size / 2 + 7 * index;
        outline.windows = vec![Window::new(-FOREVER, gone), Window::new(gone + size / 16, 4 * size + 11 * index)];
    }
    plan
}

fn permanent(ring: impl IntoIterator<Item = [Tick; 2]>) -> Outline {
    Outline { ring: ring.into_iter().map(|[x, y]| Point::new(x, y)).collect(), windows: vec![Window::ALWAYS] }
}

/// Cups, each within the next, that open to the north and to the south in turn. The goal is in the innermost.
fn pockets(vertices: i64) -> Plan {
    let cups = vertices / 8;
    let cup = |number: i64| {
        let (inner, outer, up) = (4 * number, 4 * number + 2, if number % 2 == 0 { 1 } else { -1 });
        let half = [[outer, -outer], [outer, outer], [inner, outer], [inner, -inner]];
        permanent(half.into_iter().chain(half.into_iter().rev().map(|[x, y]| [-x, y])).map(|[x, y]| [x, up * y]))
    };
    let start = Point::new(-4 * cups - 5, 1);
    Plan { outlines: (1..=cups).map(cup).collect(), query: Query::new(start, Point::new(0, 0)) }
}

/// Two long combs whose teeth, of many lengths, reach between each other. The goal is between their middles.
fn teeth(vertices: i64) -> Plan {
    let (teeth, height) = (vertices / 8, 400);
    let comb = |shift: Tick, up: Tick| {
        let tooth = move |number: i64| {
            let (x, tip) = (8 * number + shift, 10 + number * number % 380);
            [[x, -height], [x, tip], [x + 2, tip], [x + 2, -height]]
        };
        let back = [[8 * teeth + 8, -height], [8 * teeth + 8, -height - 9], [-8, -height - 9], [-8, -height]];
        permanent((0..teeth).flat_map(tooth).chain(back).map(|[x, y]| [x, up * y]))
    };
    Plan { outlines: vec![comb(0, 1), comb(4, -1)], query: Query::new(Point::new(-3, 0), Point::new(4 * teeth + 3, 0)) }
}

/// One square spiral. The way out of its middle passes every corner.
fn coil(vertices: i64) -> Plan {
    let turns = vertices / 8;
    let side = |out: Tick| {
        (1..=turns).flat_map(move |turn| {
            let (near, far) = (6 * turn + out, 6 * turn + 6 + out);
            [[near, -near], [near, near], [-near, near], [-near, -far]]
        })
    };
    let inner: Vec<[Tick; 2]> = side(0).chain([[0, -6 * turns - 6]]).collect();
    let mut ring: Vec<[Tick; 2]> = side(2).chain([[0, -6 * turns - 8]]).chain(inner.into_iter().rev()).collect();
    ring[0][1] = -6;
    Plan { outlines: vec![permanent(ring)], query: Query::new(Point::new(0, 0), Point::new(0, 6 * turns + 20)) }
}

/// One polygon with most of the vertices, whose underside steps down to the east, above a row of slits. Baffles delay
/// the robots, so that each slit emits after the one to its west, and is still the faster way to the steps.
fn cliff(vertices: i64) -> Plan {
    let (slits, steps) = (vertices / 24, vertices / 3);
    let (delay, pitch) = (2 * steps, 5 * steps * slits);
    let (width, tread) = (pitch * slits, 2 * pitch * slits / steps);
    let step = |number: i64| [[tread * number, steps + 9 - number], [tread * (number + 1), steps + 9 - number]];
    let face = permanent((0..steps).flat_map(step).chain([[tread * steps, steps + 20], [0, steps + 20]]));
    let slab = |west, east, y| permanent([[west, y], [east, y], [east, y + 1], [west, y + 1]]);
    let slat = |slit: i64| {
        let (x, reach) = (pitch * slit, delay * (slit + 1));
        [slab(x + 1, if slit + 1 < slits { x + pitch } else { 3 * width }, 0), slab(x - reach, x + reach, -2)]
    };
    let shutter = Outline { windows: vec![Window::new(0, 2 * width)], ..slab(-3 * width, 3 * width, -5) };
    let outlines = (0..slits).flat_map(slat).chain([face, shutter, slab(-3 * width, 0, 0)]).collect();
    Plan { outlines, query: Query::new(Point::new(width / 2, -9), Point::new(width, steps + 30)) }
}
