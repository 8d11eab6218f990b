"""Many robots, planned together."""

from __future__ import annotations

import dataclasses
import datetime as dt
import functools
from typing import Any, Literal

from . import _arrays, _native, _values
from ._answers import Path, Unreachable, path_of
from ._batch import Questions
from ._errors import Error, QueryError
from ._forms import Amount, Clock, Form
from ._pictures import Drawable, Motif
from ._unchanging import Unchanging
from ._values import File
from ._wording import reworded

_FORMATS = {".json": "json", ".csv": "csv", ".plan": "plan", ".txt": "plan", ".yaml": "schedule", ".yml": "schedule"}


@dataclasses.dataclass(frozen=True)
class Jobs:
    """Arrays with a row for each robot."""

    questions: Questions
    sizes: _arrays.Column | None
    ids: list[str] | None

    @staticmethod
    def of(questions: Questions, size: object, ids: object) -> Jobs:
        for column in (questions.starts, questions.goals, questions.depart):
            if column is not None and (row := column.first_missing()) is not None:
                raise QueryError(
                    f"{column.name}: row {row} has a missing or infinite value; fill it in, or drop the row"
                )
        sizes = None
        if size is not None:
            given = _arrays.points("size", (size, size) if _values.is_number(size) else size)
            _, sizes = _arrays.aligned([questions.starts, given], [])
        if ids is None:
            return Jobs(questions, sizes, None)
        names = [_values.identifier("ids", name) for name in _values.items("ids", ids, '["tug", "picker"]')]
        if len(names) != len(questions):
            raise _values.refusal("ids", ids, f"give one for each of the {len(questions)} robots")
        return Jobs(questions, sizes, names)


@dataclasses.dataclass(frozen=True)
class Demands:
    """What is asked of a fleet, or of its check, beside the jobs."""

    robots: int | None
    rule: str | None
    improve: float | None

    @staticmethod
    def of(robots: object, rule: object, improve: object = None) -> Demands:
        return Demands(
            _values.optional(_values.count, "robots", robots),
            _values.optional(_values.choice, "rule", rule, "classic", "safe"),
            _values.optional(_values.seconds, "improve", improve),
        )


class FleetSource(Unchanging):
    """What a fleet was made from. A pickle keeps its paths and its JSON in place of the plan, which holds the scene."""

    def __init__(self, plan: _native.Plan, form: Form, text: str, title: str) -> None:
        self._plan: _native.Plan | None = plan
        self.form, self.text, self.motif = form, text, Motif(plan.subject, title)

    @property
    def plan(self) -> _native.Plan:
        if self._plan is None:
            raise Error("a fleet that was pickled can be saved only as JSON; end the name in .json")
        return self._plan

    @functools.cached_property
    def json(self) -> bytes:
        return self.plan.json()

    @functools.cached_property
    def paths(self) -> tuple[Path, ...]:
        return tuple(path_of(report, self.form, self.motif.title) for report in self.plan.reports())

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "paths": self.paths, "json": self.json, "_plan": None}


@dataclasses.dataclass(frozen=True, eq=False)
class Fleet(Drawable):
    """A path for each job, on which no two robots meet. `print` gives a line for each."""

    sum_of_costs: Amount
    """The sum of each robot's arrival less its departure."""
    makespan: Amount
    """The time from the first departure to the last arrival."""
    lower_bound: Amount
    """The sum of costs with each robot alone. No plan costs less."""
    rule: Literal["classic", "safe"] | None
    """The rule that the robots keep to on a grid; None in the plane."""
    names: tuple[str, ...] = dataclasses.field(repr=False)
    """The id of each job, or else "robot 1" and so on."""

    _source: FleetSource = dataclasses.field(repr=False)

    @property
    def paths(self) -> tuple[Path, ...]:
        """The path of each robot, in the order of the jobs. It ends when the robot is on its goal for good."""
        return self._source.paths

    def save(self, file: File) -> None:
        """Writes it to a file, whole or not at all, in the format that the name tells.

        That is `.json` or `.csv`; or on a grid `.plan` or `.txt` for the lines `t:(x,y),(x,y),` of MAPF solvers, or
        `.yaml` for a schedule of libMultiRobotPlanning. Each can be checked, or be the obstacles of another scene.
        """
        name, format = _values.file_and_format(file, _FORMATS)
        if format == "json":
            _native.write_file(name, self._source.json)
        else:
            self._source.plan.save(name, format)

    def __str__(self) -> str:
        return self._source.text.rstrip()

    def _to_draw(self) -> Motif:
        return self._source.motif


def fleet_of(
    outcome: _native.Plan | dict[str, Any], clock: Clock | None, zone: dt.tzinfo | None, exact: bool, title: str
) -> Fleet:
    """The fleet in `outcome`. If there is none, it raises `Unreachable`.

    Without a `clock` the files decide, and their dates are given in `zone`.
    """
    if isinstance(outcome, dict):
        error = Unreachable(reworded(outcome["reason"]))
        error.proven, error._motif = outcome["proven"], Motif(outcome["subject"], title)
        raise error
    facts = outcome.facts()
    form = Form(clock or Clock.of_spelling(facts["spelling"]).in_zone(zone), exact)
    return Fleet(
        sum_of_costs=form.amount(facts["sum_of_costs"]),
        makespan=form.amount(facts["makespan"]),
        lower_bound=form.amount(facts["lower_bound"]),
        rule=None if facts["rule"] == "plane" else facts["rule"],
        names=tuple(facts["names"]),
        _source=FleetSource(outcome, form, facts["text"], title),
    )
