//! The faces of a map: the regions in which the arrival time is one linear function.

mod cells;
mod convex;
mod corridor;
mod isochrone;
mod join;
mod origin;

use tobs_geom::{Budget, Point, Rect};

pub use convex::Vertex;
pub use isochrone::Isochrone;
pub(crate) use origin::KnownOrigins;
pub use origin::Origin;

use self::cells::{Fragment, fragments};
use self::corridor::join_corridors;
use self::origin::first_origins;
use crate::patch::RecordId;
use crate::region::{PLANE, SlotRect};
use crate::{Error, Linear, Map};

/// A connected region in which the earliest arrival is one linear function.
///
/// Where the time jumps from one face to the next, as at a wall, [`Map::arrival`] tells which holds on the edge.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Face {
    /// Its outline anticlockwise, then its holes clockwise. No vertex is repeated or lies within an edge.
    ///
    /// A face without area has one ring: the two ends of a gap of exactly the robot's size, or the start alone.
    pub rings: Vec<Vec<Vertex>>,
    /// The earliest arrival at each of its points.
    pub time: Linear,
    /// Where its paths come from, earliest first: one place, unless paths from several tie.
    pub origins: Vec<Origin>,
}

/// An estimate of the memory that one fragment needs, with its share of the work of joining them.
const FRAGMENT_BYTES: usize = 1024;

fn view_area(view: Rect) -> SlotRect {
    SlotRect::closed(Rect::new(PLANE.nearest(view.lo), PLANE.nearest(view.hi)))
}

impl Map {
    /// The faces that cover the reachable part of `view`, cut to that rectangle.
    ///
    /// Only the leaves in view are read, and the cost follows the number of faces there. That can be quadratic in
    /// the size of the scene, so give `budget` a limit when the view is large.
    pub fn faces(&self, view: Rect, budget: &Budget) -> Result<Vec<Face>, Error> {
        let (mut parts, mut corridors, area) = (Vec::new(), Vec::new(), view_area(view));
        self.for_each_cell(area, budget, |cell, patches| {
            parts.extend(fragments(cell, patches));
            self.find_corridors((cell, patches), area, budget, &mut corridors)?;
            Ok(budget.check((parts.len() + corridors.len()) * FRAGMENT_BYTES)?)
        })?;
        parts.sort_by_key(|part: &Fragment| part.time);
        join_corridors(&mut corridors);

        let (mut faces, mut known) = (Vec::new(), KnownOrigins::new());
        let mut add = |rings, time, sources: Vec<(RecordId, Linear)>| {
            budget.check(0)?;
            let origins = sources.into_iter().map(|(record, time)| self.origin(record, time, &mut known));
            faces.push(Face { rings, time, origins: first_origins(origins.collect::<Result<_, _>>()?) });
            Ok::<(), Error>(())
        };
        for same in parts.chunk_by(|a, b| a.time == b.time) {
            for polygon in join::join(same) {
                add(
                    polygon.rings,
                    same[0].time,
                    polygon.records.iter().map(|&record| (record, same[0].time)).collect(),
                )?;
            }
        }
        for corridor in corridors {
            add(vec![corridor.ends().to_vec()], corridor.time, corridor.sources)?;
        }
        faces.extend(self.start_face(view, &faces)?);
        Ok(faces)
    }

    /// The start as a face of its own, if the robot cannot leave it at once.
    fn start_face(&self, view: Rect, faces: &[Face]) -> Result<Option<Face>, Error> {
        let (start, depart) = (self.start(), self.depart());
        let leaves_at_once = faces.iter().any(|face| face.time.at(start) == depart && face.origins[0].time == depart);
        Ok((view.contains(start) && !leaves_at_once && self.arrival(start)?.is_some()).then(|| Face {
            rings: vec![vec![start.into()]],
            time: Linear::new(Point::new(1, 0), depart - start.x),
            origins: vec![Origin { time: depart, place: Rect::new(start, start) }],
        }))
    }
}
