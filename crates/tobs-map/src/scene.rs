//! The scene inside a map, with a tree that finds the blocks in an area without reading the others.

use std::ops::{ControlFlow, Range};

use tobs_geom::{Axis, Block, BlockId, FOREVER, Point, Rect, Scene, Stopped, Window};
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Error;
use crate::file::{Blocks, Header, Section, StoredRect, Table, Writer, bounded, load_point, load_rect, store_rect};

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct BlockRow {
    rect: StoredRect,
    /// Where its run of windows ends. It starts where that of the block before ends.
    windows_end: U32,
    tag: U32,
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
        let tag = tags.get(rows.len()).copied().unwrap_or(0);
        rows.push(BlockRow {
            rect: store_rect(block.rect),
            windows_end: (windows.len() as u32).into(),
            tag: tag.into(),
        });
    }
    let (order, hulls) = index(scene);
    writer.add(Section::Blocks, rows)?;
    writer.add(Section::Windows, windows)?;
    writer.add(Section::BlockOrder, order)?;
    writer.add(Section::BlockHulls, hulls)
}

/// Orders the blocks by halving at the median centre, and gives the rectangle around each run.
fn index(scene: &Scene) -> (Vec<U32>, Vec<StoredRect>) {
    let mut order: Vec<(Rect, BlockId)> = scene.blocks().map(|block| (block.rect, block.id)).collect();
    let doubled_centre = |rect: Rect| Point::new(rect.lo.x + rect.hi.x, rect.lo.y + rect.hi.y);
    let mut hulls = Vec::new();
    let mut runs = vec![Run { node: 0, range: 0..order.len() }];
    while let Some(run) = runs.pop() {
        let members = &mut order[run.range.clone()];
        let Some(hull) = members.iter().map(|member| member.0).reduce(Rect::hull) else { continue };
        hulls.resize(hulls.len().max(run.node + 1), StoredRect::default());
        hulls[run.node] = store_rect(hull);
        if let Some(halves) = run.halves() {
            let centres = members.iter().map(|member| doubled_centre(member.0));
            let spread = centres.map(|centre| Rect::new(centre, centre)).reduce(Rect::hull).unwrap_or(hull);
            let axis = if spread.span(Axis::X).length() >= spread.span(Axis::Y).length() { Axis::X } else { Axis::Y };
            members.select_nth_unstable_by_key(halves[0].range.len(), |&(rect, id)| (doubled_centre(rect)[axis], id));
            runs.extend(halves);
        }
    }
    (order.into_iter().map(|(_, id)| id.0.into()).collect(), hulls)
}

pub(crate) struct StoredScene {
    /// The bounds and the robot, without any block.
    pub(crate) setting: Scene,
    pub(crate) extent: Rect,
    rows: Table<BlockRow>,
    windows: Table<[I64; 2]>,
    order: Table<U32>,
    hulls: Table<StoredRect>,
}

impl StoredScene {
    pub(crate) fn open(header: &Header, blocks: &Blocks) -> Result<StoredScene, Error> {
        let (extent, half_size) = (load_rect(header.extent)?, load_point(header.half_size)?);
        if half_size != Point::default() && half_size.x.min(half_size.y) <= 0 {
            return Err(Error::Content("first bytes"));
        }
        Ok(StoredScene {
            setting: Scene::new().with_bounds((header.is_bounded != 0).then_some(extent)).with_half_size(half_size),
            extent,
            rows: header.table(blocks, Section::Blocks)?,
            windows: header.table(blocks, Section::Windows)?,
            order: header.table(blocks, Section::BlockOrder)?,
            hulls: header.table(blocks, Section::BlockHulls)?,
        })
    }

    pub(crate) fn tag(&self, blocks: &Blocks, id: BlockId) -> Result<u32, Error> {
        Ok(blocks.row(&self.rows, id.0 as usize)?.tag.get())
    }

    /// The block `id`, with its windows in `buffer`.
    fn block<'a>(&self, blocks: &Blocks, id: BlockId, buffer: &'a mut Vec<Window>) -> Result<Block<'a>, Error> {
        let row = blocks.row(&self.rows, id.0 as usize)?;
        let first = if id.0 == 0 { 0 } else { blocks.row(&self.rows, id.0 as usize - 1)?.windows_end.get() };
        buffer.clear();
        for &[appear, disappear] in blocks.rows(&self.windows, first as usize..row.windows_end.get() as usize)? {
            let (appear, disappear) = (bounded(appear, FOREVER, "windows")?, bounded(disappear, FOREVER, "windows")?);
            if appear > disappear || buffer.last().is_some_and(|last| last.disappear > appear) {
                return Err(Error::Content("windows"));
            }
            buffer.push(Window::new(appear, disappear));
        }
        Ok(Block { id, rect: load_rect(row.rect)?, windows: buffer })
    }

    pub(crate) fn load(&self, blocks: &Blocks) -> Result<Scene, Error> {
        let (mut scene, mut buffer) = (self.setting.clone(), Vec::new());
        for index in 0..self.rows.rows() {
            let block = self.block(blocks, BlockId(index as u32), &mut buffer)?;
            scene.add(block.rect, block.windows.iter().copied());
        }
        Ok(scene)
    }

    pub(crate) fn visit(
        &self,
        blocks: &Blocks,
        area: Rect,
        mut visit: impl FnMut(Block<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let meets = |rect: StoredRect| load_rect(rect).map(|rect| rect.intersection(area).is_some());
        let (mut runs, mut buffer) = (vec![Run { node: 0, range: 0..self.order.rows() }], Vec::new());
        while let Some(run) = runs.pop() {
            if run.range.is_empty() || !meets(*blocks.row(&self.hulls, run.node)?)? {
                continue;
            }
            if let Some(halves) = run.halves() {
                runs.extend(halves);
                continue;
            }
            for id in blocks.rows(&self.order, run.range)?.iter().map(|id| BlockId(id.get())) {
                if meets(blocks.row(&self.rows, id.0 as usize)?.rect)?
                    && visit(self.block(blocks, id, &mut buffer)?).is_break()
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
