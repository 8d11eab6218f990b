//! The small signs that stand on the picture and in its legend.

use svg::node::element::{Group, Path, Pattern};

use super::markup::{Outline, centred_text, disc, rectangle, rule};
use crate::font::Font;
use crate::palette::{BEAM, CLEARANCE, FAULT, HALT, INK, MUTED, PAPER, PATH, STOP, TIMED, TIMED_PALE, WAIT};
use crate::plane::{Area, Xy, xy};

/// The radius of a sign.
pub(super) const RADIUS: f64 = 9.0;

/// The fill of a timed obstacle.
pub(super) const HATCHED: &str = "url(#hatched)";
/// The same without its background, so that the colours of a map show through.
pub(super) const STRIPED: &str = "url(#striped)";

pub(super) fn patterns() -> [Pattern; 2] {
    let pattern = |id| {
        let tile = Pattern::new().set("id", id).set("width", 6).set("height", 6);
        tile.set("patternUnits", "userSpaceOnUse").set("patternTransform", "rotate(45)")
    };
    let band = |left, width, colour| rectangle(Area::sized(xy(left, 0.0), width, 6.0), colour);
    [
        pattern("hatched").add(band(0.0, 6.0, TIMED_PALE)).add(band(2.0, 2.2, TIMED)),
        pattern("striped").add(band(2.0, 1.6, TIMED)),
    ]
}

pub(super) fn start(at: Xy) -> Group {
    Group::new().add(disc(at, RADIUS, PAPER)).add(disc(at, 7.5, INK)).add(disc(at, 4.5, PAPER))
}

fn diamond(at: Xy, reach: f64) -> Outline {
    let mut outline = Outline::default();
    outline.ring([at.moved(0.0, -reach), at.moved(reach, 0.0), at.moved(0.0, reach), at.moved(-reach, 0.0)]);
    outline
}

pub(super) fn goal(at: Xy) -> Group {
    goal_in(at, INK)
}

pub(super) fn goal_in(at: Xy, colour: &str) -> Group {
    Group::new().add(diamond(at, RADIUS + 2.0).filled(PAPER)).add(diamond(at, RADIUS).filled(colour))
}

/// A goal on which the trip does not end.
pub(super) fn other_goal(at: Xy) -> Group {
    goal(at).add(diamond(at, RADIUS - 3.0).filled(PAPER))
}

/// A stop of a trip, with its number if that is given and fits.
pub(super) fn halt(at: Xy, number: Option<usize>) -> Group {
    let plate =
        rectangle(Area::around(at, 17.0, 17.0), HALT).set("rx", 4).set("stroke", PAPER).set("stroke-width", 1.5);
    let digits =
        number.filter(|&number| number < 100).map(|number| centred_text(&number.to_string(), at, Font::SMALL, PAPER));
    digits.into_iter().fold(Group::new().add(plate), Group::add)
}

pub(super) fn wait(at: Xy) -> Group {
    let bars = Outline::of_areas([-2.1, 2.1].map(|right| Area::around(at.moved(right, 0.0), 2.2, 7.5)));
    Group::new().add(disc(at, RADIUS, PAPER)).add(disc(at, 7.6, WAIT)).add(bars.filled(PAPER))
}

/// A wait that is not among the longest.
pub(super) fn small_wait(at: Xy) -> Group {
    Group::new().add(disc(at, 3.2, WAIT).set("stroke", PAPER))
}

pub(super) fn fault(at: Xy) -> Group {
    let stroke = |down: f64| rule(at.moved(-4.0, -down), at.moved(4.0, down), PAPER, 2.4);
    Group::new()
        .add(disc(at, RADIUS + 2.5, PAPER))
        .add(disc(at, RADIUS + 1.0, FAULT))
        .add(stroke(4.0))
        .add(stroke(-4.0))
}

/// A robot of this size in pixels; a point robot is round.
pub(super) fn robot(at: Xy, width: f64, height: f64) -> Group {
    let body = Area::around(at, width, height).thickened(12.0);
    let rounding = if width.max(height) == 0.0 { 6.0 } else { 1.5 };
    Group::new().add(rectangle(body, PATH).set("rx", rounding).set("stroke", PAPER).set("stroke-width", 1.5))
}

/// The ground that is kept clear. The fill hides the inner half of the stroke, which leaves the outline of the union.
pub(super) fn clearance(areas: Outline) -> Group {
    let ground = areas.filled(CLEARANCE).set("stroke", PATH).set("stroke-width", 2).set("paint-order", "stroke");
    Group::new().set("opacity", 0.4).add(ground)
}

/// The head of an arrow that points from `from` and ends at `tip`.
pub(super) fn arrowhead(from: Xy, tip: Xy, colour: &str) -> Path {
    let base = tip.towards(from, 10.0 / from.distance(tip).max(0.1));
    let (right, down) = ((tip.y - base.y) * 0.55, (base.x - tip.x) * 0.55);
    let mut outline = Outline::default();
    outline.ring([tip, base.moved(right, down), base.moved(-right, -down)]);
    outline.filled(colour)
}

/// A corner that the wavefront has labelled.
pub(super) fn corner(at: Xy) -> Group {
    Group::new().add(rectangle(Area::around(at, 7.0, 7.0), INK).set("stroke", PAPER))
}

pub(super) fn ray(from: Xy, to: Xy) -> Group {
    Group::new().add(rule(from, to, MUTED, 1.0).set("stroke-dasharray", "4 3"))
}

pub(super) fn stop_point(at: Xy) -> Group {
    let mut cross = Outline::default();
    [4.0, -4.0].into_iter().for_each(|down| cross.line([at.moved(-4.0, -down), at.moved(4.0, down)]));
    Group::new().add(cross.clone().stroked(PAPER, 4.0)).add(cross.stroked(STOP, 2.0))
}

pub(super) fn stop_segment(from: Xy, to: Xy) -> Group {
    Group::new().add(rule(from, to, STOP, 5.0))
}

/// A stretch of wall that has let its robots go in `direction`.
pub(super) fn release([from, to]: [Xy; 2], direction: Xy) -> Group {
    let middle = from.towards(to, 0.5);
    let head = arrowhead(middle, middle.moved(12.0 * direction.x, 12.0 * direction.y), BEAM.line);
    Group::new().add(rule(from, to, BEAM.line, 5.0).set("stroke-dasharray", "2 2")).add(head)
}
