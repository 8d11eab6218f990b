"""Scenes from files, code, arrays, frames and shapes."""

import errno
import gzip
import math
import pathlib
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import shapely

import tobs


def arrival(obstacles: object, **settings: object) -> float:
    return tobs.Planner(tobs.Scene(obstacles, **settings)).path((0, 0), (0, 4)).arrival


@pytest.mark.parametrize("name", ["warehouse.json", "paper.json", "sipp.yaml", "hazards.yaml", "site.geojson"])
def test_a_saved_scene_is_the_same_scene(name: str) -> None:
    scene = tobs.load(pathlib.Path("examples", name))
    scene.save("once.json")
    tobs.load("once.json").save("twice.json")
    assert pathlib.Path("once.json").read_text() == pathlib.Path("twice.json").read_text()
    assert repr(tobs.load("once.json")) == repr(scene) != "<tobs.Scene with 0 obstacles>"


def test_settings_override_the_file() -> None:
    plain = tobs.load("examples/warehouse.json")
    assert (plain.speed, plain.robot, plain.bounds) == (2, (0.8, 0.8), (0, 0, 36, 20))
    assert (plain.start, plain.goal, plain.depart, plain.stay, plain.clearance) == ((3, 3), (33, 4), None, False, 0)
    settings = {"speed": 4, "robot": (1, 2), "clearance": 0.25, "bounds": (0, 0, 50, 30), "start": (4, 4)}
    settings |= {"goal": (5, 5), "depart": 9, "stay": True}
    changed = tobs.load("examples/warehouse.json", **settings)
    assert {name: getattr(changed, name) for name in settings} == settings


def test_the_content_decides_the_format() -> None:
    pathlib.Path("-").write_bytes(gzip.compress(pathlib.Path("examples/warehouse.json").read_bytes()))
    assert tobs.Planner(tobs.load("-")).path().arrival == 31.9


@pytest.mark.parametrize(
    "obstacle",
    [
        tobs.Wall((-20, 2), (20, 2), during=(0, 7)),
        tobs.Wall(np.array([-20, 2]), shapely.Point(20, 2), during=np.array([[-math.inf, 7]])),
        tobs.Wall((-20, 2), (20, 2), during=[(None, 3), (3, Fraction(14, 2)), (30, None)]),
        tobs.Wall((-20, 2), (20, 2), during=(0, 1), every=1, until=Decimal(7)),
        tobs.Wall((-20, 2), (20, 2), risk=[(0, 1), (14, 0)]),
        tobs.Box((-20, 2), (20, 3), during=(0, 7)),
        tobs.Cells((-20, 2.5), (20, 2.5), during=(0, 7)),
        tobs.Polygon([(-20, 2), (20, 2), (20, 9), (-20, 9)], [[(5, 3), (6, 3), (6, 4), (5, 4)]], during=(0, 7)),
        tobs.Track([(0, 3, 0), (0, 3, 7)], (40, 2)),
        tobs.Shape(shapely.LineString([(-20, 2), (20, 2)]), during=(0, 1), every=1, until=7, id="door"),
        tobs.Shape(shapely.MultiPolygon([shapely.box(-20, 2, 20, 3)]), during=(0, 7)),
        {"wall": np.array([-20, 2, 20, 2]), "during": [(-math.inf, Decimal(7))]},
        {"type": "Feature", "geometry": shapely.box(-20, 2, 20, 3).__geo_interface__, "properties": {"disappear": 7}},
        pd.DataFrame({"x1": [-20], "y1": [2], "x2": [20], "y2": [2], "appear": [math.nan], "disappear": [7]}),
        pd.DataFrame({"id": "a", "x": 0, "y": 3, "t": [0, 7], "width": 40, "height": 2}),
    ],
    ids=lambda obstacle: type(obstacle).__name__,
)
def test_every_kind_of_obstacle_holds_the_robot_up(obstacle: object) -> None:
    assert arrival(obstacle, max_risk=0.5) == arrival(iter([obstacle]), max_risk=0.5) == 9


def test_a_shape_by_itself_is_always_there_and_no_windows_are_never() -> None:
    assert arrival(shapely.box(-20, 2, 20, 3)) == 44
    assert arrival(shapely.box(-0.5, 2, 0.5, 3)) == 5
    assert arrival(tobs.Wall((-20, 2), (20, 2), during=[])) == 4
    assert arrival(shapely.Polygon([(-3, 1), (3, 1), (0, 3)]), cover=0.5) >= 10


def test_a_collection_of_features_is_read_with_its_properties() -> None:
    class Features:
        columns = ["geometry"]
        geometry = shapely.box(-20, 2, 20, 3).__geo_interface__
        feature = {"type": "Feature", "geometry": geometry, "properties": {"id": "gate", "disappear": np.int8(7)}}
        __geo_interface__ = {"type": "FeatureCollection", "features": [feature]}

    assert tobs.Planner(tobs.Scene(Features())).path((0, 0), (0, 4)).waits[0].obstacle == "gate"


def test_a_frame_is_read_as_its_file_is(lab: tobs.Planner) -> None:
    doors = pd.read_csv("examples/lab-doors.csv").set_index("id").astype({"x1": "float32"})
    from_frame = tobs.Planner(tobs.load("examples/lab.yaml", obstacles=doors, robot=0.5))
    assert from_frame.path((-4, 2), (4, 2), depart="8:00") == lab.path((-4, 2), (4, 2), depart="8:00")
    assert arrival(doors.iloc[:0]) == 4


def test_columns_are_named_or_warned_of() -> None:
    frame = pd.DataFrame({"x1": [-20], "y1": [2], "x2": [20], "y2": [2], "Auf": [7], "n": [3]})
    with pytest.warns(tobs.InputWarning, match=r'the frame: .*"Auf".*columns=\{"FIELD": "NAME"\}') as caught:
        assert arrival(frame) == 44
    assert caught[0].filename == __file__
    assert arrival(frame, columns={"disappear": "Auf", "ignore": ["n"]}) == 9


def test_a_grid_is_indexed_by_row_and_then_column() -> None:
    blocked = np.array([[0, 1, 0, 0], [0, -1, 0, 0], [0, 0, 0, 0]])
    closed = pd.DataFrame({"x": [1], "y": [2], "appear": [0], "disappear": [5]})
    for grid in (blocked, blocked != 0, blocked.astype(">f4"), np.asfortranarray(blocked), blocked.tolist()):
        scene = tobs.Scene.from_grid(grid, closed)
        assert (scene.robot, scene.bounds) == ((1, 1), (-0.5, -0.5, 3.5, 2.5))
        assert tobs.Planner(scene).path((0, 0), (2, 0)).arrival == 9


def test_a_grid_with_a_resolution_begins_at_its_origin() -> None:
    scene = tobs.Scene.from_grid([[0, 100, 0], [0, 0, 0]], resolution=0.5, origin=(10, -1), robot=0.5)
    assert scene.bounds == (10, -1, 11.5, 0)
    path = tobs.Planner(scene).path((10.25, -0.75), (11.25, -0.75))
    assert [point.y for point in path.waypoints] == [-0.75, -0.25, -0.25, -0.75]


def test_the_rule_and_unknown_pixels_are_settings() -> None:
    pathlib.Path("plan.txt").write_text("0:(1,0),\n1:(2,0),\n2:(3,0),\n")
    scenes = (tobs.Scene.from_grid(np.zeros((1, 4)), "plan.txt", rule=rule) for rule in ("classic", "safe", None))
    assert [tobs.Planner(scene).path((0, 0), (2, 0)).arrival for scene in scenes] == [2, 3, 3]

    pathlib.Path("examples/lab.pgm").write_bytes(b"P5 3 1 255\n" + bytes([254, 205, 254]))
    blocked, free = (tobs.load("examples/lab.yaml", robot=0.1, unknown=state) for state in ("blocked", "free"))
    trip = (-5.9, -3.9), (-5.5, -3.9)
    assert [tobs.Planner(scene).batch(*trip).status[0] for scene in (blocked, free)] == ["unreachable", "ok"]


def test_errors_name_the_place_in_the_terms_of_python() -> None:
    pathlib.Path("bad.csv").write_text("x1,y1,x2,y2\n0,0,1,0\n0,0,one,0\n")
    with pytest.raises(tobs.InputError, match="bad.csv: line 3: x2") as caught:
        tobs.load("bad.csv")
    assert (caught.value.file, caught.value.line) == ("bad.csv", 3)
    with pytest.raises(ValueError, match="^the frame, row 1: x2") as caught:
        tobs.Scene(pd.read_csv("bad.csv"))
    assert (caught.value.file, caught.value.line) == (None, None)
    with pytest.raises(tobs.InputError, match=r'^obstacle "--cover": the line .* \(cover=SIZE\)$'):
        tobs.Planner(tobs.Scene(tobs.Wall((0, 0), (1, 1), id="--cover")))
    with pytest.raises(OSError, match="gone.json: no such file"):
        tobs.load("gone.json")
    with pytest.raises(TypeError, match="did you mean 'speed'"):
        tobs.Scene(sped=2)
    with pytest.warns(tobs.InputWarning, match=r"give robot=\(W, H\)"):
        tobs.load("examples/lab.yaml")


@pytest.mark.parametrize("place", [{}, {"resolution": 1, "origin": (-0.5, -0.5), "robot": 1}])
def test_the_negative_cells_of_an_array_are_unknown(place: dict[str, object]) -> None:
    def arrivals(**settings: object) -> list[bool]:
        planner = tobs.Planner(tobs.Scene.from_grid([[0, -1, 0, 100, 0]], **place, **settings))
        return planner.batch((0, 0), [(2, 0), (4, 0)]).ok.tolist()

    assert (arrivals(), arrivals(unknown="free")) == ([False, False], [True, False])


def test_the_outline_of_a_shape_is_walls() -> None:
    assert arrival(tobs.Shape(shapely.box(-1, -1, 1, 1).exterior, during=(0, 7))) == 10
    assert arrival(shapely.box(-1, -1, 1, 5).exterior) == 4


def test_a_path_as_an_obstacle_is_warned_of_with_a_remedy_that_works() -> None:
    crossing = tobs.Planner(tobs.Scene()).path((-2, 2), (9, 2))
    with pytest.warns(tobs.InputWarning, match=r"a wall for ever.*Track\(path.waypoints, size\)"):
        assert arrival(crossing) == 8
    assert 4 < arrival(tobs.Track(crossing.waypoints, 1)) < 8


def test_a_missing_file_is_also_the_error_of_python_for_that() -> None:
    for read in (tobs.load, tobs.ArrivalMap.open):
        with pytest.raises(FileNotFoundError, match="^a --rule safe.json: ") as caught:
            read("a --rule safe.json")
        assert isinstance(caught.value, tobs.FileError) and caught.value.errno == errno.ENOENT
    for fail in (lambda: tobs.load("examples"), lambda: tobs.Scene().save("no/such/folder.json")):
        with pytest.raises(tobs.FileError) as other:
            fail()
        assert type(other.value) is tobs.FileError


def test_a_dash_is_the_name_of_a_file() -> None:
    tobs.Scene(speed=3).save("-")
    assert tobs.load("-").speed == 3
