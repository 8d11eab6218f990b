"""Warnings about times whose Python types say more than the text that the readers get."""

import datetime as dt

from . import _values
from ._errors import warn

_DAY = 86_400
_MOST_COPIES = 400
"""So many days hold every change of the clocks in a year."""


def of_window(appear: object, disappear: object) -> None:
    """Warns if the end of a window looks like its length. It is read as a clock time of the next day."""
    if isinstance(appear, dt.time) and isinstance(disappear, dt.timedelta):
        if disappear < dt.timedelta(hours=appear.hour, minutes=appear.minute, seconds=appear.second):
            warn(f"during: the window from {appear} ends at {disappear} of the next day; give its end, not its length")


def of_repeat(first: object, every: str, until: object) -> None:
    """Warns if a repeat of half days or whole days outlasts the offset of its zone. `every` is in seconds."""
    if not isinstance(first, dt.datetime) or _values.is_missing(first) or first.tzinfo is None:
        return
    seconds = float(every)
    if seconds <= 0 or seconds % (_DAY // 2) != 0:
        return
    try:
        days, step = (dt.date.fromisoformat(_values.time("until", until)[:10]) - first.date()).days, seconds // _DAY
        copies = [first + dt.timedelta(day) for day in range(0, days, max(int(step), 1))[:_MOST_COPIES]]
    except (ValueError, OverflowError):
        # The reader judges an end that is no date.
        return
    if any(copy.utcoffset() != first.utcoffset() for copy in copies):
        warn(
            f"every: a day counts 24 hours, so the copies shift when the clocks of {first.tzinfo} change;"
            " give a repeat for each side of the change, or a list of windows"
        )
