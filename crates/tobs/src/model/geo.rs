//! Conversions from and to the types of the `geo-types` crate.

use geo_types::{Coord, CoordNum, Line, LineString};

use super::{Number, Path, Point, Polygon, Rect, Segment, Shape};

impl<T: CoordNum + Into<Number>> From<Coord<T>> for Point {
    fn from(coord: Coord<T>) -> Point {
        Point::new(coord.x, coord.y)
    }
}

impl<T: CoordNum + Into<Number>> From<geo_types::Point<T>> for Point {
    fn from(point: geo_types::Point<T>) -> Point {
        point.0.into()
    }
}

impl<T: CoordNum + Into<Number>> From<geo_types::Rect<T>> for Rect {
    fn from(rect: geo_types::Rect<T>) -> Rect {
        Rect::new(rect.min(), rect.max())
    }
}

impl<T: CoordNum + Into<Number>> From<geo_types::Rect<T>> for Shape {
    fn from(rect: geo_types::Rect<T>) -> Shape {
        Shape::Box(rect.into())
    }
}

impl<T: CoordNum + Into<Number>> From<Line<T>> for Shape {
    fn from(line: Line<T>) -> Shape {
        Shape::Wall(Segment::new(line.start, line.end))
    }
}

impl<T: CoordNum + Into<Number>> From<geo_types::Polygon<T>> for Shape {
    fn from(polygon: geo_types::Polygon<T>) -> Shape {
        let (outline, holes) = polygon.into_inner();
        Shape::Polygon(holes.into_iter().fold(Polygon::new(outline), Polygon::with_hole))
    }
}

impl From<Point> for Coord {
    fn from(point: Point) -> Coord {
        Coord { x: point.x.to_f64(), y: point.y.to_f64() }
    }
}

impl From<Point> for geo_types::Point {
    fn from(point: Point) -> geo_types::Point {
        geo_types::Point(point.into())
    }
}

impl From<&Path> for LineString {
    /// One coordinate for each waypoint, so a wait repeats its place.
    fn from(path: &Path) -> LineString {
        path.waypoints().iter().map(|waypoint| Coord::from(waypoint.at)).collect()
    }
}
