//! The scene inside a map, with a tree that finds the blocks near a path without reading the others.

use std::ops::Range;

use tobs_geom::{Block, BlockId, FOREVER, Point, Rect, Scene, Span, Stopped, Tick, Window};
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::FileError;
use crate::file::{Header, Pages, Section, StoredRect, Table, Writer, bounded, load_point, load_rect, store_rect};

/// A search among the blocks of a map's scene; see [`Map::search_blocks`](crate::Map::search_blocks).
pub trait BlockSearch {
    /// How soon the search gets to `rect` during `time`; `None` if no block in there can matter.
    ///
    /// The unit is the search's own. Boxes with smaller values are looked into first.
    fn entry(&self, rect: Rect, time: Span) -> Option<i128>;

    /// Receives a block for whose rectangle [`BlockSearch::entry`] gave a value.
    fn visit(&mut self, block: Block<'_>);
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct BlockRow {
    rect: StoredRect,
    /// Where its run of windows ends. It starts where that of the block before ends.
    windows_end: U32,
    tag: U32,
}

/// The box in space and time around the blocks of a [`Run`].
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct HullRow {
    rect: StoredRect,
    time: [I64; 2],
}

/// A run of the block order that is no longer than this is not halved.
const BUCKET: usize = 16;

/// A node of the implicit tree over the block order. The halves of node i are 2i + 1 and 2i + 2.
struct Run {
    node: usize,
    range: Range<usize>,
}

impl Run {
    fn halves(&self) -> Option<[Run; 2]> {
        let (Range { start, end }, node) = (self.range.clone(), 2 * self.node);
        let middle = start.midpoint(end);
        (end - start > BUCKET)
            .then_some([Run { node: node + 1, range: start..middle }, Run { node: node + 2, range: middle..end }])
    }
}

/// Adds the sections of `scene`. Blocks beyond the end of `tags` get the tag 0.
pub(crate) fn write(scene: &Scene, tags: &[u32], writer: &mut Writer) -> Result<(), Stopped> {
    let (mut rows, mut windows) = (Vec::with_capacity(scene.blocks().len()), Vec::with_capacity(scene.window_count()));
    for block in scene.blocks() {
        windows.extend(block.windows.iter().map(|window| [window.appear, window.disappear].map(I64::new)));
        let (windows_end, tag) = (windows.len() as u32, tags.get(rows.len()).copied().unwrap_or(0));
        rows.push(BlockRow { rect: store_rect(block.rect), windows_end: windows_end.into(), tag: tag.into() });
    }
    let (order, hulls) = index(scene);
    writer.add(Section::Blocks, rows)?;
    writer.add(Section::Windows, windows)?;
    writer.add(Section::BlockOrder, order)?;
    writer.add(Section::BlockHulls, hulls)
}

/// A block that exists at some time, while it is put in order.
struct Member {
    /// West, south, east and north.
    sides: [Tick; 4],
    time: Span,
    id: BlockId,
}

/// Orders the blocks by halving each run at the median of the side that varies most, and gives each run its hull.
fn index(scene: &Scene) -> (Vec<U32>, Vec<HullRow>) {
    let member = |Block { id, rect, windows }: Block<'_>| {
        let time = Span { lo: windows.first()?.appear, hi: windows.last()?.disappear };
        Some(Member { sides: [rect.lo.x, rect.lo.y, rect.hi.x, rect.hi.y], time, id })
    };
    let mut order: Vec<Member> = scene.blocks().filter_map(member).collect();
    let mut hulls = Vec::new();
    let mut runs = vec![Run { node: 0, range: 0..order.len() }];
    while let Some(run) = runs.pop().filter(|run| !run.range.is_empty()) {
        let members = &mut order[run.range.clone()];
        let widen = |span: Span, other: Span| Span { lo: span.lo.min(other.lo), hi: span.hi.max(other.hi) };
        let (mut sides, mut time) = (members[0].sides.map(|side| Span::new(side, side)), members[0].time);
        for member in &*members {
            sides = std::array::from_fn(|side| widen(sides[side], Span::new(member.sides[side], member.sides[side])));
            time = widen(time, member.time);
        }
        hulls.resize(hulls.len().max(run.node + 1), HullRow::new_zeroed());
        let rect = [sides[0].lo, sides[1].lo, sides[2].hi, sides[3].hi].map(I64::new);
        hulls[run.node] = HullRow { rect, time: [time.lo, time.hi].map(I64::new) };
        if let Some(halves) = run.halves() {
            let side = (0..4).max_by_key(|&side| sides[side].length()).unwrap_or(0);
            members.select_nth_unstable_by_key(halves[0].range.len(), |each| (each.sides[side], each.time.lo, each.id));
            runs.extend(halves);
        }
    }
    (order.into_iter().map(|member| member.id.0.into()).collect(), hulls)
}

pub(crate) struct StoredScene {
    /// The bounds and the robot, without any block.
    pub(crate) setting: Scene,
    pub(crate) extent: Rect,
    rows: Table<BlockRow>,
    windows: Table<[I64; 2]>,
    order: Table<U32>,
    hulls: Table<HullRow>,
}

fn load_span([lo, hi]: [I64; 2]) -> Result<Span, FileError> {
    Ok(Span::new(bounded(lo, FOREVER, "windows")?, bounded(hi, FOREVER, "windows")?))
}

impl StoredScene {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<StoredScene, FileError> {
        let (extent, half_size) = (load_rect(header.extent)?, load_point(header.half_size)?);
        if half_size != Point::default() && half_size.x.min(half_size.y) <= 0 {
            return Err(FileError::Content("first bytes"));
        }
        Ok(StoredScene {
            setting: Scene::new().with_bounds((header.is_bounded != 0).then_some(extent)).with_half_size(half_size),
            extent,
            rows: header.table(pages, Section::Blocks)?,
            windows: header.table(pages, Section::Windows)?,
            order: header.table(pages, Section::BlockOrder)?,
            hulls: header.table(pages, Section::BlockHulls)?,
        })
    }

    pub(crate) fn tag(&self, pages: &Pages, id: BlockId) -> Result<u32, FileError> {
        Ok(pages.row(&self.rows, id.0 as usize)?.tag.get())
    }

    /// Fills `windows` with those of the block `id` that touch the time `during`.
    fn windows(&self, pages: &Pages, id: BlockId, during: Span, windows: &mut Vec<Window>) -> Result<(), FileError> {
        let end = |index: u32| pages.row(&self.rows, index as usize).map(|row| row.windows_end.get() as usize);
        let all = pages.rows(&self.windows, id.0.checked_sub(1).map_or(Ok(0), end)?..end(id.0)?)?;
        let later = &all[all.partition_point(|[_, disappear]| disappear.get() < during.lo)..];
        windows.clear();
        for &window in later.iter().take_while(|[appear, _]| appear.get() <= during.hi) {
            let Span { lo, hi } = load_span(window)?;
            if windows.last().is_some_and(|last| last.disappear > lo) {
                return Err(FileError::Content("windows"));
            }
            windows.push(Window::new(lo, hi));
        }
        Ok(())
    }

    pub(crate) fn load(&self, pages: &Pages) -> Result<Scene, FileError> {
        let (mut scene, mut windows) = (self.setting.clone(), Vec::new());
        for (index, row) in pages.rows(&self.rows, 0..self.rows.rows())?.iter().enumerate() {
            self.windows(pages, BlockId(index as u32), Span::new(-FOREVER, FOREVER), &mut windows)?;
            scene.add(load_rect(row.rect)?, windows.iter().copied());
        }
        Ok(scene)
    }

    pub(crate) fn search(
        &self,
        pages: &Pages,
        during: Span,
        search: &mut impl BlockSearch,
    ) -> Result<usize, FileError> {
        let (mut runs, mut windows) = (vec![Run { node: 0, range: 0..self.order.rows() }], Vec::new());
        let mut steps = 0;
        while let Some(run) = runs.pop() {
            steps += 1;
            if self.entry(pages, &run, search)?.is_none() {
                continue;
            }
            if let Some([low, high]) = run.halves() {
                let is_low_nearer = self.entry(pages, &low, search)? <= self.entry(pages, &high, search)?;
                runs.extend(if is_low_nearer { [high, low] } else { [low, high] });
                continue;
            }
            steps += run.range.len();
            for id in pages.rows(&self.order, run.range)?.iter().map(|id| BlockId(id.get())) {
                let rect = load_rect(pages.row(&self.rows, id.0 as usize)?.rect)?;
                if search.entry(rect, during).is_some() {
                    self.windows(pages, id, during, &mut windows)?;
                    if !windows.is_empty() {
                        search.visit(Block { id, rect, windows: &windows });
                    }
                }
            }
        }
        Ok(steps)
    }

    fn entry(&self, pages: &Pages, run: &Run, search: &impl BlockSearch) -> Result<Option<i128>, FileError> {
        if run.range.is_empty() {
            return Ok(None);
        }
        let hull = pages.row(&self.hulls, run.node)?;
        Ok(search.entry(load_rect(hull.rect)?, load_span(hull.time)?))
    }
}
