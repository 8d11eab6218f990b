//! Large scenes in the paper's model, for measuring growth. Each is valid to a million walls and beyond.

mod fields;
mod mazes;
mod plan;
pub mod solids;
mod stacks;

use tobs_geom::{FOREVER, Point, Query, Rect, Scene, Tick, Window};

pub use self::plan::Plan;
use crate::{Case, Rng};

/// A kind of scene that comes in every size.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// One word.
    pub name: &'static str,
    /// What it is, and what it strains.
    pub about: &'static str,
    build: fn(&mut Rng, i64) -> Case,
}

/// Every family.
pub const ALL: &[Family] = &[
    Family { name: "dense", about: "random walls, most of them there when the front comes by", build: fields::dense },
    Family { name: "sparse", about: "random walls that exist briefly, so that rays run far", build: fields::sparse },
    Family { name: "comb", about: "m slits under m shutters: m² linear pieces", build: stacks::comb },
    Family { name: "diagonals", about: "two facing diagonals: m² pairs of wavelet and end", build: fields::diagonals },
    Family { name: "beams", about: "m beams, one after another, into one field of walls", build: stacks::beams },
    Family { name: "nested", about: "square rings of ever longer walls, which open in turn", build: mazes::nested },
    Family { name: "spiral", about: "one winding of ever longer walls that come and go", build: mazes::spiral },
    Family { name: "staircase", about: "walls up one diagonal, all within one search region", build: mazes::staircase },
    Family { name: "slalom", about: "two turns for each wall", build: mazes::slalom },
    Family { name: "rooms", about: "rooms within rooms, of every size and duration", build: mazes::rooms },
    Family { name: "lattice", about: "equal coordinates and equal times", build: fields::lattice },
    Family { name: "aisles", about: "shelves in columns, whose ends every ray grazes", build: fields::aisles },
    Family { name: "crosshatch", about: "long brief walls among short lasting ones", build: fields::crosshatch },
    Family { name: "echoes", about: "m wavelets, a tick apart, over the same ground", build: fields::echoes },
    Family { name: "fan", about: "m wavelets of one phase, each a little beside the last", build: fields::fan },
    Family { name: "blinker", about: "one wall with m windows, each with its own release", build: stacks::blinker },
    Family { name: "pincer", about: "combs that meet from two sides", build: stacks::pincer },
    Family { name: "peel", about: "a comb that is split and united again at every shutter", build: stacks::peel },
];

/// The family of that name.
pub fn named(name: &str) -> Option<Family> {
    ALL.iter().copied().find(|family| family.name == name)
}

impl Family {
    /// Its scene with about `walls` walls, or that many windows where a wall has several. Benchmarks use seed 7.
    pub fn case(&self, walls: usize, seed: u64) -> Case {
        (self.build)(&mut Rng::new(seed), walls as i64)
    }
}

/// The window of a wall that is there from the departure on.
const STANDING: Window = Window::new(0, FOREVER);

fn horizontal(west: Tick, east: Tick, y: Tick) -> Rect {
    Rect::new(Point::new(west, y), Point::new(east, y))
}

fn vertical(x: Tick, south: Tick, north: Tick) -> Rect {
    Rect::new(Point::new(x, south), Point::new(x, north))
}

fn case(scene: Scene, start: Point, goal: Point) -> Case {
    Case { scene, query: Query::new(start, goal) }
}
