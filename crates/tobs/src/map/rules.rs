//! Repeats and tracks in a saved map, as the user wrote them. `docs/map.md` gives the bytes.

use std::sync::Arc;

use tobs_geom::BlockId;

use crate::pieces::{Focus, Recurrence, Rule, TrackCover};
use crate::{Number, Obstacle, Point, Rect, Repeat, Scene, Waypoint, Window};

const REPEAT: usize = 0;
const TRACK: usize = 1;

/// The bytes of one number.
const WORD: usize = size_of::<i128>();

/// The bytes that hold each rule, under the number of the block that stands for it.
pub(super) fn write<'a>(rules: impl Iterator<Item = (BlockId, &'a Rule)>) -> Vec<u8> {
    let mut out = Writer(Vec::new());
    for (block, rule) in rules {
        out.count(block.0 as usize);
        match rule {
            Rule::Repeat { rect, is_cover, recurrence } => {
                out.count(REPEAT);
                out.count((*is_cover).into());
                out.numbers([rect.min().x, rect.min().y, rect.max().x, rect.max().y]);
                out.numbers([recurrence.repeat.every, recurrence.repeat.until]);
                for windows in [&recurrence.windows, &recurrence.only] {
                    out.list(windows.iter().map(|window| [window.appear, window.disappear]));
                }
            }
            Rule::Track(cover) => {
                let (track, size) = (cover.track(), cover.track().size());
                out.count(TRACK);
                out.numbers([size.width, size.height, cover.cover()]);
                out.list(track.points().iter().map(|point| [point.at.x, point.at.y, point.time]));
                out.list(cover.repeat().iter().map(|repeat| [repeat.every, repeat.until]));
                out.list(
                    cover.focus().iter().map(|at| [at.start.x, at.start.y, at.depart, at.half_size.x, at.half_size.y]),
                );
            }
        }
    }
    out.0
}

/// The rules in `bytes`; `None` unless they are valid, and their blocks rise.
pub(super) fn read(bytes: &[u8]) -> Option<Vec<(BlockId, Rule)>> {
    let (words, []) = bytes.as_chunks::<WORD>() else { return None };
    let (mut reader, mut rules) = (Reader(words), Vec::new());
    while !reader.0.is_empty() {
        let block = BlockId(reader.count()?.try_into().ok()?);
        let rule = match reader.count()? {
            REPEAT => reader.repeat()?,
            TRACK => reader.track()?,
            _ => return None,
        };
        rules.push((block, rule));
    }
    rules.is_sorted_by(|a, b| a.0 < b.0).then_some(rules)
}

struct Writer(Vec<u8>);

impl Writer {
    fn count(&mut self, count: usize) {
        self.0.extend((count as i128).to_le_bytes());
    }

    fn numbers<const N: usize>(&mut self, numbers: [Number; N]) {
        self.0.extend(numbers.into_iter().flat_map(|number| number.picos().to_le_bytes()));
    }

    fn list<const N: usize>(&mut self, rows: impl ExactSizeIterator<Item = [Number; N]>) {
        self.count(rows.len());
        rows.for_each(|row| self.numbers(row));
    }
}

struct Reader<'a>(&'a [[u8; WORD]]);

impl Reader<'_> {
    fn count(&mut self) -> Option<usize> {
        i128::from_le_bytes(*self.0.split_off_first()?).try_into().ok()
    }

    fn numbers<const N: usize>(&mut self) -> Option<[Number; N]> {
        let (words, rest) = self.0.split_first_chunk::<N>()?;
        self.0 = rest;
        Some(words.map(|word| Number::from_picos(i128::from_le_bytes(word))))
    }

    fn list<const N: usize, T>(&mut self, row: impl Fn([Number; N]) -> T) -> Option<Vec<T>> {
        (0..self.count()?).map(|_| self.numbers().map(&row)).collect()
    }

    fn repeat(&mut self) -> Option<Rule> {
        let (is_cover, [west, south, east, north], [every, until]) =
            (self.count()? != 0, self.numbers()?, self.numbers()?);
        let [windows, only] = [(); 2].map(|()| self.list(|[appear, disappear]| Window::new(appear, disappear)));
        let (rect, windows, only) = (Rect::new((west, south), (east, north)), windows?, only?);
        let obstacle = Obstacle::rect(rect.min(), rect.max());
        obstacle.clone().with_windows(only.iter().copied()).validate().ok()?;
        obstacle.with_windows(windows.iter().copied()).repeating(every, until).validate().ok()?;
        let is_in_order = only.is_sorted_by(|a, b| a.disappear <= b.appear);
        is_in_order.then(|| Rule::Repeat {
            rect,
            is_cover,
            recurrence: Arc::new(Recurrence::new(windows, Repeat { every, until }, only)),
        })
    }

    fn track(&mut self) -> Option<Rule> {
        let [width, height, cover] = self.numbers()?;
        let track = Obstacle::track(self.list(|[x, y, time]| Waypoint::new((x, y), time))?, (width, height));
        let track =
            self.list(|repeat| repeat)?.into_iter().fold(track, |once, [every, until]| once.repeating(every, until));
        let focus = self.list(|numbers| numbers)?.pop();
        let is_sound =
            track.validate().is_ok() && focus.iter().flatten().chain([&cover]).all(|number| number.is_finite());
        let focus = focus.map(|[x, y, depart, half_x, half_y]| Focus {
            start: Point::new(x, y),
            depart,
            places: Vec::new(),
            half_size: Point::new(half_x, half_y),
        });
        let scene = is_sound.then(|| Arc::new(Scene::new().with_obstacles([track])))?;
        Some(Rule::Track(Arc::new(TrackCover::new(&scene, 0, Some(cover), focus))))
    }
}
