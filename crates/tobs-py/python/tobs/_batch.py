"""Many questions as arrays, and their answers as arrays."""

from __future__ import annotations

import dataclasses
import datetime as dt
import functools
import importlib
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _arrays, _documents, _native, _values
from ._answers import Path, path_of
from ._arrays import Column
from ._errors import Error, LimitError, warn
from ._forms import Clock, Form
from ._unchanging import Unchanging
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
    paths: bool = False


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


class _Paths(Unchanging):
    """The paths of a batch. Each becomes a Python object only when it is asked for, or when all are pickled."""

    def __init__(self, reports: _native.Reports, count: int, form: Form, title: str) -> None:
        self._reports, self._count, self._form, self._title = reports, count, form, title

    def __getitem__(self, row: int) -> Path | None:
        report = self._reports.row(row)
        return None if report is None else path_of(report, self._form, self._title)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, ([self[row] for row in range(self._count)],)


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
    _paths: _Paths | list[Path | None] | None = None
    _index: Any = None
    """That of the pandas object that the questions came from."""

    @property
    def ok(self) -> npt.NDArray[np.bool_]:
        """Which rows have a path."""
        return np.asarray(self.status == "ok")

    def reason(self, row: int) -> str | None:
        """Why this row has no path; None if it has one."""
        end = int(self._reason_ends[row])
        return reworded(self._reasons[end - int(self._reason_lengths[row]) : end].decode()) or None

    def path(self, row: int) -> Path | None:
        """The path of this row; None if it has none. It needs a batch that was asked with `paths=True`."""
        if self._paths is None:
            raise Error("this batch has only figures; ask for it with paths=True")
        if not -len(self) <= operator.index(row) < len(self):
            raise IndexError(f"row {row} is beyond the {len(self)} rows of the batch; count from 0")
        return self._paths[row % len(self)]

    def to_pandas(self, *, keep_index: bool | None = None) -> Any:
        """A pandas frame with the reasons too. Dates have the zone of the departure.

        Args:
            keep_index: Gives it the index of the frames or series that the questions came from, so that its columns
                can be assigned to those. Otherwise the index is the ids as text, or else counts from 0.
        """
        pandas = importlib.import_module("pandas")
        index = None if self.ids is None else pandas.Index(self.ids, name="id")
        if _values.optional(_values.flag, "keep_index", keep_index) and self._index is not None:
            index = self._index
        is_renumbered = self._index is not None and not self._index.equals(pandas.RangeIndex(len(self)))
        if keep_index is None and index is None and is_renumbered:
            warn(
                "the answers count from 0 and the questions do not, so pandas would match them wrongly;"
                " give keep_index=True, or False if that is meant"
            )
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


def index_of(count: int, places: list[object], times: list[object]) -> Any:
    """The index of the first argument that is a pandas frame or series of `count` rows, if one is."""
    # A series of two among the places is one point.
    rows = [each for each in places if count != 2 or _documents.is_frame(each)] + times
    indexes: list[Any] = [getattr(each, "index", None) for each in rows]
    return next((index for index in indexes if hasattr(index, "nlevels") and len(index) == count), None)


def batch_of(rows: _native.Rows, form: Form, title: str, index: Any = None) -> Batch:
    """The batch in `rows`. If a limit has stopped it, it raises a `LimitError` that holds the rows before that."""
    ids, reports, count = rows.ids, rows.reports, len(rows.status)
    batch = Batch(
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
        _paths=None if reports is None else _Paths(reports, count, form, title),
        _index=None if index is None else index[:count],
    )
    if rows.stopped is not None:
        error = LimitError(reworded(rows.stopped))
        error.finished = batch
        raise error
    return batch


def joined(parts: Sequence[Batch], index: Any) -> Batch:
    """The rows of all `parts`, of which there is at least one. They come from arrays, and so have no ids."""
    columns: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in (*_COLUMNS, "_reason_lengths")
    }
    reasons = b"".join(part._reasons for part in parts)
    paths = None if parts[0]._paths is None else [part.path(row) for part in parts for row in range(len(part))]
    return dataclasses.replace(parts[0], _reasons=reasons, _paths=paths, _index=index, **columns)
