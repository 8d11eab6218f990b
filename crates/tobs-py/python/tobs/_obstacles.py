"""Obstacles that are built in code, and all that can stand for obstacles."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from . import _documents, _doubts, _values
from ._answers import Path
from ._documents import Document, Memory, Written
from ._errors import warn
from ._fleet import Fleet
from ._values import Duration, Number, Numbers, Time

Window: TypeAlias = "Iterable[Time | None]"
Obstacles: TypeAlias = object
"""An obstacle, a file, a data frame, anything with `__geo_interface__`, a dict as in a scene file, or a list."""


def _written(texts: Iterable[str]) -> list[Written]:
    return [Written(text) for text in texts]


def _time(name: str, value: object) -> str:
    text = _values.time(name, value)
    return Written(text) if _values.is_number(value) else text


def _end(value: object, open_end: float) -> str | None:
    is_open = _values.is_missing(value) or isinstance(value, float) and value == open_end
    return None if is_open else _time("during", value)


def _windows(during: object) -> list[list[Any]]:
    """Pairs of times, as they were given."""
    example = "(0, 7) or [(0, 7), (30, None)]"
    given = _values.items("during", during, example)
    windows = given if all(map(_values.is_collection, given)) else [given]
    return [_values.items("during", window, example, 2) for window in windows]


def _corners(first: object, second: object, names: tuple[str, str]) -> list[Written]:
    return _written([*_values.point(names[0], first), *_values.point(names[1], second)])


def _ring(name: str, ring: object) -> list[list[Written]]:
    return [_written(_values.point(name, at)) for at in _values.items(name, ring, "[(0, 0), (4, 0), (4, 2), (0, 2)]")]


def triples(name: str, points: object) -> list[list[Any]]:
    """A list of `(x, y, t)`, as they were given."""
    return [_values.items(name, row, "(x, y, t)", 3) for row in _values.items(name, points, "[(0, 0, 0), (4, 0, 2)]")]


def timed_points(name: str, points: list[list[Any]]) -> list[list[str]]:
    """The same, ready for JSON."""
    return [[*_written(_values.point(name, (x, y))), _time(name, t)] for x, y, t in points]


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _Obstacle:
    id: str | int | None = None
    """Its name in waits, collisions and errors. Several obstacles may share one."""
    during: Window | Iterable[Window] | None = None
    """A window `(appear, disappear)`, or a list of them. None is an open end. The default is always."""
    every: Duration | None = None
    """With `until`: copies each window, or a whole track, at this period."""
    until: Time | None = None
    """No copy appears at or after this time."""
    risk: Iterable[tuple[Time, Number]] | None = None
    """Points `(t, p)` of a curve. It is an obstacle while p is above the scene's `max_risk`."""

    _json: str = dataclasses.field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_json", _documents.to_json(type(self).__name__, self._entry()))

    def _entry(self) -> dict[str, object]:
        """Its keys in a scene file. Each kind adds its shape."""
        entry: dict[str, object] = {}
        if self.id is not None:
            entry["id"] = _values.identifier("id", self.id)
        windows = [] if self.during is None else _windows(self.during)
        if self.during is not None:
            entry["during"] = [[_end(appear, -math.inf), _end(disappear, math.inf)] for appear, disappear in windows]
        for appear, disappear in windows:
            _doubts.of_window(appear, disappear)
        if (self.every is None) != (self.until is None):
            raise _values.refusal("every and until", (self.every, self.until), "give both, or neither")
        if self.every is not None:
            every = Written(_values.duration("every", self.every))
            entry["repeat"] = {"every": every, "until": _time("until", self.until)}
            _doubts.of_repeat(windows[0][0] if windows else None, every, self.until)
        if self.risk is not None:
            example = "[(0, 0), (40, 0.8)]"
            points = (_values.items("risk", point, example, 2) for point in _values.items("risk", self.risk, example))
            entry["risk"] = [[_time("risk", t), Written(_values.number("risk", p))] for t, p in points]
        return entry

    def __repr__(self) -> str:
        fields = sorted(
            (field for field in dataclasses.fields(self) if field.init), key=lambda field: field.kw_only is True
        )
        given = (f"{field.name}={value!r}" for field in fields if (value := getattr(self, field.name)) is not None)
        return f"{type(self).__name__}({', '.join(given)})"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Wall(_Obstacle):
    """A line from `start` to `end`, which may be touched but not crossed.

    Every kind of obstacle takes these keywords:

    - `id`: its name in waits, collisions and errors.
    - `during`: a window `(appear, disappear)` or a list of them, with None for an open end. The default is always.
    - `every` and `until`: copies each window at this period, for as long as the copy appears before that time.
    - `risk`: points `(t, p)` of a curve. It is an obstacle while p is above the scene's `max_risk`.
    """

    start: Numbers
    end: Numbers

    def _entry(self) -> dict[str, object]:
        return {"wall": _corners(self.start, self.end, ("start", "end")), **super()._entry()}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Box(_Obstacle):
    """A solid rectangle with two opposite corners. It takes the keywords of `Wall`."""

    corner: Numbers
    opposite: Numbers

    def _entry(self) -> dict[str, object]:
        return {"box": _corners(self.corner, self.opposite, ("corner", "opposite")), **super()._entry()}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Cells(_Obstacle):
    """The grid cell `first`, or all from `first` to `last` with both included. It takes the keywords of `Wall`."""

    first: Numbers
    last: Numbers | None = None

    def _entry(self) -> dict[str, object]:
        first = _values.point("first", self.first)
        last = first if self.last is None else _values.point("last", self.last)
        return {"cells": _written([*first, *last]), **super()._entry()}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Polygon(_Obstacle):
    """A solid polygon with the corners of its `outline`, and perhaps `holes`. It takes the keywords of `Wall`."""

    outline: Iterable[Numbers]
    holes: Iterable[Iterable[Numbers]] | None = None

    def _entry(self) -> dict[str, object]:
        rings = [] if self.holes is None else _values.items("holes", self.holes, "[[(1, 1), (2, 1), (2, 2), (1, 2)]]")
        holes = {"holes": [_ring("holes", ring) for ring in rings]} if rings else {}
        return {"polygon": _ring("outline", self.outline), **holes, **super()._entry()}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Track(_Obstacle):
    """A box of this `size` whose centre moves straight through `points`, each an `(x, y, t)`.

    It exists from the first point to the last. It takes `id`, `every` and `until`, as `Wall` does.
    """

    points: Iterable[Iterable[Time]]
    size: Number | Numbers

    def _entry(self) -> dict[str, object]:
        size = _written(_values.size("size", self.size))
        points = triples("points", self.points)
        entry: dict[str, object] = {"track": timed_points("points", points), "size": size, **super()._entry()}
        if self.every is not None and points:
            _doubts.of_repeat(points[0][2], _values.duration("every", self.every), self.until)
        return entry


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Shape(_Obstacle):
    """A `geometry` with `__geo_interface__`, such as a Shapely shape: polygons are solid, and lines are walls.

    It takes the keywords of `Wall`, but for `risk`. A geometry that needs none of them is an obstacle as it is.
    """

    geometry: object

    def _entry(self) -> dict[str, object]:
        geometry = _geo_interface(self.geometry)
        if geometry is None or str(geometry.get("type")).startswith("Feature"):
            raise _values.refusal("geometry", self.geometry, "give one shape with __geo_interface__, as of Shapely")
        if self.risk is not None:
            raise _values.refusal("risk", self.risk, "a Shape takes none, so make it a Polygon or a Box")
        properties = super()._entry()
        repeat: Any = properties.pop("repeat", {})
        return {"type": "Feature", "geometry": geometry, "properties": properties | repeat}


def _geo_interface(value: object) -> Mapping[str, Any] | None:
    geometry = getattr(value, "__geo_interface__", value)
    if not isinstance(geometry, Mapping) or "type" not in geometry:
        return None
    # Shapely has a type of its own for the outline of a polygon, which GeoJSON lacks.
    return {**geometry, "type": "LineString"} if geometry["type"] == "LinearRing" else geometry


@dataclasses.dataclass(frozen=True)
class _Entry:
    """An obstacle of a scene file, or a feature of GeoJSON."""

    json: str
    is_feature: bool


def _part(value: object) -> Document | _Entry | None:
    if isinstance(value, _Obstacle):
        return _Entry(value._json, isinstance(value, Shape))
    if _documents.is_file(value):
        return _values.file("obstacles", value)
    if isinstance(value, Fleet):
        return Memory("<fleet>", value._source.json)
    if isinstance(value, Path):
        warn("obstacles: the line of a Path is a wall for ever; for its robot, give tobs.Track(path.waypoints, size)")
    if (geometry := _geo_interface(value)) is not None:
        if geometry["type"] == "FeatureCollection":
            return Memory("<features>", _documents.to_json("obstacles", geometry).encode())
        feature = geometry if geometry["type"] == "Feature" else {"type": "Feature", "geometry": geometry}
        return _Entry(_documents.to_json("obstacles", feature), True)
    if isinstance(value, Mapping):
        return _Entry(_documents.to_json("obstacles", value), False)
    return _documents.of_frame("obstacles", value) if _documents.is_frame(value) else None


def documents(obstacles: Obstacles) -> list[Document]:
    """The files that hold `obstacles`, in their order."""

    def part_of(value: object) -> Document | _Entry:
        if (part := _part(value)) is None:
            remedy = "give a Wall, a Box or the like, a file, a data frame, a Shapely shape, or a flat list of these"
            raise _values.refusal("obstacles", value, remedy)
        return part

    if obstacles is None:
        return []
    if (only := _part(obstacles)) is not None:
        parts = [only]
    elif _values.is_collection(obstacles):
        parts = [part_of(value) for value in _values.items("obstacles", obstacles, "[door, shelf]")]
    else:
        parts = [part_of(obstacles)]

    found: list[Document] = []
    for is_feature, run in itertools.groupby(parts, lambda part: part.is_feature if isinstance(part, _Entry) else None):
        alike = list(run)
        entries = ",".join(part.json for part in alike if isinstance(part, _Entry))
        if is_feature is None:
            found += [part for part in alike if not isinstance(part, _Entry)]
        elif is_feature:
            found.append(Memory("<shapes>", f'{{"type": "FeatureCollection", "features": [{entries}]}}'.encode()))
        else:
            found.append(Memory("<obstacles>", f'{{"obstacles": [{entries}]}}'.encode()))
    return found
