"""A path, the lack of one, and the verdict on one."""

from __future__ import annotations

import dataclasses
import json
from typing import Any, NamedTuple, TypeAlias

from . import _native, _values
from ._errors import Error
from ._forms import Amount, Clock, Form, Moment
from ._pictures import Drawable, Motif
from ._unchanging import Unchanging
from ._values import File
from ._wording import reworded, without_memory_files

Record: TypeAlias = dict[str, Any]

_FORMATS = {".json": "json", ".csv": "csv", ".geojson": "geojson"}


def record_of(text: str | bytes) -> Any:
    """JSON from the extension module, with each number as its text."""
    return json.loads(text, parse_float=str, parse_int=str)


class Waypoint(NamedTuple):
    """The robot's centre is at `(x, y)` at the time `t`."""

    x: Amount
    y: Amount
    t: Moment


class Wait(NamedTuple):
    """The robot stands at `(x, y)` from `since` to `until`, for `obstacle` if that is known."""

    x: Amount
    y: Amount
    since: Moment
    until: Moment
    obstacle: str | None


class Stop(NamedTuple):
    """The robot reaches the stop `(x, y)` at `since`, and moves on at `until`."""

    x: Amount
    y: Amount
    since: Moment
    until: Moment


def _waypoint(entry: Record, form: Form) -> Waypoint:
    return Waypoint(form.amount(entry["x"]), form.amount(entry["y"]), form.moment(entry["t"]))


def _stop(entry: Record, form: Form) -> Stop:
    return Stop(
        form.amount(entry["x"]), form.amount(entry["y"]), form.moment(entry["from"]), form.moment(entry["until"])
    )


class PathSource(Unchanging):
    """What a path was made from. A pickle keeps all but the report, which holds the whole scene."""

    def __init__(self, report: _native.Report, clock: Clock, title: str) -> None:
        self.report: _native.Report | None = report
        self.json, self.stats, self.clock, self.motif = report.record, report.stats, clock, Motif(report.subject, title)
        self.text = (without_memory_files(report.text) + reworded(report.note)).rstrip()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "report": None}


@dataclasses.dataclass(frozen=True)
class Path(Drawable):
    """Waits, and moves along an axis at full speed. `print` gives it as directions."""

    depart: Moment
    """When the robot leaves."""
    arrival: Moment
    """When it is at the goal."""
    distance: Amount
    """How far it travels."""
    waited: Amount
    """For how long it stands still, apart from the dwells on its stops."""
    waypoints: tuple[Waypoint, ...] = dataclasses.field(repr=False)
    """From the start to the goal. There is at least one."""
    waits: tuple[Wait, ...] = dataclasses.field(repr=False)
    """Its waits, each with its cause."""
    stops: tuple[Stop, ...] = dataclasses.field(repr=False)
    """The stops that `via` asked for."""
    solver: str = dataclasses.field(repr=False)
    """The solver that found it: "zone", "wave" or "fleet"."""
    rests_on_cover: bool = dataclasses.field(repr=False)
    """Whether it goes round covers of moving or slanted obstacles. It is then safe, but may not be the earliest."""

    _source: PathSource = dataclasses.field(repr=False, compare=False)

    @property
    def stats(self) -> dict[str, int]:
        """The solver's counts of its work, by name, for an answer of `Planner.path`. The names may change."""
        return dict(self._source.stats)

    def save(self, file: File) -> None:
        """Writes a `.json`, `.csv` or `.geojson` file with every digit, whole or not at all. `check` reads it."""
        name, format = _values.file_and_format(file, _FORMATS)
        if self._source.report is not None:
            self._source.report.save(name, format)
        elif format == "json":
            _native.write_file(name, f"{self._source.json}\n".encode())
        else:
            raise Error("a path that was pickled can be saved only as JSON; end the name in .json")

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """Its line, or its point if the robot does not move."""
        places = [(float(point.x), float(point.y)) for point in self.waypoints]
        if len(set(places)) == 1:
            return {"type": "Point", "coordinates": places[0]}
        return {"type": "LineString", "coordinates": places}

    def __str__(self) -> str:
        return self._source.text

    def _to_draw(self) -> Motif:
        return self._source.motif


class Unreachable(Error, Drawable):
    """There is no path, or no plan for a fleet. The message says why, and `plot` shows it."""

    __module__ = "tobs"

    nearest: Waypoint | None = None
    """The nearest place to the goal that the robot can reach, and when, if that is known."""
    stops_made: int | None = None
    """How many stops of a trip can be made."""
    proven: bool = True
    """False if the search for a fleet's plan gave up, though one may exist."""

    _motif = Motif(None, "")

    def _to_draw(self) -> Motif:
        return self._motif


def path_of(report: _native.Report, form: Form, title: str) -> Path:
    """The path in `report`. If there is none, it raises `Unreachable`."""
    source = PathSource(report, form.clock, title)
    record = record_of(source.json)
    if record["status"] != "ok":
        error = Unreachable(reworded(record["reason"]))
        error.nearest = _waypoint(record["nearest"], form) if "nearest" in record else None
        error.stops_made = int(record["stops_made"]) if "stops_made" in record else None
        error._motif = source.motif
        raise error
    waypoints = tuple(_waypoint(entry, form) for entry in record["path"])
    return Path(
        depart=waypoints[0].t,
        arrival=waypoints[-1].t,
        distance=form.amount(record["distance"]),
        waited=form.amount(record["waited"]),
        waypoints=waypoints,
        waits=tuple(Wait(*_stop(entry, form), entry["for"]) for entry in record["waits"]),
        stops=tuple(_stop(entry, form) for entry in record.get("stops", ())),
        solver=record["solver"],
        rests_on_cover=record.get("cover", False),
        _source=source,
    )


@dataclasses.dataclass(frozen=True)
class Verdict(Drawable):
    """Whether a path or a plan is legal. It is true if so, and otherwise tells of the first thing that is wrong."""

    legal: bool
    """Whether nothing is wrong."""
    reason: str | None
    """What is wrong, in words."""
    at: Waypoint | None = dataclasses.field(repr=False)
    """Where and when it goes wrong."""
    leg: int | None = dataclasses.field(repr=False)
    """The index of the waypoint at which the faulty leg begins. It counts from 0, and `reason` from 1."""
    obstacle: str | None = dataclasses.field(repr=False)
    """What the robot collides with, if it does."""
    robots: tuple[str, ...] = dataclasses.field(repr=False)
    """The robots of a fleet that are at fault."""
    sum_of_costs: Amount | None = dataclasses.field(repr=False)
    """That of a fleet's plan."""
    makespan: Amount | None = dataclasses.field(repr=False)
    """That of a fleet's plan."""

    _motif: Motif = dataclasses.field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.legal

    def _to_draw(self) -> Motif:
        return self._motif


def verdict_of(found: Record, clock: Clock | None, exact: bool, title: str) -> Verdict:
    """Without a `clock`, times are given as the files spell them."""
    form = Form(clock or Clock.of_spelling(found["spelling"]), exact)
    sum_of_costs, makespan = map(form.amount, found["figures"]) if found["figures"] else (None, None)
    return Verdict(
        legal=found["reason"] is None,
        reason=found["reason"] and reworded(found["reason"]),
        at=found["at"] and _waypoint(dict(zip("xyt", found["at"], strict=True)), form),
        leg=found["leg"],
        obstacle=found["obstacle"],
        robots=tuple(found["robots"]),
        sum_of_costs=sum_of_costs,
        makespan=makespan,
        _motif=Motif(found["subject"], title),
    )
