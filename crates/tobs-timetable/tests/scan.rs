//! The timetable against a linear scan.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use tobs_geom::{Block, BlockId, Budget, Point, Rect, Scene, Span, Stopped, Window};
use tobs_timetable::{Folded, Hull, Selection, Timetable, Visitor};

fn hull() -> impl Strategy<Value = Hull> {
    let span = || (0..100_i64, 0..20_i64).prop_map(|(lo, length)| Span::new(lo, lo + length));
    (span(), span(), span()).prop_map(|(x, y, time)| Hull { rect: Rect::on(tobs_geom::Axis::X, x, y), time })
}

/// A block with one window, which may be all time.
fn block() -> impl Strategy<Value = (Rect, Window)> {
    (hull(), prop::bool::weighted(0.3)).prop_map(|(Hull { rect, time }, is_permanent)| {
        (rect, if is_permanent { Window::ALWAYS } else { Window::new(time.lo, time.hi) })
    })
}

fn timetable(blocks: &[(Rect, Window)]) -> Timetable {
    let mut scene = Scene::new();
    for &(rect, window) in blocks {
        scene.add(rect, [window]);
    }
    Timetable::new(scene)
}

/// Collects the numbers of the blocks that meet a hull.
struct Meeting(Hull, Vec<BlockId>);

impl Visitor for Meeting {
    fn entry(&self, hull: Hull) -> Option<i128> {
        hull.meets(self.0).then_some(hull.rect.lo.x.into())
    }

    fn visit(&mut self, block: Block<'_>) {
        self.1.extend(self.entry(Hull::of(block)).map(|_| block.id));
    }

    fn visit_folded(&mut self, _: BlockId, _: &dyn Folded) -> Result<(), Stopped> {
        unreachable!("nothing is folded here")
    }
}

proptest! {
    #![proptest_config(Config { failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

    #[test]
    fn it_finds_what_a_scan_finds_after_any_changes(
        base in prop::collection::vec(block(), 1..300),
        added in prop::collection::vec(block(), 0..9),
        removed in prop::collection::vec(any::<Index>(), 0..30),
        questions in prop::collection::vec(hull(), 1..9),
    ) {
        let (all, budget) = ([&base[..], &added].concat(), Budget::unlimited());
        let removed: Vec<u32> = removed.iter().map(|index| index.index(all.len()) as u32).collect();
        let grown = added.iter().fold(timetable(&base), |grown, &block| grown.with_blocks_of(&timetable(&[block])));
        let changed = removed.iter().fold(grown, |changed, &id| changed.without_blocks(BlockId(id)..BlockId(id + 1)));
        for within in questions {
            let is_found = |&(id, &(rect, window)): &(u32, _)| !removed.contains(&id) && Hull::during(rect, window).meets(within);
            let scan = || (0..).zip(&all).filter(is_found);

            let mut meeting = Meeting(within, Vec::new());
            changed.search(&mut meeting, &budget).unwrap();
            meeting.1.sort_unstable();
            prop_assert_eq!(meeting.1, scan().map(|(id, _)| BlockId(id)).collect::<Vec<_>>());

            let mut pieces = Vec::new();
            changed.pieces(within, Selection::ALL, &budget, &mut |rect, window| {
                pieces.push((rect, window));
                ControlFlow::Continue(())
            }).unwrap();
            let beside_the_floor = scan().filter(|&(id, (_, window))| id as usize >= base.len() || *window != Window::ALWAYS);
            prop_assert_eq!(pieces, beside_the_floor.map(|(_, &block)| block).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_spent_budget_stops_a_tree_from_being_split() {
    let posts: Vec<_> = (0..99).map(|x| (Rect::new(Point::new(x, 0), Point::new(x, 1)), Window::ALWAYS)).collect();
    let (budget, mut meeting) = (Budget::unlimited(), Meeting(Hull::during(posts[0].0, posts[0].1), Vec::new()));
    budget.cancel();
    assert_eq!(timetable(&posts).search(&mut meeting, &budget), Err(Stopped::Cancelled));
}
