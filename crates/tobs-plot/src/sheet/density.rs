//! The routes of a large crowd as one tint, which is darker where more of them pass.

use svg::Node;
use svg::node::element::Group;
use tobs::{Number, Point, Stopped};

use super::Sheet;
use super::markup::{Outline, rectangle, text};
use super::panel::Panel;
use crate::content::{Crowd, Role, count};
use crate::font::Font;
use crate::palette::{INK, PATH, TIMED};
use crate::plane::{Area, Xy, dot, swept, xy};
use crate::steps::floor;

/// The most squares along the longer side of the frame: on a grid, where they are cells if they can be, and elsewhere.
const MOST_CELLS: f64 = 400.0;
const SQUARES: f64 = 250.0;

/// The tones of one crowd's tint.
pub(super) struct Tones {
    role: Role,
    /// The least number of routes that has each tone: 1, 2, 5, 10 and so on.
    levels: Vec<u32>,
}

impl Tones {
    fn new(role: Role, most: u32) -> Tones {
        let levels = (0..9).flat_map(|power| [1, 2, 5].map(|factor| factor * 10_u32.pow(power)));
        Tones { role, levels: levels.take_while(|&level| level <= most).collect() }
    }

    /// The tone for so many routes, unless there are none.
    fn of(&self, routes: u32) -> Option<usize> {
        self.levels.partition_point(|&level| level <= routes).checked_sub(1)
    }

    fn colour(&self) -> &'static str {
        if self.role == Role::Robots { PATH } else { TIMED }
    }

    fn opacity(&self, tone: usize) -> f64 {
        let share = (tone + 1) as f64 / self.levels.len() as f64;
        (8.0 + 87.0 * share * share.sqrt()).round() / 100.0
    }

    /// Adds the row that explains them to the sheet.
    pub(super) fn explain(&self, sheet: &mut Sheet) {
        let words = if self.role == Role::Robots { "robots that pass" } else { "agents that pass" };
        let mut row = sheet.row(24.0);
        sheet.add(text(words, xy(row.left, row.centre().y), Font::PLAIN, INK));
        row.left += Font::PLAIN.width(words) + 12.0;
        for (tone, &level) in self.levels.iter().enumerate() {
            let label = format!("{}+", count(level as usize));
            let width = 24.0 + Font::SMALL.width(&label);
            if row.left + width > row.right {
                row = sheet.row(24.0);
            }
            let at = xy(row.left + 10.0, row.centre().y);
            sheet.add(rectangle(Area::around(at, 20.0, 12.0), self.colour()).set("fill-opacity", self.opacity(tone)));
            sheet.add(text(&label, at.moved(14.0, 0.0), Font::SMALL, INK));
            row.left += width + 10.0;
        }
    }
}

/// How many movers pass over each square of a frame.
struct Tally {
    corner: Xy,
    side: f64,
    columns: usize,
    counts: Vec<u32>,
    /// The last mover that was counted in each square, so that none counts twice.
    latest: Vec<usize>,
}

impl Tally {
    fn new(panel: &Panel) -> Tally {
        let (projection, frame) = (&panel.projection, panel.projection.frame);
        let longer = frame.width().max(frame.height());
        let side = match panel.content.stage.is_grid {
            true => projection.scale * (longer / projection.scale / MOST_CELLS).ceil(),
            false => longer / SQUARES,
        };
        let [x, y] = [projection.view().min().x, projection.view().min().y].map(|at| floor(at, Number::ONE));
        let cell_corner = projection.point(Point::new(x + Number::HALF, y + Number::HALF));
        let before = |edge: f64, line: f64| edge - (edge - line).rem_euclid(side);
        let corner = xy(before(frame.left, cell_corner.x), before(frame.top, cell_corner.y));
        let [columns, rows] = [frame.width(), frame.height()].map(|length| (length / side) as usize + 2);
        Tally { corner, side, columns, counts: vec![0; columns * rows], latest: vec![usize::MAX; columns * rows] }
    }

    /// Counts `mover` in the squares whose middles lie in `area`, or in the nearest ones if it is too thin for that.
    fn add(&mut self, mover: usize, area: Area) {
        let squares = |from: f64, to: f64, origin: f64| {
            let inset = (self.side / 2.0).min((to - from) / 2.0);
            ((from + inset - origin) / self.side) as usize..=((to - inset - origin) / self.side) as usize
        };
        for row in squares(area.top, area.bottom, self.corner.y) {
            for square in squares(area.left, area.right, self.corner.x).map(|column| row * self.columns + column) {
                self.counts[square] += u32::from(self.latest[square] != mover);
                self.latest[square] = mover;
            }
        }
    }
}

pub(super) fn draw(sheet: &mut Sheet, panel: &Panel, crowd: &Crowd) -> Result<Group, Stopped> {
    let (projection, mut tally) = (&panel.projection, Tally::new(panel));
    for (index, mover) in crowd.members.iter().enumerate() {
        panel.content.picture.budget.check(0)?;
        let legs = mover.course.windows(2).filter(|leg| leg[0].at.x == leg[1].at.x || leg[0].at.y == leg[1].at.y);
        let areas = legs.map(|leg| projection.rect(swept(dot(leg[0].at).hull(dot(leg[1].at)), mover.size)));
        areas.filter_map(|area| area.within(projection.frame)).for_each(|area| tally.add(index, area));
    }
    let tones = Tones::new(crowd.role, tally.counts.iter().copied().max().unwrap_or(0));
    let mut outlines = vec![Outline::default(); tones.levels.len()];
    for (row, counts) in tally.counts.chunks(tally.columns).enumerate() {
        let mut corner = tally.corner.moved(0.0, row as f64 * tally.side);
        for run in counts.chunk_by(|&a, &b| tones.of(a) == tones.of(b)) {
            let area = Area::sized(corner, run.len() as f64 * tally.side, tally.side);
            if let Some(tone) = tones.of(run[0]) {
                outlines[tone].area(area);
            }
            corner.x = area.right;
        }
    }
    let mut group = Group::new();
    for (tone, outline) in outlines.into_iter().enumerate().filter(|(_, outline)| !outline.is_empty()) {
        group.append(outline.filled(tones.colour()).set("fill-opacity", tones.opacity(tone)));
    }
    if !tones.levels.is_empty() {
        sheet.tones.push(tones);
    }
    Ok(group)
}
