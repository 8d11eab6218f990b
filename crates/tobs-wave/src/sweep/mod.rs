//! One search: the main loop of Algorithm 3, and the state that its rules share.

mod front;
mod narrow;
mod point;
mod release;

use std::time::Instant;

use tobs_geom::{Axis, Budget, FOREVER, HORIZON, Heading, Point, Rect, Sign, Stopped, Tick, Waypoint};
use tobs_index::{Effort, Forest, PlateId, PointId, RangeMin};

use crate::queue::Queue;
use crate::shadows::Shooter;
use crate::source::{Cause, Front, Release, Source, Supply, nearest_tooth};
use crate::wavelet::{Quadrant, Wavelet, WaveletId};
use crate::{Patch, SourceId, Stats, Variant, Wavefront};
use release::Waiting;

/// The budget is checked once in this many steps.
const STEPS_PER_CHECK: u64 = 1024;

#[derive(Clone, Copy)]
enum Event {
    /// A wavelet reaches the first wall end that was unlabelled in this part of its region.
    Hit { wavelet: WaveletId, part: Rect, end: PointId },
    /// A point wavelet reaches the end of its stop wall on `axis`, and its region goes on to `bound`.
    Round { wavelet: WaveletId, end: PointId, axis: Axis, bound: Tick },
    /// A beam reaches its stop segment.
    Landing { beam: SourceId, wall: PlateId },
    /// A wall at which robots wait disappears.
    Release { heading: Heading, wall: PlateId },
}

/// What has passed one wall end so far. It fills one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct EndState {
    /// The first of the end's own wavelets, once it is labelled.
    own: Option<WaveletId>,
    labeller: Option<WaveletId>,
    /// For each quadrant, the one that reaches farthest of the wavelets that hit the end after its labeller.
    widest_hit: [Option<WaveletId>; 4],
    /// For each quadrant, the last of those wavelets.
    last_hit: [Option<WaveletId>; 4],
    /// For each quadrant, the last wavelet that went round the end. It reaches farthest.
    last_round: [Option<WaveletId>; 4],
    /// For each way across the wall, the last beam that went on past the end. It reaches farthest.
    last_beam: [Option<WaveletId>; 2],
}

/// The earliest way to the goal so far.
#[derive(Clone, Copy)]
struct Goal {
    at: Point,
    source: Option<SourceId>,
}

pub(crate) struct Sweep<'a> {
    pub(crate) scene: &'a Wavefront,
    variant: Variant,
    budget: &'a Budget,
    steps: u64,
    goal: Option<Goal>,
    /// The arrival at the goal so far. Nothing from this time on matters.
    deadline: Tick,
    queue: Queue<Event>,
    shooter: Shooter<'a>,
    unlabelled: RangeMin,
    /// All wall ends, once a comb has needed them.
    all_ends: Option<RangeMin>,
    range_min_effort: Effort,
    ends: Vec<EndState>,
    waiting: Waiting,
    pub(crate) sources: Vec<Source>,
    pub(crate) releases: Vec<Release>,
    pub(crate) supplies: Vec<Supply>,
    pub(crate) combs: Vec<Front>,
    pub(crate) forest: Forest,
    /// Kept only when there is no goal.
    pub(crate) patches: Vec<Patch>,
    pub(crate) stats: Stats,
}

impl<'a> Sweep<'a> {
    /// Moves the wavefront from `start` until it passes `goal`, or with no goal until nothing is left to happen.
    pub(crate) fn run(
        scene: &'a Wavefront,
        start: Waypoint,
        goal: Option<Point>,
        variant: Variant,
        budget: &'a Budget,
    ) -> Result<Sweep<'a>, Stopped> {
        let clock = Instant::now();
        let mut sweep = Sweep {
            scene,
            variant,
            budget,
            steps: 0,
            goal: goal.map(|at| Goal { at, source: None }),
            deadline: FOREVER,
            queue: Queue::new(start.time),
            shooter: Shooter::new(&scene.shadows, budget),
            unlabelled: scene.ends.clone(),
            all_ends: None,
            range_min_effort: Effort::default(),
            ends: vec![EndState::default(); scene.other_ends.len()],
            waiting: Waiting::new(&scene.shadows),
            sources: Vec::new(),
            releases: Vec::new(),
            supplies: Vec::new(),
            combs: Vec::new(),
            forest: Forest::default(),
            patches: Vec::new(),
            stats: Stats { prepare_time: scene.prepare_time, ..Stats::default() },
        };
        sweep.step()?;
        sweep.emit(start, Cause::Start, None, [true; 4])?;
        sweep.handle_events()?;
        sweep.stats.tree_nodes = sweep.forest.node_count() as u64;
        sweep.stats.shadow_steps = sweep.shooter.steps();
        sweep.stats.range_min_steps = sweep.range_min_effort.steps();
        sweep.stats.bytes = sweep.bytes() as u64;
        sweep.stats.sweep_time = clock.elapsed();
        Ok(sweep)
    }

    fn handle_events(&mut self) -> Result<(), Stopped> {
        while let Some((time, event)) = self.queue.pop().filter(|&(time, _)| time < self.deadline) {
            if time > HORIZON {
                return Err(Stopped::Horizon);
            }
            self.step()?;
            self.stats.events += 1;
            match event {
                Event::Hit { wavelet, part, end } => self.hit(wavelet, part, end, time)?,
                Event::Round { wavelet, end, axis, bound } => self.round(wavelet, end, axis, bound, time)?,
                Event::Landing { beam, wall } => self.land(beam, wall)?,
                Event::Release { heading, wall } => self.release(heading, wall, time)?,
            }
        }
        if self.goal.is_some() && self.deadline > HORIZON { Err(Stopped::Horizon) } else { Ok(()) }
    }

    /// Counts one step of bounded work against the budget.
    #[inline]
    fn step(&mut self) -> Result<(), Stopped> {
        if self.steps.is_multiple_of(STEPS_PER_CHECK) {
            self.budget.check(self.bytes())?;
            if self.sources.len() > WaveletId::MAX_SOURCES / 2 {
                return Err(Stopped::Memory);
            }
        }
        self.steps += 1;
        Ok(())
    }

    fn bytes(&self) -> usize {
        let live_sets: usize =
            [&self.scene.ends, &self.unlabelled].into_iter().chain(&self.all_ends).map(RangeMin::own_bytes).sum();
        let indexes = self.scene.shadows.bytes() + self.scene.ends.shared_bytes() + live_sets;
        let state = self.queue.bytes() + size_of_val(&*self.ends) + self.waiting.bytes() + size_of_val(&*self.patches);
        let history = size_of_val(&*self.sources) + size_of_val(&*self.releases) + size_of_val(&*self.supplies);
        indexes + state + history + size_of_val(&*self.combs) + size_of_val(self.forest.words())
    }

    /// The source of a wavelet that reaches the goal first.
    pub(crate) fn goal_source(&self) -> Option<SourceId> {
        self.goal?.source
    }

    #[inline]
    fn schedule(&mut self, time: Tick, event: Event) {
        if time < self.deadline {
            self.queue.push(time, event);
        }
    }

    #[inline]
    fn add_source(&mut self, source: Source) -> SourceId {
        self.sources.push(source);
        SourceId(self.sources.len() as u32 - 1)
    }

    #[inline]
    fn source(&self, id: SourceId) -> &Source {
        &self.sources[id.0 as usize]
    }

    #[inline]
    fn wavelet(&self, id: WaveletId) -> Wavelet {
        self.source(id.source()).wavelet(id)
    }

    /// The only wavelet of a beam or a comb.
    #[inline]
    fn front_wavelet(&self, source: SourceId) -> Wavelet {
        self.wavelet(WaveletId::new(source, Quadrant::ALL[0]))
    }

    #[inline]
    fn end(&mut self, id: PointId) -> &mut EndState {
        &mut self.ends[id.0 as usize]
    }

    /// Notes that `wavelet` may be the earliest somewhere in `rect`: as a way to the goal, or as a patch of the flood.
    #[inline]
    fn record(&mut self, wavelet: &Wavelet, rect: Rect, comb: Option<Front>) {
        let Wavelet { slope, offset, .. } = *wavelet;
        let source = wavelet.id.source();
        let Some(Goal { at, .. }) = self.goal else {
            let widest_gap = comb.map_or(0, |comb| self.forest.widest_gap(comb.stretches));
            return self.patches.push(Patch { rect, slope, offset, widest_gap, source });
        };
        if !rect.contains(at) {
            return;
        }
        let across = if slope.x == 0 { at.x } else { at.y };
        let tooth = comb.map_or(across, |Front { stretches, .. }| {
            nearest_tooth(stretches.hull, self.forest.gap(stretches, across, Sign::Plus), across)
        });
        let time = wavelet.time_at(at) + (across - tooth).abs();
        if time < self.deadline {
            (self.deadline, self.goal) = (time, Some(Goal { at, source: Some(source) }));
        }
    }
}
