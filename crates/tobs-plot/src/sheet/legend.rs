//! The legend, which explains only what the picture holds, and the scale.

use svg::node::element::Group;

use tobs::Number;

use super::markup::{Outline, ending_text, rectangle, rule, text};
use super::{Sheet, axes, symbols};
use crate::content::{Activity, Content};
use crate::font::Font;
use crate::palette::{
    self, FRONT, INK, MUTED, PAPER, PATH, PERMANENT, REACHED, RULE, TIMED, TIMED_DARK, WaveletColours,
};
use crate::plane::{Area, Projection, Xy, xy};
use crate::steps::round_step;

const ROW: f64 = 24.0;
const SWATCH: f64 = 20.0;

/// A kind of thing that the legend can explain. Entries appear in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Permanent,
    Timed,
    TimedWall,
    Present,
    Absent,
    TrueLine,
    Agent,
    Reached,
    Isochrone,
    Face,
    Unreached,
    PointWavelet,
    Beam,
    Comb,
    Inside,
    Corner,
    Ray,
    StopPoint,
    StopSegment,
    Release,
    Path,
    Clearance,
    Halt,
    OtherGoal,
    Wait,
    SmallWait,
    Robot,
    RobotOnStart,
    Start,
    Goal,
    RobotWait,
    Moving,
    Waiting,
    Arrived,
    Fault,
    Stuck,
}

impl Key {
    /// Its words, and its small picture centred on `at`.
    fn entry(self, at: Xy) -> (&'static str, Group) {
        let swatch =
            |fill, stroke| Group::new().add(rectangle(Area::around(at, SWATCH, 12.0), fill).set("stroke", stroke));
        let [west, east] = [-0.5, 0.5].map(|side| at.moved(side * SWATCH, 0.0));
        let line = |colour, width| Group::new().add(rule(west, east, colour, width));
        let wavelet = |colours: WaveletColours, lean: f64, width| {
            swatch(colours.ground, "none").add(rule(
                at.moved(4.0 - lean, -6.0),
                at.moved(4.0 + lean, 6.0),
                colours.line,
                width,
            ))
        };
        let square = |side, fill| Group::new().add(rectangle(Area::around(at, side, side), fill));
        match self {
            Key::Permanent => ("permanent", swatch(PERMANENT, "none")),
            Key::Timed => ("timed", swatch(symbols::HATCHED, TIMED_DARK)),
            Key::TimedWall => ("timed", line(TIMED, 4.0)),
            Key::Present => ("there now", swatch(symbols::HATCHED, TIMED_DARK)),
            Key::Absent => ("not there now", swatch("none", TIMED_DARK).set("stroke-dasharray", "3 3")),
            Key::TrueLine => ("track or true outline", line(INK, 1.0).set("stroke-dasharray", "6 3")),
            Key::Agent => ("agent", square(12.0, symbols::HATCHED).set("stroke", TIMED_DARK)),
            Key::Reached => ("reachable by now", swatch(REACHED, FRONT)),
            Key::Isochrone => ("isochrone", line(INK, 1.0).set("opacity", 0.7)),
            Key::Face => ("edge of a face", swatch(&palette::band_colour(3, 5), "none").add(line(PAPER, 1.5))),
            Key::Unreached => ("not reached", swatch(PAPER, RULE)),
            Key::PointWavelet => ("point wavelet", wavelet(palette::POINT, 6.0, 2.0)),
            Key::Beam => ("segment wavelet: beam", wavelet(palette::BEAM, 0.0, 4.0)),
            Key::Comb => ("segment wavelet: comb", wavelet(palette::COMB, 0.0, 4.0)),
            Key::Inside => ("wavelet inside a solid", wavelet(palette::INSIDE, 6.0, 2.0)),
            Key::Corner => ("labelled corner", symbols::corner(at)),
            Key::Ray => ("ray under way", symbols::ray(west, east)),
            Key::StopPoint => ("stop point", symbols::stop_point(at)),
            Key::StopSegment => ("stop segment", symbols::stop_segment(west, east)),
            Key::Release => ("release", symbols::release([west, east].map(|end| end.moved(0.0, 4.0)), xy(0.0, -1.0))),
            Key::Path => ("path", line(PATH, 3.0)),
            Key::Clearance => ("clearance", symbols::clearance(Outline::of_areas([Area::around(at, SWATCH, 12.0)]))),
            Key::Halt => ("stop", symbols::halt(at, None)),
            Key::OtherGoal => ("other goal", symbols::other_goal(at)),
            Key::Wait => ("wait", symbols::wait(at)),
            Key::SmallWait => ("shorter wait", symbols::small_wait(at)),
            Key::Robot => ("robot", symbols::robot(at, 1.0, 1.0)),
            Key::RobotOnStart => ("robot on its start", symbols::robot(at, 1.0, 1.0)),
            Key::Start => ("start", square(4.0, INK)),
            Key::Goal => ("goal", symbols::goal_in(at, PATH)),
            Key::RobotWait => ("wait", symbols::small_wait(at)),
            Key::Moving => ("moving", square(11.0, Activity::Moving.colour())),
            Key::Waiting => ("waiting", square(11.0, Activity::Waiting.colour())),
            Key::Arrived => ("arrived", square(11.0, Activity::Arrived.colour())),
            Key::Stuck => ("gets no further", symbols::fault(at)),
            Key::Fault => ("first fault", symbols::fault(at)),
        }
    }
}

pub(super) fn draw(sheet: &mut Sheet, projection: &Projection) {
    let mut row = sheet.row(ROW);
    sheet.add(scale_bar(sheet.content, projection, xy(row.right, row.centre().y)));
    row.right -= 85.0 + projection.length(scale_length(sheet.content, projection));
    // These two keys have the same hatched picture, so the legend needs only one.
    if sheet.keys.contains(&Key::Timed) {
        sheet.keys.remove(&Key::Present);
    }
    for key in std::mem::take(&mut sheet.keys) {
        let words = key.entry(Xy::default()).0;
        let width = SWATCH + 6.0 + Font::PLAIN.width(words);
        if row.left + width > row.right {
            row = sheet.row(ROW);
        }
        let at = xy(row.left + SWATCH / 2.0, row.centre().y);
        sheet.add(key.entry(at).1);
        sheet.add(text(words, at.moved(SWATCH / 2.0 + 6.0, 0.0), Font::PLAIN, INK));
        row.left += width + 18.0;
    }
    sheet.bottom += 2.0;
}

fn scale_length(content: &Content, projection: &Projection) -> Number {
    let least = Number::from(36.0 / projection.scale);
    // On a grid it is whole cells, unless one is too long for the legend.
    if projection.scale < 120.0 { axes::step(content, least) } else { round_step(least) }
}

/// The scale: a bar of a round length that ends at `end`, with that length written before it.
pub(super) fn scale_bar(content: &Content, projection: &Projection, end: Xy) -> Group {
    let length = scale_length(content, projection);
    let unit = if content.stage.is_grid { "cell" } else { "unit" };
    let words = if content.stage.is_in_metres {
        format!("{length} m")
    } else {
        format!("{length} {unit}{}", if length == 1.into() { "" } else { "s" })
    };
    let start = end.moved(-projection.length(length), 0.0);
    let bar =
        Outline::of_line([start.moved(0.0, -3.0), start.moved(0.0, 3.0), end.moved(0.0, 3.0), end.moved(0.0, -3.0)]);
    Group::new().add(bar.stroked(MUTED, 1.5)).add(ending_text(&words, start.moved(-6.0, 0.0), Font::SMALL, MUTED))
}
