//! The paper's wavefront: the ground that its wavelets have swept, the front itself, and its events.

use svg::Node;
use svg::node::element::{ClipPath, Group};
use tobs::replay::{Release, Replay, Stop, WaveletKind};
use tobs::{Number, Waypoint};

use super::animation::{animation, blinking, shift};
use super::colours::{Corner, split};
use super::legend::Key;
use super::markup::{Outline, disc, rule};
use super::panel::Panel;
use super::{Motion, Sheet, symbols};
use crate::Error;
use crate::content::{Territory, count, territories};
use crate::palette::{self, WaveletColours};
use crate::plane::{Projection, Xy, unit_step, xy};
use crate::steps::multiples;

/// The most territories that are animated.
const MOST_ANIMATED: usize = 1500;
/// About how many fronts a picture of the whole sweep shows.
const FRONTS: u32 = 24;
/// A piece of the front gets an arrowhead if it has this many pixels.
const ARROW_ROOM: f64 = 26.0;

/// What goes under the obstacles, and what goes over them.
#[derive(Default)]
pub(super) struct Layers {
    pub(super) ground: Option<Group>,
    pub(super) front: Option<Group>,
    /// The front, if the panel shows one moment.
    pub(super) lines: Vec<[Xy; 2]>,
}

/// How the wavelets of one kind look.
#[derive(Clone, Copy)]
struct Look {
    key: Key,
    colours: WaveletColours,
    width: f64,
}

fn look(territory: &Territory) -> Look {
    let (key, colours) = match territory.wavelet.kind {
        WaveletKind::Beam => (Key::Beam, palette::BEAM),
        WaveletKind::Comb => (Key::Comb, palette::COMB),
        WaveletKind::Inside => (Key::Inside, palette::INSIDE),
        _ => (Key::PointWavelet, palette::POINT),
    };
    Look { key, colours, width: if territory.part.heading.contains(&0) { 4.0 } else { 2.0 } }
}

pub(super) fn draw(sheet: &mut Sheet, panel: &Panel) -> Result<Layers, Error> {
    let content = panel.content;
    let Some(replay) = content.picture.wavefront else { return Ok(Layers::default()) };
    let mut territories = territories(replay, &content.stage, panel.projection.view(), &content.picture.budget)?;
    territories.retain(|territory| territory.cells.iter().flatten().any(|corner| corner.time < panel.last_time()));
    sheet.keys.extend(territories.iter().map(|territory| look(territory).key));
    let (ground, front) = match sheet.motion {
        Motion::Looping => animated(sheet, panel, &territories),
        Motion::Still => still(sheet, panel, &territories),
    };
    let lines = panel
        .moment
        .iter()
        .flat_map(|&now| territories.iter().flat_map(move |each| pieces(each, now, &panel.projection)));
    Ok(Layers { ground: Some(ground), front: Some(front.add(events(sheet, panel, replay))), lines: lines.collect() })
}

/// The front at the panel's moment, or else at evenly spaced times.
fn still(sheet: &mut Sheet, panel: &Panel, territories: &[Territory]) -> (Group, Group) {
    let (Panel { content, projection, moment, .. }, mut ground, mut front) = (panel, Group::new(), Group::new());
    let (span, step) = (content.span, content.words.time_step(content.span.length() / FRONTS.into()));
    let times = moment.map_or_else(|| multiples(step, span.from, span.until).collect(), |now| vec![now]);
    sheet
        .note(moment.is_none().then(|| format!("The front is drawn at times {} apart.", content.words.duration(step))));
    for territory in territories {
        let (Look { colours, width, .. }, mut swept) = (look(territory), Outline::default());
        for cell in &territory.cells {
            swept.ring(before(cell, panel.last_time(), projection).iter().map(|corner| corner.at));
        }
        ground.append(swept.filled(colours.ground));
        let (pieces, mut line) =
            (times.iter().flat_map(|&time| pieces(territory, time, projection)), Outline::default());
        for [from, to] in pieces {
            line.line([from, to]);
            if moment.is_some() {
                [from, to].into_iter().for_each(|end| front.append(disc(end, 2.4, colours.line)));
                front.append(arrow(from, to, projection.direction(territory.part.heading), colours.line));
            }
        }
        if !line.is_empty() {
            front.append(line.stroked(colours.line, if moment.is_some() { width } else { width * 0.6 }));
        }
    }
    (ground, front)
}

/// The part of a cell that is swept by `time`. Where the front cuts it, the corners have that very time.
fn before(cell: &[Waypoint], time: Number, projection: &Projection) -> Vec<Corner> {
    let corners: Vec<Corner> =
        cell.iter().map(|corner| Corner { at: projection.point(corner.at), time: corner.time }).collect();
    let [earlier, _] = split(&corners, time);
    earlier
}

/// The ends of each unbroken piece of the front in a territory at `time`.
fn pieces(territory: &Territory, time: Number, projection: &Projection) -> Vec<[Xy; 2]> {
    let along = |place: &Xy| if territory.part.heading[1] == 0 { place.y } else { place.x };
    let cut = |cell: &Vec<Waypoint>| {
        let ends = before(cell, time, projection).into_iter().filter(|corner| corner.time == time);
        let mut ends: Vec<Xy> = ends.map(|corner| corner.at).collect();
        ends.sort_by(|a, b| along(a).total_cmp(&along(b)));
        Some([*ends.first()?, *ends.last()?])
    };
    let mut pieces: Vec<[Xy; 2]> = territory.cells.iter().filter_map(cut).collect();
    pieces.retain(|[from, to]| from.distance(*to) > 0.1);
    pieces.sort_by(|[a, _], [b, _]| along(a).total_cmp(&along(b)));
    pieces.dedup_by(|[from, to], [_, end]| {
        let joins = end.distance(*from) < 0.2;
        if joins {
            *end = *to;
        }
        joins
    });
    pieces
}

/// An arrowhead on the middle of a piece that is long enough.
fn arrow(from: Xy, to: Xy, direction: Xy, colour: &str) -> Group {
    let (middle, reach) = (from.towards(to, 0.5), 8.0 / direction.distance(Xy::default()).max(1.0));
    let head = symbols::arrowhead(middle, middle.moved(direction.x * reach, direction.y * reach), colour);
    if from.distance(to) >= ARROW_ROOM { Group::new().add(head) } else { Group::new() }
}

/// Slides a half-plane and its edge across each territory, which clips them.
fn animated(sheet: &mut Sheet, panel: &Panel, territories: &[Territory]) -> (Group, Group) {
    let (Panel { content, projection, .. }, mut ground, mut front) = (panel, Group::new(), Group::new());
    if territories.len() > MOST_ANIMATED {
        let most = count(MOST_ANIMATED);
        sheet.note(Some(format!("Left out: the wavelets, of which there are over {most}. The page shows them.")));
        return (ground, front);
    }
    let far = projection.frame.width() + projection.frame.height();
    for (index, territory) in territories.iter().enumerate() {
        let (Look { colours, width, .. }, mut cells) = (look(territory), Outline::default());
        territory.cells.iter().for_each(|cell| cells.ring(cell.iter().map(|corner| projection.point(corner.at))));
        ground.append(ClipPath::new().set("id", format!("wavelet-{index}")).add(cells.filled("#000")));

        // The edge moves only while it crosses the territory, and rests just outside it before and after.
        let (corners, way) = (territory.cells.iter().flatten(), projection.direction(territory.part.heading));
        let (Some(first), Some(last)) = (corners.clone().min_by_key(|at| at.time), corners.map(|at| at.time).max())
        else {
            continue;
        };
        let (span, last) = (content.span, last.min(content.span.until));
        let ahead = |pixels: f64| xy(way.x * pixels, way.y * pixels);
        let length =
            projection.length((last - first.time) * content.stage.speed) / (way.x.abs() + way.y.abs()).max(1.0);
        let (begin, end, rest) = (span.share(first.time), span.share(last), if last < span.until { 4.0 } else { 0.0 });
        let keys = [(0.0, -4.0), (begin, -4.0), (begin, 0.0), (end, length), (end, length + rest)];
        let slide = animation("transform", keys.map(|(share, pixels)| (share, shift(ahead(pixels)))));
        let at = projection.point(first.at);
        let edge = [far, -far].map(|side| at.moved(way.y * side, -way.x * side));
        let mut behind = Outline::default();
        behind.ring(edge.into_iter().chain(edge.into_iter().rev().map(|end| end.moved(-way.x * far, -way.y * far))));
        let clipped =
            |node: Group| Group::new().set("clip-path", format!("url(#wavelet-{index})")).add(node.add(slide.clone()));
        ground.append(clipped(Group::new().add(behind.filled(colours.ground))));
        front.append(clipped(Group::new().add(rule(edge[0], edge[1], colours.line, width + 0.5))));
    }
    (ground, front)
}

/// Rays, stops, releases and labelled corners, each from the time at which it happens.
fn events(sheet: &mut Sheet, panel: &Panel, replay: &Replay) -> Group {
    let (Panel { content, projection, moment, .. }, mut group) = (panel, Group::new());
    let (span, last) = (content.span, panel.last_time());
    let mut put = |key: Key, from: Number, until: Number, sign: Group| {
        let sign = match sheet.motion {
            _ if from > last => return,
            Motion::Looping if until < span.until => blinking(sign, &[span.share(from), span.share(until)]),
            Motion::Looping => blinking(sign, &[span.share(from)]),
            Motion::Still if until > last && (moment.is_some() || !until.is_finite()) => sign,
            Motion::Still => return,
        };
        sheet.keys.insert(key);
        group.append(sign);
    };
    let in_view = |rect| projection.rect(rect).within(projection.frame).is_some();
    for Release { heading, time, stretches, .. } in &replay.releases {
        for &stretch in stretches.iter().filter(|&&stretch| in_view(stretch)) {
            let ends =
                [stretch.min(), stretch.max()].map(|end| projection.frame.grown(8.0).nearest(projection.point(end)));
            put(
                Key::Release,
                *time,
                Number::INFINITY,
                symbols::release(ends, projection.direction(unit_step(*heading))),
            );
        }
    }
    for &Stop { from, contact, time, .. } in replay.stops.iter().filter(|stop| in_view(stop.contact)) {
        let [a, b] = [contact.min(), contact.max()].map(|end| projection.point(end));
        if contact.min() == contact.max() {
            put(Key::Ray, from.time, time, symbols::ray(projection.point(from.at), a));
            put(Key::StopPoint, from.time, Number::INFINITY, symbols::stop_point(a));
        } else {
            put(Key::StopSegment, time, Number::INFINITY, symbols::stop_segment(a, b));
        }
    }
    for corner in &replay.corners {
        if let Some(place) = projection.visible(corner.at) {
            put(Key::Corner, corner.time, Number::INFINITY, symbols::corner(place));
        }
    }
    group
}
