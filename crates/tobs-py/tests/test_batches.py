"""Batches from arrays and from tables."""

import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import tobs


def by_flooding(blocked: np.ndarray, closures: np.ndarray, start: np.ndarray, goal: np.ndarray) -> float:
    """The first step at which the robot can be on `goal`, by a search that shares nothing with tobs."""
    reached = np.zeros_like(blocked)
    reached[start[1], start[0]] = True
    for step in range(200):
        reached &= ~blocked
        for x, y, appear, disappear in closures:
            reached[y, x] &= not appear <= step <= disappear
        if reached[goal[1], goal[0]]:
            return step
        wide = np.pad(reached, 1)
        reached = reached | wide[:-2, 1:-1] | wide[2:, 1:-1] | wide[1:-1, :-2] | wide[1:-1, 2:]
    return np.nan


@pytest.mark.parametrize("seed", range(3))
def test_a_batch_on_a_grid_agrees_with_a_flood(seed: int) -> None:
    rng = np.random.default_rng(seed)
    blocked = rng.random((9, 14)) < 0.3
    appear = rng.integers(1, 20, 25)
    closures = np.column_stack([rng.integers(0, (14, 9), (25, 2)), appear, appear + rng.integers(0, 15, 25)])
    starts, goals = rng.integers(0, (14, 9), (2, 40, 2))
    frame = pd.DataFrame(closures, columns=["x", "y", "appear", "disappear"])
    wanted = [by_flooding(blocked, closures, start, goal) for start, goal in zip(starts, goals, strict=True)]
    for lattice, threads in itertools.product(("on", "off"), (1, 3)):
        planner = tobs.Planner(tobs.Scene.from_grid(blocked, frame), lattice=lattice)
        np.testing.assert_array_equal(planner.batch(starts, goals, threads=threads).arrival, wanted)


def test_a_bad_row_spoils_only_itself(warehouse: tobs.Planner) -> None:
    goals = [(33, 4), (18, 3), (99, 0), (np.nan, 0), (np.inf, 0), (1e300, 0)]
    batch = warehouse.batch((3, 3), goals)
    assert batch.status.tolist() == ["ok", "unreachable"] + ["invalid"] * 4
    assert batch.ok.tolist() == np.isfinite(batch.arrival).tolist() == [True] + [False] * 5
    assert (batch.depart[0], batch.arrival[0], batch.distance[0], batch.waited[0]) == (0, 31.9, 47.8, 8)
    assert batch.reason(0) is None
    assert "shelf A" in batch.reason(1) and "outside the bounds" in batch.reason(2) and "infinite" in batch.reason(-1)
    assert batch.to_pandas().reason[2] == batch.reason(2)


def test_every_layout_of_an_array_gives_the_same(door: tobs.Planner) -> None:
    goals = np.array([[0.1, 4], [5, 0.3], [-3, 9]])
    wanted = [9, 5.3, 14]
    frozen = goals.copy()
    frozen.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + goals.tobytes(), offset=1).reshape(3, 2)
    strided, backwards = np.repeat(goals, 2, axis=1)[:, ::2], goals[::-1, ::-1].copy()[::-1, ::-1]
    kinds = [goals.astype(kind) for kind in (">f8", "f4", ">f4", np.longdouble, object)]
    reach = door.map((0, 0))
    for array in (frozen, unaligned, strided, backwards, np.asfortranarray(goals), pd.DataFrame(goals), *kinds):
        assert door.batch((0, 0), array).arrival.tolist() == reach.arrivals(array).tolist() == wanted
    for kind in ("i1", ">i4", "u8"):
        assert door.batch((0, 0), np.array([[0, 4]], kind)).arrival.tolist() == [9]
    masked = np.ma.array(goals, mask=[[0, 0], [0, 1], [0, 0]])
    assert door.batch((0, 0), masked).status.tolist() == ["ok", "invalid", "ok"]


def test_no_rows_give_no_answers(door: tobs.Planner) -> None:
    for nothing in ([], np.empty((0, 2)), np.empty((0, 2), object)):
        assert len(door.batch((0, 0), nothing, depart=[]).to_pandas()) == len(door.map((0, 0)).arrivals(nothing)) == 0


def test_each_row_has_its_own_departure_or_deadline(door: tobs.Planner) -> None:
    assert door.batch((0, 0), (0, 4), depart=[0, 6, 10]).arrival.tolist() == [9, 10, 14]
    np.testing.assert_array_equal(door.batch((0, 0), (0, 4), arrive_by=[8, 9, 20]).depart, [np.nan, 5, 16])


def test_a_table_holds_whole_questions(warehouse: tobs.Planner) -> None:
    jobs = pd.read_csv("examples/jobs.csv")
    from_arrays = warehouse.batch(jobs[["from_x", "from_y"]], jobs[["to_x", "to_y"]], depart=jobs.depart)
    for table in ("examples/jobs.csv", jobs):
        pd.testing.assert_frame_equal(warehouse.batch(table).to_pandas(), from_arrays.to_pandas().set_index(jobs.id))
    with_stop = warehouse.batch(jobs.assign(via_x=3, via_y=8, Pause=50), columns={"dwell": "Pause"})
    assert with_stop.arrival[0] == warehouse.path(via=[(3, 8, 50)]).arrival > 50
    assert tobs.Planner(tobs.load("examples/aisles.map")).batch("examples/aisles.map.scen").ok.all()


def test_an_empty_row_of_a_frame_keeps_its_place(warehouse: tobs.Planner) -> None:
    jobs = pd.read_csv("examples/jobs.csv").reindex([0, 99, 1])
    assert warehouse.batch(jobs).status.tolist() == ["ok", "invalid", "ok"]


def test_no_python_object_is_made_for_a_row(warehouse: tobs.Planner) -> None:
    goals = np.random.default_rng(0).uniform(-5, 8, (5000, 2))
    reach = warehouse.map()
    tracemalloc.start()
    answers = warehouse.batch((3, 3), goals), reach.arrivals(goals)
    objects = len(tracemalloc.take_snapshot().traces)
    tracemalloc.stop()
    assert len(answers[0]) == 5000 and objects < 500
