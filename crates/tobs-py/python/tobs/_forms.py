"""Numbers and times on their way out."""

from __future__ import annotations

import dataclasses
import datetime as dt
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
import numpy.typing as npt

from . import _native, _values
from ._errors import QueryError

# Their types follow those of the arguments, so that a union would only make every caller narrow it.
Amount: TypeAlias = Any
"""A float, or a Decimal from an exact planner."""
Moment: TypeAlias = Any
"""An amount, a datetime, or a timedelta since midnight."""

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.timezone.utc)


@dataclasses.dataclass(frozen=True)
class Clock:
    """The kind of time in which answers are given."""

    kind: Literal["number", "clock", "date"]
    zone: dt.tzinfo | None = None

    @staticmethod
    def of_spelling(sample: str) -> Clock:
        """That of a time as the extension module writes it."""
        if ":" not in sample:
            return Clock("number")
        if not re.match(r"\d+-", sample):
            return Clock("clock")
        if offset := re.search(r"Z$|[+-]\d\d:\d\d$", sample):
            return Clock("date", dt.datetime.strptime(offset[0], "%z").tzinfo)
        return Clock("date")

    def in_zone(self, zone: dt.tzinfo | None) -> Clock:
        """The same in `zone`, if there is one and these are dates."""
        return Clock("date", zone) if zone is not None and self.kind == "date" else self

    @staticmethod
    def of(name: str, value: object) -> Clock:
        """That of a time as the user gives it."""
        text = _values.time(name, value)
        if isinstance(value, dt.datetime):
            return Clock("date", value.tzinfo)
        return Clock.of_spelling(_native.spelling_of(name, text))


@dataclasses.dataclass(frozen=True)
class Form:
    """Turns the decimal text and the bytes of the extension module into what the user gets."""

    clock: Clock
    exact: bool

    @property
    def is_spelled(self) -> bool:
        """Whether times are not plain numbers."""
        return self.clock.kind != "number"

    def amount(self, text: str) -> Amount:
        return Decimal(text) if self.exact else float(text)

    def moment(self, text: str) -> Moment:
        if self.exact or not self.is_spelled:
            return self.amount(text)
        try:
            since = dt.timedelta(microseconds=(Fraction(text) * 10**6 + Fraction(1, 2)) // 1)
            if self.clock.kind == "clock":
                return since
            time = _EPOCH + since
            return time.astimezone(self.clock.zone) if self.clock.zone else time.replace(tzinfo=None)
        except OverflowError:
            raise QueryError(f"the time {text} is beyond Python's dates; give the departure as a number") from None

    def amounts(self, content: bytearray) -> npt.NDArray[Any]:
        if self.exact:
            return np.array([Decimal(line) for line in content.decode().split()], dtype=object)
        return np.frombuffer(content, np.float64)

    def moments(self, content: bytearray) -> npt.NDArray[Any]:
        if self.exact or not self.is_spelled:
            return self.amounts(content)
        return np.frombuffer(content, "datetime64[us]" if self.clock.kind == "date" else "timedelta64[us]")
