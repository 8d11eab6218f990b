"""Exact fastest paths for an axis-parallel robot among obstacles that come and go on a schedule.

>>> import tobs
>>> door = tobs.Wall((-20, 2), (20, 2), during=(0, 7.5), id="door")
>>> planner = tobs.Planner(tobs.Scene([door], speed=0.5))
>>> planner.path((0, 0), (0, 4)).arrival
11.5

Get a `Scene` from files with `load`, from an array with `Scene.from_grid`, or from obstacles. Hand it to a `Planner`,
and ask for a `path`, a `batch`, a `map`, a `fleet` or a `check`.
"""

from ._answers import Path, Stop, Unreachable, Verdict, Wait, Waypoint
from ._batch import Batch
from ._errors import Error, FileError, InputError, InputWarning, LimitError, MissingFileError, QueryError
from ._fleet import Fleet
from ._map import ArrivalMap
from ._native import __version__
from ._obstacles import Box, Cells, Polygon, Shape, Track, Wall
from ._pictures import Picture
from ._planner import Planner
from ._scene import Scene, load

__all__ = [
    "ArrivalMap",
    "Batch",
    "Box",
    "Cells",
    "Error",
    "FileError",
    "Fleet",
    "InputError",
    "InputWarning",
    "LimitError",
    "MissingFileError",
    "Path",
    "Picture",
    "Planner",
    "Polygon",
    "QueryError",
    "Scene",
    "Shape",
    "Stop",
    "Track",
    "Unreachable",
    "Verdict",
    "Wait",
    "Wall",
    "Waypoint",
    "__version__",
    "load",
]
