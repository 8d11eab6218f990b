//! Repeats and risk curves, as the windows that they make.

use tobs::{Obstacle, Planner, Warning};

use crate::support::{OPEN, planner, scene};

fn pallet() -> Obstacle {
    Obstacle::rect((0, 0), (1, 1))
}

/// The windows of the first piece, at a max risk of 0.5.
fn windows(obstacle: Obstacle) -> String {
    let planner = Planner::builder().max_risk(0.5).build(scene([obstacle])).unwrap();
    planner.pieces().take(1).flat_map(|piece| piece.windows).map(|window| window.to_string()).collect()
}

#[test]
fn windows_are_joined_and_an_empty_list_means_never() {
    assert_eq!(windows(pallet()), "[null, null]");
    assert_eq!(
        windows(pallet().with_windows([(6, 9), (0, 6), (2, 3), (9, 9), (4, 4)]).during(12, OPEN)),
        "[0, 9][9, 9][12, null]"
    );
    assert_eq!(windows(pallet().with_windows([(0, 0); 0])), "");
}

#[test]
fn the_last_copy_appears_before_until_and_may_end_after_it() {
    assert_eq!(windows(pallet().during(0, 2).repeating(5, 10)), "[0, 2][5, 7]");
    assert_eq!(windows(pallet().during(0, 2).during(3, 3).repeating(5, 10.5)), "[0, 2][3, 3][5, 7][8, 8][10, 12]");
}

#[test]
fn a_window_that_its_repeat_leaves_out_draws_a_warning() {
    let planner = planner([pallet().during(100, 102).repeating(5, 60)]);
    assert_eq!(
        (planner.pieces().count(), planner.warnings()),
        (0, vec![Warning::RepeatEndsEarly(planner.scene().name(0))])
    );
}

#[test]
fn a_track_repeats_as_a_whole() {
    assert_eq!(windows(Obstacle::track([(0, 0, 1), (0, 0, 3), (5, 0, 8)], (1, 1)).repeating(10, 21)), "[1, 3][11, 13]");
    assert_eq!(windows(Obstacle::track([(0, 0, 4)], (1, 1))), "[4, 4]");
}

#[test]
fn a_risk_blocks_while_it_is_above_the_bound() {
    assert_eq!(windows(pallet().with_risk([(0, 0), (4, 1), (12, 0)])), "[2, 8]");
    assert_eq!(windows(pallet().with_risk([(0, 1), (2, 0), (5, 0), (5, 1)])), "[null, 1][5, null]");
    assert_eq!(windows(pallet().with_risk([(0, 0.0), (4, 0.5), (8, 0.5), (9, 0.0)])), "");
    assert_eq!(windows(pallet().with_risk([(3, 0.6)])), "[null, null]");
}

#[test]
fn a_risk_counts_only_within_the_windows_that_are_given() {
    let shifts = pallet().during(0, 2).during(8, 8).repeating(3, 10);
    assert_eq!(windows(shifts.with_risk([(0, 0), (2, 1), (14, 0)])), "[1, 2][3, 5][6, 8]");
}
