//! A log of moving boxes: rows `id,x,y,t` in any order, which are gathered into one track for each id.

use std::collections::HashMap;

use tobs::{Number, Obstacle, Waypoint};

use crate::context::Context;
use crate::error::{Error, Result, quoted, quoted_list};
use crate::formats::schedule::{self, LooseTimes, Repeat, Windows};
use crate::syntax::names::Field::*;
use crate::syntax::table::{Cells, Column, Leftovers, Table, TimeColumn};
use crate::syntax::time::DAY;

const LEFTOVERS: Leftovers = Leftovers {
    assumed: "the tracks come from the other columns alone",
    candidates: &[Id, T, Width, Height],
    any_number: false,
};

const HEADINGS: &[&str] = &["heading", "yaw", "theta", "angle", "rotation", "orientation"];

/// Whether each row is a place at one moment, and not a shape with a window.
pub(super) fn is_log(table: &Table) -> Result<bool> {
    let has = |field| table.find(field).map(|column| column.is_some());
    let has_place = has(X)? && has(Y)? || has(CentreX)? && has(CentreY)?;
    if !has_place || !has(T)? || has(X2)? && has(Y2)? {
        return Ok(false);
    }
    Ok(!(has(Appear)? || has(Disappear)? || has(Duration)? || has(During)? || has(Until)? && !has(Every)?))
}

/// The rows of one id.
#[derive(Default)]
struct Log {
    id: String,
    first_line: usize,
    points: Vec<LoggedPoint>,
    /// The greatest width and height in any row.
    size: [Option<Number>; 2],
    repeat: Option<Repeat>,
}

struct LoggedPoint {
    waypoint: Waypoint,
    line: usize,
}

/// The columns of a log.
struct Columns {
    place: [Column; 2],
    time: TimeColumn,
    size: [Option<Column>; 2],
    /// `every` and `until`.
    repeat: Option<[Column; 2]>,
    /// It is not read, and matters unless the box is square.
    heading: Option<Column>,
}

impl Columns {
    fn take(table: &mut Table, context: &Context) -> Result<Columns> {
        let place = match table.take_all([CentreX, CentreY])? {
            Some(centre) => centre,
            None => table.require([X, Y])?,
        };
        let [time] = table.require([T])?;
        Ok(Columns {
            place,
            time: TimeColumn::with_shared_date(time, table, context)?,
            size: [table.take(Width)?, table.take(Height)?],
            repeat: table.take_all([Every, Until])?,
            heading: table.titled(HEADINGS, Kind, &context.choices),
        })
    }
}

pub(super) fn read(mut table: Table, on_grid: bool, context: &mut Context) -> Result<Vec<Obstacle>> {
    let (columns, id) = (Columns::take(&mut table, context)?, table.take(Id)?);
    let (mut logs, mut places) = (Vec::<Log>::new(), HashMap::new());
    let (mut current, mut rows) = (0, 0);
    table.rows(Some(LEFTOVERS), context, |row, context| {
        let name = row.text(id).unwrap_or_default();
        if name.is_empty() && id.is_some() {
            return Err(Error::new("the point belongs to no track", "fill in its id").in_field("id"));
        } else if logs.get(current).is_none_or(|log| log.id != name) {
            current = places.get(name).copied().unwrap_or_else(|| {
                places.insert(name.to_owned(), logs.len());
                logs.push(Log { id: name.to_owned(), first_line: row.line, ..Log::default() });
                logs.len() - 1
            });
        }
        rows += 1;
        context.check_count(rows)?;
        context.poll(rows, rows * size_of::<LoggedPoint>())?;
        let log = &mut logs[current];
        log.add(row, &columns, context).map_err(|error| log.named_in(error))
    })?;
    if let Some(doubt) = doubt_about_ids(&logs) {
        context.warn(&doubt);
    }
    logs.into_iter().map(|mut log| log.track(on_grid, context).map_err(|error| log.named_in(error))).collect()
}

/// A warning if the ids may have joined rows that belong apart, or parted rows that belong together.
fn doubt_about_ids(logs: &[Log]) -> Option<String> {
    const REMEDY: &str = "name the column that tells the tracks apart with --column id=NAME";
    if logs.first()?.id.is_empty() {
        return Some(format!("with x, y and t but no id, all rows are the points of one track; for several, {REMEDY}"));
    }
    let mut spellings = HashMap::new();
    for log in logs {
        if let Some(other) = spellings.insert(log.id.to_lowercase().replace(char::is_whitespace, ""), &log.id) {
            let (line, ids) = (log.first_line, quoted_list([&**other, &*log.id]));
            return Some(format!("line {line}: {ids} are read as two tracks; if they are one, spell them alike"));
        }
    }
    let Log { id, first_line, .. } = logs.iter().find(|log| log.points.len() == 1)?;
    Some(format!(
        "line {first_line}: {} has one row, so it exists for an instant only; check its id, or {REMEDY}",
        quoted(id)
    ))
}

impl Log {
    fn named_in(&self, error: Error) -> Error {
        if self.id.is_empty() { error } else { error.in_item(format!("track {}", quoted(&self.id))) }
    }

    fn add(&mut self, row: &mut Cells, columns: &Columns, context: &mut Context) -> Result<()> {
        let at = row.point(columns.place)?;
        let missing = || Error::new("the time is missing", "fill it in").in_field("t");
        let time = row.moment(Some(columns.time), context)?.ok_or_else(missing)?;
        self.points.push(LoggedPoint { waypoint: Waypoint::new(at, context.moment(time)?), line: row.line });
        for (greatest, column) in self.size.iter_mut().zip(columns.size) {
            let Some(column) = column.filter(|_| row.text(column).is_some()) else { continue };
            let side = row.number(column)?;
            if greatest.is_some_and(|before| before != side) {
                let advice = "so it has its greatest width and height throughout";
                context.warn_once("size", || format!("line {}: the size of a track changes, {advice}", row.line));
            }
            *greatest = Some(side).max(*greatest);
        }
        if let Some([every, until]) = columns.repeat.filter(|_| self.repeat.is_none()) {
            let until = row.moment(Some(TimeColumn { time: until, ..columns.time }), context)?;
            let times = LooseTimes { every: row.time(Some(every), context)?, until, ..LooseTimes::default() };
            self.repeat = times.add_to(&mut Windows::default(), context)?;
        }
        if let Some(heading) =
            columns.heading.filter(|_| self.size[0] != self.size[1] && row.text(columns.heading).is_some())
        {
            let advice =
                "is not read, so each box keeps its width along x; for a box that turns, give a square that holds it";
            context.warn_once("heading", || format!("the column {} {advice}", quoted(&row.title(heading).written)));
        }
        Ok(())
    }

    fn track(&mut self, on_grid: bool, context: &mut Context) -> Result<Obstacle> {
        let size = match self.size {
            [Some(width), Some(height)] => (width, height),
            [None, None] if on_grid => (Number::ONE, Number::ONE),
            _ => {
                let cause = "rows with x, y and t are the points of a track, which needs a width and a height";
                let remedy = "add those columns, or name them with --column width=NAME --column height=NAME";
                return Err(Error::new(cause, remedy).at_line(self.first_line));
            }
        };
        let is_clock = context.times.has_spelled_schedule && !context.times.spelling.is_date();
        let is_overnight = is_clock && self.repeat.is_none() && self.unwrap_midnight(context);
        let points = self.take_sorted_points()?;
        let begins = points[0].time;
        let mut track = Obstacle::track(points, size).with_source(context.source.at_line(self.first_line));
        track = schedule::apply(track, None, self.repeat);
        if is_overnight {
            // Like a window over midnight, it is there on the night before and on the night after the first day.
            track = track.repeating(DAY, begins + (DAY + 1).into());
        }
        Ok(if self.id.is_empty() { track } else { track.with_id(&self.id) })
    }

    /// If the clock times of the log run past midnight and begin again at 0, moves those before midnight to the day
    /// before, and returns true.
    fn unwrap_midnight(&mut self, context: &mut Context) -> bool {
        let step = |pair: &[LoggedPoint]| pair[1].waypoint.time - pair[0].waypoint.time;
        let mut drops = self.points.windows(2).enumerate().filter(|(_, pair)| step(pair) < Number::ZERO);
        let Some((last_of_day, pair)) = drops.next() else { return false };
        let (first, last) = (self.points[0].waypoint.time, self.points[self.points.len() - 1].waypoint.time);
        let is_wrap = step(pair) < (-DAY / 2).into() && pair[0].waypoint.time <= DAY.into() && last < first;
        let (line, is_overnight) = (pair[1].line, is_wrap && drops.next().is_none());
        if is_overnight {
            context.warn_once("midnight", || {
                format!("line {line}: the track is read as running on past midnight; to be exact, give dates")
            });
            self.points[..=last_of_day]
                .iter_mut()
                .for_each(|point| point.waypoint.time = point.waypoint.time - DAY.into());
        } else {
            self.points.sort_by_key(|point| point.waypoint.time);
            if let Some(line) =
                self.points.windows(2).find(|pair| step(pair) > (DAY / 2).into()).map(|pair| pair[1].line)
            {
                let advice = "and is read as lying within one day; if it runs past midnight, give dates";
                context.warn_once("midnight", || format!("line {line}: the track leaps by over 12 hours, {advice}"));
            }
        }
        is_overnight
    }

    /// The points in order of time, each once. There is at least one.
    fn take_sorted_points(&mut self) -> Result<Vec<Waypoint>> {
        let mut points = std::mem::take(&mut self.points);
        points.sort_unstable_by_key(|point| (point.waypoint.time, point.line));
        points.dedup_by_key(|point| point.waypoint);
        if let Some([a, b]) = points.array_windows().find(|[a, b]| a.waypoint.time == b.waypoint.time) {
            let cause =
                format!("it is at {}, but line {} has it at {} at the same time", b.waypoint.at, a.line, a.waypoint.at);
            let remedy = "give each track an id of its own, or write the times more finely";
            return Err(Error::new(cause, remedy).at_line(b.line));
        }
        Ok(points.iter().map(|point| point.waypoint).collect())
    }
}
