//! GeoJSON (RFC 7946) in planar coordinates: polygons are solid, and each segment of a line is a wall.

mod properties;

use tobs::{Number, Obstacle, Point, Polygon, Rect, Scene};

use self::properties::{Properties, PropertyReader};
use super::schedule;
use crate::context::Context;
use crate::error::{Error, Result, keyword, quoted};
use crate::syntax::json::{Json, Member, OtherKeys, required};

const TYPES: &[&str] = &[
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Polygon",
    "MultiPolygon",
    "LineString",
    "MultiLineString",
    "Point",
    "MultiPoint",
];

pub(super) fn is_type(name: &str) -> bool {
    TYPES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

struct Collector<'c> {
    context: &'c mut Context,
    obstacles: Vec<Obstacle>,
    features: usize,
    /// The bytes of properties that were copied to obstacles.
    copied: usize,
    has_points: bool,
    property_reader: PropertyReader,
}

pub(super) fn read(json: &mut Json, context: &mut Context) -> Result<Scene> {
    let mut collector = Collector {
        context,
        obstacles: Vec::new(),
        features: 0,
        copied: 0,
        has_points: false,
        property_reader: PropertyReader::default(),
    };
    collector.object(json, &Properties::default())?;
    let Collector { context, obstacles, has_points, property_reader, .. } = collector;
    property_reader.finish(context);
    if has_points {
        context.warn("points have no extent, so they are left out; draw obstacles as polygons or lines");
    }

    if obstacles
        .iter()
        .filter_map(|obstacle| obstacle.shape().extent())
        .reduce(Rect::hull)
        .is_some_and(looks_like_degrees)
    {
        context.warn("the coordinates look like degrees, but are read as planar lengths; project them to metres first");
    }
    Ok(Scene::new().with_obstacles(obstacles))
}

/// A site in degrees lies within the range of longitude and latitude, and spans at most 1, or less than 10 with more
/// than three decimals.
fn looks_like_degrees(extent: Rect) -> bool {
    let (globe, size) = (Rect::new((-180, -90), (180, 90)), extent.size());
    let span = size.width.max(size.height);
    let is_finer_than_millimetres = span.picos() % (Number::ONE.picos() / 1000) != 0;
    globe.hull(extent) == globe && (span <= Number::ONE || span < 10.into() && is_finer_than_millimetres)
}

impl Collector<'_> {
    /// Reads any GeoJSON object. Its members may come in any order, so those that decide are looked up first.
    fn object(&mut self, json: &mut Json, properties: &Properties) -> Result<()> {
        let Some(mut name) = json.find("type") else {
            json.fields(&[], OtherKeys::Ignored, |_, _| Ok(()))?;
            return required(None, "type");
        };
        let kind = keyword("type", &name.text()?, TYPES)?;
        let line = json.line();
        let key = match kind {
            "Feature" => return self.feature(json),
            "FeatureCollection" => "features",
            "GeometryCollection" => "geometries",
            _ => "coordinates",
        };
        let mut found = None;
        json.fields(&[key], OtherKeys::Ignored, |json, _| {
            found = Some(());
            match key {
                "coordinates" => self.shapes(json, kind, properties, line),
                _ => json.items(|json| self.object(json, properties)),
            }
        })?;
        required(found, key)
    }

    fn feature<'a>(&mut self, json: &mut Json<'a>) -> Result<()> {
        self.features += 1;
        let number = self.features;
        let mut properties = Properties::default();
        let mut read = || {
            let mut geometry = None;
            let take = |json: &mut Json<'a>, key| match key {
                Member::Known("properties") => self.property_reader.read(json, &mut properties, self.context),
                Member::Known("id") if properties.id.is_none() => json.text().map(|id| properties.id = Some(id)),
                Member::Known("geometry") => {
                    geometry = Some(json.fork());
                    json.skip()
                }
                Member::Known(_) => json.skip(),
                Member::Other(name) => self.property_reader.pass_over(&name, json, self.context),
            };
            json.members(&["geometry", "properties", "id", "type", "bbox"], take)?;
            let Some(mut json) = geometry else { return Ok(()) };
            self.object(&mut json, &properties).map_err(|error| error.at_line(json.line()))
        };
        read().map_err(|error| {
            error.in_item(format!("feature {}", properties.id.map_or(number.to_string(), |id| quoted(&id))))
        })
    }

    /// Reads the coordinates of a geometry.
    fn shapes(&mut self, json: &mut Json, kind: &str, properties: &Properties, line: usize) -> Result<()> {
        match kind {
            "MultiPolygon" => json.items(|json| self.shapes(json, "Polygon", properties, line)),
            "MultiLineString" => json.items(|json| self.shapes(json, "LineString", properties, line)),
            "Polygon" => {
                let mut rings = json.list(|json| json.list(position))?.into_iter();
                let Some(outline) = rings.next() else { return Ok(()) };
                self.add(Obstacle::polygon(rings.fold(Polygon::new(outline), Polygon::with_hole)), properties, line)
            }
            "LineString" => {
                let mut points = json.list(position)?;
                if points.len() == 1 {
                    return Err(Error::new("a line has only one position", "give it two or more"));
                }
                points.dedup();
                points.windows(2).try_for_each(|ends| self.add(Obstacle::wall(ends[0], ends[1]), properties, line))
            }
            _ => {
                self.has_points = true;
                json.skip()
            }
        }
    }

    fn add(&mut self, mut obstacle: Obstacle, properties: &Properties, line: usize) -> Result<()> {
        if let Some(id) = &properties.id {
            obstacle = obstacle.with_id(id);
        }
        obstacle = schedule::apply(obstacle, properties.windows.as_ref(), properties.repeat);
        if !properties.others.is_empty() {
            obstacle = obstacle.with_meta(format!("{{{}}}", properties.others.join(", ")));
        }
        // Each shape of a feature gets its own copy, which a small file could multiply without end.
        self.copied += [obstacle.id(), obstacle.meta()].iter().flatten().map(|text| text.len()).sum::<usize>();
        self.copied += obstacle.windows().map_or(0, size_of_val);
        let limit = self.context.limits.file_bytes;
        if self.copied > limit {
            return Err(Error::past_limit(
                limit,
                "bytes of properties on all shapes",
                "drop the properties that tobs ignores",
            ));
        }
        self.context.poll(self.obstacles.len(), self.copied)?;
        self.context.push(&mut self.obstacles, obstacle.with_source(self.context.source.at_line(line)))
    }
}

/// Reads `[x, y]`. An altitude is ignored.
pub(super) fn position(json: &mut Json) -> Result<Point> {
    let (mut point, mut count) = ([Number::ZERO; 2], 0);
    json.items(|json| {
        count += 1;
        if count <= 2 { json.number().map(|number| point[count - 1] = number) } else { json.skip() }
    })?;
    if count < 2 { Err(Error::new("a position has fewer than two numbers", "write [x, y]")) } else { Ok(point.into()) }
}
