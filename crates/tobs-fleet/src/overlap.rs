//! Finds two robots that overlap where they stand.

use foldhash::HashMap;
use tobs::{Axis, Number, Point, Size};

/// The indices of the first robot that is nearer than `clearance` to one before it, and of that one, in rising order.
///
/// Sizes must be positive. It costs O(n) if they are alike.
pub(crate) fn first_overlap(robots: impl Iterator<Item = (Point, Size)>, clearance: Number) -> Option<[usize; 2]> {
    let padded = |size: Size| Point::new(size.width + clearance, size.height + clearance);
    let robots: Vec<(Point, Point)> = robots.map(|(at, size)| (at, padded(size))).collect();
    // With squares as large as the largest robot, only robots in squares that touch can overlap.
    let side = Axis::BOTH.map(|axis| robots.iter().map(|(_, size)| size[axis].picos()).max().unwrap_or(1));
    let mut squares: HashMap<[i128; 2], Vec<usize>> = HashMap::default();
    for (index, &(at, size)) in robots.iter().enumerate() {
        let [x, y] = Axis::BOTH.map(|axis| at[axis].picos().div_euclid(side[axis as usize]));
        let overlaps = |&other: &usize| {
            let (there, other_size) = robots[other];
            let reach = |axis| size[axis].picos() + other_size[axis].picos();
            Axis::BOTH.into_iter().all(|axis| 2 * (at[axis].picos() - there[axis].picos()).abs() < reach(axis))
        };
        let around = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| [x, y]));
        if let Some(other) = around.filter_map(|square| squares.get(&square)).flatten().copied().filter(overlaps).min()
        {
            return Some([other, index]);
        }
        squares.entry([x, y]).or_default().push(index);
    }
    None
}
