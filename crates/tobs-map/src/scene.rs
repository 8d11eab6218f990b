//! The scene inside a map, with a tree that finds the blocks near a path without reading the others.

use std::ops::Range;

use tobs_geom::{Block, BlockId, Budget, FOREVER, Point, Rect, Scene, Span, Stopped, Window};
use tobs_timetable::Hull;
use tobs_timetable::internal::{Balance, Descent, descend, halve};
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

/// The budget is checked before a run of this many blocks is halved.
const CHECKED: usize = 1024;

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
pub(crate) fn write(scene: &Scene, tags: &[u32], writer: &mut Writer, budget: &Budget) -> Result<(), Stopped> {
    let (mut rows, mut windows) = (Vec::with_capacity(scene.blocks().len()), Vec::with_capacity(scene.window_count()));
    for block in scene.blocks() {
        windows.extend(block.windows.iter().map(|window| [window.appear, window.disappear].map(I64::new)));
        let (windows_end, tag) = (windows.len() as u32, tags.get(rows.len()).copied().unwrap_or(0));
        rows.push(BlockRow { rect: store_rect(block.rect), windows_end: windows_end.into(), tag: tag.into() });
    }
    let (order, hulls) = index(scene, budget)?;
    writer.add(Section::Blocks, rows)?;
    writer.add(Section::Windows, windows)?;
    writer.add(Section::BlockOrder, order)?;
    writer.add(Section::BlockHulls, hulls)
}

/// Orders the blocks that exist at some time by halving each run, and gives each run its hull.
fn index(scene: &Scene, budget: &Budget) -> Result<(Vec<U32>, Vec<HullRow>), Stopped> {
    let by_block: Vec<Hull> = scene.blocks().map(Hull::of).collect();
    let hull_of = |block: u32| by_block[block as usize];
    let blocks: Vec<u32> = (0..by_block.len() as u32).filter(|&block| hull_of(block) != Hull::EMPTY).collect();
    let (mut order, mut hulls) = (Vec::with_capacity(blocks.len()), Vec::new());
    let mut runs = vec![(Run { node: 0, range: 0..blocks.len() }, blocks)];
    while let Some((run, blocks)) = runs.pop().filter(|(run, _)| !run.range.is_empty()) {
        if blocks.len() >= CHECKED {
            budget.check(size_of_val(&by_block[..]))?;
        }
        let Hull { rect, time } = blocks.iter().copied().map(hull_of).fold(Hull::EMPTY, Hull::join);
        hulls.resize(hulls.len().max(run.node + 1), HullRow::new_zeroed());
        hulls[run.node] = HullRow { rect: store_rect(rect), time: [time.lo, time.hi].map(I64::new) };
        match run.halves() {
            Some(halves) => runs.extend(halves.into_iter().zip(halve(blocks, &hull_of, Balance::Exact)).rev()),
            None => order.extend(blocks.into_iter().map(U32::new)),
        }
    }
    Ok((order, hulls))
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

    pub(crate) fn size(&self) -> usize {
        self.rows.rows().max(self.windows.rows())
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
        let mut reading = Reading { scene: self, pages, during, search, windows: Vec::new(), blocks_read: 0 };
        Ok(descend(&mut reading, Run { node: 0, range: 0..self.order.rows() })? + reading.blocks_read + 1)
    }
}

/// A search on its way through the stored tree.
struct Reading<'a, S> {
    scene: &'a StoredScene,
    pages: &'a Pages,
    during: Span,
    search: &'a mut S,
    /// Room for the windows of one block.
    windows: Vec<Window>,
    blocks_read: usize,
}

impl<S: BlockSearch> Descent for Reading<'_, S> {
    type Node = Run;
    type Error = FileError;

    fn entry(&self, run: &Run) -> Result<Option<i128>, FileError> {
        if run.range.is_empty() {
            return Ok(None);
        }
        let hull = self.pages.row(&self.scene.hulls, run.node)?;
        Ok(self.search.entry(load_rect(hull.rect)?, load_span(hull.time)?))
    }

    fn open(&mut self, run: Run) -> Result<Option<[Run; 2]>, FileError> {
        if let Some(halves) = run.halves() {
            return Ok(Some(halves));
        }
        self.blocks_read += run.range.len();
        for id in self.pages.rows(&self.scene.order, run.range)?.iter().map(|id| BlockId(id.get())) {
            let rect = load_rect(self.pages.row(&self.scene.rows, id.0 as usize)?.rect)?;
            if self.search.entry(rect, self.during).is_some() {
                self.scene.windows(self.pages, id, self.during, &mut self.windows)?;
                if !self.windows.is_empty() {
                    self.search.visit(Block { id, rect, windows: &self.windows });
                }
            }
        }
        Ok(None)
    }
}
