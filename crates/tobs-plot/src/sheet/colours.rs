//! Arrival times as bands of colour: cut from exact faces where those are few enough, and else from samples.

use svg::Node;
use svg::node::element::Group;
use tobs::{ArrivalMap, Face, Number, Point};

use super::legend::Key;
use super::markup::{Outline, rectangle, text};
use super::panel::Panel;
use super::{Sheet, axes};
use crate::Error;
use crate::content::{Samples, count};
use crate::font::Font;
use crate::palette::{FRONT, INK, PAPER, REACHED, band_colour};
use crate::plane::{Area, Projection, Xy, xy};

const MOST_FACES: usize = 20_000;
/// Faces are outlined only if the frame has this many square pixels for each.
const FACE_ROOM: f64 = 300.0;
const MOST_RUNS: usize = 60_000;

/// A map's colours, or the region that the robot can have reached at one moment.
pub(super) fn draw(sheet: &mut Sheet, panel: &Panel) -> Result<Group, Error> {
    let (content, projection, moment) = (panel.content, &panel.projection, sheet.moment());
    let Some(map) = content.picture.reach.filter(|_| content.is_map() || moment.is_some()) else {
        return Ok(Group::new());
    };
    let all_levels = if content.is_map() { content.levels() } else { Vec::new() };
    // The time at which each band of colour ends. At a given moment, later bands are not drawn.
    let last = moment.unwrap_or(Number::INFINITY);
    let ends: Vec<Number> = all_levels.iter().copied().filter(|&level| level < last).chain([last]).collect();

    let faces = content.faces(map, projection.view(), MOST_FACES)?;
    let is_exact = faces.is_some() && !content.stage.is_grid;
    let bands = match &faces {
        Some(faces) if is_exact => bands_of_faces(faces, &ends, projection),
        _ => bands_of_samples(sheet, map, &ends, projection)?,
    };
    let mut group = Group::new();
    for (band, outline) in bands.into_iter().enumerate().filter(|(_, outline)| !outline.is_empty()) {
        let colour = if content.is_map() { band_colour(band, all_levels.len()) } else { REACHED.to_owned() };
        // Rows of samples get a thin stroke, so that no seam shows between them.
        group.append(
            outline.filled(&colour).set("stroke", colour).set("stroke-width", if is_exact { 0.0 } else { 0.3 }),
        );
    }
    sheet.keys.insert(if content.is_map() { Key::Unreached } else { Key::Reached });
    if content.is_map() {
        edges(sheet, faces.as_deref(), projection, &mut group);
    }
    if faces.is_some() || content.stage.is_grid && panel.selection.shown.len() < 5 * MOST_FACES {
        group.append(isochrones(sheet, map, &ends, projection)?);
    }
    Ok(group)
}

fn bands_of_faces(faces: &[Face], ends: &[Number], projection: &Projection) -> Vec<Outline> {
    let mut bands = vec![Outline::default(); ends.len()];
    for (face, ring) in faces.iter().flat_map(|face| face.rings().iter().map(move |ring| (face, ring))) {
        let corner = |&point: &Point| Corner { at: projection.point(point), time: face.time_at(point) };
        let mut rest: Vec<Corner> = ring.iter().map(corner).collect();
        for (outline, &end) in bands.iter_mut().zip(ends) {
            let earlier;
            [earlier, rest] = split(&rest, end);
            outline.ring(earlier.iter().map(|corner| corner.at));
        }
    }
    bands
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) at: Xy,
    pub(super) time: Number,
}

/// The parts of a ring before `time` and after it.
pub(super) fn split(ring: &[Corner], time: Number) -> [Vec<Corner>; 2] {
    let mut parts = [Vec::new(), Vec::new()];
    for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        parts[usize::from(from.time >= time)].push(*from);
        if (from.time >= time) != (to.time >= time) {
            let at = from.at.towards(to.at, (time - from.time).to_f64() / (to.time - from.time).to_f64());
            parts.iter_mut().for_each(|part| part.push(Corner { at, time }));
        }
    }
    parts
}

fn bands_of_samples(
    sheet: &mut Sheet,
    map: &ArrivalMap,
    ends: &[Number],
    projection: &Projection,
) -> Result<Vec<Outline>, Error> {
    let (content, last) = (sheet.content, ends[ends.len() - 1]);
    let band = |time: Number| {
        (time.is_finite() && time <= last).then(|| ends.partition_point(|&end| end <= time).min(ends.len() - 1))
    };
    let runs = |samples: &Samples| {
        let mut runs = Vec::new();
        for (row, times) in samples.rows().enumerate() {
            let (bands, mut column): (Vec<Option<usize>>, _) = (times.iter().map(|&time| band(time)).collect(), 0);
            for run in bands.chunk_by(|a, b| a == b) {
                runs.extend(run[0].map(|band| (band, samples.lattice.squares(column, row, run.len()))));
                column += run.len();
            }
        }
        runs
    };
    let (lattice, runs) = content.sampled(map, projection.view(), MOST_RUNS, runs)?;
    if !content.stage.is_grid || lattice.step > Number::ONE {
        sheet.note(Some(format!("Colours are taken at points {} apart.", lattice.step)));
    }
    let mut bands = vec![Outline::default(); ends.len()];
    runs.into_iter().for_each(|(band, rect)| bands[band].area(projection.rect(rect)));
    Ok(bands)
}

fn edges(sheet: &mut Sheet, faces: Option<&[Face]>, projection: &Projection, group: &mut Group) {
    let most = (projection.frame.width() * projection.frame.height() / FACE_ROOM) as usize;
    let Some(faces) = faces.filter(|faces| faces.len() <= most) else {
        let note = format!(
            "Left out: the edges of the faces, of which there are over {}. A smaller view shows them.",
            count(most)
        );
        return sheet.note(Some(note));
    };
    let mut outline = Outline::default();
    faces.iter().flat_map(Face::rings).for_each(|ring| outline.ring(ring.iter().map(|&point| projection.point(point))));
    sheet.keys.insert(Key::Face);
    group.append(
        outline.stroked(PAPER, if faces.len() < most / 10 { 1.5 } else { 0.5 }).set("stroke-linejoin", "round"),
    );
}

fn isochrones(sheet: &mut Sheet, map: &ArrivalMap, ends: &[Number], projection: &Projection) -> Result<Group, Error> {
    let (times, mut outline): (Vec<Number>, _) =
        (ends.iter().copied().filter(|end| end.is_finite()).collect(), Outline::default());
    for line in
        map.isochrones(projection.view(), &times, &sheet.content.picture.budget)?.iter().flat_map(|front| &front.lines)
    {
        outline.line(line.iter().map(|&point| projection.point(point)));
    }
    if !sheet.content.is_map() {
        return Ok(Group::new().add(outline.stroked(FRONT, 2.0)));
    }
    sheet.keys.insert(Key::Isochrone);
    Ok(Group::new().add(outline.stroked(INK, 0.8).set("opacity", 0.6)))
}

/// The key to a map's colours.
pub(super) fn bar(sheet: &mut Sheet) {
    let (levels, mut bar) = (sheet.content.levels(), sheet.row(14.0));
    sheet.add(text("arrival", xy(bar.left, bar.centre().y), Font::STRONG, INK));
    bar.left += 52.0;
    let share = 1.0 / (levels.len() + 1) as f64;
    for band in 0..=levels.len() {
        let left = bar.left + bar.width() * share * band as f64;
        sheet.add(rectangle(Area { left, ..bar }, &band_colour(band, levels.len())));
    }
    axes::times(sheet, bar, &(1..).map(|band| share * f64::from(band)).zip(levels).collect::<Vec<_>>());
}
