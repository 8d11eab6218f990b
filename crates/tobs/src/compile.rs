//! Turns the obstacles of a scene into the blocks of a timetable, and notes what that took.

use std::sync::Arc;

use tobs_geom::{self as geom, BlockId, Budget, MAX_TIME};
use tobs_timetable::internal::{Ruler, Walk};
use tobs_timetable::{Folded, Timetable};

use crate::folded::FoldedRule;
use crate::pieces::{Cutter, Part, Rule};
use crate::units::Units;
use crate::{Agent, Error, Flaw, MAX_WINDOWS, Rect, Scene, Shape, Window, walks};

/// The blocks of one scene's obstacles, each of which follow one another.
///
/// What a schedule says about times past [`MAX_TIME`] is left out, which only ever opens ways.
pub(crate) struct Compiled {
    pub(crate) timetable: Timetable,
    pub(crate) notes: Notes,
}

#[derive(Default)]
pub(crate) struct Notes {
    /// For each block, the place of its obstacle.
    pub(crate) owners: Vec<u32>,
    /// The blocks that are part of a cover, in order.
    pub(crate) covers: Vec<BlockId>,
    /// The blocks that stand for a repeat or a track, in order.
    pub(crate) rules: Vec<(BlockId, Arc<FoldedRule>)>,
    /// How many blocks stand for a part of an agent's route.
    pub(crate) walks: usize,
    /// The pieces of which late times were left out.
    pub(crate) late: Vec<Late>,
    /// Whether a coarse tick moved a value.
    pub(crate) is_rounded: bool,
}

pub(crate) struct Late {
    pub(crate) owner: u32,
    pub(crate) rect: geom::Rect,
}

/// Cuts the obstacles of a surveyed scene into blocks, and adds those to `setting`.
pub(crate) fn compile(
    scene: &Arc<Scene>,
    cutter: Cutter,
    units: Units,
    setting: geom::Scene,
    budget: &Budget,
) -> Result<Compiled, Error> {
    let notes = Notes { owners: Vec::with_capacity(scene.obstacles().len()), ..Notes::default() };
    let mut compiler = Compiler { units, blocks: setting, notes, windows: Vec::new(), folded: Vec::new() };
    let (ruler, mut next_check) = (walks::ruler(&units).filter(|_| !cutter.lists_agents), 0);
    for (index, obstacle) in scene.obstacles().iter().enumerate() {
        if let Shape::Agent(agent) = obstacle.shape()
            && let Some(ruler) = ruler.filter(|&ruler| walks::is_in_range(agent, ruler))
        {
            compiler.walk(index as u32, agent, ruler);
            budget.check(compiler.bytes())?;
            continue;
        }
        cutter.cut(scene, index, |part| {
            match part {
                Part::Listed { rect, windows, is_cover } => compiler.list(index as u32, rect, windows, is_cover),
                Part::Folded(rule) => compiler.fold(index as u32, rule),
            }
            let size = compiler.blocks.window_count() + compiler.notes.rules.len();
            if size >= next_check {
                next_check = size + 1024;
                budget.check(compiler.bytes())?;
            }
            if size > MAX_WINDOWS { Err(Error::from(scene.blame(index, Flaw::TooManyWindows))) } else { Ok(()) }
        })?;
    }
    let Compiler { blocks, notes, folded, .. } = compiler;
    Ok(Compiled { timetable: Timetable::with_folded(blocks, folded), notes })
}

struct Compiler {
    units: Units,
    blocks: geom::Scene,
    notes: Notes,
    /// Room for the windows of one block.
    windows: Vec<geom::Window>,
    folded: Vec<(BlockId, Arc<dyn Folded>)>,
}

impl Compiler {
    #[inline]
    fn list(&mut self, owner: u32, place: Rect, windows: &[Window], is_cover: bool) {
        let (units, mut is_late) = (&self.units, false);
        let rect = units.rect_ticks(place, is_cover);
        self.windows.clear();
        if windows == [Window::ALWAYS] {
            self.windows.push(geom::Window::ALWAYS);
        } else {
            for ticks in windows.iter().map(|&window| units.window_ticks(window, is_cover)) {
                is_late |= ticks.appear == MAX_TIME || ticks.disappear == MAX_TIME;
                self.windows.extend((ticks.appear < MAX_TIME && ticks.disappear > -MAX_TIME).then_some(ticks));
            }
        }
        if units.is_coarse() && !is_cover && !self.notes.is_rounded {
            self.notes.is_rounded = units.moves(place, windows);
        }
        if is_late {
            self.notes.late.push(Late { owner, rect });
        }
        if !self.windows.is_empty() {
            self.push(owner, rect, is_cover);
        }
    }

    fn fold(&mut self, owner: u32, rule: Rule) {
        let Some((whole, folded)) = rule.hull().zip(FoldedRule::new(rule, self.units)) else { return };
        let hull = folded.hull();
        if self.units.is_coarse() && !whole.is_cover && !self.notes.is_rounded {
            let mut windows = vec![whole.window];
            if let Rule::Repeat { recurrence, .. } = &folded.rule {
                // If the first two copies fall on ticks, so do all others.
                let second = |window: &Window| Window::new(window.appear + recurrence.repeat.every, window.disappear);
                windows.extend(recurrence.windows.iter().flat_map(|window| [*window, second(window)]));
            }
            self.notes.is_rounded = self.units.moves(whole.rect, &windows);
        }
        if hull.time.hi == MAX_TIME {
            self.notes.late.push(Late { owner, rect: hull.rect });
        }
        self.windows.clear();
        let block = self.push(owner, hull.rect, whole.is_cover);
        let folded = Arc::new(folded);
        self.notes.rules.push((block, Arc::clone(&folded)));
        self.folded.push((block, folded));
    }

    /// Keeps the route of `agent` as a path. Its last cell is listed, where searches look for what stands for ever.
    fn walk(&mut self, owner: u32, agent: &Agent, ruler: Ruler) {
        self.windows.clear();
        for walk in Walk::all(&agent.visits, agent.rule(), ruler) {
            let block = self.push(owner, walk.hull().rect, false);
            self.folded.push((block, Arc::new(walk)));
            self.notes.walks += 1;
        }
        if let Some((rect, window)) = agent.last_piece() {
            self.list(owner, rect, &[window], false);
        }
    }

    #[inline]
    fn push(&mut self, owner: u32, rect: geom::Rect, is_cover: bool) -> BlockId {
        let block = self.blocks.add(rect, self.windows.iter().copied());
        self.notes.owners.push(owner);
        if is_cover {
            self.notes.covers.push(block);
        }
        block
    }

    fn bytes(&self) -> usize {
        let rules = self.folded.len() * size_of::<FoldedRule>();
        self.notes.owners.len() * (size_of::<geom::Rect>() + 8)
            + self.blocks.window_count() * size_of::<geom::Window>()
            + rules
    }
}
