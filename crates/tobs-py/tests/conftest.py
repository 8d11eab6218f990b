"""What the tests share."""

from __future__ import annotations

import pathlib
import shutil

import pytest

import tobs

ROOT = pathlib.Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def folder(tmp_path: pathlib.Path, monkeypatch: pytest.MonkeyPatch) -> pathlib.Path:
    """Each test runs in a folder of its own, with a copy of `examples`."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def root() -> pathlib.Path:
    return ROOT


@pytest.fixture
def door() -> tobs.Planner:
    """A long wall at y = 2, which goes at time 7."""
    return tobs.Planner(tobs.Scene(tobs.Wall((-20, 2), (20, 2), during=(0, 7), id="door")))


@pytest.fixture
def lab(folder: pathlib.Path) -> tobs.Planner:
    """A ROS map whose doors have clock times."""
    return tobs.Planner(tobs.load("examples/lab.yaml", obstacles="examples/lab-doors.csv", robot=0.5))


@pytest.fixture
def warehouse(folder: pathlib.Path) -> tobs.Planner:
    return tobs.Planner(tobs.load("examples/warehouse.json"))
