//! The wavelets of a finished search, read from its patches.

use tobs_geom::{Axis, Heading, Point, Rect, Span, Tick};

use super::records::{Part, Wavelet, WaveletKind};
use crate::Patch;
use crate::propagation::Propagation;
use crate::source::{Cause, Kind, Source};

/// `None` if they have more than `most` parts.
pub(super) fn wavelets(search: &Propagation, most: usize) -> Option<Vec<Wavelet>> {
    let source_of = |patch: &Patch| &search.sources[patch.source.0 as usize];
    // Outside the solids, a source reaches as far as its patches. Inside one, its reach is just where its robots stand.
    let is_inside = |patch: &Patch| source_of(patch).reach.intersection(patch.rect) != Some(patch.rect);
    let part = |&Patch { rect, slope, offset, until, .. }: &Patch| Part { rect, slope, offset, until };
    let mut room = most;
    let wavelet = |patches: &[Patch]| {
        let (source, mut parts) = (source_of(&patches[0]), patches.iter().map(part).collect::<Vec<_>>());
        let kind = match source.kind {
            _ if is_inside(&patches[0]) => WaveletKind::Inside,
            Kind::Point(Cause::Round(..)) => WaveletKind::Strip,
            Kind::Point(Cause::Flank(_)) => WaveletKind::Flank,
            Kind::Point(_) => WaveletKind::Point,
            Kind::Beam(..) => WaveletKind::Beam,
            Kind::Comb(_, Heading { axis, .. }) => {
                parts = comb_parts(parts[0], axis, &stretches(search, source, axis.other()));
                WaveletKind::Comb
            }
        };
        room = room.checked_sub(parts.len())?;
        Some(Wavelet { kind, source: source.from, parts })
    };
    search.patches.chunk_by(|a, b| a.source == b.source && is_inside(a)).map(wavelet).collect()
}

/// What a beam or a comb covers of the axis `across`, in order.
pub(super) fn stretches(search: &Propagation, source: &Source, across: Axis) -> Vec<Span> {
    match source.kind {
        Kind::Comb(comb, _) => search.forest.iter(search.combs[comb as usize].stretches).collect(),
        _ => vec![source.reach.span(across)],
    }
}

/// Cuts a comb that moves along `axis` into its stretches and the halves of its gaps. Robots spread into a gap from
/// both of its ends.
fn comb_parts(comb: Part, axis: Axis, stretches: &[Span]) -> Vec<Part> {
    let part = |span: Span, from: Tick, sideways: Tick| Part {
        rect: Rect::on(axis, comb.rect.span(axis), span),
        slope: Point::on(axis, comb.slope[axis], sideways),
        offset: comb.offset - sideways * from,
        ..comb
    };
    let gaps = stretches.windows(2).flat_map(|pair| {
        let (lo, hi) = (pair[0].hi, pair[1].lo);
        // Both halves hold the middle, which may lie between two ticks.
        let half = (hi - lo + 1) / 2;
        [part(Span::new(lo, lo + half), lo, 1), part(Span::new(hi - half, hi), hi, -1)]
    });
    stretches.iter().map(|&span| part(span, 0, 0)).chain(gaps).collect()
}
