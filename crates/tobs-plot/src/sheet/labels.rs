//! Finds room for labels, so that none covers another, a sign, a door or the path, and none leaves the frame.

use svg::Node;
use svg::node::element::Group;

use super::markup::{centred_text, px, rectangle, rule, text};
use crate::font::Font;
use crate::palette::PAPER;
use crate::plane::{Area, Xy, xy};

/// Free room is tracked on a grid of squares with this side, in pixels.
const SQUARE: f64 = 3.0;
const LINE_HEIGHT: f64 = 15.0;
const PADDING: f64 = 4.0;
const MOST_WIDTH: f64 = 300.0;
/// The distances from its subject at which a label may stand. At all but the first, a line leads to it.
const GAPS: [f64; 6] = [3.0, 14.0, 28.0, 48.0, 76.0, 115.0];
/// The sides on which it may stand, best first.
const SIDES: [Xy; 16] = [
    xy(0.0, -1.0),
    xy(1.0, 0.0),
    xy(0.0, 1.0),
    xy(-1.0, 0.0),
    xy(1.0, -1.0),
    xy(-1.0, -1.0),
    xy(1.0, 1.0),
    xy(-1.0, 1.0),
    xy(0.5, -1.0),
    xy(-0.5, -1.0),
    xy(0.5, 1.0),
    xy(-0.5, 1.0),
    xy(1.0, -0.5),
    xy(1.0, 0.5),
    xy(-1.0, -0.5),
    xy(-1.0, 0.5),
];

/// What lies in a square, from the least to the most harmful to cover with a label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Occupant {
    Free,
    Permanent,
    Timed,
    /// A permanent obstacle so thin that a label across it looks like a gap.
    Wall,
    Path,
    /// A timed obstacle so narrow that a label could hide it.
    Door,
    /// A sign, a leader or a door that the path meets, which no label covers.
    Taken,
    /// Another label, which not even a leader crosses.
    Label,
}

/// How far from its subject a label may be put.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    /// Only right beside its subject.
    Beside,
    /// A little way off, if need be.
    Near,
    /// The same, and also across a wall.
    AcrossWalls,
    /// Anywhere, even across the path or a door if there is no other room.
    Anywhere,
}

pub(super) struct Label {
    lines: Vec<(String, Font)>,
    colour: &'static str,
    /// Whether it stands on a white plate.
    has_plate: bool,
}

impl Label {
    pub(super) fn new(line: &str, font: Font, colour: &'static str) -> Label {
        Label { lines: Vec::new(), colour, has_plate: true }.line(line, font)
    }

    /// The same with one more line, which is broken if it is long.
    pub(super) fn line(mut self, line: &str, font: Font) -> Label {
        let mut lines = font.wrapped(line, MOST_WIDTH);
        if lines.len() > 2 {
            lines = vec![lines[0].clone(), font.fitted(&lines[1..].join(" "), MOST_WIDTH)];
        }
        self.lines.extend(lines.into_iter().map(|line| (line, font)));
        self
    }

    /// The same without its plate, for a short label of which there are many.
    pub(super) fn bare(self) -> Label {
        Label { has_plate: false, ..self }
    }

    fn size(&self) -> Xy {
        let width = self.lines.iter().map(|(line, font)| font.width(line)).fold(0.0, f64::max);
        xy(width + 2.0 * PADDING, LINE_HEIGHT * self.lines.len() as f64 + PADDING)
    }
}

pub(super) struct Labels {
    frame: Area,
    columns: usize,
    occupants: Vec<Occupant>,
    pub(super) group: Group,
}

impl Labels {
    pub(super) fn new(frame: Area) -> Labels {
        let [columns, rows] = [frame.width(), frame.height()].map(|length| (length / SQUARE) as usize + 1);
        Labels { frame, columns, occupants: vec![Occupant::Free; columns * rows], group: Group::new() }
    }

    fn squares(&self, area: Area) -> impl Iterator<Item = usize> + use<> {
        let (frame, columns) = (self.frame, self.columns);
        area.within(frame).into_iter().flat_map(move |area| {
            let [left, right] = [area.left, area.right].map(|x| ((x - frame.left) / SQUARE) as usize);
            let [top, bottom] = [area.top, area.bottom].map(|y| ((y - frame.top) / SQUARE) as usize);
            (top..=bottom).flat_map(move |row| row * columns + left..=row * columns + right)
        })
    }

    pub(super) fn occupy(&mut self, area: Area, occupant: Occupant) {
        for square in self.squares(area) {
            self.occupants[square] = self.occupants[square].max(occupant);
        }
    }

    pub(super) fn occupy_line(&mut self, from: Xy, to: Xy, occupant: Occupant) {
        if from.x == to.x || from.y == to.y {
            return self.occupy(Area::between(from, to).grown(2.0), occupant);
        }
        points_along(self.frame.nearest(from), self.frame.nearest(to)).for_each(|spot| self.occupy(spot, occupant));
    }

    fn worst(&self, area: Area) -> Occupant {
        self.squares(area).map(|square| self.occupants[square]).max().unwrap_or(Occupant::Free)
    }

    /// Puts `label` on `subject` or next to it, and says whether there was room.
    pub(super) fn place(&mut self, label: &Label, subject: Area, placement: Placement) -> bool {
        let Some(subject) = subject.within(self.frame).filter(|_| !label.lines.is_empty()) else { return false };
        let gaps = match placement {
            Placement::Beside => &GAPS[..1],
            Placement::Near | Placement::AcrossWalls => &GAPS[..4],
            Placement::Anywhere => &GAPS[..],
        };
        let size = label.size();
        let holds_it = subject.width() > size.x + 8.0
            && subject.height() > size.y + 4.0
            && subject.width() * subject.height() > 2.0 * size.x * size.y;
        let inside = holds_it.then(|| Area::around(subject.centre(), size.x, size.y));
        let around = gaps.iter().flat_map(|&gap| SIDES.map(|side| self.beside(subject, size, side, gap)));
        let costs = around
            .enumerate()
            .filter(|&(_, area)| label.has_plate || self.worst(area) == Occupant::Free)
            .filter_map(|(rank, area)| Some((self.cost(area, subject, placement)? + rank as f64 * 0.225, area)));
        let best = inside.filter(|&area| self.worst(area) < Occupant::Path);
        let best = best.or_else(|| costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, area)| area));
        best.map(|area| self.draw(label, area, subject)).is_some()
    }

    /// The place on one side of `subject`, slid back into the frame.
    fn beside(&self, subject: Area, size: Xy, side: Xy, gap: f64) -> Area {
        let gap = if (side.x * side.y).abs() == 1.0 { gap * 0.7 } else { gap };
        let (across, down) = ((subject.width() + size.x) / 2.0 + gap, (subject.height() + size.y) / 2.0 + gap);
        let room =
            Area::around(self.frame.centre(), self.frame.width() - size.x - 6.0, self.frame.height() - size.y - 6.0);
        Area::around(room.nearest(subject.centre().moved(side.x * across, side.y * down)), size.x, size.y)
    }

    /// How much a label at `area` would hide; `None` if it may not stand there.
    fn cost(&self, area: Area, subject: Area, placement: Placement) -> Option<f64> {
        let fits = self.frame.contains(area.top_left()) && self.frame.contains(xy(area.right, area.bottom));
        let allowed = match placement {
            Placement::Beside | Placement::Near => Occupant::Timed,
            Placement::AcrossWalls => Occupant::Wall,
            Placement::Anywhere => Occupant::Door,
        };
        let crosses = |(from, to): (Xy, Xy)| {
            let passed = || points_along(from, to).map(|spot| self.worst(spot));
            passed().any(|occupant| occupant == Occupant::Label)
                || passed().skip(2).filter(|&occupant| occupant == Occupant::Taken).count() > 3
        };
        if !fits
            || area.within(subject).is_some()
            || self.worst(area) > allowed
            || leader(area, subject).is_some_and(crosses)
        {
            return None;
        }
        let weight = |square: usize| [0.0, 9.0, 20.0, 30.0, 600.0, 6000.0, 0.0, 0.0][self.occupants[square] as usize];
        // The worst square counts on its own, since a label can cut a thin wall and yet cover little of it.
        let worst = self.squares(area).map(weight).fold(0.0, f64::max);
        Some(worst / 3.0 + self.squares(area).map(weight).sum::<f64>() / self.squares(area).count() as f64)
    }

    fn draw(&mut self, label: &Label, area: Area, subject: Area) {
        if let Some((from, to)) = leader(area, subject) {
            self.group.append(rule(from, to, label.colour, 1.0));
            points_along(from, to).for_each(|spot| self.occupy(spot, Occupant::Taken));
        }
        self.occupy(area.grown(1.0), Occupant::Label);
        if label.has_plate {
            self.group.append(rectangle(area, PAPER).set("rx", 3).set("fill-opacity", 0.92));
        }
        for (index, (line, font)) in label.lines.iter().enumerate() {
            let at = area.top_left().moved(PADDING, PADDING / 2.0 + LINE_HEIGHT * (index as f64 + 0.5));
            self.group.append(text(line, at, *font, label.colour));
        }
    }

    /// Writes `name` in white on a solid box, upright or turned, and says whether it fits.
    pub(super) fn inscribe(&mut self, name: &str, subject: Area) -> bool {
        let Some(subject) = subject.within(self.frame) else { return false };
        let (font, centre) = (Font::SMALL, subject.centre());
        let (long, short) = (font.width(name) + 2.0 * PADDING, font.size);
        let fits = |&(width, height): &(f64, f64)| {
            let is_clear = self.worst(Area::around(centre, width, height).grown(-2.0)) < Occupant::Path;
            width <= subject.width() && height <= subject.height() && is_clear
        };
        let Some((width, height)) = [(long, short), (short, long)].into_iter().find(fits) else { return false };
        let mut text = centred_text(name, centre, font, PAPER);
        if width != long {
            text.assign("transform", format!("rotate(-90 {} {})", px(centre.x), px(centre.y)));
        }
        self.occupy(Area::around(centre, width, height), Occupant::Label);
        self.group.append(text);
        true
    }
}

/// The line from a subject to its label, unless they stand side by side.
fn leader(label: Area, subject: Area) -> Option<(Xy, Xy)> {
    let to = label.nearest(subject.centre());
    Some((subject.nearest(to), to)).filter(|(from, to)| from.distance(*to) > 2.0 * GAPS[0])
}

/// Points along a line, about one for each square, as areas without size.
fn points_along(from: Xy, to: Xy) -> impl Iterator<Item = Area> {
    let count = (from.distance(to) / SQUARE).ceil().max(1.0);
    (0..=count as usize).map(move |step| Area::around(from.towards(to, step as f64 / count), 0.0, 0.0))
}
