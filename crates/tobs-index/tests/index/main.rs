//! Each structure against a linear scan or plain vectors.

mod forest;
mod range_min;
mod stabbing;

use tobs_geom::Span;
use tobs_testkit::Rng;

/// A span that starts within `±size`. Every order of magnitude of its length is as likely.
fn any_span(rng: &mut Rng, size: i64) -> Span {
    let (lo, longest) = (rng.range(-size, size), (2 * size) >> rng.range(0, i64::from(size.ilog2()) + 2));
    Span { lo, hi: lo + rng.range(0, longest) }
}
