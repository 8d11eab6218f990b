//! Covers a moving box by boxes that stand still, each for a short time.

use tobs_geom::Axis;

use super::{Cut, grain};
use crate::exact::{Round, div, mul_div};
use crate::{Number, Point, Rect, Track, Waypoint, Window};

/// One straight part of a track, cut into slices of time. All values are in picos.
struct Stretch {
    from: Waypoint,
    offset: [i128; 2],
    duration: i128,
    /// The length of a slice, in which the box moves no farther than the cover on either axis.
    slice: i128,
    grain: i128,
}

impl Stretch {
    fn new(from: Waypoint, to: Waypoint, cover: i128) -> Stretch {
        let offset = Axis::BOTH.map(|axis| to.at[axis].picos() - from.at[axis].picos());
        let (duration, farthest) = (to.time.picos() - from.time.picos(), offset[0].abs().max(offset[1].abs()));
        let mut stretch = Stretch { from, offset, duration, slice: duration.max(1), grain: grain(cover) };
        if farthest > cover {
            stretch.slice = round_time(mul_div(duration, cover, farthest, Round::Down));
            if stretch.moved(stretch.slice, Round::Down) != stretch.moved(stretch.slice, Round::Up) {
                // Leave room for rounding outward on both sides.
                stretch.slice = round_time(mul_div(duration, cover - 2 * stretch.grain, farthest, Round::Down));
            }
        }
        stretch
    }

    fn count(&self) -> u128 {
        div(self.duration, self.slice, Round::Up).max(1) as u128
    }

    /// How far the centre has come on each axis after `elapsed`, rounded back (`Down`) or on (`Up`).
    fn moved(&self, elapsed: i128, round: Round) -> [i128; 2] {
        self.offset.map(|offset| {
            if elapsed == self.duration {
                return offset;
            }
            let length = div(mul_div(offset.abs(), elapsed, self.duration, round), self.grain, round) * self.grain;
            length.min(offset.abs()) * offset.signum()
        })
    }

    /// For each slice, a rectangle that the centre stays in, and when.
    fn slices(&self) -> impl Iterator<Item = (Rect, Window)> {
        let centre = move |elapsed, round| {
            let [x, y] = self.moved(elapsed, round);
            Point::new(self.from.at.x.shifted(x), self.from.at.y.shifted(y))
        };
        (0..self.count() as i128).map(move |index| {
            let (begin, end) = (index * self.slice, ((index + 1) * self.slice).min(self.duration));
            let window = Window::new(self.from.time.shifted(begin), self.from.time.shifted(end));
            (Rect::new(centre(begin, Round::Down), centre(end, Round::Up)), window)
        })
    }
}

/// `picos` rounded down to three digits, so that the times in answers stay short.
fn round_time(picos: i128) -> i128 {
    (picos / grain(picos) * grain(picos)).max(1)
}

fn stretches(track: &Track, cover: Option<Number>) -> impl Iterator<Item = Stretch> {
    let cover = cover.map_or(track.size().width.min(track.size().height).picos() / 4, Number::picos).max(1);
    let points = track.points();
    // A track of one point exists for an instant.
    let ends = if points.len() == 1 { points } else { &points[1..] };
    points.iter().zip(ends).map(move |(&from, &to)| Stretch::new(from, to, cover))
}

/// The number of pieces that [`cover`] makes.
pub(super) fn count(track: &Track, cover: Option<Number>) -> u128 {
    stretches(track, cover).fold(0, |sum, stretch| stretch.count().saturating_add(sum))
}

/// Hands to `take` boxes that hold the moving one at every moment, and are at most `cover` wider and higher.
///
/// The box runs its track once in each of `runs`.
pub(super) fn cover<E>(
    track: &Track,
    cover: Option<Number>,
    runs: &[Window],
    mut take: impl FnMut(Cut<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let half = Point::new(track.size().width * Number::HALF, track.size().height * Number::HALF);
    let first = track.points()[0].time.picos();
    let mut windows = Vec::with_capacity(runs.len());
    for stretch in stretches(track, cover) {
        for (centres, window) in stretch.slices() {
            windows.clear();
            windows.extend(runs.iter().map(|run| window.delayed(run.appear.picos() - first)));
            take(Cut { rect: centres.grown(half), windows: &windows, is_cover: stretch.offset != [0, 0] })?;
        }
    }
    Ok(())
}
