"""The earliest arrival at every point from one start."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterable
from typing import Any

import numpy.typing as npt

from . import _arrays, _documents, _native, _values
from ._answers import Path, path_of
from ._arrays import Column
from ._documents import Columns, Document, Reading
from ._forms import Amount, Clock, Form, Moment
from ._pictures import Drawable, Motif, title_of
from ._values import File, Numbers, Time


@dataclasses.dataclass(frozen=True)
class Table:
    """A table of points."""

    table: Document
    reading: Reading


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

    def arrivals(
        self, goals: npt.ArrayLike | File, *, columns: Columns | None = None, threads: int | None = None
    ) -> npt.NDArray[Any]:
        """The arrivals at an array of points of the shape (..., 2), as an array of the shape (...).

        It has NaN or NaT wherever the robot cannot be, outside the bounds too. `goals` may also be a table or a data
        frame with `x` and `y`, whose `columns` are named as for `Scene`. The default is one thread a core.
        """
        threads = _values.optional(_values.count, "threads", threads)
        is_wide = _documents.is_frame(goals) and len(getattr(goals, "columns", ())) > 2
        asked: Column | Table
        if _documents.is_file(goals) or is_wide or columns is not None:
            table = _documents.of_table("goals", goals, "with columns, give a file or a frame", keeps_empty_rows=True)
            asked = Table(table, Reading().with_columns(columns))
        else:
            asked = _arrays.points("goals", goals)
        found = self._form.moments(self._map.arrivals(asked, self._form.exact, self._form.is_spelled, threads))
        return found.reshape(asked.values.shape[:-1]) if isinstance(asked, Column) else found

    def path(self, goal: Numbers) -> Path:
        """A fastest path to `goal`. It raises `Unreachable` if there is none."""
        return path_of(self._map.path(_values.point("goal", goal)), self._form, self._title)

    def faces(self, *, view: Numbers | None = None, isochrones: Iterable[Time] = ()) -> dict[str, Any]:
        """The faces, on each of which the arrival time is linear, as a GeoJSON feature collection.

        On a face the arrival at (x, y) is `t0 + (dx * (x - x0) + dy * (y - y0)) / speed`, in the names of its
        properties. Its times are plain numbers, such as seconds since midnight.

        Args:
            view: The rectangle `(x1, y1, x2, y2)` to cover. The default is the bounds, or all obstacles with a margin.
            isochrones: Adds the contours of these arrival times. The property `kind` tells them from the faces.
        """
        times = [_values.time("isochrones", time) for time in _values.items("isochrones", isochrones, "[10, 20]")]
        text = self._map.faces(_values.optional(_values.rectangle, "view", view), times)
        return dict(json.loads(text, parse_float=self._form.amount, parse_int=self._form.amount))

    def __repr__(self) -> str:
        return f"<tobs.ArrivalMap from ({', '.join(self._map.start)})>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._map.to_bytes(), self._form, self._title)

    def _to_draw(self) -> Motif:
        return Motif(self._map.subject(), self._title)


def _unpickled(content: bytes, form: Form, title: str) -> ArrivalMap:
    return ArrivalMap(_native.Map.from_bytes(content), form, title)
