//! The model by example. Each scene goes through every solver that covers it, with and without staying.

use tobs::{Error, Number, Obstacle, Planner, Polygon, Query, QueryError, Rect, Scene, Solver, Variant};

use crate::support::{OPEN, arrival, planner, scene};

type Place = (i32, i32);

#[track_caller]
fn expect(scene: &Scene, start: Place, goal: Place, first: Option<f64>, staying: Option<f64>) {
    let waves = [Variant::Naive, Variant::Expanding, Variant::Narrowing].map(|variant| (Solver::Wave, variant));
    for (solver, variant) in
        [(Solver::Auto, Variant::default()), (Solver::Zone, Variant::default())].into_iter().chain(waves)
    {
        let planner = match Planner::builder().solver(solver).variant(variant).build(scene.clone()) {
            Err(Error::NotCovered(_)) if solver == Solver::Wave => continue,
            planner => planner.unwrap(),
        };
        for (stay, wanted) in [(false, first), (true, staying)] {
            let found = arrival(&planner, Query::new(start, goal).staying(stay));
            assert_eq!(found, wanted.map(Number::from), "{solver}, {variant:?}, stay: {stay}");
        }
    }
}

#[track_caller]
fn arrives(scene: Scene, start: Place, goal: Place, time: i32) {
    expect(&scene, start, goal, Some(time.into()), Some(time.into()));
}

/// As [`arrives`], for a scene that the wavefront must accept.
#[track_caller]
fn arrives_in_the_papers_model(scene: Scene, start: Place, goal: Place, time: i32) {
    Planner::builder().solver(Solver::Wave).build(scene.clone()).unwrap();
    arrives(scene, start, goal, time);
}

#[track_caller]
fn never_arrives(scene: Scene, start: Place, goal: Place) {
    expect(&scene, start, goal, None, None);
}

/// A long wall two units north of the origin.
fn shutter(appear: i32, disappear: i32) -> Scene {
    scene([Obstacle::wall((-20, 2), (20, 2)).during(appear, disappear)])
}

/// A box that fills the width of a [`corridor`].
fn gate(west: i32, east: i32) -> Obstacle {
    Obstacle::rect((west, -1), (east, 3))
}

#[track_caller]
fn corridor(gates: impl IntoIterator<Item = Obstacle>, time: i32) {
    arrives(scene(gates).with_bounds(Rect::new((0, 0), (8, 2))), (0, 1), (8, 1), time);
}

fn grid(columns: i32, rows: i32, obstacles: impl IntoIterator<Item = Obstacle>) -> Scene {
    let bounds = Rect::new((-0.5, -0.5), (f64::from(columns) - 0.5, f64::from(rows) - 0.5));
    let grid = scene(obstacles).with_robot((1, 1)).with_bounds(bounds);
    assert!(grid.is_grid());
    grid
}

#[test]
fn an_empty_plane_costs_the_l1_distance() {
    arrives_in_the_papers_model(scene([]), (-2, 3), (4, -1), 10);
}

#[test]
fn a_start_on_the_goal_arrives_at_once() {
    arrives_in_the_papers_model(scene([Obstacle::wall((5, 0), (5, 4))]), (2, 2), (2, 2), 0);
}

#[test]
fn a_wall_can_be_crossed_at_the_moment_it_goes() {
    arrives_in_the_papers_model(shutter(0, 7), (0, 0), (0, 4), 9);
}

#[test]
fn a_short_detour_is_preferred_to_a_long_wait() {
    arrives_in_the_papers_model(scene([Obstacle::wall((-2, 2), (3, 2)).during(0, 70)]), (0, 0), (0, 4), 8);
}

#[test]
fn a_wall_that_appears_behind_the_robot_costs_nothing() {
    arrives_in_the_papers_model(shutter(3, 30), (0, 0), (0, 4), 4);
}

#[test]
fn a_wall_cannot_be_crossed_at_the_moment_it_appears() {
    arrives_in_the_papers_model(shutter(2, 30), (0, 0), (0, 4), 32);
}

#[test]
fn the_robot_may_slide_along_a_wall() {
    arrives_in_the_papers_model(scene([Obstacle::wall((2, 2), (6, 2))]), (0, 2), (9, 2), 9);
}

#[test]
fn a_start_on_a_wall_counts_on_both_sides() {
    for (goal, time) in [((0, -1), 3), ((0, 3), 1)] {
        arrives_in_the_papers_model(scene([Obstacle::wall((-9, 2), (9, 2))]), (0, 2), goal, time);
    }
}

#[test]
fn the_robot_makes_way_along_a_wall_until_it_goes() {
    arrives_in_the_papers_model(scene([Obstacle::wall((-30, 1), (30, 1)).during(0, 9)]), (0, 0), (6, 3), 11);
}

#[test]
fn the_robot_hurries_across_a_wall_that_will_appear_and_turns_later() {
    let walls = [Obstacle::wall((4, -100), (4, 1)), Obstacle::wall((-100, 3), (100, 3)).during(4, OPEN)];
    arrives_in_the_papers_model(scene(walls), (0, 0), (10, 5), 15);
}

#[test]
fn the_best_turn_need_not_be_in_line_with_any_vertex() {
    let walls = [Obstacle::wall((-100, 1), (100, 1)).during(0, 5), Obstacle::wall((-100, 2), (100, 2)).during(7, OPEN)];
    arrives_in_the_papers_model(scene(walls), (0, 0), (50, 3), 53);
}

#[test]
fn a_faster_robot_waits_just_as_long() {
    arrives_in_the_papers_model(shutter(0, 7).with_speed(2), (0, 0), (0, 4), 8);
}

#[test]
fn the_arrival_is_on_the_scenes_clock() {
    arrives_in_the_papers_model(shutter(0, 7).with_depart(6), (0, 0), (0, 4), 10);
}

#[test]
fn a_long_enough_gap_between_windows_is_taken() {
    corridor([gate(4, 5).during(0, 6).during(8, 20)], 10);
}

#[test]
fn windows_that_meet_have_no_gap_in_any_order() {
    corridor([gate(4, 5).during(6, 9).during(0, 6)], 13);
}

#[test]
fn a_window_within_another_changes_nothing() {
    corridor([gate(4, 5).during(0, 12).during(3, 5)], 16);
}

#[test]
fn a_gap_too_short_to_get_through_a_box_is_left_alone() {
    corridor([gate(3, 6).during(0, 5).during(7, 12)], 17);
}

#[test]
fn the_robot_keeps_clear_of_a_box_that_appears_where_it_would_wait() {
    corridor([gate(4, 5).during(0, 10), gate(1, 5).during(7, 9)], 16);
}

#[test]
fn a_repeated_window_shuts_a_gate_again() {
    corridor([gate(5, 6).during(0, 2).repeating(5, 30)], 10);
}

#[test]
fn a_robot_that_must_stay_arrives_after_the_last_window_on_the_goal() {
    expect(&scene([Obstacle::rect((3, -1), (5, 1)).during(6, 9)]), (0, 0), (4, 0), Some(4.0), Some(10.0));
}

#[test]
fn a_goal_that_is_covered_for_ever_later_can_be_visited_but_not_stayed_on() {
    expect(&scene([Obstacle::rect((3, -1), (5, 1)).during(6, OPEN)]), (0, 0), (4, 0), Some(4.0), None);
}

#[test]
fn a_shared_side_is_sealed() {
    arrives(scene([Obstacle::rect((2, -3), (4, 0)), Obstacle::rect((2, 0), (4, 3))]), (0, 0), (6, 0), 12);
}

#[test]
fn a_shared_corner_is_sealed() {
    arrives(scene([Obstacle::rect((-3, 0), (0, 3)), Obstacle::rect((0, -3), (3, 0))]), (-1, -1), (1, 1), 12);
}

#[test]
fn the_joint_of_two_walls_is_sealed() {
    arrives(scene([Obstacle::wall((0, 0), (0, 4)), Obstacle::wall((0, 0), (4, 0))]), (1, 1), (-1, -1), 10);
}

#[test]
fn boxes_that_overlap_are_one_obstacle() {
    arrives(scene([Obstacle::rect((2, -4), (5, 1)), Obstacle::rect((4, -1), (7, 3))]), (0, 0), (9, 0), 15);
}

#[test]
fn there_is_no_way_between_an_obstacle_and_the_bounds_that_it_touches() {
    never_arrives(scene([Obstacle::rect((0, 5), (12, 7))]).with_bounds(Rect::new((0, 0), (12, 12))), (1, 1), (1, 11));
}

#[test]
fn a_robot_in_a_hole_waits_at_its_edge() {
    let room = Polygon::new([(0, 0), (9, 0), (9, 9), (0, 9)]).with_hole([(3, 3), (6, 3), (6, 6), (3, 6)]);
    arrives(scene([Obstacle::polygon(room).during(0, 10)]), (4, 4), (12, 4), 16);
}

#[test]
fn a_start_inside_an_obstacle_is_an_error() {
    let planner = planner([Obstacle::rect((0, 0), (2, 2)).with_id("pallet").during(0, 3)]);
    for goal in [(5, 5), (1, 1)] {
        let error = planner.fastest(Query::new((1, 1), goal)).unwrap_err();
        assert!(
            matches!(&error, Error::Query(QueryError::StartInside { obstacle, .. }) if obstacle.id() == Some("pallet"))
        );
    }
}

#[test]
fn a_start_that_is_covered_only_later_is_left_in_time() {
    arrives(scene([Obstacle::rect((0, 0), (2, 2)).during(2, 9)]), (1, 1), (5, 1), 4);
}

#[test]
fn a_robot_that_cannot_get_out_in_time_gets_nowhere() {
    never_arrives(scene([Obstacle::rect((0, 0), (6, 6)).during(2, 9)]), (3, 3), (9, 3));
}

#[test]
fn a_goal_inside_a_permanent_box_is_unreachable() {
    never_arrives(scene([Obstacle::rect((4, -1), (6, 1))]), (0, 0), (5, 0));
}

#[test]
fn a_gap_as_wide_as_the_robot_is_wide_enough() {
    let jambs = [Obstacle::rect((3, 1), (5, 9)), Obstacle::rect((3, -9), (5, -1))];
    arrives(scene(jambs).with_robot((2, 2)), (0, 0), (8, 0), 8);
}

#[test]
fn a_narrower_gap_sends_the_robot_round() {
    let jambs = [Obstacle::rect((3, 1), (5, 4)), Obstacle::rect((3, -9), (5, -1))];
    arrives(scene(jambs).with_robot((2, 3)), (0, 0), (8, 0), 19);
}

#[test]
fn a_closed_cell_is_entered_one_step_after_its_last() {
    arrives(grid(11, 1, [Obstacle::cells((5, 0), (5, 0)).during(5, 19)]), (0, 0), (10, 0), 25);
}

#[test]
fn a_cell_that_is_closed_for_an_instant_costs_a_step() {
    arrives(grid(5, 1, [Obstacle::cells((2, 0), (2, 0)).during(2, 2)]), (0, 0), (4, 0), 5);
}

#[test]
fn cells_that_share_a_corner_are_sealed() {
    never_arrives(grid(2, 2, [Obstacle::cells((0, 1), (0, 1)), Obstacle::cells((1, 0), (1, 0))]), (0, 0), (1, 1));
}

#[test]
fn a_closed_cell_is_free_of_cost_if_an_equal_route_avoids_it() {
    arrives(grid(13, 20, [Obstacle::cells((12, 14), (12, 14)).during(3, 15)]), (12, 8), (11, 18), 11);
}
