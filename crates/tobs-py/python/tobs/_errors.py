"""The exceptions and the warning. The extension module raises them through `exception` and `warn`."""

import errno
import inspect
import os
import warnings
from typing import Any

from ._wording import reworded


class Error(Exception):
    """The base of all that tobs raises. Its message gives the place, the cause and the remedy."""

    __module__ = "tobs"

    file: str | None = None
    """The file that is at fault, if one is."""
    line: int | None = None
    """The line of that file, counted from 1, if it is known."""


class InputError(Error, ValueError):
    """A file, an obstacle or an argument is at fault."""

    __module__ = "tobs"


class QueryError(InputError):
    """One question does not fit the scene, as when its start is inside an obstacle. The planner answers others."""

    __module__ = "tobs"


class FileError(Error, OSError):
    """A file cannot be read or written."""

    __module__ = "tobs"


class MissingFileError(FileError, FileNotFoundError):
    """A file that was to be read does not exist."""

    __module__ = "tobs"

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.errno = errno.ENOENT


class LimitError(Error):
    """The limit on time or memory stopped the work. The planner still answers."""

    __module__ = "tobs"

    finished: Any = None
    """If it stopped `Planner.batch` during its searches: a `Batch` of the rows that were done, which are the first."""


class InputWarning(UserWarning):
    """Something was read, but may not mean what its author meant."""

    __module__ = "tobs"


_CLASSES = {kind.__name__: kind for kind in (Error, InputError, QueryError, FileError, MissingFileError, LimitError)}


def exception(kind: str, message: str, file: str | None, line: int | None) -> Error:
    """The exception of the class with the name `kind`."""
    if file is None or file.startswith(("<", "--")) or file == "the scene":
        return _CLASSES[kind](reworded(message))
    # The name of the file is the user's own text.
    error = _CLASSES[kind](file + reworded(message[len(file) :]) if message.startswith(file) else reworded(message))
    error.file, error.line = file, line
    return error


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    # The reader of GeoJSON takes a small site for one in degrees. A few shapes from code are no whole site.
    if message.startswith("<shapes>: the coordinates look like degrees"):
        return
    package, frame, level = os.path.dirname(__file__), inspect.currentframe(), 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(reworded(message), InputWarning, stacklevel=level)
