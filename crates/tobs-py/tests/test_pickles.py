"""What is pickled answers as before, and a damaged pickle is refused."""

import copy
import pathlib
import pickle
import shutil
from decimal import Decimal
from typing import TypeVar

import numpy as np
import pandas as pd
import pytest

import tobs

T = TypeVar("T")


def again(value: T) -> T:
    return pickle.loads(pickle.dumps(value))


def test_a_planner_gives_the_same_rows_and_words_without_its_files(lab: tobs.Planner) -> None:
    lab = lab.with_obstacles(tobs.Box((3, 3), (4, 4), during=("8:00", None)))
    shutil.rmtree("examples")
    starts, goals = np.random.default_rng(0).uniform((-6, -4), (6, 4), (2, 300, 2))
    wanted = lab.batch(starts, goals, depart="8:00").to_pandas()
    assert wanted.reason.str.contains("the pixels from").any() and wanted.reason.str.contains("csv, line").any()
    for twin in (again(lab), tobs.Planner(again(lab.scene)), copy.deepcopy(lab)):
        pd.testing.assert_frame_equal(twin.batch(starts, goals, depart="8:00").to_pandas(), wanted)
        assert twin.plot().svg() == lab.plot().svg()


def test_settings_digits_and_agents_are_kept() -> None:
    late = Decimal("1797811200.000000001")
    scene = tobs.Scene(tobs.Wall((-20, 2), (20, 2), during=(None, late)), depart=1797811190)
    path = again(tobs.Planner(scene, exact=True, solver="wave")).path((0, 0), (0, 4))
    assert (path.arrival, path.solver) == (late + 2, "wave")
    for scene in (
        tobs.load("examples/hazards.yaml", max_risk=0.3, cover=0.5),
        tobs.load("examples/aisles.map", "examples/aisles-plan.txt", rule="classic"),
    ):
        assert repr(again(scene)) == repr(scene)
        assert again(scene).plot().svg() == scene.plot().svg()


def test_answers_are_pickled_without_their_scene(warehouse: tobs.Planner) -> None:
    path, fleet = warehouse.path(), warehouse.fleet("examples/fleet.csv", improve=0)
    assert again(warehouse.map()).path((33, 4)) == warehouse.map().path((33, 4))
    assert again(path) == path and str(again(path)) == str(path) and warehouse.check(again(path))
    assert again(fleet).paths == fleet.paths and warehouse.check(again(fleet))
    assert again(warehouse.batch((3, 3), (18, 3))).reason(0) == warehouse.batch((3, 3), (18, 3)).reason(0)
    assert copy.deepcopy(path).plot().svg() == path.plot().svg()
    with pytest.raises(tobs.Error, match="has left its scene behind"):
        again(path).plot()


def test_errors_keep_their_details(warehouse: tobs.Planner) -> None:
    pathlib.Path("bad.json").write_text('{"sped": 2}')
    for fail in (lambda: tobs.load("bad.json"), lambda: tobs.load("gone"), lambda: warehouse.path(goal=(18, 3))):
        with pytest.raises(tobs.Error) as caught:
            fail()
        error, twin = caught.value, again(caught.value)
        assert (type(twin), str(twin), twin.file, twin.line) == (type(error), str(error), error.file, error.line)
    assert twin.nearest == error.nearest is not None


def test_every_damage_is_refused(door: tobs.Planner) -> None:
    for value in (door.scene, door.map((0, 0))):
        restore, (content, *rest) = value.__reduce__()
        for place in range(0, len(content), 1 + len(content) // 200):
            for damaged in (content[:place], content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]):
                with pytest.raises(tobs.InputError):
                    restore(damaged, *rest)


def test_a_copy_can_do_all_that_its_original_can(warehouse: tobs.Planner) -> None:
    path, fleet = warehouse.path(), warehouse.fleet("examples/fleet.csv", improve=0)
    for twin in (copy.copy, copy.deepcopy):
        twin(path).save("path.csv")
        twin(fleet).save("fleet.csv")
        assert warehouse.check("path.csv") and warehouse.check("fleet.csv")
        assert twin(path.plot()).svg() == path.plot().svg()


def test_what_a_pickle_cannot_hold_is_refused_with_a_remedy(warehouse: tobs.Planner) -> None:
    path = warehouse.path()
    path.save("here.json")
    again(path).save("there.json")
    assert pathlib.Path("here.json").read_text() == pathlib.Path("there.json").read_text()
    with pytest.raises(tobs.Error, match="only as JSON"):
        again(path).save("there.csv")
    with pytest.raises(TypeError, match=r"pickle its svg\(\)"):
        again(path.plot())
