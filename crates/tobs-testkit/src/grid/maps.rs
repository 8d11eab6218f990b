//! Maps of the kinds that are common in grid benchmarks.

use super::{Cell, Grid, below, cells};
use crate::Rng;

/// Buildings with slanted, ragged outlines, between streets.
pub fn city(rng: &mut Rng, side: u32) -> Grid {
    const PITCH: u32 = 44;
    let lots = side / PITCH * 2 + 2;
    let sizes: Vec<_> = (0..lots * lots).map(|_| [0; 2].map(|_| PITCH / 3 + below(rng, PITCH / 2))).collect();
    Grid::from_fn(side, side, |Cell { x, y }| {
        // The streets are turned against the grid, as in a real city.
        let (along, across) = (x + y / 3, y + (side - x) / 3);
        let [length, depth] = sizes[(across / PITCH * lots + along / PITCH) as usize];
        along % PITCH >= length || across % PITCH >= depth
    })
}

/// Rooms of 31 by 31 cells. Most walls have one narrow door.
pub fn rooms(rng: &mut Rng, side: u32) -> Grid {
    const PITCH: u32 = 32;
    let mut grid = Grid::from_fn(side, side, |cell| cell.x % PITCH != 0 && cell.y % PITCH != 0);
    for room in cells(side / PITCH, side / PITCH) {
        let Cell { x, y } = room.refined(PITCH);
        for door in [Cell { x, y: y + 1 + below(rng, PITCH - 1) }, Cell { x: x + 1 + below(rng, PITCH - 1), y }] {
            let index = grid.index(door);
            grid.free[index] = !rng.one_in(5);
        }
    }
    grid
}

/// A maze with corridors 8 cells wide, and one way between any two places.
pub fn maze(rng: &mut Rng, side: u32) -> Grid {
    const PITCH: u32 = 9;
    // In the plan, junctions have odd coordinates and walls even ones.
    let plan_side = (side - 1) / PITCH * 2 + 1;
    let mut plan = Grid::from_fn(plan_side, plan_side, |_| false);
    let mut unvisited = Grid::from_fn(plan_side / 2, plan_side / 2, |_| true);
    let first = unvisited.random_cell(rng);
    let mut open = vec![(first, first)];
    while let Some((from, to)) = open.pop() {
        if unvisited.is_free(to) {
            let index = unvisited.index(to);
            unvisited.free[index] = false;
            for end in [from, to] {
                let index = plan.index(Cell { x: end.x + to.x + 1, y: end.y + to.y + 1 });
                plan.free[index] = true;
            }
            let mut onward = to.neighbours();
            rng.shuffle(&mut onward);
            open.extend(onward.map(|next| (to, next)));
        }
    }
    let in_plan = |value: u32| value / PITCH * 2 + u32::from(!value.is_multiple_of(PITCH));
    Grid::from_fn(side, side, |cell| plan.is_free(Cell { x: in_plan(cell.x), y: in_plan(cell.y) }))
}

/// One cell in ten is blocked, at random.
pub fn noise(rng: &mut Rng, side: u32) -> Grid {
    Grid::from_fn(side, side, |_| !rng.one_in(10))
}

/// Rows of shelves, 10 by 2 cells, with aisles two cells wide and an open bay at each end. It is half as high as wide.
pub fn warehouse(width: u32) -> Grid {
    let bay = width / 7;
    Grid::from_fn(width, width / 2, |Cell { x, y }| x < bay || x >= width - bay || (x - bay) % 12 >= 10 || y % 4 < 2)
}
