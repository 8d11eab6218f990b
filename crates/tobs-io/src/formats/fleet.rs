//! The plan of a fleet as tobs writes it in JSON or CSV: as paths to be checked, and as obstacles.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use jiter::Peek;
use tobs::{Number, Obstacle, Point, Scene, Size, TrafficRule, Waypoint, Window};
use tobs_fleet::internal::{Clock, Steps};
use tobs_fleet::{Paths, RobotPath};

use super::agent::{self, Contents, Mark, Route};
use super::{jobs, waypoint};
use crate::context::Context;
use crate::error::{Error, Result, keyword, quoted};
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::names::Field::{Date, Height, Id, Kind, T, Width, X, Y};
use crate::syntax::table::{Content, Header, Layout, Leftovers, Table, TimeColumn, read_tables};

pub(super) const LAYOUT: Layout =
    Layout { fields: &[Id, X, Y, T, Date, Width, Height], required: &[&[Id, X, Y, T]], shown: "id,x,y,t" };

const LEFTOVERS: Leftovers = Leftovers {
    assumed: "the paths come from the other columns alone",
    candidates: &[Id, T, Width, Height],
    any_number: false,
};

/// How far into a table its header is looked for.
const HEADER_BYTES: usize = 1 << 14;

/// A plan that has been read.
pub(super) struct Listing {
    pub(super) paths: Paths,
    /// The line on which each robot begins.
    lines: Vec<usize>,
}

/// What a plan says of the way in which its robots move.
#[derive(Clone, Copy, PartialEq)]
enum Ground {
    Grid(TrafficRule),
    Plane,
}

impl Ground {
    fn read(word: &str) -> Result<Ground> {
        Ok(match keyword("rule", word, &["classic", "safe", "plane"])? {
            "classic" => Ground::Grid(TrafficRule::Classic),
            "safe" => Ground::Grid(TrafficRule::Safe),
            _ => Ground::Plane,
        })
    }
}

/// Whether the next value is a list whose first item has a `path`, as the `robots` of a plan are.
pub(super) fn lists_paths(json: &mut Json) -> bool {
    let mut has_path = false;
    // Returning an error stops the walk at the first item.
    let _ = json.fork().items(|json| {
        has_path = json.find("path").is_some();
        Err(Error::new("", ""))
    });
    has_path
}

/// Whether a table has a column `rule` beside `id,x,y,t`, which tells a plan from a log of tracks.
pub(super) fn is_table(content: &Content, context: &Context) -> bool {
    let has_header = |text: &str| {
        // Most tables are settled by a look at their first words.
        let top = text[..text.floor_char_boundary(HEADER_BYTES)].to_ascii_lowercase();
        let has_word = |word: &str| top.split(|c: char| !c.is_ascii_alphabetic()).any(|found| found == word);
        let is_titled = |header: Header| header.line.text.to_ascii_lowercase().contains("rule");
        has_word("rule")
            && ["waits", "classic", "safe", "plane"].into_iter().any(has_word)
            && Header::find(text, &LAYOUT, &context.choices).is_ok_and(is_titled)
    };
    match content {
        Content::Text(text) => has_header(text),
        Content::Workbook(sheets) => sheets.iter().any(|sheet| has_header(&sheet.text)),
    }
}

pub(super) fn from_json(json: &mut Json, context: &mut Context) -> Result<Listing> {
    let (mut robots, mut ground, mut points) = (Vec::new(), None, 0);
    json.fields(&["robots", "rule"], OtherKeys::Ignored, |json, key| match key {
        "rule" => Ground::read(&json.text()?).map(|said| ground = Some(said)),
        _ => json.items(|json| {
            let line = json.line();
            let path = robot(json, context).map_err(|error| error.in_item(format!("robot {}", robots.len() + 1)))?;
            points += path.waypoints.len();
            context.check_count(points)?;
            context.push(&mut robots, (path, line))
        }),
    })?;
    Ok(Listing::new(robots, ground))
}

fn robot(json: &mut Json, context: &mut Context) -> Result<RobotPath> {
    let (mut waypoints, mut id, mut width, mut height) = (Vec::new(), None, None, None);
    json.fields(&["id", "width", "height", "path"], OtherKeys::Ignored, |json, key| match key {
        "id" => json.text().map(|text| id = Some(text)),
        "width" => json.number().map(|side| width = Some(side)),
        "height" => json.number().map(|side| height = Some(side)),
        _ if json.peek()? != Peek::Array => Err(Error::new("this is no list of waypoints", "write [[x, y, t], ...]")),
        _ => json.items(|json| {
            waypoint::read(json, context, Context::moment).and_then(|point| context.push(&mut waypoints, point))
        }),
    })?;
    let mut path = RobotPath::new(waypoints);
    if width.is_some() || height.is_some() {
        path.size = Some(Size::new(required(width, "width")?, required(height, "height")?));
    }
    path.id = id;
    Ok(path)
}

pub(super) fn from_table(content: &Content, context: &mut Context) -> Result<Listing> {
    let ground = Cell::new(None);
    let robots = read_tables(content, &LAYOUT, context, |rows, context| table(rows, &ground, context))?;
    Ok(Listing::new(robots, ground.get()))
}

/// Gathers the rows, which may come in any order, into a path for each id.
fn table(mut table: Table, ground: &Cell<Option<Ground>>, context: &mut Context) -> Result<Vec<(RobotPath, usize)>> {
    let ([id, x, y, t], sides) = (table.require([Id, X, Y, T])?, [table.take(Width)?, table.take(Height)?]);
    let t = TimeColumn::with_shared_date(t, &mut table, context)?;
    let rule = table.titled(&["rule"], Kind, &context.choices);
    let (mut robots, mut places, mut rows) = (Vec::<(RobotPath, usize)>::new(), HashMap::new(), 0);
    table.rows(Some(LEFTOVERS), context, |row, context| {
        let missing = |field| Error::new("the cell is empty", "fill it in").in_field(field);
        let time = row.moment(Some(t), context)?.ok_or_else(|| missing("t"))?;
        let (point, size) = (Waypoint::new(row.point([x, y])?, context.moment(time)?), jobs::size(row, sides)?);
        if let Some(said) = row.text(rule).map(Ground::read).transpose()?
            && ground.replace(Some(said)).is_some_and(|before| before != said)
        {
            return Err(Error::new("the rule differs from that of the rows above", "give the whole plan one rule"));
        }
        let name = row.text(Some(id)).ok_or_else(|| missing("id"))?;
        // An id that a spreadsheet would take for a formula is written with an apostrophe before it.
        let name = name.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(name);
        let place = places.get(name).copied().unwrap_or_else(|| {
            places.insert(name.to_owned(), robots.len());
            robots.push((RobotPath::new([point; 0]).with_id(name), row.line));
            robots.len() - 1
        });
        let (robot, _) = &mut robots[place];
        if size.is_some_and(|size| *robot.size.get_or_insert(size) != size) {
            return Err(Error::new(format!("the size of {} changes", quoted(name)), "give each robot one size"));
        }
        robot.waypoints.push(point);
        rows += 1;
        context.check_count(rows)?;
        context.poll(rows, rows * size_of::<Waypoint>())
    })?;
    for (index, (robot, _)) in robots.iter_mut().enumerate() {
        robot.waypoints.sort_by_key(|waypoint| waypoint.time);
        robot.waypoints.dedup();
        // A robot without an id is written under its number.
        robot.id.take_if(|id| *id == format!("robot {}", index + 1));
    }
    Ok(robots)
}

impl Listing {
    fn new(robots: Vec<(RobotPath, usize)>, ground: Option<Ground>) -> Listing {
        let (robots, lines): (Vec<_>, _) = robots.into_iter().unzip();
        let mut paths = Paths::new(robots);
        paths.is_on_grid = ground.map(|ground| ground != Ground::Plane);
        if let Some(Ground::Grid(rule)) = ground {
            paths.rule = Some(rule);
        }
        Listing { paths, lines }
    }

    /// The robots as agents, if they step on a grid, and else as boxes. `on_grid` says that they are meant for a grid scene.
    pub(super) fn into_contents(self, on_grid: bool, context: &mut Context) -> Result<Contents> {
        let on_grid = self.paths.is_on_grid.unwrap_or(on_grid);
        let mut contents = Contents::from(if on_grid { agent::empty_scene() } else { Scene::new() });
        let mut stays = 0_usize;
        for (index, (robot, line)) in self.paths.robots.iter().zip(self.lines).enumerate() {
            let (name, size) = (robot.name(index), robot.size.or(on_grid.then_some(Size::CELL)));
            let refusal = |cause, remedy| Error::new(cause, remedy).in_item(format!("{name:#}")).at_line(line);
            let size = size.ok_or_else(|| refusal("it has no size", "give its \"width\" and \"height\""))?;
            if robot.waypoints.is_empty() {
                return Err(refusal("it has no path", "give at least one waypoint"));
            } else if let Some(steps) =
                Steps::of(&robot.waypoints, Clock::PLAIN).filter(|_| on_grid && size == Size::CELL)
            {
                stays = stays.saturating_add(steps.count());
                context.check_count(stays)?;
                contents.routes.push(route(name.to_string(), &steps, line, context));
            } else {
                let named = |part: Obstacle| part.with_id(name.to_string()).with_source(context.source.at_line(line));
                contents.scene.extend(boxes(&robot.waypoints, size).map(named));
            }
            context.budget.check(0)?;
        }
        Ok(contents)
    }
}

/// The route of a robot that stands on its start from step 0.
fn route(name: String, steps: &Steps, line: usize, context: &mut Context) -> Route {
    let mut route = Route::new(name);
    for entry in steps.entries() {
        let step = if route.len() == 0 { entry.step.min(0) } else { entry.step };
        route.pass(Waypoint::new(entry.cell, step), line, context);
    }
    route.park(Rc::new([Mark { step: Number::NEG_INFINITY, line }]), context)
}

/// A robot on its start until it leaves, on its way, and on its goal for ever.
fn boxes(waypoints: &[Waypoint], size: Size) -> impl Iterator<Item = Obstacle> {
    let (first, last) = (waypoints[0], waypoints[waypoints.len() - 1]);
    let stand = |at: Point, from, until| {
        let (x, y) = (size.width * Number::HALF, size.height * Number::HALF);
        Obstacle::rect((at.x - x, at.y - y), (at.x + x, at.y + y)).with_windows([Window::with_ends(from, until)])
    };
    let way = (waypoints.len() > 1).then(|| Obstacle::track(waypoints.iter().copied(), size));
    [stand(first.at, None, Some(first.time))].into_iter().chain(way).chain([stand(last.at, Some(last.time), None)])
}
