//! A smallest scene for each place where the paper as printed, or an obvious reading of it, gives a wrong answer.

use tobs_geom::{FOREVER, Tick};
use tobs_testkit::{Case, reference};
use tobs_wave::Variant;

use crate::support::{legal_path, walls};

#[track_caller]
fn assert_arrival(case: &Case, arrival: Tick) {
    assert_eq!(reference::arrival(&case.scene, &case.query), Some(arrival));
    for variant in Variant::ALL {
        assert_eq!(legal_path(case, variant).arrival(), arrival, "{variant:?}");
    }
}

/// The robot crosses the long wall before it appears, and turns only then: outside the rectangle of its stop points.
#[test]
fn a_wavelet_goes_on_round_the_end_of_its_stop_wall() {
    assert_arrival(&walls([10, 5], &[([4, -12, 4, 1], 0, FOREVER), ([-12, 3, 20, 3], 4, FOREVER)]), 15);
}

/// The lightest shadow range that holds the start's shadow point is that of the wall behind it.
#[test]
fn a_wall_behind_the_source_does_not_stop_it() {
    assert_arrival(&walls([0, 4], &[([-3, -2, 3, -2], -FOREVER, FOREVER), ([-2, 2, 3, 2], 0, FOREVER)]), 8);
}

#[test]
fn a_region_without_stop_points_is_unbounded() {
    assert_arrival(&walls([6, 4], &[([2, 2, 4, 2], 0, FOREVER)]), 10);
}

/// The robot waits for the first wall, slips through the second before it appears, and leaves their strip.
#[test]
fn released_stretches_spread_sideways() {
    assert_arrival(&walls([12, 4], &[([-8, 1, 8, 1], 0, 4), ([-20, 3, 20, 3], 7, FOREVER)]), 16);
}

/// Both walls on y = 3 stop the beam at once. What goes on past one of them must still meet the other.
#[test]
fn a_beam_meets_two_walls_on_one_line() {
    let row = [([-20, 1, 20, 1], 0, 9), ([-20, 3, -1, 3], 0, FOREVER), ([1, 3, 20, 3], 0, FOREVER)];
    assert_arrival(&walls([-6, 5], &row), 18);
    assert_arrival(&walls([6, 5], &row), 18);
}

/// Two slits under two shutters. The goal lies over the gap between the two stretches.
#[test]
fn a_comb_keeps_its_gaps_from_shutter_to_shutter() {
    let slits = [([-30, 2, -7, 2], 0, FOREVER), ([-6, 2, 6, 2], 0, FOREVER), ([7, 2, 30, 2], 0, FOREVER)];
    let shutters = [([-30, 1, 30, 1], 0, 9), ([-30, 4, 30, 4], 0, 13), ([-30, 6, 30, 6], 0, 16)];
    assert_arrival(&walls([0, 8], &[slits, shutters].concat()), 22);
}
