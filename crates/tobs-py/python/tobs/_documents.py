"""Python objects as files in memory. So the readers of real files check them, and say the same of them."""

from __future__ import annotations

import csv
import dataclasses
import datetime as dt
import io
import json
import math
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from . import _values
from ._errors import InputError


@dataclasses.dataclass(frozen=True)
class Memory:
    """A file in memory. A ROS map also has its image."""

    name: str
    content: bytes
    image: bytes | None = None


Document: TypeAlias = "str | Memory"
Columns: TypeAlias = "Mapping[str, str | Sequence[str]]"


@dataclasses.dataclass(frozen=True)
class Reading:
    """How files are to be read."""

    columns: tuple[str, ...] = ()
    rule: str | None = None
    unknown: str = "blocked"
    depart: str | None = None
    """The departure of the rows of a table that have none."""

    def with_columns(self, columns: object) -> Reading:
        if columns is None:
            return dataclasses.replace(self, columns=())
        if not isinstance(columns, Mapping):
            raise _values.refusal("columns", columns, 'write it as in {"appear": "Beginn"}')
        choices = (
            f"{_values.text('columns', field)}={_values.text('columns', name)}"
            for field, names in columns.items()
            for name in (names if _values.is_collection(names) else [names])
        )
        return dataclasses.replace(self, columns=tuple(choices))


class Written(str):
    """JSON text, which `to_json` takes as it is."""

    __slots__ = ()


def to_json(name: str, value: object) -> str:
    """JSON in which numbers keep all their digits, and times are text."""
    try:
        return _json(name, value)
    except RecursionError:
        raise InputError(f"{name}: it contains itself, or is nested too deeply; give plain lists and dicts") from None


def _json(name: str, value: Any) -> str:
    if isinstance(value, Written):
        return value
    if isinstance(value, Mapping):
        return "{" + ",".join([f"{json.dumps(str(key))}:{_json(name, item)}" for key, item in value.items()]) + "}"
    if _values.is_collection(value):
        return "[" + ",".join([_json(name, item) for item in value]) + "]"
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if _values.is_missing(value):
        return "null"
    text = _cell(name, value)
    return text if _values.is_number(value) and not _is_beyond_numbers(value) else json.dumps(text)


def _is_beyond_numbers(value: object) -> bool:
    if isinstance(value, Decimal):
        return not value.is_finite()
    return isinstance(value, (float, np.floating)) and not math.isfinite(value)


def _cell(name: str, value: object) -> str:
    """One value as text. If it is not what its place asks for, the reader says so."""
    if _values.is_number(value):
        return str(value) if isinstance(value, (float, np.floating, Decimal)) else _values.number(name, value)
    if isinstance(value, (dt.timedelta, np.timedelta64)):
        return f"{_values.duration(name, value)} s"
    if isinstance(value, (dt.date, dt.time, np.datetime64)):
        return _values.time(name, value)
    return str(value)


def is_file(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_frame(value: object) -> bool:
    """Whether it is a data frame, as of pandas or Polars."""
    return hasattr(value, "columns") and hasattr(value, "__getitem__")


def of_frame(name: str, frame: Any, keeps_empty_rows: bool = False) -> Memory:
    """`frame` as a table. An index that has a name is a column too.

    A reader skips an empty row. Where answers must line up with the rows, it is filled, and so is read as invalid.
    """
    if any(level is not None for level in getattr(getattr(frame, "index", None), "names", ())):
        frame = frame.reset_index(allow_duplicates=True)
    titles = list(frame.columns)
    if not titles:
        raise InputError(f"{name}: the frame has no columns; give it those that a table would have")
    if len(set(titles)) < len(titles):
        raise _values.refusal(name, titles, "give each column of the frame a name of its own")

    def cells(column: Any) -> list[str]:
        # To go through a column of pandas would widen a float32, and 0.1 would no longer be one tenth.
        values = np.asarray(column) if str(column.dtype).lower() == "float32" else column
        return ["" if _values.is_missing(value) or _values.is_nan(value) else _cell(name, value) for value in values]

    table = io.StringIO()
    writer = csv.writer(table, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(titles)
    rows = zip(*(cells(frame[title]) for title in titles), strict=True)
    writer.writerows(["nan"] * len(row) if keeps_empty_rows and not any(row) else row for row in rows)
    return Memory("<frame>", table.getvalue().encode(errors="replace"))


def of_table(name: str, table: object, remedy: str, keeps_empty_rows: bool = False) -> Document:
    """A file or a frame."""
    if is_file(table):
        return _values.file(name, table)
    if is_frame(table):
        return of_frame(name, table, keeps_empty_rows)
    raise _values.refusal(name, table, remedy)
