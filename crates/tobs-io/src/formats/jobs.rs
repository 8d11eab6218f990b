//! The jobs of a fleet: a `.scen` file, a table, or the `agents` of libMultiRobotPlanning.

use tobs::{Point, Scene, Size};
use tobs_fleet::Job;

use super::{movingai, questions};
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::json::{Json, OtherKeys, is_json, required};
use crate::syntax::names::Field::{Date, Depart, FromX, FromY, Height, Id, ToX, ToY, Width};
use crate::syntax::table::{Cells, Column, Content, Layout, Leftovers, Table, TimeColumn, read_tables};
use crate::syntax::text::content_lines;
use crate::syntax::yaml;

const LAYOUT: Layout = Layout {
    fields: &[FromX, FromY, ToX, ToY, Depart, Date, Id, Width, Height],
    required: &[&[FromX, FromY, ToX, ToY]],
    shown: "from_x,from_y,to_x,to_y",
};

pub(crate) fn read(content: &Content, scene: &Scene, context: &mut Context) -> Result<Vec<Job>> {
    let text = content.text();
    if movingai::is_scenario(text) {
        scenario(text, scene, context)
    } else if questions::holds_queries(text, context) || !has_key(text, "agents") && !is_scene(text) {
        read_tables(content, &LAYOUT, context, table)
    } else if !has_key(text, "agents") {
        let remedy =
            "give a .scen file or a table with the columns from_x,from_y,to_x,to_y, as in tobs fleet SCENE JOBS";
        Err(Error::new("the file holds no jobs", remedy))
    } else if is_json(text) && Json::document(text, Json::skip).is_ok() {
        Json::document(text, |json| agents(json, context))
    } else {
        Json::document(&yaml::to_json(text, context)?, |json| agents(json, context))
    }
}

/// Whether `text` is plainly no table, but a map, JSON or a scene in YAML.
fn is_scene(text: &str) -> bool {
    is_json(text) || movingai::is_map(text) || ["obstacles", "resolution"].iter().any(|key| has_key(text, key))
}

/// Whether `text` has this `name` as a key, in YAML or JSON.
fn has_key(text: &str, name: &str) -> bool {
    let key = |before: &str| before.trim_end_matches([' ', '"', '\'']).to_ascii_lowercase().ends_with(name);
    content_lines(text).any(|line| line.text.rsplit(':').skip(1).any(key))
}

fn on_line(mut job: Job, line: usize, context: &Context) -> Job {
    job.source = Some(context.source.at_line(line));
    job
}

fn scenario(text: &str, scene: &Scene, context: &mut Context) -> Result<Vec<Job>> {
    let rows = movingai::read_scenario(text, scene, context)?.into_iter().zip(movingai::scenario_lines(text));
    rows.map(|(row, line)| row.value.map(|it| on_line(Job::new(it.start, it.goal), line.number, context))).collect()
}

fn table(mut table: Table, context: &mut Context) -> Result<Vec<Job>> {
    let [from_x, from_y, to_x, to_y] = table.require([FromX, FromY, ToX, ToY])?;
    let (id, sides) = (table.take(Id)?, [table.take(Width)?, table.take(Height)?]);
    let depart = table.take(Depart)?.map(|time| TimeColumn::with_shared_date(time, &mut table, context)).transpose()?;
    let assumed = match (depart, sides) {
        (None, [None, None]) => "every robot has the scene's size and departure",
        (None, _) => "every robot leaves at the scene's departure",
        (_, [None, None]) => "every robot has the scene's size",
        _ => "each job has only its start, its goal, its departure and its size",
    };
    let mut jobs = Vec::new();
    let leftovers = Leftovers { assumed, candidates: &[Depart, Width, Height, Id], any_number: true };
    table.rows(Some(leftovers), context, |row, context| {
        let mut job = Job::new(row.point([from_x, from_y])?, row.point([to_x, to_y])?);
        job.depart = row.moment(depart, context)?.map(|time| context.robot_moment(time)).transpose()?;
        (job.size, job.id) = (size(row, sides)?, row.text(id).map(str::to_owned));
        context.push(&mut jobs, on_line(job, row.line, context))
    })?;
    Ok(jobs)
}

/// The size in the columns of the width and the height, unless both cells are empty.
pub(super) fn size(row: &mut Cells, sides: [Option<Column>; 2]) -> Result<Option<Size>> {
    match sides.map(|column| column.filter(|_| row.text(column).is_some())) {
        [Some(width), Some(height)] => Ok(Some(Size::new(row.number(width)?, row.number(height)?))),
        [None, None] => Ok(None),
        [width, _] => {
            let [given, missing] = if width.is_some() { ["width", "height"] } else { ["height", "width"] };
            let remedy =
                format!("give its side along {} too, or name that with --column {missing}=NAME", axis(missing));
            Err(Error::new(format!("the robot has a {given}, but no {missing}"), remedy))
        }
    }
}

fn axis(side: &str) -> char {
    if side == "width" { 'x' } else { 'y' }
}

fn agents(json: &mut Json, context: &Context) -> Result<Vec<Job>> {
    let mut jobs = Vec::new();
    json.fields(&["agents"], OtherKeys::Ignored, |json, _| {
        json.items(|json| {
            let (line, mut start) = (json.line(), json.fork());
            let job = agent(json).map_err(|error| {
                let name = start.find("name").and_then(|mut name| name.text().ok()).map(|name| quoted(&name));
                error.in_item(format!("agent {}", name.unwrap_or_else(|| (jobs.len() + 1).to_string()))).at_line(line)
            })?;
            context.push(&mut jobs, on_line(job, line, context))
        })
    })?;
    Ok(jobs)
}

fn agent(json: &mut Json) -> Result<Job> {
    let (mut id, mut start, mut goals) = (None, None, None::<Vec<Point>>);
    json.fields(&["name", "start", "goal", "potentialGoals"], OtherKeys::Refused, |json, key| {
        match key {
            "name" => id = Some(json.text()?),
            "start" => start = Some(json.point()?),
            "goal" => goals.get_or_insert_default().push(json.point()?),
            _ => goals.get_or_insert_default().extend(json.list(Json::point)?),
        }
        Ok(())
    })?;
    let [goal] = required(goals, "goal")?[..] else {
        return Err(Error::new("it has not just one goal, and tobs does not assign goals", "give it one \"goal\""));
    };
    let mut job = Job::new(required(start, "start")?, goal);
    job.id = id;
    Ok(job)
}
