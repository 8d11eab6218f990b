"""Single values on their way in: each is checked, and written as the text that the extension module reads."""

from __future__ import annotations

import datetime as dt
import itertools
import math
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ._errors import InputError

Number: TypeAlias = "float | Decimal | Fraction | np.integer[Any] | np.floating[Any]"
Numbers: TypeAlias = "Iterable[Number]"
Duration: TypeAlias = "Number | dt.timedelta | np.timedelta64"
Time: TypeAlias = "Duration | str | dt.datetime | dt.time | np.datetime64"
File: TypeAlias = "str | os.PathLike[str]"

_T = TypeVar("_T")
_LARGEST = 10**24
_PICOS = 10**12
_NUMBERS = (int, float, Decimal, Fraction, np.integer, np.floating)


def refusal(name: str, value: object, remedy: str) -> InputError:
    """The error for the argument `name`."""
    try:
        shown = reprlib.repr(value)
    except ValueError:
        shown = "a huge number"
    return InputError(f"{name}: {shown} will not do; {remedy}")


def is_number(value: object) -> bool:
    # A bool is an int, and NumPy takes a timedelta64 for one too.
    return isinstance(value, _NUMBERS) and not isinstance(value, (bool, np.timedelta64))


def is_missing(value: object) -> bool:
    """Whether it is None, or what NumPy or pandas has for no time."""
    if isinstance(value, (np.datetime64, np.timedelta64)):
        return bool(np.isnat(value))
    return value is None or type(value).__name__ in ("NaTType", "NAType")


def is_nan(value: object) -> bool:
    return (
        value.is_nan() if isinstance(value, Decimal) else isinstance(value, (float, np.floating)) and math.isnan(value)
    )


def is_out_of_range(value: Any) -> bool:
    """Whether it is NaN, or a number that is too large for tobs."""
    if not is_number(value):
        return False
    comparable = float(value) if isinstance(value, (np.integer, np.floating)) else value
    return is_nan(value) or not -_LARGEST < comparable < _LARGEST


def is_collection(value: object) -> bool:
    """Whether it holds values in an order."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping, Set))


def items(name: str, value: Any, example: str, *counts: int) -> list[Any]:
    """The values of a collection, which has one of the `counts` if any are given."""
    if is_collection(value):
        found = list(itertools.islice(value, max(counts) + 1 if counts else None))
        if not counts or len(found) in counts:
            return found
    raise refusal(name, value, f"write it as in {example}")


def number(name: str, value: Any) -> str:
    """A float is the shortest decimal that prints it, so 0.1 is one tenth."""
    value = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
    if not is_number(value):
        raise refusal(name, value, "give a number")
    if is_out_of_range(value):
        raise refusal(name, value, "give a number between -1e24 and 1e24")
    if isinstance(value, Fraction):
        return f"{round(value * _PICOS)}e-12"
    return str(int(value) if isinstance(value, int) else value)


def numbers(name: str, value: object, example: str, count: int) -> tuple[str, ...]:
    return tuple(number(name, item) for item in items(name, value, example, count))


def point(name: str, value: object) -> tuple[str, ...]:
    """A pair of numbers, or a point with `__geo_interface__`."""
    geometry = getattr(value, "__geo_interface__", None)
    if isinstance(geometry, Mapping) and geometry.get("type") == "Point":
        value = geometry.get("coordinates")
    return numbers(name, value, "(x, y)", 2)


def size(name: str, value: object) -> tuple[str, ...]:
    """A width and a height, or the side of a square."""
    return (number(name, value),) * 2 if is_number(value) else numbers(name, value, "(width, height)", 2)


def rectangle(name: str, value: object) -> tuple[str, ...]:
    return numbers(name, value, "(x1, y1, x2, y2)", 4)


def _picos(name: str, value: dt.timedelta | np.timedelta64) -> int:
    if isinstance(value, dt.timedelta):
        # A pandas Timedelta has nanoseconds too.
        microseconds = (value.days * 86_400 + value.seconds) * 10**6 + value.microseconds
        return (microseconds * 1000 + getattr(value, "nanoseconds", 0)) * 1000
    return int(value.astype(np.int64)) * picos_of_unit(name, value.dtype)


def picos_of_unit(name: str, dtype: np.dtype[Any]) -> int:
    """What one step of a datetime64 or a timedelta64 counts, in steps of 1e-12 seconds."""
    seconds = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1}
    picos = {unit: count * _PICOS for unit, count in seconds.items()} | {"ms": 10**9, "us": 10**6, "ns": 1000, "ps": 1}
    unit, steps = np.datetime_data(dtype)
    if unit not in picos or picos[unit] * steps > picos["W"]:
        raise refusal(name, str(dtype), "give times in a unit from weeks to picoseconds")
    return picos[unit] * steps


def duration(name: str, value: object) -> str:
    """A number, or a timedelta in seconds."""
    if isinstance(value, (dt.timedelta, np.timedelta64)) and not is_missing(value):
        return format(Decimal(number(name, Decimal(f"{_picos(name, value)}e-12"))), "f")
    return number(name, value)


def time(name: str, value: object) -> str:
    """A number, a clock time or a date. A timedelta is a clock time: it counts from midnight."""
    value = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
    if is_number(value):
        return number(name, value)
    if isinstance(value, str):
        return text(name, value)
    if not is_missing(value):
        if isinstance(value, dt.date) or isinstance(value, dt.time) and value.tzinfo is None:
            return value.isoformat()
        if isinstance(value, np.datetime64):
            has_seconds = np.datetime_data(value.dtype)[0].endswith("s")
            return str(value) if has_seconds else str(np.datetime_as_string(value, "s"))
        if isinstance(value, (dt.timedelta, np.timedelta64)):
            picos = _picos(name, value)
            seconds, fraction = divmod(abs(picos), _PICOS)
            return f"{'-' * (picos < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{fraction:012}"
    raise refusal(name, value, 'give a number, a datetime, a time of day without a zone, or text such as "8:00"')


def text(name: str, value: object) -> str:
    if not isinstance(value, str) or "\0" in value or value.encode(errors="ignore").decode() != value:
        raise refusal(name, value, "give plain text")
    return str(value)


def identifier(name: str, value: object) -> str:
    """An id. A whole number is its digits, as in a file."""
    return number(name, value) if is_number(value) and isinstance(value, (int, np.integer)) else text(name, value)


def choice(name: str, value: object, *known: str) -> str:
    if not isinstance(value, str) or value not in known:
        raise refusal(name, value, f"give one of {', '.join(map(repr, known))}")
    return value


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise refusal(name, value, "give True or False")
    return bool(value)


def count(name: str, value: object, least: int = 1, most: int = 2**63 - 1) -> int:
    value = int(value) if isinstance(value, float) and value.is_integer() else value
    if not isinstance(value, (int, np.integer)) or not is_number(value) or not least <= int(value) <= most:
        raise refusal(name, value, f"give a whole number from {least:,} to {most:,}")
    return int(value)


def seconds(name: str, value: object) -> float:
    found = float(duration(name, value))
    if found < 0:
        raise refusal(name, value, "give 0 seconds or more")
    return found


def file(name: str, value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        try:
            return os.fsdecode(os.fsencode(value))
        except UnicodeError:
            pass
    raise refusal(name, value, "give the name of a file")


def file_and_format(given: object, formats: Mapping[str, str]) -> tuple[str, str]:
    """The name of a file to write, and the one of `formats` that its extension stands for."""
    name = file("file", given)
    format = formats.get(os.path.splitext(name)[1].lower())
    if format is None:
        raise refusal("file", name, f"end the name in one of {', '.join(formats)}")
    return name, format


def optional(convert: Callable[..., _T], name: str, value: object, *details: object) -> _T | None:
    """`convert(name, value, *details)`, or None for None."""
    return None if value is None else convert(name, value, *details)
