"""Scenes: from files, from arrays and from code."""

from __future__ import annotations

import dataclasses
import difflib
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np
import numpy.typing as npt

from . import _arrays, _native, _obstacles, _values
from ._documents import Columns, Document, Memory, Reading
from ._errors import InputError
from ._forms import Clock, Form, Moment
from ._obstacles import Obstacles
from ._pictures import Drawable, Motif, title_of
from ._values import File, Number, Numbers, Time

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Settings(TypedDict, total=False):
    """The keywords of `Scene`, `Scene.from_grid` and `load`."""

    speed: Number | None
    robot: Number | Numbers | None
    clearance: Number | None
    bounds: Numbers | None
    start: Numbers | None
    goal: Numbers | None
    depart: Time | None
    stay: bool | None
    cover: Number | None
    max_risk: Number | None
    columns: Columns | None
    rule: Literal["classic", "safe"] | None
    unknown: Literal["blocked", "free"] | None


@dataclasses.dataclass(frozen=True)
class Overrides:
    """The settings that a scene file could hold."""

    speed: str | None
    robot: tuple[str, ...] | None
    clearance: str | None
    bounds: tuple[str, ...] | None
    start: tuple[str, ...] | None
    goal: tuple[str, ...] | None
    depart: str | None
    stay: bool | None


@dataclasses.dataclass(frozen=True)
class Extras:
    """What belongs to a scene, and is not in the extension module's."""

    cover: str | None
    max_risk: str | None
    reading: Reading
    title: str
    clock: Clock | None
    """The kind of the departure, if that was an argument."""


@dataclasses.dataclass(frozen=True)
class Preparation:
    """The settings of a planner."""

    cover: str | None
    max_risk: str | None
    solver: str = "auto"
    variant: str = "narrowing"
    lattice: str = "auto"
    time_limit: float | None = None
    memory_limit: int | None = None
    for_many: bool = False


class Scene(Drawable):
    """Obstacles, the robot and its bounds. A scene never changes.

    Args:
        obstacles: A `Wall`, `Box`, `Cells`, `Polygon`, `Track` or `Shape`; a file in any format; a data frame with the
            columns of a table; anything with `__geo_interface__`; a dict as in a scene file; a `Fleet`; or a list of
            any of these.
        speed: The robot's greatest speed. The default is 1.
        robot: Its width and height, or the side of a square. The default is a point.
        clearance: The gap that it keeps from obstacles and bounds, along each axis.
        bounds: The rectangle `(x1, y1, x2, y2)` that it stays in. The default is the whole plane.
        start, goal, depart, stay: The defaults of the questions that give none.
        cover: Allows slanted shapes. They and moving boxes are covered by boxes that are at most this much larger.
        max_risk: The greatest risk that the robot accepts.
        columns: Which column of a table holds which field, as in `{"appear": "Beginn", "ignore": ["Notiz"]}`.
        rule: How near the robot may come to the agents of a plan: "safe", the default, or "classic". Fleets
            and checks take it as their default too.
        unknown: What the unknown cells of a ROS map or an array are: "blocked", the default, or "free".
    """

    def __init__(self, obstacles: Obstacles = (), **settings: Unpack[Settings]) -> None:
        self._scene, self._extras = _read(Memory("<obstacles>", b'{"obstacles": []}'), "", obstacles, settings)

    @staticmethod
    def from_grid(
        blocked: npt.ArrayLike,
        obstacles: Obstacles = (),
        *,
        resolution: Number | None = None,
        origin: Numbers | None = None,
        **settings: Unpack[Settings],
    ) -> Scene:
        """The scene of an occupancy grid, in which `blocked[y, x]` is true or not zero where there is an obstacle.

        A negative value is an unknown cell, which is free with `unknown="free"`.

        Without a `resolution` it is a grid as in MAPF: cell (x, y) is the unit square centred on (x, y), and the robot
        is 1 by 1. With one it is as a ROS `OccupancyGrid`: cells have sides of that length, and the corner of
        `blocked[0, 0]` with the least x and y lies at `origin`, or else at (0, 0). All else is as for `Scene`.
        """
        grid = _grid(blocked, resolution, origin, _unknown(settings) == "free")
        return restored(*_read(grid, "", obstacles, settings))

    def save(self, file: File) -> None:
        """Writes a JSON scene file, whole or not at all. It holds neither `cover` nor `max_risk`."""
        self._scene.save(_values.file("file", file))

    @property
    def speed(self) -> float:
        """The robot's greatest speed."""
        return float(self._scene.facts()["speed"])

    @property
    def robot(self) -> tuple[float, ...] | None:
        """Its width and height, if they were given."""
        return _floats(self._scene.facts()["robot"])

    @property
    def clearance(self) -> float:
        """The gap that it keeps."""
        return float(self._scene.facts()["clearance"])

    @property
    def bounds(self) -> tuple[float, ...] | None:
        """The least x and y and the greatest x and y, unless it has the whole plane."""
        corners = self._scene.facts()["bounds"]
        return _floats(corners and corners[0] + corners[1])

    @property
    def start(self) -> tuple[float, ...] | None:
        """The default start, if it has one."""
        return _floats(self._scene.facts()["start"])

    @property
    def goal(self) -> tuple[float, ...] | None:
        """The default goal, if it has one."""
        return _floats(self._scene.facts()["goal"])

    @property
    def depart(self) -> Moment | None:
        """The default departure, if it has one."""
        facts = self._scene.facts()
        form = Form(self._extras.clock or Clock.of_spelling(facts["spelling"]), exact=False)
        return None if facts["depart"] is None else form.moment(facts["depart"])

    @property
    def stay(self) -> bool:
        """Whether, by default, the robot must be able to rest on its goal for ever."""
        return bool(self._scene.facts()["stay"])

    def __repr__(self) -> str:
        count = self._scene.facts()["obstacles"]
        return f"<tobs.Scene with {count} obstacle{'s' * (count != 1)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._scene.to_bytes(), self._extras)

    def _to_draw(self) -> Motif:
        planner = _native.Planner(self._scene, Preparation(self._extras.cover, self._extras.max_risk))
        return Motif(planner.subject(), self._extras.title)


def load(file: File, obstacles: Obstacles = (), **settings: Unpack[Settings]) -> Scene:
    """Reads a JSON or YAML scene, a table or workbook, a Moving AI or ROS map, a MAPF plan or GeoJSON.

    The content decides the format. `obstacles` adds those of other files, frames or shapes. The keywords are those of
    `Scene`, and override the file: `speed`, `robot`, `clearance`, `bounds`, `start`, `goal`, `depart`, `stay`, `cover`,
    `max_risk`, `columns`, `rule` and `unknown`.
    """
    name = _values.file("file", file)
    return restored(*_read(name, title_of(name), obstacles, settings))


def restored(native: _native.Scene, extras: Extras) -> Scene:
    """The scene with these parts."""
    scene = Scene.__new__(Scene)
    scene._scene, scene._extras = native, extras
    return scene


def _unpickled(content: bytes, extras: Extras) -> Scene:
    return restored(_native.Scene.from_bytes(content), extras)


def _floats(texts: list[str] | None) -> tuple[float, ...] | None:
    return None if texts is None else tuple(map(float, texts))


def _unknown(settings: Settings) -> str:
    return _values.optional(_values.choice, "unknown", settings.get("unknown"), "blocked", "free") or "blocked"


def _read(first: Document, title: str, obstacles: Obstacles, settings: Settings) -> tuple[_native.Scene, Extras]:
    known = list(Settings.__annotations__)
    for key in settings.keys() - known:
        nearest = difflib.get_close_matches(key, known, n=1)
        remedy = f"did you mean {nearest[0]!r}?" if nearest else f"use one of {', '.join(known)}"
        raise TypeError(f"a scene has no setting {key!r}; {remedy}")

    def setting(convert: Any, name: str, *details: object) -> Any:
        return _values.optional(convert, name, settings.get(name), *details)

    overrides = Overrides(
        speed=setting(_values.number, "speed"),
        robot=setting(_values.size, "robot"),
        clearance=setting(_values.number, "clearance"),
        bounds=setting(_values.rectangle, "bounds"),
        start=setting(_values.point, "start"),
        goal=setting(_values.point, "goal"),
        depart=setting(_values.time, "depart"),
        stay=setting(_values.flag, "stay"),
    )
    reading = Reading(
        rule=setting(_values.choice, "rule", "classic", "safe"),
        unknown=_unknown(settings),
    )
    cover, max_risk = setting(_values.number, "cover"), setting(_values.number, "max_risk")
    extras = Extras(cover, max_risk, reading, title, setting(Clock.of, "depart"))
    others = _obstacles.documents(obstacles)
    return _native.Scene.load(first, others, reading.with_columns(settings.get("columns")), overrides), extras


def _grid(blocked: object, resolution: object, origin: object, is_unknown_free: bool) -> Memory:
    """The grid as a Moving AI map, or with a resolution as a ROS map."""
    array = _arrays.as_array("blocked", blocked)
    if array.ndim != 2 or array.size == 0 or array.dtype.kind not in "biuf":
        given = f"an array of {array.dtype} with the shape {array.shape}"
        raise InputError(f"blocked: {given} will not do; give rows and columns of booleans or numbers")
    if array.dtype.kind == "f" and np.isnan(array).any():
        raise InputError("blocked: NaN is neither free nor blocked; replace it, as with numpy.nan_to_num(grid, nan=1)")
    array = array > 0 if is_unknown_free else array
    height, width = array.shape
    if resolution is None:
        if origin is not None:
            raise InputError("origin: the cells of a grid are centred on whole numbers; give a resolution too")
        rows = np.full((height, width + 1), ord("\n"), np.uint8)
        rows[:, :width] = np.where(array, np.uint8(ord("@")), np.uint8(ord(".")))
        return Memory("<grid>", f"height {height}\nwidth {width}\nmap\n".encode() + rows.tobytes())
    x, y = _values.point("origin", (0, 0) if origin is None else origin)
    place = f'"resolution": {_values.number("resolution", resolution)}, "origin": [{x}, {y}, 0]'
    description = f'{{"image": "grid.pgm", {place}, "occupied_thresh": 0.65, "free_thresh": 0.196}}'
    # An image begins with its top row.
    pixels = np.where(array[::-1], np.uint8(0), np.uint8(255))
    return Memory("<grid>", description.encode(), f"P5 {width} {height} 255\n".encode() + pixels.tobytes())
