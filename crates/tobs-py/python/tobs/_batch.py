"""Many questions as arrays, and their answers as arrays."""

from __future__ import annotations

import dataclasses
import datetime as dt
import functools
import importlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _arrays, _native
from ._arrays import Column
from ._forms import Clock, Form
from ._wording import reworded

_STATUSES = np.array(["ok", "unreachable", "invalid"])
_COLUMNS = ("status", "depart", "arrival", "distance", "waited", "rests_on_cover")


@dataclasses.dataclass(frozen=True)
class Manner:
    """What holds for all questions of a batch."""

    stay: bool | None
    exact: bool
    spelled: bool | None
    """Whether times come back as dates or clock times; None if that is up to the table."""


@dataclasses.dataclass(frozen=True)
class Questions:
    """Arrays with a row for each question."""

    starts: Column
    goals: Column
    depart: Column | None
    arrive_by: Column | None
    clock: Clock | None
    """The kind of the times, if there are any."""

    @staticmethod
    def of(starts: object, goals: object, depart: object, arrive_by: object) -> Questions:
        given = {"depart": depart, "arrive_by": arrive_by}
        times = [_arrays.times(name, value) for name, value in given.items() if value is not None]
        places = [_arrays.points("starts", starts), _arrays.points("goals", goals)]
        columns = {column.name: column for column in _arrays.aligned(places, [column for column, _ in times])}
        clock = telling([clock for _, clock in times])
        return Questions(columns["starts"], columns["goals"], columns.get("depart"), columns.get("arrive_by"), clock)

    def __len__(self) -> int:
        return len(self.starts.values)

    def part(self, rows: slice) -> Questions:
        def of(column: Column) -> Column:
            return column.with_values(column.values[rows])

        depart, arrive_by = (None if column is None else of(column) for column in (self.depart, self.arrive_by))
        return Questions(of(self.starts), of(self.goals), depart, arrive_by, self.clock)


def telling(clocks: Sequence[Clock]) -> Clock | None:
    """Of the kinds of a departure and a deadline, the one that answers take: a date or a clock time before a number."""
    return min(clocks, key=lambda clock: clock.kind == "number", default=None)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """The answers to many questions, as arrays in the order of the questions.

    A row without a path has NaN or NaT for its figures. Dates are `datetime64` in UTC, and clock times `timedelta64`.
    """

    status: npt.NDArray[np.str_]
    """Each is "ok", "unreachable", or "invalid" for a question that is at fault."""
    depart: npt.NDArray[Any]
    """When the robot leaves. With a deadline, that is as late as it can."""
    arrival: npt.NDArray[Any]
    """When it is at the goal."""
    distance: npt.NDArray[Any]
    """How far it travels."""
    waited: npt.NDArray[Any]
    """For how long it stands still, apart from the dwells on its stops."""
    rests_on_cover: npt.NDArray[np.bool_]
    """As for a `Path`."""
    ids: tuple[str, ...] | None
    """The column `id` of a table, if it has one."""

    _reasons: bytes
    _reason_lengths: npt.NDArray[np.uint32]
    _zone: dt.tzinfo | None

    @property
    def ok(self) -> npt.NDArray[np.bool_]:
        """Which rows have a path."""
        return np.asarray(self.status == "ok")

    def reason(self, row: int) -> str | None:
        """Why this row has no path; None if it has one."""
        end = int(self._reason_ends[row])
        return reworded(self._reasons[end - int(self._reason_lengths[row]) : end].decode()) or None

    def to_pandas(self) -> Any:
        """A pandas frame with the reasons too. Dates have the zone of the departure, and ids are the index."""
        pandas = importlib.import_module("pandas")
        index = None if self.ids is None else pandas.Index(self.ids, name="id")
        frame = pandas.DataFrame({name: getattr(self, name) for name in _COLUMNS}, index=index)
        reasons = np.full(len(self), None, dtype=object)
        for row in np.flatnonzero(self._reason_lengths):
            reasons[row] = self.reason(int(row))
        frame["reason"] = reasons
        if self._zone is not None and self.arrival.dtype.kind == "M":
            for name in ("depart", "arrival"):
                frame[name] = frame[name].dt.tz_localize("UTC").dt.tz_convert(self._zone)
        return frame

    def __len__(self) -> int:
        return len(self.status)

    def __repr__(self) -> str:
        counts = ", ".join(f"{np.count_nonzero(self.status == status)} {status}" for status in _STATUSES)
        return f"<tobs.Batch: {counts}>"

    @functools.cached_property
    def _reason_ends(self) -> npt.NDArray[np.int64]:
        return np.cumsum(self._reason_lengths, dtype=np.int64)


def batch_of(rows: _native.Rows, form: Form) -> Batch:
    ids = rows.ids
    return Batch(
        status=_STATUSES[np.frombuffer(rows.status, np.uint8)],
        depart=form.moments(rows.depart),
        arrival=form.moments(rows.arrival),
        distance=form.amounts(rows.distance),
        waited=form.amounts(rows.waited),
        rests_on_cover=np.frombuffer(rows.rests_on_cover, np.bool_),
        ids=None if ids is None else tuple(ids),
        _reasons=bytes(rows.reasons),
        _reason_lengths=np.frombuffer(rows.reason_lengths, np.uint32),
        _zone=form.clock.zone,
    )


def joined(parts: Sequence[Batch]) -> Batch:
    """The rows of all `parts`, of which there is at least one. They come from arrays, and so have no ids."""
    columns: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in (*_COLUMNS, "_reason_lengths")
    }
    return dataclasses.replace(parts[0], _reasons=b"".join(part._reasons for part in parts), **columns)
