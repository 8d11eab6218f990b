//! A scene whose obstacles are given by their outlines.

use std::collections::BTreeMap;
use std::fmt;

use tobs_geom::{FOREVER, Point, Query, Rect, Scene, Span, Tick, Window};

use crate::Case;
use crate::solids::SolidCase;

/// A simple rectilinear polygon, and when it exists.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub(super) ring: Vec<Point>,
    pub(super) windows: Vec<Window>,
}

/// Boxes and polygons that do not touch, and one question. It displays as a scene file.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) outlines: Vec<Outline>,
    /// The start, the goal and the departure.
    pub query: Query,
}

impl Plan {
    /// The corners of all its obstacles, each counted once for each window.
    pub fn vertices(&self) -> usize {
        self.outlines.iter().map(|outline| outline.ring.len() * outline.windows.len()).sum()
    }

    /// The same with each polygon cut into blocks.
    pub fn case(&self) -> SolidCase {
        let (mut scene, mut owners) = (Scene::new(), Vec::new());
        for (Outline { ring, windows }, owner) in self.outlines.iter().zip(0..) {
            for block in blocks(ring) {
                scene.add(block, windows.iter().copied());
                owners.push(owner);
            }
        }
        SolidCase { case: Case { scene, query: self.query }, owners }
    }
}

/// Rectangles that fill `ring`. Each horizontal side is matched with the one opposite, piece by piece.
fn blocks(ring: &[Point]) -> Vec<Rect> {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| Rect::new(from, to));
    let mut sides: Vec<Rect> = sides.filter(|side| side.lo.y == side.hi.y).collect();
    sides.sort_unstable_by_key(|side| side.lo.y);
    // The sides that have the inside above them and are not matched yet, by their west ends.
    let (mut floors, mut blocks) = (BTreeMap::<Tick, Rect>::new(), Vec::new());
    for side in sides {
        let mut is_floor = true;
        while let Some((_, &floor)) = floors.range(..side.hi.x).next_back().filter(|(_, floor)| side.lo.x < floor.hi.x)
        {
            let shared = Span { lo: floor.lo.x.max(side.lo.x), hi: floor.hi.x.min(side.hi.x) };
            blocks.push(Rect::new(Point::new(shared.lo, floor.lo.y), Point::new(shared.hi, side.lo.y)));
            floors.remove(&floor.lo.x);
            for (west, east) in [(floor.lo.x, shared.lo), (shared.hi, floor.hi.x)] {
                floors.extend((west < east).then(|| (west, super::horizontal(west, east, floor.lo.y))));
            }
            is_floor = false;
        }
        floors.extend(is_floor.then_some((side.lo.x, side)));
    }
    blocks
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |end: Tick| if end.abs() == FOREVER { "null".to_owned() } else { end.to_string() };
        let Query { start, goal, .. } = self.query;
        write!(f, r#"{{"start": {:?}, "goal": {:?}, "obstacles": ["#, [start.x, start.y], [goal.x, goal.y])?;
        for (index, Outline { ring, windows }) in self.outlines.iter().enumerate() {
            f.write_str(if index == 0 { "\n  " } else { ",\n  " })?;
            match ring[..] {
                [lo, _, hi, _] => write!(f, r#"{{"box": {:?}"#, [lo.x, lo.y, hi.x, hi.y])?,
                _ => write!(f, r#"{{"polygon": {:?}"#, ring.iter().map(|at| [at.x, at.y]).collect::<Vec<_>>())?,
            }
            let during: Vec<_> = windows.iter().map(|w| format!("[{}, {}]", end(w.appear), end(w.disappear))).collect();
            write!(f, r#", "during": [{}]}}"#, during.join(", "))?;
        }
        write!(f, "]}}")
    }
}
