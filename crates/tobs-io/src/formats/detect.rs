//! Tells a scene's format from its content. The extension only breaks ties.

use jiter::Peek;
use tobs::Scene;

use super::{geojson, libmrp, movingai, obstacle_table, plan, questions, ros, scene};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::syntax::json::{Json, OtherKeys};
use crate::syntax::table::Table;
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
}

/// A text and its format. YAML has been rewritten as JSON.
pub(crate) struct Document {
    pub(crate) kind: Kind,
    text: String,
}

impl Document {
    pub(crate) fn detect(text: String, input: &Input, context: &Context) -> Result<Document> {
        let named_yaml = input.has_extension(&["yaml", "yml"]);
        let kind = if is_json(&text) && (!named_yaml || Json::document(&text, Json::skip).is_ok()) {
            structured_kind(&text)
        } else if movingai::is_map(&text) {
            Kind::GridMap
        } else if plan::is_plan(&text) {
            Kind::Plan
        } else if is_yaml(&text, input, named_yaml)? {
            let text = yaml::to_json(&text, context)?;
            if text.is_empty() {
                return Err(Error::new("the file is empty, but for comments", "add a scene to it"));
            }
            return Ok(Document { kind: structured_kind(&text), text });
        } else {
            Kind::Table
        };
        Ok(Document { kind, text })
    }

    /// `on_grid` says that the obstacles are meant for a grid scene.
    pub(crate) fn scene(&self, input: &mut Input, on_grid: bool, context: &mut Context) -> Result<Scene> {
        match self.kind {
            Kind::Scene => Json::document(&self.text, |json| scene::read(json, context)),
            Kind::GeoJson => Json::document(&self.text, |json| geojson::read(json, context)),
            Kind::MultiRobot => Json::document(&self.text, |json| libmrp::read(json, context)),
            Kind::RosMap => ros::read(&self.text, input, context),
            Kind::Table => obstacle_table::read(&self.text, on_grid, context),
            Kind::GridMap => movingai::read_map(&self.text, context),
            Kind::Plan => plan::read(&self.text, context),
        }
    }
}

/// Whether `text` opens as JSON does, or as JSON with a comment. YAML in braces has keys without double quotes.
pub(crate) fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let opens = |bracket, next: &str| {
        text.strip_prefix(bracket)
            .is_some_and(|rest: &str| rest.trim_start().chars().next().is_none_or(|c| next.contains(c)))
    };
    opens("{", "\"}/") || opens("[", "{[]") || text.starts_with("//") && text.contains("\n{")
}

/// Decides between YAML and a table, or refuses a file that is neither.
fn is_yaml(text: &str, input: &Input, named_yaml: bool) -> Result<bool> {
    let first = content_lines(text).next().map(|line| line.text);
    let has_key =
        |line: &str| line.split(':').skip(1).any(|after| after.chars().next().is_none_or(char::is_whitespace));
    let opens_as_yaml =
        first.is_none_or(|line| line.starts_with(['{', '%']) || line.starts_with("---") || has_key(line));
    if opens_as_yaml && named_yaml {
        return Ok(true);
    }
    // A title may look like a key, and a comment or a list like a header.
    let looks_like_yaml = |header: &str| header.starts_with(['#', '-', '{']) && first.is_some() || has_key(header);
    let no_table = match Table::find(text, obstacle_table::LAYOUTS) {
        Ok(table) => return Ok(opens_as_yaml && looks_like_yaml(table.header().text)),
        Err(error) => error,
    };
    if questions::holds_queries(text) {
        Err(Error::new(
            "the file holds queries (.scen or from_x,from_y,to_x,to_y), not a scene",
            "run tobs batch SCENE QUERIES",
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

/// The format that the first telling key of a JSON object belongs to.
fn structured_kind(text: &str) -> Kind {
    const TELLING: &[&str] = &[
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
        "roadmap",
    ];
    let mut kind = None;
    // An error ends the walk. If it is the file's, the format's reader meets it again.
    let _ = Json::new(text).fields(TELLING, OtherKeys::Ignored, |json, key| {
        kind = match key {
            "obstacles" => Some(Kind::Scene),
            "type" => geojson::is_type(&json.fork().text().unwrap_or_default()).then_some(Kind::GeoJson),
            "features" | "geometry" | "geometries" | "coordinates" => Some(Kind::GeoJson),
            "image" => Some(Kind::RosMap),
            "resolution" => Json::new(text).find("origin").map(|_| Kind::RosMap),
            _ => (json.peek()? == Peek::Object).then_some(Kind::MultiRobot),
        };
        if kind.is_some() { Err(Error::new("", "")) } else { json.skip() }
    });
    kind.unwrap_or(Kind::Scene)
}
