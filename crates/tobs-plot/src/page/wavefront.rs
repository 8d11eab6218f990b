//! The paper's wavefront on the page: where each wavelet is the front, and the events.

use serde::Serialize;
use tobs::replay::{Replay, WaveletKind};
use tobs::{Rect, Waypoint};

use super::coder::{Coder, JsonNumber};
use crate::Error;
use crate::content::{Territory, territories};
use crate::plane::{grown, longer_side, unit_step};

/// A place and a time.
type Event = [JsonNumber; 3];

#[derive(Serialize)]
pub(super) struct Wavefront {
    wavelets: Vec<Wavelet>,
    corners: Vec<Event>,
    stops: Vec<Stop>,
    releases: Vec<Release>,
}

#[derive(Serialize)]
struct Wavelet {
    kind: &'static str,
    source: Event,
    heading: [i8; 2],
    region: [JsonNumber; 4],
    cells: Vec<Vec<Event>>,
}

#[derive(Serialize)]
struct Stop {
    from: Event,
    contact: [JsonNumber; 4],
    time: JsonNumber,
}

#[derive(Serialize)]
struct Release {
    heading: [i8; 2],
    time: JsonNumber,
    stretches: Vec<[JsonNumber; 4]>,
}

impl Wavefront {
    pub(super) fn new(coder: &Coder, replay: &Replay) -> Result<Wavefront, Error> {
        let (content, side) = (coder.content, longer_side(coder.content.view));
        let event = |event: &Waypoint| {
            let [x, y] = coder.point(event.at);
            [x, y, coder.time(event.time)]
        };
        // A region in open space has no end, and a canvas draws nothing that is so large.
        let near = grown(content.view, side, side);
        let pulled_in = |rect: Rect| {
            let [min, max] = [rect.min(), rect.max()]
                .map(|at| (at.x.clamp(near.min().x, near.max().x), at.y.clamp(near.min().y, near.max().y)));
            coder.rect(Rect::new(min, max))
        };
        let wavelet = |Territory { wavelet, part, cells }: &Territory| Wavelet {
            kind: match wavelet.kind {
                WaveletKind::Strip => "strip",
                WaveletKind::Inside => "inside",
                WaveletKind::Flank => "flank",
                WaveletKind::Beam => "beam",
                WaveletKind::Comb => "comb",
                _ => "point",
            },
            source: event(&wavelet.source),
            heading: part.heading,
            region: pulled_in(part.rect),
            cells: cells.iter().map(|cell| cell.iter().map(event).collect()).collect(),
        };
        let stops = replay.stops.iter();
        let releases = replay.releases.iter().map(|release| Release {
            heading: unit_step(release.heading),
            time: coder.time(release.time),
            stretches: release.stretches.iter().map(|&stretch| coder.rect(stretch)).collect(),
        });
        let territories = territories(replay, &content.stage, content.view, &content.picture.budget)?;
        Ok(Wavefront {
            wavelets: territories.iter().map(wavelet).collect(),
            corners: replay.corners.iter().map(event).collect(),
            stops: stops
                .map(|stop| Stop {
                    from: event(&stop.from),
                    contact: coder.rect(stop.contact),
                    time: coder.time(stop.time),
                })
                .collect(),
            releases: releases.collect(),
        })
    }
}
