"""Arrays on their way in. Whatever their strides and byte order, the extension module gets plain bytes."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _values
from ._errors import InputError
from ._forms import Clock

_PICOS = 10**12
_NOT_A_TIME = np.iinfo(np.int64).min


@dataclasses.dataclass(frozen=True)
class Column:
    """An argument as an array of float64, float32, int64 or text."""

    name: str
    values: npt.NDArray[Any]
    picos: int = _PICOS
    """What an integer counts, in steps of 1e-12."""
    spelling: str | None = None
    """A time in the spelling that its integers stand for, unless they are plain numbers."""

    @property
    def kind(self) -> str:
        return "text" if self.values.dtype.kind == "U" else self.values.dtype.name

    @property
    def content(self) -> bytes:
        if self.kind == "text":
            return "".join(f"{text}\0" for text in self.values.flat).encode()
        return self.values.tobytes()

    def first_missing(self) -> int | None:
        """The first row with a value that is missing or infinite."""
        if self.kind == "text":
            is_missing = self.values == ""
        else:
            is_missing = self.values == _NOT_A_TIME if self.kind == "int64" else ~np.isfinite(self.values)
        return int(np.argwhere(is_missing)[0, 0]) if is_missing.any() else None

    def with_values(self, values: npt.NDArray[Any]) -> Column:
        return dataclasses.replace(self, values=values)


def as_array(name: str, given: Any) -> npt.NDArray[Any]:
    """`given` as an array, in which masked values are missing."""
    try:
        if not np.ma.is_masked(given):
            return np.asarray(list(given) if isinstance(given, Iterator) else given)
        if given.dtype.kind in "Mm":
            return np.where(given.mask, np.array("NaT", given.dtype), given.data)
        return np.array(given.tolist(), dtype=object)
    except (ValueError, TypeError, OverflowError):
        raise _values.refusal(name, given, "give an array, or lists that all have one length") from None


def _of_numbers(name: str, array: npt.NDArray[Any], convert: Any) -> Column:
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind == "f":
        # A float32 stays one, so that its 0.1 is one tenth.
        with np.errstate(over="ignore"):
            return Column(name, array.astype(np.float32 if size <= 4 else np.float64, copy=False))
    if kind == "i" or kind == "u" and array.max(initial=0) < 2**63:
        return Column(name, array.astype(np.int64, copy=False))
    if kind not in "OUTu":
        raise InputError(f"{name}: an array of {array.dtype} will not do; give numbers")

    def text(value: object) -> str:
        return "" if _values.is_missing(value) or _values.is_out_of_range(value) else str(convert(name, value))

    return Column(name, np.array([text(value) for value in array.flat], dtype=str).reshape(array.shape))


def points(name: str, given: object) -> Column:
    """An array whose last axis holds x and y, or one of points with `__geo_interface__`."""
    array = as_array(name, given)
    if array.dtype == object and any(hasattr(value, "__geo_interface__") for value in array.flat):
        return Column(name, np.array([_of_shape(name, value) for value in array.flat]).reshape(*array.shape, 2))
    array = array.reshape(0, 2) if array.shape == (0,) else array
    if array.shape[-1:] != (2,):
        raise InputError(f"{name}: an array of the shape {array.shape} will not do; give rows of x and y")
    return _of_numbers(name, array[..., ::-1] if _has_y_first(given) else array, _values.number)


def _of_shape(name: str, value: object) -> tuple[str, ...]:
    """The x and the y of a point with `__geo_interface__`. Both are empty if it is missing, empty or nowhere."""
    geometry = getattr(value, "__geo_interface__", None)
    place = geometry.get("coordinates") if isinstance(geometry, Mapping) and geometry.get("type") == "Point" else None
    is_nowhere = isinstance(place, Sequence) and (len(place) == 0 or any(map(_values.is_out_of_range, place)))
    return ("", "") if is_nowhere or _values.is_missing(value) or _values.is_nan(value) else _values.point(name, value)


def _has_y_first(frame: object) -> bool:
    """Whether its two columns have names such as `y` and `x`, or `to_y` and `to_x`."""
    titles = "\0".join(str(title).lower() for title in getattr(frame, "columns", ()))
    return re.fullmatch(r"(.*)y(.*)\0\1x\2", titles) is not None


def times(name: str, given: Any) -> tuple[Column, Clock]:
    """An array of times or one time, and their kind."""
    if not _values.is_collection(given):
        return Column(name, np.array(_values.time(name, given))), Clock.of(name, given)
    # NumPy would make an object of each time of a pandas column that has a zone.
    zone = getattr(getattr(given, "dtype", None), "tz", None)
    array = as_array(name, given) if zone is None else np.asarray(given, dtype=f"datetime64[{given.dtype.unit}]")
    if array.dtype.kind in "Mm":
        is_date = array.dtype.kind == "M"
        picos = _values.picos_of_unit(name, array.dtype)
        spelling = _first_date(array) + "Z" * (zone is not None) if is_date else "0:00"
        column = Column(name, array.astype(np.int64), picos, spelling)
        return column, Clock("date", zone) if is_date else Clock("clock")
    column = _of_numbers(name, array, _values.time)
    spelled = np.flatnonzero(column.values != "") if column.kind == "text" else np.empty(0, int)
    return column, Clock.of(name, array.flat[spelled[0]]) if len(spelled) else Clock("number")


def _first_date(array: npt.NDArray[Any]) -> str:
    """The date that messages quote for a whole array."""
    known = array[~np.isnat(array)][:1]
    text = str(np.datetime_as_string(known[0], "s")) if len(known) else ""
    return text if re.match(r"[1-8]\d{3}-", text) else "1970-01-01T00:00"


def aligned(places: list[Column], others: list[Column]) -> list[Column]:
    """`places` with the shape (n, 2), and then `others` with the shape (n,). A single value serves all n rows."""
    columns = places + others
    shapes = [column.values.shape[:-1] for column in places] + [column.values.shape for column in others]
    counts = {shape[0] for shape in shapes if shape}
    if len(counts) > 1 or any(len(shape) > 1 for shape in shapes):
        given = ", ".join(f"{column.name} {column.values.shape}" for column in columns)
        raise InputError(f"the shapes do not fit: {given}; give each one value, or one for each row")
    rows = counts.pop() if counts else 1
    wanted = [(rows, 2)] * len(places) + [(rows,)] * len(others)
    return [
        column.with_values(np.broadcast_to(column.values, shape)) for column, shape in zip(columns, wanted, strict=True)
    ]
