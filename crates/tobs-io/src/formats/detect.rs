//! Tells a scene's format from its content. The extension only breaks ties.

use jiter::Peek;

use super::agent::Contents;
use super::{fleet, geojson, libmrp, movingai, obstacle_table, plan, questions, ros, scene};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::syntax::json::{Json, OtherKeys, is_json};
use crate::syntax::table::{Content, Header};
use crate::syntax::text::content_lines;
use crate::syntax::yaml;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Scene,
    GeoJson,
    RosMap,
    MultiRobot,
    Table,
    GridMap,
    Plan,
    /// The plan of a fleet in JSON.
    Fleet,
}

/// The content of a file, and its format. YAML has been rewritten as JSON.
pub(crate) struct Document {
    pub(crate) kind: Kind,
    content: Content,
}

impl Document {
    pub(crate) fn detect(content: Content, input: &Input, context: &Context) -> Result<Document> {
        let Content::Text(text) = content else { return Ok(Document { kind: Kind::Table, content }) };
        let named_yaml = input.has_extension(&["yaml", "yml"]);
        let kind = if is_json(&text) && (!named_yaml || Json::document(&text, Json::skip).is_ok()) {
            structured_kind(&text)
        } else if movingai::is_map(&text) {
            Kind::GridMap
        } else if plan::is_plan(&text) {
            Kind::Plan
        } else if is_yaml(&text, input, named_yaml, context)? {
            let text = yaml::to_json(&text, context)?;
            if text.is_empty() {
                return Err(Error::new("the file is empty, but for comments", "add a scene to it"));
            }
            return Ok(Document { kind: structured_kind(&text), content: Content::Text(text) });
        } else {
            Kind::Table
        };
        Ok(Document { kind, content: Content::Text(text) })
    }

    /// `on_grid` says that the obstacles are meant for a grid scene.
    pub(crate) fn scene(&self, input: &mut Input, on_grid: bool, context: &mut Context) -> Result<Contents> {
        let text = self.content.text();
        Ok(match self.kind {
            Kind::Scene => structured(text, scene::read, context)?.into(),
            Kind::GeoJson => structured(text, geojson::read, context)?.into(),
            Kind::MultiRobot => structured(text, libmrp::read, context)?,
            Kind::RosMap => ros::read(text, input, context)?.into(),
            Kind::Fleet => structured(text, fleet::from_json, context)?.into_contents(on_grid, context)?,
            Kind::Table if fleet::is_table(&self.content, context) => {
                fleet::from_table(&self.content, context)?.into_contents(on_grid, context)?
            }
            Kind::Table => obstacle_table::read(&self.content, on_grid, context)?.into(),
            Kind::GridMap => movingai::read_map(text, context)?.into(),
            Kind::Plan => plan::read(text, context)?,
        })
    }
}

fn structured<T>(text: &str, read: fn(&mut Json, &mut Context) -> Result<T>, context: &mut Context) -> Result<T> {
    context.settling_day_order(text, |context| Json::document(text, |json| read(json, context)))
}

/// Decides between YAML and a table, or refuses a file that is neither.
fn is_yaml(text: &str, input: &Input, named_yaml: bool, context: &Context) -> Result<bool> {
    let first = content_lines(text).next().map(|line| line.text);
    let has_key =
        |line: &str| line.split(':').skip(1).any(|after| after.chars().next().is_none_or(char::is_whitespace));
    let opens_as_yaml =
        first.is_none_or(|line| line.starts_with(['{', '%']) || line.starts_with("---") || has_key(line));
    if opens_as_yaml && named_yaml {
        return Ok(true);
    }
    // A table's title (`Site: Hall 2`) may look like YAML, and a line of YAML (`# x, y`) like a table's header.
    let looks_like_yaml = |header: &str| header.starts_with(['#', '-', '{']) && first.is_some() || has_key(header);
    let no_table = match Header::find(text, &obstacle_table::LAYOUT, &context.choices) {
        Ok(header) => return Ok(opens_as_yaml && looks_like_yaml(header.line.text)),
        Err(error) => error,
    };
    if questions::holds_queries(text, context) {
        Err(Error::new(
            "the file holds queries (.scen or from_x,from_y,to_x,to_y), not a scene",
            "run tobs batch SCENE QUERIES or tobs fleet SCENE JOBS, or if the rows are walls, name their columns x1,y1,x2,y2",
        ))
    } else if !opens_as_yaml && (input.has_extension(&["csv", "tsv"]) || no_table.line().is_some()) {
        Err(no_table)
    } else if opens_as_yaml || named_yaml {
        Ok(true)
    } else {
        let remedy = "give a JSON or YAML scene, a table with the header x1,y1,x2,y2, a Moving AI or ROS map, a MAPF \
                      plan or GeoJSON";
        Err(Error::new("the format is not recognised", remedy)
            .at_line(content_lines(text).next().map_or(1, |line| line.number)))
    }
}

/// The format that a JSON object is in, by the first of its keys that only one format has.
fn structured_kind(text: &str) -> Kind {
    const DECIDING_KEYS: &[&str] = &[
        "obstacles",
        "type",
        "features",
        "geometry",
        "geometries",
        "coordinates",
        "image",
        "resolution",
        "environment",
        "map",
        "schedule",
        "dynamic_obstacles",
        "roadmap",
        "robots",
        "sum_of_costs",
    ];
    let mut kind = None;
    // Returning an error stops the walk at the deciding key. A syntax error is left for the format's reader to report.
    let _ = Json::new(text).fields(DECIDING_KEYS, OtherKeys::Ignored, |json, key| {
        kind = match key {
            "obstacles" => Some(Kind::Scene),
            "type" => geojson::is_type(&json.fork().text().unwrap_or_default()).then_some(Kind::GeoJson),
            "features" | "geometry" | "geometries" | "coordinates" => Some(Kind::GeoJson),
            "robots" => fleet::lists_paths(json).then_some(Kind::Fleet),
            "sum_of_costs" => Some(Kind::Fleet),
            "image" => Some(Kind::RosMap),
            "resolution" => Json::new(text).find("origin").map(|_| Kind::RosMap),
            _ => (json.peek()? == Peek::Object).then_some(Kind::MultiRobot),
        };
        if kind.is_some() { Err(Error::new("", "")) } else { json.skip() }
    });
    kind.unwrap_or(Kind::Scene)
}
