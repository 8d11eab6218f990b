//! Paths in words.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use tobs::{Number, ObstacleName, Path, Point, Summary};
use tobs_io::Spelling;

use crate::terminal::Plain;

/// How the user's files speak of times and directions.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    pub(crate) spelling: Spelling,
    /// Whether y grows towards the south, as on a grid with row 0 on top.
    pub(crate) rows_run_down: bool,
}

impl Style {
    pub(crate) fn time(self, time: Number) -> String {
        self.spelling.show(time)
    }

    fn duration(self, duration: Number) -> String {
        if self.spelling.is_number() { duration.to_string() } else { format!("{duration} s") }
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
            let width = waypoints.iter().map(|point| self.time(point.time).len()).max().unwrap_or(0);
            let mut waits = path.waits().iter().peekable();
            for (index, here) in waypoints.iter().enumerate() {
                write!(f, "  {:>width$}  ", self.time(here.time))?;
                match (waits.next_if(|wait| wait.from == here.time), waypoints.get(index + 1)) {
                    (Some(wait), _) => {
                        write!(f, "wait {}", self.duration(wait.until - wait.from))?;
                        wait.obstacle.iter().try_for_each(|obstacle| write!(f, " for {}", Plain(named(obstacle))))?;
                        writeln!(f, ", until {}", self.time(wait.until))?;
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

/// An obstacle by its id. A mere number is hard to find among several files, so that comes with its file and line.
fn named(obstacle: &ObstacleName) -> String {
    obstacle.id().map_or_else(|| format!("{obstacle:#}"), str::to_owned)
}
