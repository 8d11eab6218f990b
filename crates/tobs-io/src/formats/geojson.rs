//! GeoJSON (RFC 7946) in planar coordinates: polygons are solid, and each segment of a line is a wall.

use std::collections::HashSet;

use jiter::Peek;
use tobs::{Number, Obstacle, Point, Polygon, Rect, Scene, Sign, Window};

use super::scene::windows;
use crate::context::Context;
use crate::error::{Error, Result, keyword, nearest, quoted};
use crate::syntax::json::{Json, OtherKeys, json_string, required};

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
const TIME_KEYS: &[&str] = &["appear", "disappear", "during"];

pub(super) fn is_type(name: &str) -> bool {
    TYPES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// What a feature says of all its shapes.
#[derive(Default)]
struct Properties {
    id: Option<String>,
    windows: Option<Vec<Window>>,
    /// The properties that are the user's own, as entries of a JSON object.
    others: Vec<String>,
}

struct Collector<'c> {
    context: &'c mut Context,
    obstacles: Vec<Obstacle>,
    features: usize,
    /// The bytes of properties that were copied to obstacles.
    copied: usize,
    has_points: bool,
    /// The user's own property names, each of which is checked once for a misspelling.
    names: HashSet<String>,
}

pub(super) fn read(json: &mut Json, context: &mut Context) -> Result<Scene> {
    let mut collector =
        Collector { context, obstacles: Vec::new(), features: 0, copied: 0, has_points: false, names: HashSet::new() };
    collector.object(json, &Properties::default())?;
    let Collector { context, obstacles, has_points, .. } = collector;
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

/// Reads windows, which a GIS without list fields saves as text.
fn during(json: &mut Json, context: &mut Context) -> Result<Vec<Window>> {
    if json.peek()? != Peek::String {
        return windows(json, context);
    }
    let text = json.text()?;
    let unreadable = |_| Error::new(format!("{} is not a list of windows", quoted(&text)), "write it as [[0, 12]]");
    Json::document(&text, |json| windows(json, context)).map_err(unreadable)
}

/// A site in degrees lies within the range of longitude and latitude, and is a speck, or small with many decimals.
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

    fn feature(&mut self, json: &mut Json) -> Result<()> {
        self.features += 1;
        let number = self.features;
        let mut properties = Properties::default();
        let mut read = || {
            let mut geometry = None;
            json.fields(&["geometry", "properties", "id"], OtherKeys::Ignored, |json, key| match key {
                "properties" => self.properties(json, &mut properties),
                "id" if properties.id.is_none() => json.text().map(|id| properties.id = Some(id)),
                "geometry" => {
                    geometry = Some(json.fork());
                    json.skip()
                }
                _ => json.skip(),
            })?;
            let Some(mut json) = geometry else { return Ok(()) };
            self.object(&mut json, &properties).map_err(|error| error.at_line(json.line()))
        };
        read().map_err(|error| {
            error.in_item(format!("feature {}", properties.id.map_or(number.to_string(), |id| quoted(&id))))
        })
    }

    fn properties(&mut self, json: &mut Json, properties: &mut Properties) -> Result<()> {
        let (mut appear, mut disappear) = (None, None);
        json.entries(|json, key| {
            match key.trim().to_ascii_lowercase().as_str() {
                _ if json.peek()? == Peek::Null => json.skip()?,
                "id" => properties.id = Some(json.text()?),
                "appear" => appear = json.window_end(Sign::Minus).map_err(|error| error.in_field("appear"))?,
                "disappear" => disappear = json.window_end(Sign::Plus).map_err(|error| error.in_field("disappear"))?,
                "during" => {
                    properties.windows = Some(during(json, self.context).map_err(|error| error.in_field("during"))?)
                }
                _ => {
                    if self.names.insert(key.clone())
                        && let Some(name) = nearest(&key, TIME_KEYS)
                    {
                        self.context
                            .warn(&format!("the property {} is ignored; did you mean \"{name}\"?", quoted(&key)));
                    }
                    properties.others.push(format!("{}: {}", json_string(&key), json.compact()?));
                }
            }
            Ok(())
        })?;
        if appear.is_some() || disappear.is_some() {
            properties.windows.get_or_insert_default().push(self.context.window(appear, disappear)?);
        }
        Ok(())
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
        if let Some(windows) = &properties.windows {
            obstacle = obstacle.with_windows(windows.iter().copied());
        }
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
