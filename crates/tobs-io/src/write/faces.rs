//! The faces and the contours of a map as GeoJSON.

use std::fmt::{self, Display};
use std::io::{self, Write};

use tobs::{Face, Isochrone, Number, Origin, Point};

use super::json::{list, position};

/// Writes one feature collection, a feature a line: first `faces`, then `isochrones`. The property `kind` tells which.
///
/// On a face, the arrival at (x, y) is `t0 + (dx * (x - x0) + dy * (y - y0)) / speed`, in the names of its properties.
///
/// ```
/// use tobs::{ArrivalMap, Budget, Planner, Rect, Scene};
///
/// let map = ArrivalMap::build(&Planner::new(Scene::new())?, (0, 0))?;
/// let faces = map.faces(Rect::new((1, 1), (2, 3)), &Budget::unlimited())?;
/// let mut text = Vec::new();
/// tobs_io::write_faces(&mut text, &faces, &[], map.speed())?;
/// assert!(String::from_utf8(text)?.contains("[[[1, 1], [2, 1], [2, 3], [1, 3], [1, 1]]]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_faces(mut out: impl Write, faces: &[Face], isochrones: &[Isochrone], speed: Number) -> io::Result<()> {
    write!(out, "{{\"type\": \"FeatureCollection\", \"features\": [")?;
    let mut comma = "";
    let mut feature = |geometry: &dyn Display, properties: &dyn Display| {
        let before = std::mem::replace(&mut comma, ",");
        write!(out, "{before}\n{{\"type\": \"Feature\", \"geometry\": {geometry}, \"properties\": {{{properties}}}}}")
    };
    for face in faces {
        feature(&shape(face), &properties(face, speed))?;
    }
    for Isochrone { time, lines, .. } in isochrones {
        let lines = geometry("MultiLineString", list(lines, |f, line| positions(line).fmt(f)));
        feature(&lines, &format_args!("\"kind\": \"isochrone\", \"t\": {time}"))?;
    }
    writeln!(out, "\n]}}")?;
    out.flush()
}

fn geometry(kind: &str, coordinates: impl Display) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{{\"type\": \"{kind}\", \"coordinates\": {coordinates}}}"))
}

fn positions(points: &[Point]) -> impl Display {
    list(points, |f, &point| position(point).fmt(f))
}

fn shape(face: &Face) -> impl Display {
    fmt::from_fn(|f| match face.rings()[0].as_slice() {
        [only] => geometry("Point", position(*only)).fmt(f),
        ends @ [_, _] => geometry("LineString", positions(ends)).fmt(f),
        _ => geometry("Polygon", list(face.rings(), |f, ring| positions(&[ring, &ring[..1]].concat()).fmt(f))).fmt(f),
    })
}

fn properties(face: &Face, speed: Number) -> impl Display {
    fmt::from_fn(move |f| {
        let (outline, [dx, dy]) = (&face.rings()[0], face.heading());
        let (Point { x, y }, t0) = (outline[0], face.time_at(outline[0]));
        let times = outline.iter().map(|&corner| face.time_at(corner));
        let (earliest, latest) =
            times.fold((t0, t0), |(earliest, latest), time| (earliest.min(time), latest.max(time)));
        write!(f, "\"kind\": \"face\", \"x0\": {x}, \"y0\": {y}, \"t0\": {t0}, \"dx\": {dx}, \"dy\": {dy}, ")?;
        write!(f, "\"speed\": {speed}, \"earliest\": {earliest}, \"latest\": {latest}, ")?;
        write!(f, "\"origins\": {}", list(face.origins(), origin))
    })
}

fn origin(f: &mut fmt::Formatter, Origin { place, time, .. }: &Origin) -> fmt::Result {
    write!(f, "{{\"from\": {}, \"to\": {}, \"t\": {time}}}", position(place.min()), position(place.max()))
}
