//! Answers as JSON, CSV and GeoJSON.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::iter;

use tobs::{StopTime, Wait, Waypoint};

use super::json::{list, position};
use super::record::Record;
use crate::syntax::json::json_string;

/// A form of answers that other programs read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One object an answer, on one line.
    Json,
    /// A row for each waypoint of a single answer, or for each answer among many.
    Csv,
    /// A feature collection with a line for each answer. Its property `times` has the time at each position.
    GeoJson,
}

/// `text` as a CSV cell that a spreadsheet shows as text: what could start a formula gets an apostrophe before it.
///
/// ```
/// assert_eq!(tobs_io::csv_text("=1+1"), "\"'=1+1\"");
/// assert_eq!(tobs_io::csv_text("door 3"), "door 3");
/// ```
pub fn csv_text(text: &str) -> Cow<'_, str> {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula || text.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\"")).into()
    } else {
        text.into()
    }
}

/// Writes one answer with its path. [`Reader::path`](crate::Reader::path) reads it back.
pub fn write_answer(mut out: impl Write, format: Format, record: &Record) -> io::Result<()> {
    if format != Format::Csv {
        let mut rows = RowWriter::new(out, format, true)?;
        return rows.write(record).and_then(|()| rows.finish().map(drop));
    } else if record.is_trip {
        return trip_table(out, record);
    }
    writeln!(out, "x,y,t,waits_for")?;
    let mut waits = record.waits.iter().peekable();
    for point in record.waypoints {
        let cause = waits.next_if(|wait| wait.from == point.time).and_then(waited_for).unwrap_or_default();
        writeln!(out, "{},{},{},{}", point.at.x, point.at.y, point.time, csv_text(&cause))?;
    }
    out.flush()
}

/// The waypoints of a trip, with a row for the beginning of each stop and of each wait. `stop` numbers the stops from 1.
fn trip_table(mut out: impl Write, record: &Record) -> io::Result<()> {
    let begin = |at, time| Waypoint::new(at, time);
    let mut rows = record.waypoints.to_vec();
    rows.extend(record.stops().iter().map(|stop| begin(stop.at, stop.from)));
    rows.extend(record.waits.iter().map(|wait| begin(wait.at, wait.from)));
    rows.sort_by_key(|row| row.time);
    rows.dedup();
    writeln!(out, "x,y,t,waits_for,stop")?;
    let (mut waits, mut stops) = (record.waits.iter().peekable(), record.stops().iter().zip(1..).peekable());
    for Waypoint { at, time } in rows {
        let cause = waits.next_if(|wait| wait.from == time).and_then(waited_for).unwrap_or_default();
        // Two stops on one point begin together if the first has no dwell.
        let numbers = iter::from_fn(|| stops.next_if(|(stop, _)| stop.from == time)).map(|(_, n)| u32::to_string(&n));
        writeln!(out, "{},{},{time},{},{}", at.x, at.y, csv_text(&cause), numbers.collect::<Vec<_>>().join(" "))?;
    }
    out.flush()
}

/// Writes many answers, one a line. See [`Record`] for an example.
#[derive(Debug)]
pub struct RowWriter<W> {
    out: W,
    format: Format,
    with_path: bool,
    is_first: bool,
}

impl<W: Write> RowWriter<W> {
    /// Writes the header, if the format has one. Paths and waits are left out unless `with_path` is set.
    pub fn new(out: W, format: Format, with_path: bool) -> io::Result<RowWriter<W>> {
        RowWriter::begin(out, format, with_path, "")
    }

    /// The same for records that all have [the entries of a trip](Record::with_itinerary).
    pub fn for_trips(out: W, format: Format, with_path: bool) -> io::Result<RowWriter<W>> {
        RowWriter::begin(out, format, with_path, ",depart,stops")
    }

    fn begin(mut out: W, format: Format, with_path: bool, last_columns: &str) -> io::Result<RowWriter<W>> {
        match format {
            Format::Json => {}
            Format::Csv => {
                let more = if with_path { ",path,waits" } else { "" }.to_owned() + last_columns;
                writeln!(out, "id,from_x,from_y,to_x,to_y,status,solver,arrival,distance,waited,cover,reason{more}")?;
            }
            Format::GeoJson => write!(out, "{{\"type\": \"FeatureCollection\", \"features\": [")?,
        }
        Ok(RowWriter { out, format, with_path, is_first: true })
    }

    /// Writes the next answer.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        self.write_row(&record.to_row(self.format, self.with_path))
    }

    /// Writes the next answer, which [`Record::to_row`] has laid out with this writer's settings.
    pub fn write_row(&mut self, row: &str) -> io::Result<()> {
        let comma = if std::mem::take(&mut self.is_first) { "" } else { "," };
        match self.format {
            Format::GeoJson => write!(self.out, "{comma}\n{row}"),
            Format::Json | Format::Csv => writeln!(self.out, "{row}"),
        }
    }

    /// Passes on what has been written so far.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Ends the output, flushes it and gives it back.
    pub fn finish(mut self) -> io::Result<W> {
        if self.format == Format::GeoJson {
            writeln!(self.out, "\n]}}")?;
        }
        self.out.flush().map(|()| self.out)
    }
}

impl Record<'_> {
    fn stops(&self) -> &[StopTime] {
        self.itinerary.map_or(&[], |itinerary| &itinerary.stops)
    }

    /// Its row, for [`RowWriter::write_row`]. Many threads can lay out rows for one writer.
    pub fn to_row(&self, format: Format, with_path: bool) -> String {
        let row = fmt::from_fn(|f| match format {
            Format::Json => json_row(f, self, with_path),
            Format::Csv => csv_row(f, self, with_path),
            Format::GeoJson => feature(f, self),
        });
        row.to_string()
    }
}

fn waited_for(wait: &Wait) -> Option<String> {
    wait.obstacle.as_ref().map(ToString::to_string)
}

/// `value`, or else `missing`.
fn value_or(value: Option<impl Display>, missing: &str) -> impl Display {
    fmt::from_fn(move |f| match &value {
        Some(value) => value.fmt(f),
        None => f.write_str(missing),
    })
}

fn waypoint(f: &mut fmt::Formatter, point: &Waypoint) -> fmt::Result {
    write!(f, "{{\"x\": {}, \"y\": {}, \"t\": {}}}", point.at.x, point.at.y, point.time)
}

fn wait(f: &mut fmt::Formatter, wait: &Wait) -> fmt::Result {
    let (Wait { at, from, until, .. }, cause) = (wait, value_or(waited_for(wait).as_deref().map(json_string), "null"));
    write!(f, "{{\"x\": {}, \"y\": {}, \"from\": {from}, \"until\": {until}, \"for\": {cause}}}", at.x, at.y)
}

fn stop(f: &mut fmt::Formatter, StopTime { at, from, until, .. }: &StopTime) -> fmt::Result {
    write!(f, "{{\"x\": {}, \"y\": {}, \"from\": {from}, \"until\": {until}}}", at.x, at.y)
}

fn trip_entries(f: &mut fmt::Formatter, record: &Record) -> fmt::Result {
    let depart = value_or(record.itinerary.map(|itinerary| itinerary.depart), "null");
    let goal = value_or(record.itinerary.map(|itinerary| position(itinerary.goal)), "null");
    write!(f, ", \"depart\": {depart}, \"stops\": {}, \"goal\": {goal}", list(record.stops(), stop))?;
    record.stops_made.map_or(Ok(()), |count| write!(f, ", \"stops_made\": {count}"))
}

/// The entries that a JSON row and the properties of a feature share.
fn entries(f: &mut fmt::Formatter, record: &Record) -> fmt::Result {
    if let Some(id) = record.id {
        write!(f, "\"id\": {}, ", json_string(id))?;
    }
    let [arrival, distance, waited] = record.figures.map(|figure| value_or(figure, "null"));
    write!(f, "\"status\": \"{}\", \"solver\": {}, ", record.status, json_string(record.solver))?;
    write!(f, "\"arrival\": {arrival}, \"distance\": {distance}, \"waited\": {waited}")?;
    if record.is_trip {
        trip_entries(f, record)?;
    }
    if record.rests_on_cover {
        f.write_str(", \"cover\": true")?;
    }
    if let Some(reason) = record.reason {
        write!(f, ", \"reason\": {}", json_string(reason))?;
    }
    record.nearest.map_or(Ok(()), |point| write!(f, ", \"nearest\": {}", fmt::from_fn(|f| waypoint(f, &point))))
}

fn json_row(f: &mut fmt::Formatter, record: &Record, with_path: bool) -> fmt::Result {
    f.write_str("{")?;
    entries(f, record)?;
    if with_path {
        write!(f, ", \"path\": {}, \"waits\": {}", list(record.waypoints, waypoint), list(record.waits, wait))?;
    }
    f.write_str("}")
}

fn csv_row(f: &mut fmt::Formatter, record: &Record, with_path: bool) -> fmt::Result {
    f.write_str(&csv_text(record.id.unwrap_or_default()))?;
    for end in [record.start, record.goal] {
        write!(f, ",{},{}", value_or(end.map(|end| end.x), ""), value_or(end.map(|end| end.y), ""))?;
    }
    let [arrival, distance, waited] = record.figures.map(|figure| value_or(figure, ""));
    write!(f, ",{},{},{arrival},{distance},{waited}", record.status, csv_text(record.solver))?;
    write!(f, ",{},{}", record.rests_on_cover, csv_text(record.reason.unwrap_or_default()))?;
    if with_path {
        let (path, waits) = (list(record.waypoints, waypoint).to_string(), list(record.waits, wait).to_string());
        write!(f, ",{},{}", csv_text(&path), csv_text(&waits))?;
    }
    if record.is_trip {
        let depart = value_or(record.itinerary.map(|itinerary| itinerary.depart), "");
        write!(f, ",{depart},{}", csv_text(&list(record.stops(), stop).to_string()))?;
    }
    Ok(())
}

/// RFC 7946 advises against a time among the coordinates, and wants two positions in a line.
fn feature(f: &mut fmt::Formatter, record: &Record) -> fmt::Result {
    f.write_str("{\"type\": \"Feature\", \"geometry\": ")?;
    match record.waypoints {
        [] => f.write_str("null")?,
        [only] => write!(f, "{{\"type\": \"Point\", \"coordinates\": {}}}", position(only.at))?,
        points => {
            let line = list(points, |f, point| position(point.at).fmt(f));
            write!(f, "{{\"type\": \"LineString\", \"coordinates\": {line}}}")?;
        }
    }
    f.write_str(", \"properties\": {")?;
    entries(f, record)?;
    let times = list(record.waypoints, |f, point| point.time.fmt(f));
    write!(f, ", \"times\": {times}, \"waits\": {}}}}}", list(record.waits, wait))
}
