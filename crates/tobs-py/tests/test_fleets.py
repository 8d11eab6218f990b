"""Fleets, and the check of their plans."""

import datetime as dt
import pathlib

import numpy as np
import pandas as pd
import pytest

import tobs

SWAP = [(0, 0), (4, 0)], [(4, 0), (0, 0)]


@pytest.fixture
def grid() -> tobs.Planner:
    return tobs.Planner(tobs.Scene.from_grid(np.zeros((2, 5))))


def test_two_robots_pass_each_other_on_a_grid(grid: tobs.Planner) -> None:
    fleet = grid.fleet(*SWAP, ids=["a", "b"])
    assert (fleet.sum_of_costs, fleet.makespan, fleet.lower_bound, fleet.rule) == (10, 6, 8, "classic")
    assert fleet.names == ("a", "b")
    assert [path.waypoints[-1][:2] for path in fleet.paths] == SWAP[1]
    assert "go " in str(fleet.paths[0]) and "2 robots" in str(fleet)
    assert grid.check(fleet).sum_of_costs == 10
    assert grid.fleet(*SWAP, rule="safe", improve=0).rule == "safe"
    assert grid.fleet(*SWAP, robots=1).sum_of_costs == 4
    assert grid.fleet([], []).paths == ()


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.txt", "plan.yaml"])
def test_a_saved_plan_does_its_jobs_and_no_others(grid: tobs.Planner, name: str) -> None:
    jobs = pd.DataFrame(np.hstack(SWAP), columns=["from_x", "from_y", "to_x", "to_y"])
    grid.fleet(jobs).save(name)
    assert grid.check(name, jobs=jobs, rule="classic")
    assert "goal" in grid.check(name, jobs=jobs.assign(to_y=1), rule="classic").reason


def test_robots_in_the_plane_have_their_own_sizes_and_departures(warehouse: tobs.Planner) -> None:
    jobs = pd.read_csv("examples/fleet.csv")
    places = jobs[["from_x", "from_y"]], jobs[["to_x", "to_y"]]
    fleet = warehouse.fleet(*places, depart=jobs.depart, size=jobs[["width", "height"]], ids=jobs.id, threads=1)
    assert fleet.paths == warehouse.fleet("examples/fleet.csv").paths
    assert fleet.rule is None and fleet.paths[-1].depart == 10
    assert warehouse.check(fleet, jobs="examples/fleet.csv")
    with pytest.raises(tobs.InputError, match="in the plane"):
        fleet.save("plan.txt")
    assert not pathlib.Path("plan.txt").exists()


def test_a_fleet_leaves_at_a_datetime() -> None:
    noon = dt.datetime(2026, 12, 21, 12)
    fleet = tobs.Planner(tobs.Scene()).fleet(*SWAP, size=1, depart=noon)
    assert min(path.arrival for path in fleet.paths) == noon + dt.timedelta(seconds=4)


def test_a_fleet_keeps_off_the_agents_of_the_scene_by_its_own_rule() -> None:
    pathlib.Path("plan.txt").write_text("0:(1,0),\n1:(2,0),\n2:(3,0),\n")
    planner = tobs.Planner(tobs.Scene.from_grid(np.zeros((1, 4)), "plan.txt"))
    fleets = [planner.fleet((0, 0), (2, 0), rule=rule) for rule in (None, "safe")]
    assert [fleet.makespan for fleet in fleets] == [2, 3]
    assert all(map(planner.check, fleets))


def test_a_meeting_names_both_robots(grid: tobs.Planner) -> None:
    verdict = grid.check(pd.DataFrame({"id": list("aabb"), "x": [0, 4, 4, 0], "y": 0, "t": [0, 4, 0, 4]}))
    assert (verdict.legal, verdict.robots, verdict.at) == (False, ("a", "b"), (2, 0, 2))
    assert "<svg" in verdict.plot().svg()


def test_no_plan_and_bad_jobs_are_told_apart() -> None:
    corridor = tobs.Planner(tobs.Scene.from_grid(np.zeros((1, 5))))
    with pytest.raises(tobs.Unreachable, match="no plan exists") as caught:
        corridor.fleet(*SWAP)
    assert caught.value.proven and "<svg" in caught.value.plot().svg()
    with pytest.raises(tobs.QueryError, match="the same start"):
        corridor.fleet((0, 0), SWAP[1])
    with pytest.raises(tobs.QueryError, match=r"has no size.*robot=\(W, H\)"):
        tobs.Planner(tobs.Scene()).fleet(*SWAP)


def test_a_fleet_is_the_obstacles_of_another_robot(grid: tobs.Planner) -> None:
    fleet = grid.fleet([(4, 0), (4, 1)], [(2, 0), (1, 1)], ids=["tug", "picker"])
    fleet.save("plan.json")
    for obstacles in (fleet, "plan.json"):
        among = grid.with_obstacles(obstacles)
        assert among.has_id("tug") and among.batch((0, 0), [(1, 0), (4, 0)]).ok.tolist() == [True, False]
