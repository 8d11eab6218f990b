"""Copies of what never changes."""

from typing import TypeVar

_T = TypeVar("_T")


class Unchanging:
    """Something that never changes, and so is its own copy. A real one would lose what cannot be pickled."""

    def __copy__(self: _T) -> _T:
        return self

    def __deepcopy__(self: _T, memo: object) -> _T:
        return self
