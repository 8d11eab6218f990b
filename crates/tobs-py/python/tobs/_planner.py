"""A scene that is prepared once, and asked many times."""

from __future__ import annotations

import dataclasses
import datetime as dt
from collections.abc import Iterable
from typing import Any, Literal

import numpy.typing as npt

from . import _documents, _native, _obstacles, _values
from ._answers import Path, Verdict, path_of, verdict_of
from ._batch import Batch, Manner, Questions, batch_of, index_of, telling
from ._documents import Columns, Document, Memory, Reading
from ._errors import InputError
from ._fleet import Demands, Fleet, Jobs, fleet_of
from ._forms import Clock, Form
from ._map import ArrivalMap
from ._obstacles import Obstacles
from ._pictures import Drawable, Motif
from ._scene import Preparation, Scene, restored
from ._values import Duration, File, Numbers, Time


@dataclasses.dataclass(frozen=True)
class Itinerary:
    start: tuple[str, ...] | None
    via: list[tuple[str, ...]]
    goals: list[tuple[str, ...]]
    depart: str | None
    arrive_by: str | None
    stay: bool | None


class Planner(Drawable):
    """A scene, ready for any number of questions from any number of threads. A planner never changes.

    Every call releases the interpreter's lock, and Ctrl-C stops it. Times come back in the kind of the departure or the
    deadline: numbers as floats, dates as datetimes, and clock times as timedeltas since midnight.

    Args:
        scene: From `load`, `Scene` or `Scene.from_grid`.
        exact: Gives all numbers and times as Decimals, with every digit. Dates are then Unix seconds.
        solver: "zone" covers every scene, and "wave" is the paper's wavefront. All give the same arrival.
        variant: Which of the paper's three algorithms the wavefront runs.
        lattice: Whether the zone solver works on bitmaps, which is faster on a crowded grid.
        time_limit: The seconds after which a call raises `LimitError`.
        memory_limit: The same for the bytes of one search. The default is about a quarter of those that are available.
    """

    def __init__(
        self,
        scene: Scene,
        *,
        exact: bool = False,
        solver: Literal["auto", "zone", "wave"] = "auto",
        variant: Literal["narrowing", "expanding", "naive"] = "narrowing",
        lattice: Literal["auto", "on", "off"] = "auto",
        time_limit: Duration | None = None,
        memory_limit: int | None = None,
    ) -> None:
        if not isinstance(scene, Scene):
            raise _values.refusal("scene", scene, "give a scene, as from tobs.load(file) or tobs.Scene(obstacles)")
        self._scene: Scene | None = scene
        self._extras, self._exact = scene._extras, _values.flag("exact", exact)
        self._preparation = Preparation(
            cover=scene._extras.cover,
            max_risk=scene._extras.max_risk,
            solver=_values.choice("solver", solver, "auto", "zone", "wave"),
            variant=_values.choice("variant", variant, "narrowing", "expanding", "naive"),
            lattice=_values.choice("lattice", lattice, "auto", "on", "off"),
            time_limit=_values.optional(_values.seconds, "time_limit", time_limit),
            memory_limit=_values.optional(_values.count, "memory_limit", memory_limit),
            for_many=True,
        )
        self._planner = _native.Planner(scene._scene, self._preparation)

    @property
    def scene(self) -> Scene:
        """Its scene, with all changes."""
        if self._scene is None:
            self._scene = restored(self._planner.scene(), self._extras)
        return self._scene

    def path(
        self,
        start: Numbers | None = None,
        goal: Numbers | Iterable[Numbers] | None = None,
        *,
        depart: Time | None = None,
        via: Iterable[Iterable[Duration]] = (),
        arrive_by: Time | None = None,
        stay: bool | None = None,
    ) -> Path:
        """The fastest path. Of several, it is the shortest, and then that with the fewest turns.

        What is left out is taken from the scene.

        Args:
            start: A point `(x, y)`.
            goal: A point, or a list of them to end on whichever is reached the earliest.
            depart: When the robot leaves. With `arrive_by`, the earliest that it may.
            via: Stops to visit in this order, each `(x, y)` or `(x, y, dwell)`.
            arrive_by: Leaves as late as possible to arrive by this time.
            stay: Counts only an arrival from which the robot can rest on the goal for ever.

        Raises:
            Unreachable: There is no path.
            QueryError: The start is inside an obstacle, or a point is outside the bounds.
        """
        itinerary = Itinerary(
            start=_values.optional(_values.point, "start", start),
            via=[_stop(stop) for stop in _values.items("via", via, "[(3, 4), (8, 2, 30)]")],
            goals=[] if goal is None else _goals(goal),
            depart=_values.optional(_values.time, "depart", depart),
            arrive_by=_values.optional(_values.time, "arrive_by", arrive_by),
            stay=_values.optional(_values.flag, "stay", stay),
        )
        times = {"depart": depart, "arrive_by": arrive_by}
        form = self._form(telling([Clock.of(name, time) for name, time in times.items() if time is not None]))
        return path_of(self._planner.path(itinerary), form, self._extras.title)

    def batch(
        self,
        starts: npt.ArrayLike | File,
        goals: npt.ArrayLike | None = None,
        *,
        depart: Time | Iterable[Time] | None = None,
        arrive_by: Time | Iterable[Time] | None = None,
        stay: bool | None = None,
        paths: bool = False,
        columns: Columns | None = None,
        threads: int | None = None,
    ) -> Batch:
        """The figures of many fastest paths, found on all cores. A bad start or goal spoils only its own row.

        Args:
            starts: An array of the shape (n, 2), or one point for all rows. Without `goals`, it holds whole
                questions: a `.scen` file, or a table or data frame with `from_x`, `from_y`, `to_x`, `to_y` and
                optionally `id`, `depart`, `arrive_by`, `via_x`, `via_y` and `dwell`.
            goals: An array of the shape (n, 2), or one point for all rows.
            depart, arrive_by: As for `path`: n times, or one for all rows. With a table, `depart` is one time, for the
                rows that have none.
            stay: As for `path`.
            paths: Finds the paths too, for `Batch.path`. That can take several times as long.
            columns: Which column of the table holds which field, as for `Scene`.
            threads: The default is one a core. The answers are the same on any number.
        """
        stay, paths = _values.optional(_values.flag, "stay", stay), _values.flag("paths", paths)
        threads = _values.optional(_values.count, "threads", threads)
        if goals is not None:
            _refuse("with arrays; it is for a table", columns=columns)
            questions = Questions.of(starts, goals, depart, arrive_by)
            index = index_of(len(questions), [starts, goals], [depart, arrive_by])
            return self._answer(questions, stay, paths, threads, index)
        table, manner = _table(starts, arrive_by=arrive_by), Manner(stay, self._exact, spelled=None, paths=paths)
        rows = self._planner.batch_of_table(table, self._reading(columns, depart), manner, threads)
        form = Form(Clock.of_spelling(rows.spelling).in_zone(_zone(starts, depart, columns)), self._exact)
        return batch_of(rows, form, self._extras.title, index_of(rows.asked, [starts], []))

    def map(
        self, start: Numbers | None = None, *, depart: Time | None = None, threads: int | None = None
    ) -> ArrivalMap:
        """The earliest arrival at every point from `start`. The default is the scene's start and departure."""
        native = self._planner.map(
            _values.optional(_values.point, "start", start),
            _values.optional(_values.time, "depart", depart),
            _values.optional(_values.count, "threads", threads),
        )
        return ArrivalMap(native, self._form(_values.optional(Clock.of, "depart", depart)), self._extras.title)

    def fleet(
        self,
        starts: npt.ArrayLike | File,
        goals: npt.ArrayLike | None = None,
        *,
        depart: Time | Iterable[Time] | None = None,
        size: npt.ArrayLike | None = None,
        ids: Iterable[str | int] | None = None,
        robots: int | None = None,
        rule: Literal["classic", "safe"] | None = None,
        improve: Duration | None = None,
        columns: Columns | None = None,
        threads: int | None = None,
    ) -> Fleet:
        """A plan for many robots. Each stands on its start until it leaves, and on its goal for ever after.

        Args:
            starts, goals, depart, columns, threads: As for `batch`. A table may have `width` and `height`.
            size: The width and height of each robot, or of all. The default is the scene's robot.
            ids: A name for each robot.
            robots: Takes only so many of the first jobs.
            rule: How near each other robots may come on a grid. The default is the scene's, or else "classic".
            improve: Improves the first plan for this many seconds. The default is a fixed number of rounds, which gives
                the same plan on any machine.

        Raises:
            Unreachable: No plan exists, or none was found.
            QueryError: A job is at fault, as when two have one start.
        """
        jobs: Jobs | Document
        if goals is None:
            jobs, clock = _table(starts, size=size, ids=ids), None
        else:
            _refuse("with arrays; it is for a table", columns=columns)
            jobs = Jobs.of(Questions.of(starts, goals, depart, None), size, ids)
            clock = self._form(jobs.questions.clock).clock
        demands, reading = Demands.of(robots, rule, improve), self._reading(columns, depart if goals is None else None)
        outcome = self._planner.fleet(jobs, demands, reading, _values.optional(_values.count, "threads", threads))
        return fleet_of(outcome, clock, _zone(starts, depart, columns), self._exact, self._extras.title)

    def check(
        self,
        path: Path | Fleet | Iterable[Iterable[Time]] | File,
        *,
        jobs: Iterable[object] | File | None = None,
        robots: int | None = None,
        rule: Literal["classic", "safe"] | None = None,
        columns: Columns | None = None,
    ) -> Verdict:
        """Whether a timed path, or the plan of a fleet, is legal. Its legs may be slower than the robot.

        Args:
            path: A `Path`, a `Fleet`, a list or an array of `(x, y, t)`, a table or data frame with `x`, `y`, `t` and
                for a fleet `id`, or the file of a plan from tobs or a MAPF solver. Give a `Path` itself, since its
                waypoints are rounded, which can make a leg a microsecond too fast.
            jobs: Demands that the plan does the jobs in this file or data frame.
            robots: Takes only so many of the first jobs.
            rule: The rule on a grid. The default is the scene's, or else that which the plan claims, or else "safe".
            columns: Which column of the tables holds which field, as for `Scene`.
        """
        if jobs is None:
            _refuse("without jobs; give those too", robots=robots)
        table = _values.optional(_documents.of_table, "jobs", jobs, "give a file or a data frame")
        document, clock = _timed_path(path)
        found = self._planner.check(document, table, Demands.of(robots, rule), self._reading(columns))
        return verdict_of(found, clock, self._exact, self._extras.title)

    def with_obstacles(self, obstacles: Obstacles, *, columns: Columns | None = None) -> Planner:
        """A planner with more obstacles, given as for `Scene`. It shares nearly all its preparation with this one."""
        return self._changed(self._planner.with_obstacles(_obstacles.documents(obstacles), self._reading(columns)))

    def without_id(self, id: str | int) -> Planner:
        """A planner without any obstacle of this id. There must be one."""
        return self._changed(self._planner.without_id(_values.identifier("id", id)))

    def has_id(self, id: str | int) -> bool:
        """Whether some obstacle has this id."""
        return self._planner.has_id(_values.identifier("id", id))

    def __repr__(self) -> str:
        return f"<tobs.Planner for {self._extras.title or 'a scene'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        names = ("solver", "variant", "lattice", "time_limit", "memory_limit")
        settings = {name: getattr(self._preparation, name) for name in names}
        return _unpickled, (self.scene, {"exact": self._exact, **settings})

    def _to_draw(self) -> Motif:
        return Motif(self._planner.subject(), self._extras.title)

    def _form(self, clock: Clock | None) -> Form:
        """The form of the answers to a question whose own times are of this kind."""
        return Form(clock or self._extras.clock or Clock.of_spelling(self._planner.spelling), self._exact)

    def _reading(self, columns: object, depart: object = None) -> Reading:
        """How to read a table, whose rows leave at `depart` unless they say otherwise."""
        if _values.is_collection(depart):
            raise InputError("depart: with a table it is one time; make many a column")
        reading = self._extras.reading.with_columns(columns)
        return dataclasses.replace(reading, depart=_values.optional(_values.time, "depart", depart))

    def _answer(
        self, questions: Questions, stay: bool | None, paths: bool, threads: int | None, index: object = None
    ) -> Batch:
        form = self._form(questions.clock)
        rows = self._planner.batch(questions, Manner(stay, form.exact, form.is_spelled, paths), threads)
        return batch_of(rows, form, self._extras.title, index)

    def _changed(self, native: _native.Planner) -> Planner:
        changed = Planner.__new__(Planner)
        vars(changed).update(vars(self), _planner=native, _scene=None)
        return changed


def _unpickled(scene: Scene, settings: dict[str, Any]) -> Planner:
    return Planner(scene, **settings)


def _refuse(why: str, **arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise InputError(f"{name} does not go {why}")


def _table(table: object, **for_arrays: object) -> Document:
    """The first argument of a call without goals."""
    remedy = "give goals too, or a file or a frame of whole questions"
    document = _documents.of_table("starts", table, remedy, keeps_empty_rows=True)
    _refuse("with a table; make it a column", **for_arrays)
    return document


def _zone(table: object, depart: object, columns: Columns | None) -> dt.tzinfo | None:
    """The zone of the departure beside a `table`, or else that of its own times. As text they keep only offsets."""
    if isinstance(depart, dt.datetime):
        return depart.tzinfo
    names = [(columns or {}).get(field, field) for field in ("depart", "arrive_by")]
    kinds = dict(table.dtypes) if hasattr(table, "dtypes") and hasattr(table, "iloc") else {}
    zones = (getattr(kind, "tz", None) for title, kind in kinds.items() if title in names)
    return next(filter(None, zones), None)


def _timed_path(path: object) -> tuple[Document, Clock | None]:
    """`path` as a file, and the kind of its times if it is none already."""
    if _documents.is_file(path) or _documents.is_frame(path):
        return _documents.of_table("path", path, "give a file or a frame"), None
    if isinstance(path, Fleet):
        return Memory("<path>", path._source.json), path._source.form.clock
    if isinstance(path, Path):
        # Its public waypoints are rounded, which may make a leg a little too fast.
        return Memory("<path>", path._source.json.encode()), path._source.clock
    rows = _obstacles.triples("path", path)
    if not rows:
        raise InputError("the path is empty; give at least one waypoint")
    points = _obstacles.timed_points("path", rows)
    return Memory("<path>", _documents.to_json("path", points).encode()), Clock.of("path", rows[0][2])


def _stop(stop: object) -> tuple[str, ...]:
    if hasattr(stop, "__geo_interface__"):
        return (*_values.point("via", stop), "0")
    x, y, *dwell = _values.items("via", stop, "[(3, 4), (8, 2, 30)]", 2, 3)
    return (*_values.point("via", (x, y)), _values.duration("via", dwell[0]) if dwell else "0")


def _goals(goal: object) -> list[tuple[str, ...]]:
    if not _values.is_collection(goal):
        return [_values.point("goal", goal)]
    given = _values.items("goal", goal, "(x, y)")
    is_list = bool(given) and (_values.is_collection(given[0]) or hasattr(given[0], "__geo_interface__"))
    return [_values.point("goal", each) for each in (given if is_list else [given])]
