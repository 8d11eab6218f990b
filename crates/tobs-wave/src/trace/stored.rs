//! The trail: the record of a flood as plain words, written once and read in place.
//!
//! | Words | Holds |
//! |---|---|
//! | 9 | The version, then the length of each of the eight tables below |
//! | 4 a source | x, y, time and tag of a point source; or both ends of the hull, root and tag of a front |
//! | 4 a release | Line, time, heading, and the range of its supplies in two halves |
//! | 2 a supply | Where it starts, and its source |
//! | any | The persistent tree |
//! | any, four times | The shadow ranges of each heading |
//!
//! The high half of a tag is the source's kind, and the low half the source or the release that caused it.

use tobs_geom::{Axis, HORIZON, Heading, MAX_COORDINATE, Path, Point, Rect, Sign, Span, Tick, Waypoint};
use tobs_index::{Damaged, Section, Stabbing, Stretches, Words};

use super::live::origin_of;
use super::{History, Origin};
use crate::SourceId;
use crate::propagation::Propagation;
use crate::shadows::{Drag, ShadowRange};
use crate::source::{Cause, Front, Release, ReleaseId, Supply};

/// The two versions have one layout. The second tells that the scene also has solids, which the trail does not hold.
const AMONG_WALLS: i64 = 1;
const AMONG_SOLIDS: i64 = 2;
const HEADER_WORDS: usize = 9;

const START: u32 = 0;
const LABEL: u32 = 1;
const ROUND_X: u32 = 2;
const ROUND_Y: u32 = 3;
const FLANK: u32 = 4;
const FRONT: u32 = 5;

fn pack(high: u32, low: u32) -> i64 {
    i64::from(high) << 32 | i64::from(low)
}

fn unpack(word: i64) -> [u32; 2] {
    [(word >> 32) as u32, word as u32]
}

fn origin_words(origin: Origin) -> [i64; 4] {
    match origin {
        Origin::Front(Front { release, stretches }) => {
            [stretches.hull.lo, stretches.hull.hi, stretches.root.into(), pack(FRONT, release.0)]
        }
        Origin::Point(Waypoint { at, time }, cause) => {
            let tag = match cause {
                Cause::Start => pack(START, 0),
                Cause::Label(parent) => pack(LABEL, parent.0),
                Cause::Round(parent, Axis::X) => pack(ROUND_X, parent.0),
                Cause::Round(parent, Axis::Y) => pack(ROUND_Y, parent.0),
                Cause::Flank(release) => pack(FLANK, release.0),
            };
            [at.x, at.y, time, tag]
        }
    }
}

/// The trail of a finished search.
pub(crate) fn write_trail(search: &Propagation) -> Vec<i64> {
    let [west, east, south, north] = search.walls.shadows.by_heading.each_ref().map(Stabbing::words);
    let indexes = [search.forest.words(), west, east, south, north];
    let records = [4 * search.sources.len(), 4 * search.releases.len(), 2 * search.supplies.len()];
    let lengths = records.into_iter().chain(indexes.map(<[i64]>::len));
    let mut words = Vec::with_capacity(HEADER_WORDS + lengths.clone().sum::<usize>());
    words.push(if search.walls.solids.solids.is_empty() { AMONG_WALLS } else { AMONG_SOLIDS });
    words.extend(lengths.map(|length| length as i64));
    words.extend(search.sources.iter().flat_map(|source| origin_words(origin_of(search, source))));
    words.extend(search.releases.iter().flat_map(|Release { heading, line, time, supplies }| {
        [*line, *time, heading.index() as i64, pack(supplies.start, supplies.end)]
    }));
    words.extend(search.supplies.iter().flat_map(|supply| [supply.from, supply.source.0.into()]));
    for index in indexes {
        words.extend_from_slice(index);
    }
    words
}

/// A view of [`Flood::trail`](crate::Flood::trail) that traces paths with no new search.
///
/// It reads only what a question needs. Words that are damaged or hostile never make it panic or run without end.
#[derive(Debug)]
pub struct Trail<'a, W: ?Sized> {
    sources: Section<'a, W>,
    releases: Section<'a, W>,
    supplies: Section<'a, W>,
    forest: Section<'a, W>,
    shadows: [Section<'a, W>; 4],
    len: usize,
    has_only_walls: bool,
}

impl<'a, W: Words + ?Sized> Trail<'a, W> {
    /// Reads the header, in O(1) time.
    pub fn open(words: &'a W) -> Result<Self, Damaged> {
        let [version @ (AMONG_WALLS | AMONG_SOLIDS), lengths @ ..] = words.read::<HEADER_WORDS>(0)? else {
            return Err(Damaged);
        };
        let mut end = HEADER_WORDS;
        let [sources, releases, supplies, forest, west, east, south, north] = lengths.map(|length| {
            let section = Section::new(words, end, usize::try_from(length).map_err(|_| Damaged)?)?;
            end += section.len();
            Ok(section)
        });
        let shadows = [west?, east?, south?, north?];
        let (sources, releases, supplies, forest) = (sources?, releases?, supplies?, forest?);
        Ok(Trail { sources, releases, supplies, forest, shadows, len: end, has_only_walls: version == AMONG_WALLS })
    }

    /// Whether its scene has solids. Releases before 0.1.1 cannot read such a trail.
    pub fn is_among_solids(&self) -> bool {
        !self.has_only_walls
    }

    /// The path to `goal` that a patch with this source stands for. The patch must hold `goal`.
    ///
    /// It costs a few index queries for each source and each wall that the path passes.
    pub fn path(&self, source: SourceId, goal: Point) -> Result<Path, Damaged> {
        super::path(self, source, point(goal.x, goal.y)?)
    }

    /// Where and when the wavelets of a source began: a point, or the hull of the stretches that left a wall.
    pub fn origin(&self, source: SourceId) -> Result<(Rect, Tick), Damaged> {
        Ok(match History::origin(self, source)? {
            Origin::Point(from, _) => (Rect::new(from.at, from.at), from.time),
            Origin::Front(Front { release, stretches: Stretches { hull, .. } }) => {
                let release = self.release(release)?;
                (Rect::new(release.leaving(hull.lo).at, release.leaving(hull.hi).at), release.time)
            }
        })
    }

    /// The first gap that ends after `across` in the comb with this source. Costs O(log n).
    pub fn gap_after(&self, source: SourceId, across: Tick) -> Result<Option<Span>, Damaged> {
        match History::origin(self, source)? {
            Origin::Front(front) => self.gap(front.stretches, across.clamp(-MAX_COORDINATE, MAX_COORDINATE)),
            Origin::Point(..) => Ok(None),
        }
    }
}

fn within(limit: Tick, value: i64) -> Result<Tick, Damaged> {
    (-limit..=limit).contains(&value).then_some(value).ok_or(Damaged)
}

fn point(x: i64, y: i64) -> Result<Point, Damaged> {
    Ok(Point::new(within(MAX_COORDINATE, x)?, within(MAX_COORDINATE, y)?))
}

fn span(lo: i64, hi: i64) -> Result<Span, Damaged> {
    (-MAX_COORDINATE <= lo && lo <= hi && hi <= MAX_COORDINATE).then_some(Span { lo, hi }).ok_or(Damaged)
}

fn record<const N: usize>(table: &impl Words, index: u32) -> Result<[i64; N], Damaged> {
    table.read((index as usize).checked_mul(N).ok_or(Damaged)?)
}

impl<W: Words + ?Sized> History for Trail<'_, W> {
    type Error = Damaged;

    fn contradiction(&self) -> Damaged {
        Damaged
    }

    /// A real path takes a few steps for each source and each wall, and the trail has more words than that. So a longer
    /// trace can only come from damage.
    fn check_steps(&self, steps: usize) -> Result<(), Damaged> {
        if steps / 4 <= self.len { Ok(()) } else { Err(Damaged) }
    }

    fn origin(&self, id: SourceId) -> Result<Origin, Damaged> {
        let [first, second, third, tag] = record(&self.sources, id.0)?;
        let cause = match unpack(tag) {
            [START, _] => Cause::Start,
            [LABEL, parent] => Cause::Label(SourceId(parent)),
            [ROUND_X, parent] => Cause::Round(SourceId(parent), Axis::X),
            [ROUND_Y, parent] => Cause::Round(SourceId(parent), Axis::Y),
            [FLANK, release] => Cause::Flank(ReleaseId(release)),
            [FRONT, release] => {
                let release = ReleaseId(release);
                let (growth, root) = (self.release(release)?.phase(), u32::try_from(third).map_err(|_| Damaged)?);
                let stretches = Stretches { hull: span(first, second)?, growth, root };
                return Ok(Origin::Front(Front { release, stretches }));
            }
            _ => return Err(Damaged),
        };
        Ok(Origin::Point(Waypoint::new(point(first, second)?, within(2 * HORIZON, third)?), cause))
    }

    fn release(&self, id: ReleaseId) -> Result<Release, Damaged> {
        let [line, time, heading, supplies] = record(&self.releases, id.0)?;
        let heading = *usize::try_from(heading).ok().and_then(|index| Heading::ALL.get(index)).ok_or(Damaged)?;
        let [start, end] = unpack(supplies);
        Ok(Release { heading, line: within(MAX_COORDINATE, line)?, time: within(HORIZON, time)?, supplies: start..end })
    }

    fn supply(&self, index: u32) -> Result<Supply, Damaged> {
        let [from, source] = record(&self.supplies, index)?;
        Ok(Supply { from, source: SourceId(u32::try_from(source).map_err(|_| Damaged)?) })
    }

    fn gap(&self, stretches: Stretches, across: Tick) -> Result<Option<Span>, Damaged> {
        stretches.stored_gap(&self.forest, across, Sign::Plus)?.map(|gap| span(gap.lo, gap.hi)).transpose()
    }

    fn stop(&self, drag: &Drag, order: Sign) -> Result<Option<ShadowRange>, Damaged> {
        let plate = Stabbing::first_stored(&self.shadows[drag.heading.index()], &drag.probe(order))?;
        let checked = |wall: ShadowRange| span(wall.span.lo, wall.span.hi).map(|_| wall);
        plate.map(ShadowRange::of).map(checked).transpose()
    }

    /// A flood passes over no box.
    fn box_in_the_way(&self, _: &Drag, _: Sign) -> Result<Option<Rect>, Damaged> {
        Ok(None)
    }

    fn has_only_walls(&self) -> bool {
        self.has_only_walls
    }
}
