//! Dijkstra's algorithm on the lines through all vertices.

use super::Baseline;
use super::queue::Queue;
use super::timetable::{Times, Timetable};
use crate::grid::{Cell, Grid, Trip, cells};

/// The classic answer for permanent obstacles, with waits added: one earliest time for each crossing of the lines
/// through the start, the goal and all obstacles' vertices.
///
/// Its paths are legal, but it is **not exact**: the robot may have to leave a crossing and come back later.
pub struct VertexGrid {
    table: Timetable,
    /// For each column, and each row, whether it runs along the side of an obstacle.
    lines: [Vec<bool>; 2],
    /// For each site.
    times: Times,
    open: Queue<u32>,
}

impl VertexGrid {
    /// Finds the lines of `grid`.
    pub fn new(grid: &Grid) -> VertexGrid {
        let (mut columns, mut rows) = (vec![false; grid.width as usize], vec![false; grid.height as usize]);
        for Cell { x, y } in cells(grid.width, grid.height).filter(|&cell| grid.is_free(cell)) {
            let blocked = |x, y| !grid.is_free(Cell { x, y });
            columns[x as usize] |= blocked(x.wrapping_sub(1), y) || blocked(x + 1, y);
            rows[y as usize] |= blocked(x, y.wrapping_sub(1)) || blocked(x, y + 1);
        }
        for closure in &grid.closures {
            for (lines, lo, hi) in [(&mut columns, closure.lo.x, closure.hi.x), (&mut rows, closure.lo.y, closure.hi.y)]
            {
                let last = lines.len() - 1;
                lines[lo.saturating_sub(1) as usize] = true;
                lines[last.min(hi as usize + 1)] = true;
            }
        }
        let table = Timetable::new(grid);
        VertexGrid { times: Times::new(table.sites()), table, lines: [columns, rows], open: Queue::new() }
    }
}

impl Baseline for VertexGrid {
    fn arrival(&mut self, trip: Trip) -> Option<u32> {
        let VertexGrid { table, lines, times, open } = self;
        let (start, goal) = table.ends(trip)?;
        let (columns, rows) = (gaps(&lines[0], [trip.from.x, trip.to.x]), gaps(&lines[1], [trip.from.y, trip.to.y]));
        times.reset();
        times.improve(start, 0);
        open.restart(0, start);
        while let Some((time, site)) = open.pop() {
            if site == goal {
                return Some(time);
            }
            if times.get(site) < time {
                continue;
            }
            let latest = table.next_interval(site, time)?.last;
            let [up, down] = rows[(site >> table.stride.trailing_zeros()) as usize - 1];
            let [left, right] = columns[(site & (table.stride - 1)) as usize];
            for (beside, length) in table.neighbours(site).into_iter().zip([up, down, left, right]) {
                let end = site.wrapping_add(beside.wrapping_sub(site).wrapping_mul(length));
                if time + length < times.get(end)
                    && let Some(arrival) = cross(table, Edge { beside, end, length }, time, latest)
                    && times.improve(end, arrival)
                {
                    open.push(arrival, end);
                }
            }
        }
        None
    }
}

/// The way from one crossing to the next. The cells in between all open and close together.
struct Edge {
    /// The first site of it.
    beside: u32,
    /// The next crossing.
    end: u32,
    length: u32,
}

/// The earliest arrival at the end of `edge` for a robot that may set out from `depart` to `latest`.
#[inline]
fn cross(table: &Timetable, edge: Edge, mut depart: u32, latest: u32) -> Option<u32> {
    while depart <= latest {
        let (way, end) =
            (table.next_interval(edge.beside, depart + 1)?, table.next_interval(edge.end, depart + edge.length)?);
        let ready = depart.max(way.first.saturating_sub(1)).max(end.first.saturating_sub(edge.length));
        if ready > depart {
            depart = ready;
        } else if depart + edge.length - 1 <= way.last {
            return Some(depart + edge.length);
        } else {
            depart = way.last;
        }
    }
    None
}

/// For each of `lines` and `extra`, the distance to the line before it and to the line after it; 0 if there is none.
fn gaps(lines: &[bool], extra: [u32; 2]) -> Vec<[u32; 2]> {
    let all: Vec<u32> = (0..lines.len() as u32).filter(|at| lines[*at as usize] || extra.contains(at)).collect();
    let mut gaps = vec![[0; 2]; lines.len()];
    for pair in all.windows(2) {
        gaps[pair[0] as usize][1] = pair[1] - pair[0];
        gaps[pair[1] as usize][0] = pair[1] - pair[0];
    }
    gaps
}
