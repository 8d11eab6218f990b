//! A scene as a JSON scene file, one obstacle a line.

use std::fmt::{self, Display};
use std::io::{self, Write};

use tobs::{Number, Obstacle, Point, Rect, Scene, Shape, Size, Window};

use super::json::{list, position};
use crate::formats::scene::VERSION;
use crate::syntax::json::json_string;
use crate::syntax::time::Spelling;

/// Writes a scene file that reads back as the same scene, with times in the given spelling.
///
/// An agent is written as the cells and walls that it blocks, which give the same answers.
///
/// ```
/// let scene = tobs::Scene::new().with_obstacles([tobs::Obstacle::wall((0, 2), (4, 2)).during(0, 7.5)]);
/// let mut text = Vec::new();
/// tobs_io::write_scene(&mut text, &scene, Default::default())?;
/// assert!(String::from_utf8_lossy(&text).contains(r#"{"wall": [0, 2, 4, 2], "during": [[0, 7.5]]}"#));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_scene(mut out: impl Write, scene: &Scene, spelling: Spelling) -> io::Result<()> {
    let settings = [
        ("speed", (scene.speed() != Number::ONE).then(|| scene.speed().to_string())),
        ("robot", scene.robot().map(|robot| size(robot).to_string())),
        ("clearance", (scene.clearance() != Number::ZERO).then(|| scene.clearance().to_string())),
        ("bounds", scene.bounds().map(|bounds| bounds.to_string())),
        ("start", scene.start().map(|start| position(start).to_string())),
        ("goal", scene.goal().map(|goal| position(goal).to_string())),
        ("depart", scene.depart().map(|depart| time(Some(depart), spelling).to_string())),
        ("stay", scene.stay().then(|| true.to_string())),
        ("meta", scene.meta().map(str::to_owned)),
    ];
    write!(out, "{{\n  \"version\": {VERSION},\n")?;
    for (key, value) in settings {
        value.map_or(Ok(()), |value| writeln!(out, "  \"{key}\": {value},"))?;
    }
    write!(out, "  \"obstacles\": [")?;
    let mut separator = "";
    let mut line = |each: &Obstacle| {
        write!(out, "{}\n    {}", std::mem::replace(&mut separator, ","), fmt::from_fn(|f| obstacle(f, each, spelling)))
    };
    for each in scene.obstacles() {
        match each.shape() {
            Shape::Agent(agent) => agent.pieces().try_for_each(|(rect, window)| line(&piece(rect, window, each)))?,
            _ => line(each)?,
        }
    }
    writeln!(out, "{}]\n}}", if scene.obstacles().is_empty() { "" } else { "\n  " })
}

/// A piece of `agent` as an obstacle: a cell, or a wall on the edge of one.
fn piece(rect: Rect, window: Window, agent: &Obstacle) -> Obstacle {
    let centre = Point::new(rect.min().x + Number::HALF, rect.min().y + Number::HALF);
    let shape = if rect.size() == Size::CELL {
        Obstacle::cells(centre, centre)
    } else {
        Obstacle::wall(rect.min(), rect.max())
    };
    let named = agent.id().into_iter().fold(shape.with_windows([window]), Obstacle::with_id);
    agent.meta().into_iter().fold(named, Obstacle::with_meta)
}

fn size(size: Size) -> impl Display {
    position(Point::new(size.width, size.height))
}

/// A time, or the open end of a window.
fn time(time: Option<Number>, spelling: Spelling) -> impl Display {
    fmt::from_fn(move |f| match time {
        None => f.write_str("null"),
        Some(time) if spelling.is_number() => time.fmt(f),
        Some(time) => write!(f, "\"{}\"", spelling.show(time)),
    })
}

fn obstacle(f: &mut fmt::Formatter, obstacle: &Obstacle, spelling: Spelling) -> fmt::Result {
    f.write_str("{")?;
    if let Some(id) = obstacle.id() {
        write!(f, "\"id\": {}, ", json_string(id))?;
    }
    shape(f, obstacle.shape(), spelling)?;
    if let Some(windows) = obstacle.windows() {
        let ends = list(windows, |f, window| {
            write!(f, "[{}, {}]", time(window.appear(), spelling), time(window.disappear(), spelling))
        });
        write!(f, ", \"during\": {ends}")?;
    }
    if let Some(repeat) = obstacle.repeat() {
        write!(f, ", \"repeat\": {{\"every\": {}, \"until\": {}}}", repeat.every, time(Some(repeat.until), spelling))?;
    }
    if let Some(curve) = obstacle.risk() {
        let corners = list(curve, |f, corner| write!(f, "[{}, {}]", time(Some(corner.time), spelling), corner.risk));
        write!(f, ", \"risk\": {corners}")?;
    }
    if let Some(meta) = obstacle.meta() {
        write!(f, ", \"meta\": {meta}")?;
    }
    f.write_str("}")
}

fn ring(points: &[Point]) -> impl Display {
    list(points, |f, &point| position(point).fmt(f))
}

fn shape(f: &mut fmt::Formatter, shape: &Shape, spelling: Spelling) -> fmt::Result {
    write!(f, "\"{}\": ", shape.kind())?;
    match shape {
        Shape::Wall(wall) => write!(f, "[{}, {}, {}, {}]", wall.from.x, wall.from.y, wall.to.x, wall.to.y),
        Shape::Box(rect) | Shape::Cells(rect) => rect.fmt(f),
        Shape::Polygon(polygon) if polygon.holes().is_empty() => ring(polygon.outline()).fmt(f),
        Shape::Polygon(polygon) => {
            write!(f, "{}, \"holes\": {}", ring(polygon.outline()), list(polygon.holes(), |f, hole| ring(hole).fmt(f)))
        }
        Shape::Track(track) => {
            let points = list(track.points(), |f, point| {
                write!(f, "[{}, {}, {}]", point.at.x, point.at.y, time(Some(point.time), spelling))
            });
            write!(f, "{points}, \"size\": {}", size(track.size()))
        }
        // A shape from a newer library reads back as an obstacle without one, which is refused.
        _ => f.write_str("null"),
    }
}
