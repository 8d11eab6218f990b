//! The Moving AI benchmark formats: `.map` grids and `.scen` scenarios.

use tobs::{Number, Point, Query, Scene, Size};

use super::grid;
use super::row::Row;
use crate::context::Context;
use crate::error::{Error, Result, keyword, quoted};
use crate::raster::Raster;
use crate::syntax::number::parse_number;
use crate::syntax::text::{Line, content_lines, lines};

const HEADER_KEYS: &[&str] = &["type", "height", "width", "map"];

/// The key and the value of a line with two words.
fn setting(line: &str) -> Option<(&str, &str)> {
    let mut words = line.split_whitespace();
    words.next().zip(words.next()).filter(|_| words.next().is_none())
}

pub(super) fn is_map(text: &str) -> bool {
    let is_size = |key: &str| key.eq_ignore_ascii_case("height") || key.eq_ignore_ascii_case("width");
    content_lines(text)
        .take(2)
        .filter_map(|line| setting(line.text))
        .any(|(key, value)| is_size(key) && !value.contains([',', ';']))
}

pub(super) fn read_map(text: &str, context: &Context) -> Result<Scene> {
    let mut lines = lines(text);
    let (width, height, mut last_line) = header(&mut lines)?;
    Raster::check_size(width, height, context).map_err(|error| error.at_line(last_line))?;
    let mut raster = Raster::default();
    for row in 0..height {
        let Some(line) = lines.next() else {
            let cause = format!("the map ends after {row} rows, but its height is {height}");
            return Err(Error::new(cause, "add the missing rows, or correct the height").at_line(last_line));
        };
        last_line = line.number;
        let added =
            check_row(line.text, width).and_then(|()| raster.push_row(line.text.as_bytes(), is_blocked, context));
        added.map_err(|error| error.at_line(line.number))?;
    }
    if let Some(line) = lines.find(|line| !line.text.starts_with('#')) {
        let cause = format!("the map has more rows than its height of {height}");
        return Err(Error::new(cause, "remove them, or correct the height").at_line(line.number));
    }
    Ok(grid::empty(width, height).with_obstacles(raster.into_tiles(context)?.into_iter().map(grid::cells)))
}

/// The width, the height, and the line that says `map`.
fn header<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<(usize, usize, usize)> {
    let (mut width, mut height, mut number) = (None, None, 1);
    for line in lines.filter(|line| !line.text.starts_with('#')) {
        number = line.number;
        let (key, value) = setting(line.text).unwrap_or((line.text, ""));
        let count = || {
            let error = || Error::new(format!("{} is not a number of cells", quoted(value)), "write a whole number");
            value.parse::<usize>().map_err(|_| error().at_line(number))
        };
        match (keyword("header line", key, HEADER_KEYS).map_err(|error| error.at_line(number))?, width, height) {
            ("width", ..) => width = Some(count()?),
            ("height", ..) => height = Some(count()?),
            ("map", Some(width), Some(height)) => return Ok((width, height, number)),
            ("map", ..) => break,
            _ => {}
        }
    }
    Err(Error::new("the header is incomplete", "it needs the lines \"height H\", \"width W\" and \"map\"")
        .at_line(number))
}

// The next two functions take letters in either case. They use `|` and not `||`, so that the compiler can test many
// cells in one instruction.

fn is_blocked(cell: u8) -> bool {
    let letter = cell | 0x20;
    (cell == b'@') | (letter == b'o') | (letter == b't') | (letter == b'w')
}

fn is_known(cell: u8) -> bool {
    let letter = cell | 0x20;
    // E and S are the emitter and service points of the League of Robot Runners.
    is_blocked(cell) | (cell == b'.') | (letter == b'g') | (letter == b's') | (letter == b'e')
}

fn check_row(row: &str, width: usize) -> Result<()> {
    if !row.bytes().fold(true, |all, cell| all & is_known(cell))
        && let Some((x, cell)) = row.char_indices().find(|&(_, cell)| !u8::try_from(cell).is_ok_and(is_known))
    {
        return Err(Error::new(
            format!("unknown cell {cell:?} at x = {x}"),
            "use . G S E for free cells, @ O T W for blocked ones",
        ));
    }
    if row.len() != width {
        let cause = format!("the row has {} cells, but the width is {width}", row.len());
        return Err(Error::new(cause, "make every row as long as the width"));
    }
    Ok(())
}

fn is_version(line: &str) -> bool {
    setting(line).is_some_and(|(key, value)| key.eq_ignore_ascii_case("version") && value.parse::<Number>().is_ok())
}

/// The map's width and height, the start and the goal. They follow the bucket and the map's name.
fn scenario_fields(line: &str) -> Option<[&str; 6]> {
    let (bucket, rest) = line.split_once(char::is_whitespace)?;
    bucket.parse::<u64>().ok()?;
    // The name may hold spaces and numbers. It ends at a tab, or else with its extension, or else before a number.
    let rest = rest.trim_start();
    let after_name =
        rest.split_once('\t').or_else(|| rest.split_once(".map ")).or_else(|| rest.split_once(char::is_whitespace))?.1;
    let mut words = after_name.split_whitespace().skip_while(|word| word.parse::<u64>().is_err());
    Some([words.next()?, words.next()?, words.next()?, words.next()?, words.next()?, words.next()?])
}

pub(super) fn is_scenario(text: &str) -> bool {
    let names_map = |line: &str| line.contains(".map") && scenario_fields(line).is_some();
    content_lines(text).next().is_some_and(|line| is_version(line.text) || names_map(line.text))
}

/// The line of each query.
pub(super) fn scenario_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    content_lines(text).filter(|line| !is_version(line.text))
}

pub(super) fn read_scenario(text: &str, scene: &Scene, context: &mut Context) -> Result<Vec<Row<Query>>> {
    let mut expected = scene.bounds().filter(|_| scene.is_grid()).map(|bounds| bounds.size());
    let mut rows = Vec::new();
    for line in scenario_lines(text) {
        let Some([width, height, x1, y1, x2, y2]) = scenario_fields(line.text) else {
            let remedy = "write bucket, map, width, height, start x and y, goal x and y, and length";
            return Err(Error::new("this is not a scenario line", remedy).at_line(line.number));
        };
        let point = |x, y| Ok(Point::new(parse_number(x)?, parse_number(y)?));
        let size = point(width, height)
            .map(|far: Point| Size::new(far.x, far.y))
            .map_err(|error: Error| error.at_line(line.number))?;
        if let Some(map) = expected.take_if(|map| *map != size) {
            context.warn(&format!("line {}: it is for a map of {size}, but the scene is {map}", line.number));
        }
        let query = point(x1, y1).and_then(|start| Ok(Query::new(start, point(x2, y2)?)));
        context.push(&mut rows, Row::new(None, query, line.number, context))?;
    }
    Ok(rows)
}
