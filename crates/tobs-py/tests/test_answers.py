"""Paths, trips, checks, changes and maps."""

import dataclasses
import pathlib
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import shapely

import tobs


def test_a_path_has_its_waypoints_and_waits(door: tobs.Planner) -> None:
    path = door.path((0, 0), (0, 4))
    assert (path.depart, path.arrival, path.distance, path.waited, path.solver) == (0, 9, 4, 5, "zone")
    assert np.array(path.waypoints).tolist() == [[0, 0, 0], [0, 2, 2], [0, 2, 7], [0, 4, 9]]
    assert path.waits == (tobs.Wait(x=0, y=2, since=2, until=7, obstacle="door"),)
    assert shapely.geometry.shape(path).length == 4
    assert shapely.geometry.shape(door.path((1, 1), (1, 1))) == shapely.Point(1, 1)
    assert tobs.Planner(door.scene, solver="wave").path((0, 0), (0, 4)).solver == "wave"


def test_a_trip_has_stops_goals_and_a_deadline(door: tobs.Planner) -> None:
    path = door.path((0, 0), [(9, 9), (3, 4)], via=[(0, 4, 30), (1, 4)], arrive_by=100)
    assert (path.depart, path.waypoints[-1]) == (63, (3, 4, 100))
    assert path.stops == (tobs.Stop(0, 4, 67, 97), tobs.Stop(1, 4, 98, 98))


def test_no_path_is_an_exception_that_says_why(warehouse: tobs.Planner) -> None:
    with pytest.raises(tobs.Unreachable, match='inside obstacle "shelf A"') as caught:
        warehouse.path(goal=(18, 3.5))
    assert caught.value.nearest[:2] == (18, 4.4)
    with pytest.raises(tobs.Unreachable) as caught:
        warehouse.path(via=[(4, 4), (18, 3)])
    assert caught.value.stops_made == 1
    with pytest.raises(tobs.QueryError, match="at the start .* inside"):
        warehouse.path((18, 3))


def test_staying_waits_for_the_last_obstacle_on_the_goal() -> None:
    planner = tobs.Planner(tobs.Scene(tobs.Box((3, -1), (5, 1), during=(10, 20))))
    assert [planner.path((0, 0), (4, 0), stay=stay).arrival for stay in (None, True)] == [4, 21]
    assert [planner.batch((0, 0), (4, 0), stay=stay).arrival[0] for stay in (None, True)] == [4, 21]


def test_an_exact_planner_keeps_every_digit() -> None:
    depart, arrival = Decimal("1797811200.000000001"), Decimal("1797811200.300000001")
    planner = tobs.Planner(tobs.Scene(), exact=True)
    assert planner.path((0, 0), (0.1, 0.2), depart=depart).arrival == arrival
    assert planner.batch((0, 0), [(0.1, 0.2)], depart=[depart]).arrival.tolist() == [arrival]
    reach = planner.map((0, 0), depart=depart)
    assert reach.arrival((0.1, 0.2)) == reach.arrivals([(0.1, 0.2)])[0] == arrival
    assert planner.batch((0, 0), [(np.nan, 0)]).arrival[0].is_nan()


def test_rounding_is_warned_of(door: tobs.Planner) -> None:
    with pytest.warns(tobs.InputWarning, match="rounded"):
        door.path((0.000000001, 0), (10**15, 0))


def test_a_check_names_the_first_collision(door: tobs.Planner) -> None:
    rows = [(0, 0, 0), (0, 1, 1), (0, 4, 4)]
    pd.DataFrame(rows, columns=["x", "y", "t"]).to_csv("path.csv", index=False)
    for path in (rows, np.array(rows), pd.read_csv("path.csv"), "path.csv"):
        verdict = door.check(path)
        assert not verdict
        assert (verdict.leg, verdict.at, verdict.obstacle) == (1, (0, 2, 2), "door")
        assert verdict.reason == 'leg 2 collides with obstacle "door" at (0, 2) at time 2'
    assert door.check([(0, 0, 0), (0, 4, 14)])


def test_a_path_is_checked_with_all_its_digits() -> None:
    planner = tobs.Planner(tobs.Scene(speed=3))
    path = planner.path((0, 0), (1, 1), depart="2026-12-21T08:00")
    assert planner.check(path)
    assert "faster than" in planner.check(path.waypoints).reason


@pytest.mark.parametrize("count", [1, 100])
def test_a_changed_planner_leaves_the_old_one_as_it_was(door: tobs.Planner, count: int) -> None:
    shut = door.with_obstacles([tobs.Wall((-20, 3), (20, 3), during=(0, 12), id="gate")] * count)
    opened = shut.without_id("gate").without_id("door")
    assert [planner.path((0, 0), (0, 4)).arrival for planner in (door, shut, opened)] == [9, 13, 4]
    assert [planner.has_id("gate") for planner in (door, shut, opened)] == [False, True, False]
    assert tobs.Planner(shut.scene).path((0, 0), (0, 4)).arrival == 13
    with pytest.raises(tobs.InputError, match='no obstacle has the id "gate"'):
        opened.without_id("gate")


def test_an_id_may_be_a_whole_number(door: tobs.Planner) -> None:
    changed = door.with_obstacles(tobs.Cells((5, 5), id=np.int64(7)))
    assert changed.has_id("7") and not changed.without_id(7).has_id(7)


def test_rows_that_are_added_to_a_grid_are_cells() -> None:
    row = pd.DataFrame({"x1": [1], "y1": [0], "x2": [1], "y2": [0], "disappear": [5]})
    assert tobs.Planner(tobs.Scene.from_grid([[0, 0, 0]])).with_obstacles(row).path((0, 0), (2, 0)).arrival == 7


def test_a_map_agrees_with_a_search_for_each_point(warehouse: tobs.Planner) -> None:
    warehouse.map().save("warehouse.tobsmap")
    reach = tobs.ArrivalMap.open("warehouse.tobsmap")
    # An open map does not depend on its file.
    pathlib.Path("warehouse.tobsmap").write_bytes(b"")
    points = np.stack(np.meshgrid(np.arange(-1, 38, 0.7), np.arange(-1, 22, 0.9)), axis=-1)
    searched = warehouse.batch((3, 3), points.reshape(-1, 2))
    assert set(searched.status) == {"ok", "unreachable", "invalid"}
    np.testing.assert_array_equal(reach.arrivals(points), searched.arrival.reshape(points.shape[:2]))
    assert (reach.start, reach.depart, reach.arrival((33, 4)), reach.arrival((18, 3))) == ((3, 3), 0, 31.9, None)
    assert reach.path((33, 4)).waits[0].obstacle == "north door"
    with pytest.raises(tobs.Unreachable):
        reach.path((18, 3))
    with pytest.raises(tobs.InputError, match="warehouse.tobsmap: this is not a saved map"):
        tobs.ArrivalMap.open("warehouse.tobsmap")


def test_answers_are_plain_records(door: tobs.Planner) -> None:
    path = door.path((0, 0), (0, 4))
    assert pd.DataFrame([path, path]).arrival.tolist() == [9, 9]
    for answer in (path, door.check(path), door.fleet([(0, 0)], [(0, 4)], size=1)):
        assert dataclasses.asdict(answer).keys() == {field.name for field in dataclasses.fields(answer)}
        twin = dataclasses.replace(answer)
        assert (str(twin), twin.plot().svg()) == (str(answer), answer.plot().svg())


def test_directions_leave_the_names_of_the_user_as_they_are() -> None:
    name = "gate --robot 5 <path>"
    for id, shown in ((name, name), (None, "obstacle 1,")):
        wall = tobs.Wall((-20, 2), (20, 2), during=(0, 7), id=id)
        assert f"wait 5 for {shown}" in str(tobs.Planner(tobs.Scene(wall)).path((0, 0), (0, 4)))


@pytest.mark.parametrize("name", ["path.json", "path.csv", "path.geojson"])
def test_a_saved_path_has_every_digit(name: str) -> None:
    planner = tobs.Planner(tobs.load("examples/warehouse.json", speed=1.5), exact=True)
    fleet = planner.fleet([(3, 3)], [(33, 4)])
    for path in (planner.path(via=[(3, 8, 5)]), planner.map().path((33, 4)), fleet.paths[0]):
        path.save(name)
        assert planner.check(name) and str(path.arrival) in pathlib.Path(name).read_text()


def test_a_check_reads_the_columns_that_it_is_told(door: tobs.Planner) -> None:
    path = pd.DataFrame({"east": 0, "north": [0, 4], "when": [0, 4]})
    assert door.check(path, columns={"x": "east", "y": "north", "t": "when"}).obstacle == "door"


def test_each_variant_of_the_wavefront_has_its_own_counts() -> None:
    scene = tobs.load("examples/paper.json")
    planners = [tobs.Planner(scene, solver="wave", variant=name) for name in ("naive", "expanding", "narrowing")]
    paths = [pickle.loads(pickle.dumps(planner)).path() for planner in planners]
    assert {path.arrival for path in paths} == {tobs.Planner(scene, solver="zone").path().arrival}
    assert len({str(path.stats) for path in paths}) == 3


def test_the_faces_of_a_map_give_its_arrivals(warehouse: tobs.Planner) -> None:
    reach = warehouse.map()
    features = reach.faces(view=(0, 0, 18, 20), isochrones=[10])["features"]
    *faces, contour = [(shapely.geometry.shape(each["geometry"]), each["properties"]) for each in features]
    assert len(faces) > 4 and shapely.union_all([shape for shape, _ in faces]).within(shapely.box(0, 0, 18, 20))
    for shape, face in faces:
        if shape.area > 0:
            x, y = (round(value, 6) for value in shape.representative_point().coords[0])
            time = face["t0"] + (face["dx"] * (x - face["x0"]) + face["dy"] * (y - face["y0"])) / face["speed"]
            assert reach.arrival((x, y)) == pytest.approx(time)
    assert contour[1] == {"kind": "isochrone", "t": 10} and contour[0].length > 0
    with pytest.raises(tobs.InputError, match="isochrones: .* give no date"):
        reach.faces(isochrones=["2026-12-21T08:00"])


def test_a_map_reads_a_table_of_points(warehouse: tobs.Planner) -> None:
    reach, stations = warehouse.map(), pd.read_csv("examples/stations.csv")
    wanted = [reach.arrival(point) for point in stations[["x", "y"]].to_numpy()]
    assert reach.arrivals("examples/stations.csv").tolist() == reach.arrivals(stations).tolist() == wanted
    assert reach.arrivals(stations.rename(columns={"x": "Rechts"}), columns={"x": "Rechts"}).tolist() == wanted
    with pytest.warns(tobs.InputWarning, match="row 1"):
        assert np.isnan(reach.arrivals(stations.assign(x=[18, "far", 33]))).tolist() == [False, True, False]
