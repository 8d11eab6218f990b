//! A saved map with a few fields changed and its checksums made good again. Nothing asked of it may panic or hang.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use tobs::{ArrivalMap, Budget, Planner, Rect, Solver};
use tobs_io::{Input, Reader};

/// One map from each solver, with and without bounds, and one with a repeat and a track.
static MAPS: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
    let walls = include_str!("../seeds/comb.json");
    let scenes = [
        (include_str!("../../examples/sipp.yaml"), Solver::Zone),
        (walls, Solver::Zone),
        (walls, Solver::Wave),
        (include_str!("../seeds/shift.json"), Solver::Zone),
    ];
    scenes.map(|(text, solver)| {
        let scene = Reader::new().scene(Input::bytes("scene", text)).unwrap();
        let planner = Planner::builder().solver(solver).cover(1).build(scene).unwrap();
        ArrivalMap::build(&planner, (0, 0)).unwrap().as_bytes().unwrap().to_vec()
    })
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    drop(ArrivalMap::from_bytes(input));
    let Some((&choice, edits)) = input.split_first() else { return };
    if let Ok(map) = ArrivalMap::from_bytes(&edited(&MAPS[usize::from(choice) % MAPS.len()], edits)) {
        ask(map);
    }
});

/// Each edit is a place, a width and the bytes to put there.
fn edited(map: &[u8], edits: &[u8]) -> Vec<u8> {
    let mut map = map.to_vec();
    for [low, high, width, value @ ..] in edits.as_chunks::<11>().0.iter().take(8) {
        let width = 1 << (width % 4);
        let place = usize::from(u16::from_le_bytes([*low, *high])) % (map.len() - 8) / width * width;
        map[place..place + width].copy_from_slice(&value[..width]);
    }
    tobs_map::reseal(&mut map);
    map
}

fn ask(map: ArrivalMap) {
    let budget = Budget::unlimited().with_time_limit(Duration::from_millis(50)).with_memory_limit(64 << 20);
    let map = map.with_budget(budget.clone());
    let view = Rect::new((-3, -3), (9, 12));
    let _ = (map.start(), map.depart(), map.robot(), map.bounds(), map.extent(), map.is_grid(), map.stats());
    drop((map.pieces(), map.name(0), map.faces(view, &budget), map.isochrones(view, &[8.into()], &budget)));
    drop(map.pieces_during((0, 50), 1000));
    for goal in [(0, 0), (1, 2), (4, 0), (4, 2), (3, 9), (-7, 6), (1000, -1000)] {
        drop((map.arrival(goal), map.path(goal), map.summary(goal), map.rests_on_cover(goal)));
    }
}
