//! Paths in words.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use tobs::{Number, ObstacleName, Path, Point, Summary, Waypoint};
use tobs_io::Spelling;

use crate::terminal::Plain;

/// The decimal places of a time in text: milliseconds, where times count seconds.
const PLACES: u32 = 3;

/// How the user's files speak of times and directions.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    pub(crate) spelling: Spelling,
    /// Whether y grows towards the south, as on a grid with row 0 on top.
    pub(crate) rows_run_down: bool,
}

impl Style {
    /// A time as a person reads it. Only the formats for programs have all its places.
    pub(crate) fn time(self, time: Number) -> String {
        self.spelling.show(rounded(time, places_for(time)))
    }

    fn duration(self, duration: Number) -> String {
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
    pub(crate) fn summary(self, summary: Summary) -> String {
        let (arrival, waited) = (self.time(summary.arrival), self.duration(summary.waited));
        format!("at {arrival}, distance {}, waited {waited}", summary.distance)
    }

    /// One line for each leg of `path`, under the time at which it begins.
    pub(crate) fn directions(self, path: &Path) -> impl Display {
        fmt::from_fn(move |f| {
            let waypoints = path.waypoints();
            let places = places_for_legs(waypoints);
            let time = |time| self.spelling.show(rounded(time, places.max(places_for(time))));
            let width = waypoints.iter().map(|point| time(point.time).len()).max().unwrap_or(0);
            let mut waits = path.waits().iter().peekable();
            for (index, here) in waypoints.iter().enumerate() {
                write!(f, "  {:>width$}  ", time(here.time))?;
                match (waits.next_if(|wait| wait.from == here.time), waypoints.get(index + 1)) {
                    (Some(wait), _) => {
                        write!(f, "wait {}", self.duration(wait.until - wait.from))?;
                        wait.obstacle.iter().try_for_each(|obstacle| write!(f, " for {}", Plain(named(obstacle))))?;
                        writeln!(f, ", until {}", time(wait.until))?;
                    }
                    (None, Some(next)) => {
                        let length = (next.at.x - here.at.x).abs() + (next.at.y - here.at.y).abs();
                        writeln!(f, "go {} {length} to {}", self.compass(here.at, next.at), next.at)?;
                    }
                    (None, None) => writeln!(f, "arrive")?,
                }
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
