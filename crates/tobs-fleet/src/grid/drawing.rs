//! The obstacles of a scene as closed cells and edges.
//!
//! A cell is closed from the last step before an obstacle overlaps it to the first step after. That is exact for
//! obstacles on the edges of cells at whole steps, and safe for all others.

use std::ops::Range;

use foldhash::HashMap;
use tobs::{Axis, MAX_WINDOWS, Number, Piece, Rect, Shape, Stopped, Window};
use tobs_mapf::{Floor, Place, Step, Steps};

use super::chart::{Chart, to_u32};
use crate::error::Error;
use crate::fleet::Fleet;
use crate::steps::{ceiling, floor};

/// A cell, or its edge to the next higher cell along an axis.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub(super) place: Place,
    pub(super) edge: Option<Axis>,
}

/// A robot can first set out for a cell, or over an edge, at a step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Opening {
    pub(super) spot: Spot,
    pub(super) step: Step,
}

/// What is known of a floor beside its closures.
#[derive(Default)]
pub(super) struct Notes {
    /// Where and when obstacles end, and their indexes in the scene.
    pub(super) openings: Vec<(Opening, usize)>,
    /// Whether the schedule goes on past the horizon.
    pub(super) is_cut: bool,
    pub(super) has_cover: bool,
}

/// The floor with the closures up to the step `horizon`.
pub(super) fn draw(fleet: &Fleet, chart: Chart, horizon: Step) -> Result<(Floor, Notes), Error> {
    let (mut closed, mut notes) = (Floor::new(chart.width, chart.height), Notes::default());
    let end = chart.time(horizon + 2);
    let departures: HashMap<Place, Number> =
        fleet.tasks.iter().map(|task| (chart.place(task.start), task.depart)).collect();
    for piece in pieces(fleet, Window::new(chart.clock.origin, end), MAX_WINDOWS)?.ok_or(Stopped::Memory)? {
        notes.has_cover |= piece.is_cover;
        for window in piece.windows {
            let appear = window.appear().unwrap_or(Number::NEG_INFINITY);
            let disappear = window.disappear().unwrap_or(Number::INFINITY);
            notes.is_cut |= appear > end || disappear > end && disappear.is_finite();
            if appear > end || disappear <= chart.clock.origin {
                continue;
            }
            // What ends after the horizon is drawn only up to there: as a permanent wall it would make another floor.
            let last = if disappear.is_finite() { chart.step_from(disappear.min(end)) } else { Step::MAX };
            let first = chart.step_until(appear);
            fleet.budget().check(closed.bytes() + size_of_val(&notes.openings[..]))?;
            for spot in spots(chart, piece.rect) {
                match spot.edge {
                    // No other robot gets onto a start before its own robot leaves, and that one cannot dodge.
                    None if disappear.is_finite()
                        && departures.get(&spot.place).is_some_and(|&depart| disappear <= depart) => {}
                    None => closed.close(spot.place, Steps::new(first, last)),
                    Some(axis) if first < last => closed.close_edge(spot.place, axis, Steps::new(first, last - 1)),
                    Some(_) => {}
                }
                notes.openings.extend(disappear.is_finite().then_some((Opening { spot, step: last }, piece.obstacle)));
            }
        }
    }
    let unfolds =
        |obstacle: &tobs::Obstacle| obstacle.repeat().is_some() || matches!(obstacle.shape(), Shape::Track(_));
    if !notes.is_cut && fleet.scene().obstacles().iter().any(unfolds) {
        notes.is_cut = pieces(fleet, Window::new(end, Number::INFINITY), 0)?.is_none();
    }
    if notes.is_cut {
        closed.set_horizon(horizon);
    }
    Ok((closed, notes))
}

fn pieces(fleet: &Fleet, time: Window, most: usize) -> Result<Option<Vec<Piece>>, Error> {
    fleet.planner.pieces_during(time, most).map_err(|error| Error::refused(fleet.name(0), error))
}

/// The cells that `rect` overlaps, or the edges that it lies on if it is a wall between cells.
fn spots(chart: Chart, rect: Rect) -> impl Iterator<Item = Spot> {
    let mut edge = None;
    let [columns, rows]: [Range<u32>; 2] = [(Axis::X, chart.width), (Axis::Y, chart.height)].map(|(axis, cells)| {
        let (mut low, high) =
            (floor(chart.offset(axis, rect.min()[axis])), ceiling(chart.offset(axis, rect.max()[axis])));
        // A point on the corner of four cells is in no robot's way, and keeps an empty range.
        if low == high && edge.is_none() {
            (edge, low) = (Some(axis), low - 1);
        }
        to_u32(low)..to_u32(high).min(cells)
    });
    rows.flat_map(move |y| columns.clone().map(move |x| Spot { place: Place { x, y }, edge }))
}
