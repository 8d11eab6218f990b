//! The obstacles: permanent ones solid and grey, timed ones hatched and orange.

use std::collections::BTreeMap;

use svg::Node;
use svg::node::element::{Group, Path, Title};
use tobs::Number;

use super::animation::blinking;
use super::legend::Key;
use super::markup::{Outline, px};
use super::panel::Panel;
use super::symbols::{HATCHED, STRIPED};
use super::{Motion, Sheet};
use crate::content::{Shade, Shown, count, is_permanent};
use crate::palette::{FAULT, INK, PERMANENT, TIMED, TIMED_DARK};
use crate::plane::{Area, Xy, xy};

/// Up to this many obstacles of a kind each get an element and a tooltip of their own.
const MOST_SEPARATE: usize = 300;
/// A box that is thinner than this, in pixels, has no room for hatching.
const THIN: f64 = 5.0;
/// The most appearances and disappearances that are animated.
const MOST_CHANGES: usize = 60_000;

pub(super) fn draw(sheet: &mut Sheet, panel: &Panel) -> Group {
    let (permanent, timed): (Vec<Shown>, Vec<Shown>) =
        panel.selection.shown.iter().partition(|shown| is_permanent(shown.piece));
    let mut group = Group::new();
    shade(&mut group, &panel.selection.timed_shade, TIMED);
    if !timed.is_empty() {
        draw_timed(sheet, panel, &timed, &mut group);
    }
    shade(&mut group, &panel.selection.permanent_shade, PERMANENT);
    if !permanent.is_empty() {
        sheet.keys.insert(Key::Permanent);
        paint_each(panel, &permanent, solid, &mut group);
    }
    true_lines(sheet, panel, &mut group);
    let hit = panel.content.trip.obstacle_hit();
    if let Some([shown]) = panel.selection.obstacles().find(|pieces| Some(pieces[0].piece.obstacle) == hit) {
        group.append(Outline::of_areas([shown.area.thickened(panel.selection.pen)]).stroked(FAULT, 2.0));
    }
    group
}

fn draw_timed(sheet: &mut Sheet, panel: &Panel, timed: &[Shown], group: &mut Group) {
    if sheet.motion == Motion::Looping {
        sheet.keys.extend([Key::Present, Key::Absent]);
        group.append(absent(panel, timed));
        group.append(animated(sheet, panel, timed));
    } else if let Some(moment) = panel.moment {
        let (present, gone): (Vec<Shown>, Vec<Shown>) = timed.iter().partition(|shown| shown.exists(moment));
        sheet.keys.extend([Key::Present, Key::Absent]);
        group.append(absent(panel, &gone));
        paint_each(panel, &present, hatched, group);
    } else {
        sheet.keys.insert(if timed.iter().any(|shown| is_thick(shown.area)) { Key::Timed } else { Key::TimedWall });
        paint_each(panel, timed, hatched, group);
    }
}

/// The timed obstacles in an animation. Those that appear and disappear together share one element.
fn animated(sheet: &mut Sheet, panel: &Panel, timed: &[Shown]) -> Group {
    let (span, frames) = (panel.content.span, if timed.len() > 3000 { 60.0 } else { 10_000.0 });
    let mut schedules: BTreeMap<Vec<u32>, Vec<Shown>> = BTreeMap::new();
    for shown in timed {
        let mut changes: Vec<u32> = Vec::new();
        for window in &shown.piece.windows {
            let (appear, disappear) =
                (window.appear().unwrap_or(span.from), window.disappear().unwrap_or(Number::INFINITY));
            if appear <= span.until && disappear >= span.from && window.disappear() != Some(span.from) {
                let [first, end] = [appear, disappear].map(|time| (span.share(time) * frames).round() as u32);
                let first = changes.pop_if(|last| *last >= first).is_none().then_some(first);
                changes.extend(first.into_iter().chain((disappear <= span.until).then_some(end)));
            }
        }
        schedules.entry(changes).or_default().push(*shown);
    }
    let (mut group, mut room, mut still) = (Group::new(), MOST_CHANGES, Vec::new());
    for (changes, pieces) in schedules.into_iter().filter(|(changes, _)| !changes.is_empty()) {
        let Some(left) = room.checked_sub(changes.len() + 10) else {
            still.extend(pieces);
            continue;
        };
        room = left;
        let shares: Vec<f64> = changes.iter().map(|&frame| f64::from(frame) / frames).collect();
        group.append(blinking(hatched(panel, &pieces), &shares));
    }
    if !still.is_empty() {
        sheet.note(Some(format!(
            "Left out: the schedules of {} walls and boxes, which are drawn pale.",
            count(still.len())
        )));
        group.append(hatched(panel, &still).set("opacity", 0.3));
    }
    group
}

/// Paints obstacles one by one, the largest first, or all at once if they are many.
fn paint_each(panel: &Panel, pieces: &[Shown], paint: fn(&Panel, &[Shown]) -> Group, group: &mut Group) {
    let mut obstacles: Vec<&[Shown]> = pieces.chunk_by(|a, b| a.piece.obstacle == b.piece.obstacle).collect();
    let is_named = |shown: &Shown| !is_permanent(shown.piece) || panel.content.stage.id(shown.piece.obstacle).is_some();
    if obstacles.len() > MOST_SEPARATE || !obstacles.iter().any(|pieces| is_named(&pieces[0])) {
        return group.append(paint(panel, pieces));
    }
    let size = |pieces: &[Shown]| pieces.iter().map(|shown| shown.area.width() * shown.area.height()).sum::<f64>();
    obstacles.sort_by(|a, b| size(b).total_cmp(&size(a)));
    for pieces in obstacles {
        let (content, obstacle) = (panel.content, pieces[0].piece.obstacle);
        let windows = content.words.windows(&content.stage.windows(obstacle), content.span.from, 8);
        group.append(paint(panel, pieces).add(Title::new(format!("{}: {windows}", content.name(obstacle)))));
    }
}

fn is_thick(area: Area) -> bool {
    area.width().min(area.height()) >= THIN
}

/// Draws the pieces that have no width or no height as lines, and returns the areas of the others.
fn lines(pieces: &[Shown], pen: f64, colour: &str, group: &mut Group) -> Vec<Area> {
    let (mut lines, mut boxes) = (Outline::default(), Vec::new());
    for &Shown { area, .. } in pieces {
        match (area.width() == 0.0, area.height() == 0.0) {
            (false, false) => boxes.push(area),
            _ if area.width() + area.height() < pen => lines.area(area.thickened(0.1)),
            _ => lines.line([area.top_left(), xy(area.right, area.bottom)]),
        }
    }
    if !lines.is_empty() {
        group.append(lines.stroked(colour, pen));
    }
    boxes
}

fn solid(panel: &Panel, pieces: &[Shown]) -> Group {
    let (mut group, pen) = (Group::new(), panel.selection.pen);
    let boxes = lines(pieces, pen, PERMANENT, &mut group);
    if !boxes.is_empty() {
        group.append(edged(Outline::of_areas(boxes).filled(PERMANENT), PERMANENT, (pen / 6.0).min(0.6)));
    }
    group
}

fn hatched(panel: &Panel, pieces: &[Shown]) -> Group {
    let (mut group, pen) = (Group::new(), panel.selection.pen);
    if panel.content.is_map() && pieces.len() > MOST_SEPARATE {
        // So many obstacles would hide the map's colours if they were opaque.
        group.assign("opacity", if pen < 0.5 { 0.25 } else { 0.6 });
    }
    let boxes = lines(pieces, pen, TIMED, &mut group);
    let is_one_obstacle = pieces.iter().all(|shown| shown.piece.obstacle == pieces[0].piece.obstacle);
    let is_large = is_one_obstacle && boxes.iter().any(|&area| is_thick(area));
    let (thick, thin): (Vec<Area>, Vec<Area>) = boxes.into_iter().partition(|&area| is_large || is_thick(area));
    if !thick.is_empty() {
        // An opaque fill over the stroke hides the lines between pieces, and leaves the outline of their union.
        let is_see_through = panel.content.is_map() && !(is_one_obstacle && thick.len() > 1);
        let (fill, width) = if is_see_through { (STRIPED, 1_f64) } else { (HATCHED, 2.0) };
        let path = edged(Outline::of_areas(thick).filled(fill), TIMED_DARK, width.min(pen / 1.5));
        let opacity = if panel.content.is_map() && !is_see_through { 0.5 } else { 1.0 };
        group.append(path.set("paint-order", "stroke").set("opacity", opacity));
    }
    if !thin.is_empty() {
        group.append(Outline::of_areas(thin.into_iter().map(|area| area.thickened(pen.min(2.0)))).filled(TIMED));
    }
    group
}

fn edged(path: Path, colour: &str, width: f64) -> Path {
    path.set("stroke", colour).set("stroke-width", px(width))
}

/// Dashed outlines for timed obstacles that do not exist just now. Very many would blur the picture, and are left out.
fn absent(panel: &Panel, pieces: &[Shown]) -> Group {
    let mut outline = Outline::default();
    for pieces in
        pieces.chunk_by(|a, b| a.piece.obstacle == b.piece.obstacle).filter(|_| pieces.len() <= 10 * MOST_SEPARATE)
    {
        let areas = pieces.iter().filter(|shown| !shown.piece.is_cover).map(|shown| shown.area);
        if pieces.len() > 1 && areas.clone().all(|area| area.width().min(area.height()) > 0.0) {
            outer_edges(areas).into_iter().for_each(|edge| outline.line(edge));
        } else {
            areas.for_each(|area| outline.area(area.thickened(1.5)));
        }
    }
    let width = (panel.selection.pen / 4.0).min(1.0);
    Group::new().add(outline.stroked(TIMED_DARK, width).set("stroke-dasharray", "3 3").set("opacity", 0.7))
}

/// The outline of areas that do not overlap, without the edges that two of them share.
///
/// Along any line, the outline begins or ends at each corner that an odd number of the areas have.
fn outer_edges(areas: impl Iterator<Item = Area>) -> Vec<[Xy; 2]> {
    let corners =
        |Area { left, top, right, bottom }| [xy(left, top), xy(right, top), xy(right, bottom), xy(left, bottom)];
    let (mut corners, mut edges): (Vec<Xy>, _) = (areas.flat_map(corners).collect(), Vec::new());
    for order in [
        |a: &Xy, b: &Xy| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)),
        |a: &Xy, b: &Xy| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)),
    ] {
        corners.sort_by(order);
        edges.extend(corners.as_chunks().0.iter().filter(|[from, to]| from != to));
    }
    edges
}

fn shade(group: &mut Group, shade: &Shade, colour: &str) {
    let mut tones = vec![Outline::default(); usize::from(Shade::TONES) + 1];
    for (area, tone) in shade.runs() {
        tones[usize::from(tone)].area(area);
    }
    for (tone, outline) in tones.into_iter().enumerate().filter(|(_, outline)| !outline.is_empty()) {
        group.append(outline.filled(colour).set("fill-opacity", tone as f64 / f64::from(Shade::TONES)));
    }
}

/// Draws the tracks and slanted outlines that are planned around as covers of boxes.
fn true_lines(sheet: &mut Sheet, panel: &Panel, group: &mut Group) {
    let mut outline = Outline::default();
    for line in panel.selection.true_lines(panel.content) {
        outline.line(line.into_iter().map(|point| panel.projection.point(point)));
    }
    if !outline.is_empty() {
        sheet.keys.insert(Key::TrueLine);
        group.append(outline.stroked(INK, 1.0).set("stroke-dasharray", "6 3"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_outline_of_an_elbow_has_no_seam() {
        let edges = outer_edges([Area::sized(xy(0.0, 0.0), 5.0, 1.0), Area::sized(xy(5.0, 0.0), 1.0, 3.0)].into_iter());
        assert_eq!(edges.iter().map(|[from, to]| from.distance(*to)).sum::<f64>(), 18.0);
    }
}
