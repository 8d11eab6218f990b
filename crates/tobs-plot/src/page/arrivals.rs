//! The arrival times of the page, run-length encoded. Time is linear on a face, so a row of samples is a few runs in
//! which it changes by equal steps.

use serde::Serialize;
use tobs::{ArrivalMap, Face, Number};

use super::coder::{CodedLattice, Coder, JsonNumber};
use crate::Error;
use crate::content::Samples;
use crate::palette::band_colour;
use crate::steps::rounded;

const MOST_RUNS: usize = 130_000;
const MOST_FACES: usize = 2000;

#[derive(Serialize)]
pub(super) struct Arrivals {
    lattice: CodedLattice,
    runs: Vec<Run>,
    bands: Option<Bands>,
}

/// A run of samples: their number, the time of the first, and whether each next one is a step later (1), the same (0),
/// or a step earlier (-1).
#[derive(Serialize)]
struct Run(usize, JsonNumber, i8);

#[derive(Serialize)]
struct Bands {
    levels: Vec<JsonNumber>,
    colours: Vec<String>,
    edges: Vec<Vec<[JsonNumber; 2]>>,
}

impl Arrivals {
    pub(super) fn new(coder: &Coder, map: &ArrivalMap, notes: &mut Vec<String>) -> Result<Arrivals, Error> {
        let content = coder.content;
        let (lattice, runs) = content.sampled(map, content.view, MOST_RUNS, |samples| runs(coder, samples))?;
        if !content.stage.is_grid || lattice.step > Number::ONE {
            notes.push(format!("Arrival times are stored for points {} apart.", lattice.step));
        }
        let bands = content.is_map().then(|| bands(coder, map, notes)).transpose()?;
        Ok(Arrivals { lattice: coder.lattice(lattice), runs, bands })
    }
}

fn runs(coder: &Coder, samples: &Samples) -> Vec<Run> {
    let (step, mut runs) = (samples.lattice.step / coder.content.stage.speed, Vec::new());
    // Each time is rounded to the last place, so even steps may differ by that much.
    let slack = Number::from_picos(2);
    let slope = |from: Number, to: Number| match (from.is_finite(), to.is_finite()) {
        (true, true) => [(0, Number::ZERO), (1, step), (-1, -step)]
            .into_iter()
            .find(|&(_, rise)| (to - from - rise).abs() <= slack)
            .map(|(slope, _)| slope),
        (false, false) => Some(0),
        _ => None,
    };
    let mut rest = samples.times.as_slice();
    while let [first, others @ ..] = rest {
        let way = others.first().and_then(|&next| slope(*first, next));
        let count = 1 + rest.windows(2).take_while(|pair| way.is_some() && slope(pair[0], pair[1]) == way).count();
        // The page adds steps to it, so it needs more places than are shown.
        let places = (coder.content.words.time_places + 2).min(Number::PLACES);
        let time = if first.is_finite() { rounded(*first - coder.epoch, places) } else { *first };
        runs.push(Run(count, time.into(), way.unwrap_or(0)));
        rest = &rest[count..];
    }
    runs
}

fn bands(coder: &Coder, map: &ArrivalMap, notes: &mut Vec<String>) -> Result<Bands, Error> {
    let (content, levels) = (coder.content, coder.content.levels());
    let faces = content.faces(map, content.view, MOST_FACES)?;
    if faces.is_none() {
        notes.push("Left out: the edges of the faces, which are too many. A smaller view shows them.".to_owned());
    }
    Ok(Bands {
        colours: (0..=levels.len()).map(|band| band_colour(band, levels.len())).collect(),
        levels: levels.into_iter().map(|level| coder.time(level)).collect(),
        edges: faces.iter().flatten().flat_map(Face::rings).map(|ring| coder.line(ring)).collect(),
    })
}
