"""The earliest arrival at every point from one start."""

from __future__ import annotations

from typing import Any

import numpy.typing as npt

from . import _arrays, _native, _values
from ._answers import Path, path_of, record_of
from ._forms import Amount, Clock, Form, Moment
from ._pictures import Drawable, Motif, title_of
from ._values import File, Numbers


class ArrivalMap(Drawable):
    """The earliest arrival at every point from one start: one search, and then each answer in logarithmic time.

    It comes from `Planner.map` or `ArrivalMap.open`, and needs its planner no longer. It holds first arrivals, even if
    the scene asks to stay.
    """

    def __init__(self, _map: _native.Map, _form: Form, _title: str) -> None:
        self._map, self._form, self._title = _map, _form, _title

    @staticmethod
    def open(file: File, *, exact: bool = False) -> ArrivalMap:
        """Reads a map that `save` or the command `tobs map` wrote. With `exact`, all its answers are Decimals."""
        name = _values.file("file", file)
        native = _native.Map.open(name)
        form = Form(Clock.of_spelling(native.spelling), _values.flag("exact", exact))
        return ArrivalMap(native, form, title_of(name))

    def save(self, file: File) -> None:
        """Writes it to a file, whole or not at all, which every later release of tobs can open."""
        _native.write_file(_values.file("file", file), self._map.to_bytes())

    @property
    def start(self) -> tuple[Amount, Amount]:
        """Where the robot starts."""
        x, y = map(self._form.amount, self._map.start)
        return x, y

    @property
    def depart(self) -> Moment:
        """When it may leave."""
        return self._form.moment(self._map.depart)

    def arrival(self, goal: Numbers) -> Moment | None:
        """The earliest time at which the robot can be at `goal`; None if it never can."""
        found = self._map.arrival(_values.point("goal", goal))
        return None if found is None else self._form.moment(found)

    def arrivals(self, goals: npt.ArrayLike, *, threads: int | None = None) -> npt.NDArray[Any]:
        """The arrivals at an array of points of the shape (..., 2), as an array of the shape (...).

        It has NaN or NaT wherever the robot cannot be, outside the bounds too. The default is one thread a core.
        """
        column, threads = _arrays.points("goals", goals), _values.optional(_values.count, "threads", threads)
        content = self._map.arrivals(column, self._form.exact, self._form.is_spelled, threads)
        return self._form.moments(content).reshape(column.values.shape[:-1])

    def path(self, goal: Numbers) -> Path:
        """A fastest path to `goal`. It raises `Unreachable` if there is none."""
        report = self._map.path(_values.point("goal", goal))
        return path_of(record_of(report.record), report.text, self._form, Motif(report.subject, self._title))

    def __repr__(self) -> str:
        return f"<tobs.ArrivalMap from ({', '.join(self._map.start)})>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._map.to_bytes(), self._form, self._title)

    def _to_draw(self) -> Motif:
        return Motif(self._map.subject(), self._title)


def _unpickled(content: bytes, form: Form, title: str) -> ArrivalMap:
    return ArrivalMap(_native.Map.from_bytes(content), form, title)
