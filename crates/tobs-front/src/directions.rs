//! Paths in words.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use tobs::{Itinerary, Number, ObstacleName, Path, Point, StopTime, Summary, Trip, Waypoint};
use tobs_io::Spelling;

use crate::plain::Plain;

/// The decimal places of a time in text: milliseconds, where times count seconds.
const PLACES: u32 = 3;

/// How the user's files speak of times and directions.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub spelling: Spelling,
    /// Whether y grows towards the south, as on a grid with row 0 on top.
    pub rows_run_down: bool,
}

impl Style {
    /// A time as a person reads it. Only the formats for programs have all its places.
    pub fn time(self, time: Number) -> String {
        self.spelling.show(rounded(time, places_for(time)))
    }

    pub(crate) fn duration(self, duration: Number) -> String {
        let duration = rounded(duration, places_for(duration));
        let minutes = duration.picos() / Number::from(60).picos();
        match minutes {
            _ if self.spelling.is_number() => duration.to_string(),
            ..60 => format!("{duration} s"),
            _ => {
                let seconds = Number::from_picos(duration.picos() % Number::from(60).picos());
                format!("{} h {} min {seconds} s", minutes / 60, minutes % 60)
            }
        }
    }

    /// "at 9, distance 4, waited 5"
    pub fn summary(self, summary: Summary) -> String {
        let (arrival, waited) = (self.time(summary.arrival), self.duration(summary.waited));
        format!("at {arrival}, distance {}, waited {waited}", summary.distance)
    }

    /// "(0, 0) via 2 stops to (9, 9): leave at 7, ", as far as that is known and worth saying.
    pub fn heading(self, trip: &Trip, found: Option<&Itinerary>) -> impl Display {
        fmt::from_fn(move |f| {
            write!(f, "{}", trip.query().start)?;
            match trip.stops() {
                [] => {}
                [stop] => write!(f, " via {}", stop.at)?,
                stops => write!(f, " via {} stops", stops.len())?,
            }
            match (found, trip.goals().count()) {
                (None, count @ 2..) => write!(f, " to any of {count} goals")?,
                _ => write!(f, " to {}", found.map_or(trip.query().goal, |found| found.goal))?,
            }
            trip.deadline().iter().try_for_each(|&deadline| write!(f, " by {}", self.time(deadline)))?;
            f.write_str(": ")?;
            let depart = found.filter(|_| trip.deadline().is_some()).map(|found| found.depart);
            depart.iter().try_for_each(|&depart| write!(f, "{}, ", self.leave(depart)))
        })
    }

    /// "leave at 7", or "leave just before 7" where that time, as it is written, would be too late.
    fn leave(self, depart: Number) -> String {
        let when = if rounded(depart, places_for(depart)) > depart { "just before" } else { "at" };
        format!("leave {when} {}", self.time(depart))
    }

    /// "stop 1 at (3, 4) from 7 until 37"
    pub fn stop(self, stop: &StopTime, number: usize) -> String {
        format!("stop {number} at {} from {} until {}", stop.at, self.time(stop.from), self.time(stop.until))
    }

    /// One line for each move, wait and stop of `path`, under the time at which it begins.
    pub fn directions(self, path: &Path) -> impl Display {
        fmt::from_fn(move |f| {
            let waypoints = &milestones(path);
            let places = places_for_legs(waypoints);
            let time = |time| self.spelling.show(rounded(time, places.max(places_for(time))));
            let width = waypoints.iter().map(|point| time(point.time).len()).max().unwrap_or(0);
            let (mut waits, mut stops) = (path.waits().iter().peekable(), path.stops().iter().zip(1..).peekable());
            for (index, here) in waypoints.iter().enumerate() {
                let (wait, next) = (waits.next_if(|wait| wait.from == here.time), waypoints.get(index + 1));
                let dwell_end = next.filter(|next| next.at == here.at && wait.is_none()).map(|next| next.time);
                let mut lines = Vec::new();
                while let Some((_, number)) = stops.next_if(|(stop, _)| stop.from == here.time) {
                    lines.push(format!("stop {number}"));
                }
                match (wait, next, dwell_end.zip(lines.last_mut())) {
                    (Some(wait), ..) => {
                        let cause = wait.obstacle.as_ref().map(|obstacle| format!(" for {}", Plain(named(obstacle))));
                        let (length, until) = (self.duration(wait.until - wait.from), time(wait.until));
                        lines.push(format!("wait {length}{}, until {until}", cause.unwrap_or_default()));
                    }
                    (None, _, Some((end, stop))) => {
                        *stop = format!("{stop}: dwell {}, until {}", self.duration(end - here.time), time(end));
                    }
                    (None, Some(next), None) => {
                        let length = (next.at.x - here.at.x).abs() + (next.at.y - here.at.y).abs();
                        lines.push(format!("go {} {length} to {}", self.compass(here.at, next.at), next.at));
                    }
                    (None, None, None) => lines.push("arrive".to_owned()),
                }
                lines.iter().try_for_each(|line| writeln!(f, "  {:>width$}  {line}", time(here.time)))?;
            }
            Ok(())
        })
    }

    fn compass(self, from: Point, to: Point) -> &'static str {
        match from.x.cmp(&to.x) {
            Ordering::Less => "east",
            Ordering::Greater => "west",
            Ordering::Equal if (from.y < to.y) != self.rows_run_down => "north",
            Ordering::Equal => "south",
        }
    }
}

/// The waypoints of `path`, and the beginnings of those stops and waits that lie within a leg.
fn milestones(path: &Path) -> Vec<Waypoint> {
    let mut milestones = path.waypoints().to_vec();
    if !path.stops().is_empty() {
        milestones.extend(path.stops().iter().map(|stop| Waypoint::new(stop.at, stop.from)));
        milestones.extend(path.waits().iter().map(|wait| Waypoint::new(wait.at, wait.from)));
        milestones.sort_by_key(|milestone| milestone.time);
        milestones.dedup();
    }
    milestones
}

/// The picos in the last of so many `places`.
fn step(places: u32) -> i128 {
    10_i128.pow(Number::PLACES - places)
}

fn rounded(time: Number, places: u32) -> Number {
    let (picos, step) = (time.picos(), step(places));
    if time.is_finite() { Number::from_picos((picos + picos.signum() * step / 2) / step * step) } else { time }
}

/// The usual places, or for a small time as many as leave it three digits.
fn places_for(time: Number) -> u32 {
    (PLACES..Number::PLACES).find(|&places| time.picos().abs() >= 100 * step(places)).unwrap_or(Number::PLACES)
}

/// The usual places, or as many as keep the two ends of every leg apart.
fn places_for_legs(waypoints: &[Waypoint]) -> u32 {
    let shortest = waypoints.windows(2).map(|leg| (leg[1].time - leg[0].time).picos()).min().unwrap_or(i128::MAX);
    (PLACES..Number::PLACES).find(|&places| shortest >= step(places)).unwrap_or(Number::PLACES)
}

/// An obstacle by its id, or else by its number with its file and line.
fn named(obstacle: &ObstacleName) -> String {
    obstacle.id().map_or_else(|| format!("{obstacle:#}"), str::to_owned)
}
