"""Batches from arrays and from tables."""

import itertools
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import shapely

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


def test_answers_line_up_with_the_frame_that_they_came_from(warehouse: tobs.Planner) -> None:
    jobs = pd.read_csv("examples/jobs.csv").sort_values("depart", ascending=False).drop(columns="id")
    assert jobs.index.tolist() != sorted(jobs.index)
    wanted = [warehouse.path(job[:2], job[2:4], depart=job[4]).arrival for job in jobs.to_numpy()]
    starts, goals = jobs[["from_x", "from_y"]], jobs[["to_x", "to_y"]]
    for batch in (
        warehouse.batch(jobs),
        warehouse.batch(starts, goals, depart=jobs.depart.tolist()),
        warehouse.batch(starts.to_numpy(), goals.to_numpy().tolist(), depart=jobs.depart),
    ):
        assert jobs.assign(arrival=batch.to_pandas(keep_index=True).arrival).arrival.tolist() == wanted
        with pytest.warns(tobs.InputWarning, match="pandas would match them wrongly; give keep_index=True"):
            assert batch.to_pandas().index.tolist() == batch.to_pandas(keep_index=False).index.tolist() == [0, 1, 2, 3]
    numbered = jobs.set_axis(pd.Index([7, 8, 9, 3], name="id"))
    assert numbered.join(warehouse.batch(numbered).to_pandas(keep_index=True).arrival).arrival.tolist() == wanted


def test_points_may_be_named_columns_shapes_or_a_generator(door: tobs.Planner) -> None:
    x, y, reach = [1, 9], [4, 0], door.map((0, 0))
    frames = [pd.DataFrame({"y": y, "x": x}), pd.DataFrame({"To_Y": y, "To_X": x}), pd.DataFrame({"a": x, "b": y})]
    for goals in (*frames, shapely.points(x, y), list(shapely.points(x, y))):
        assert door.batch((0, 0), goals).arrival.tolist() == reach.arrivals(goals).tolist() == [9, 9]
    assert door.batch(shapely.Point(0, 0), zip(x, y, strict=True), depart=iter([0, 1])).arrival.tolist() == [9, 10]
    assert door.batch((0, 0), [(0, 4), (10**30, 0)]).status.tolist() == ["ok", "invalid"]
    shapes = [None, shapely.Point(0, 4), shapely.Point(), shapely.Point(np.nan, 0)]
    assert door.batch((0, 0), shapes).ok.tolist() == [False, True, False, False]
    assert door.batch(pd.Series({"x": 0, "y": 0}), frames[0]).to_pandas(keep_index=True).index.tolist() == [0, 1]


def test_one_departure_serves_the_rows_of_a_table_that_have_none(lab: tobs.Planner, door: tobs.Planner) -> None:
    jobs = pd.DataFrame({"from_x": 0, "from_y": 0, "to_x": 0, "to_y": 4, "depart": [None, 20]})
    assert door.batch(jobs, depart=6).arrival.tolist() == [10, 24]
    assert door.batch(jobs).arrival.tolist() == [9, 24]
    trip = pd.DataFrame({"from_x": [-4], "from_y": 2, "to_x": 4, "to_y": 2})
    wanted = lab.path((-4, 2), (4, 2), depart="8:00").arrival
    assert lab.batch(trip, depart="8:00").arrival.tolist() == [lab.fleet(trip, depart="8:00").paths[0].arrival]
    assert lab.batch(trip, depart="8:00").arrival.tolist() == [wanted]


def test_a_batch_gives_its_paths_when_asked(warehouse: tobs.Planner) -> None:
    jobs = pd.DataFrame({"from_x": 3, "from_y": 3, "to_x": [33, 18, 33], "to_y": [4, 3, 4]})
    jobs = jobs.assign(via_x=[None, None, 3], via_y=[None, None, 8], dwell=[None, None, 50])
    batch, wanted = warehouse.batch(jobs, paths=True), [warehouse.path(), None, warehouse.path(via=[(3, 8, 50)])]
    pd.testing.assert_frame_equal(batch.to_pandas(), warehouse.batch(jobs).to_pandas())
    for each in (batch, pickle.loads(pickle.dumps(batch))):
        assert [each.path(row) for row in range(-3, 3)] == 2 * wanted
        with pytest.raises(IndexError):
            each.path(3)
    assert "31.9" in batch.path(0).plot(at=10).svg()
    with pytest.raises(tobs.Error, match="paths=True"):
        warehouse.batch(jobs).path(0)
