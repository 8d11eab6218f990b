"""Every argument, given every kind of wrong value, gives an answer or one of our errors."""

import datetime as dt
import inspect
import math
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
import pytest

import tobs

NUMBERS = [math.nan, math.inf, -math.inf, -1, 0, 1e23, -1e23, 1e300, 5e-324, 2**63, 2**64, 10**5000, 1j, True]
NUMBERS += [Decimal("sNaN"), Decimal("1e999999"), Fraction(1, 3), np.float16("inf"), np.uint64(2**64 - 1)]
TIMES = [pd.NaT, pd.NA, np.datetime64("NaT"), np.datetime64(2**62, "Y"), np.datetime64(1, "as"), np.timedelta64(1, "M")]
TIMES += [dt.datetime.max, dt.datetime.min, dt.date(2026, 1, 1), dt.timedelta.max, dt.time(8, tzinfo=dt.timezone.utc)]
OTHERS = [
    None,
    "",
    "x",
    "\0",
    "\ud800",
    b"12",
    object(),
    {},
    {1, 2},
    {"type": 3},
    {"wall": math.nan},
    [],
    [[]],
    [[1], [2, 3]],
]
ENDLESS: list[Any] = []
ENDLESS.append(ENDLESS)
OTHERS += [{"meta": ENDLESS}, pd.DataFrame(), pd.DataFrame([[1, 2]], columns=["x", "x"])]
ARRAYS = [np.zeros(shape) for shape in [(), (0,), (3,), (0, 2), (2, 0), (2, 3), (2, 2, 2)]]
ARRAYS += [np.ones((2, 2), kind) for kind in [bool, complex, "S1", "U1", "M8[s]", "m8[s]", "V8", "i4,i4", "f2"]]
SINGLE = NUMBERS + TIMES + OTHERS
WRONG = SINGLE + ARRAYS + [(value, 1) for value in SINGLE] + [[(1, 1), (value, value)] for value in NUMBERS + TIMES]

SETTINGS = "speed robot clearance bounds start goal depart stay cover max_risk columns rule unknown".split()
DOOR = tobs.Wall((-20, 2), (20, 2), during=(0, 7), id="door")
PLANNER = tobs.Planner(tobs.Scene(DOOR, robot=1), time_limit=0.2)
MAP, PATH, FLEET = PLANNER.map((0, 0)), PLANNER.path((0, 0), (0, 4)), PLANNER.fleet((0, 0), (0, 4))
PAIRS = {"starts": [(0, 0), (5, 0)], "goals": [(0, 4), (5, 4)]}

CALLS: list[tuple[Callable[..., object], dict[str, object]]] = [
    (tobs.load, {"file": "examples/paper.json"}),
    (tobs.Scene, {}),
    (tobs.Scene.from_grid, {"blocked": np.eye(2), "resolution": 1}),
    (tobs.Wall, {"start": (1, 1), "end": (1, 2)}),
    (tobs.Box, {"corner": (1, 1), "opposite": (2, 2), "during": (0, 1), "every": 2, "until": 9}),
    (tobs.Cells, {"first": (1, 1)}),
    (tobs.Polygon, {"outline": [(1, 1), (2, 1), (2, 2), (1, 2)]}),
    (tobs.Track, {"points": [(5, 5, 0), (6, 5, 1)], "size": 1}),
    (tobs.Shape, {"geometry": PATH}),
    (tobs.Planner, {"scene": PLANNER.scene}),
    (tobs.ArrivalMap.open, {"file": "examples/paper.json"}),
    (PLANNER.path, {"start": (0, 0), "goal": (0, 4)}),
    (PLANNER.batch, PAIRS),
    (PLANNER.batch, {"starts": "examples/jobs.csv"}),
    (PLANNER.fleet, PAIRS | {"improve": 0}),
    (PLANNER.map, {"start": (0, 0)}),
    (PLANNER.check, {"path": PATH}),
    (PLANNER.with_obstacles, {"obstacles": DOOR}),
    (PLANNER.without_id, {"id": "door"}),
    (PLANNER.has_id, {"id": "door"}),
    (PLANNER.scene.save, {"file": "scene.json"}),
    (MAP.arrival, {"goal": (0, 4)}),
    (MAP.arrivals, {"goals": [(0, 4)]}),
    (MAP.arrivals, {"goals": "examples/stations.csv"}),
    (MAP.faces, {}),
    (PATH.save, {"file": "path.csv"}),
    (MAP.path, {"goal": (0, 4)}),
    (MAP.save, {"file": "saved.tobsmap"}),
    (FLEET.save, {"file": "plan.csv"}),
    (PATH.plot, {}),
]


def arguments(call: Callable[..., object]) -> Iterator[str]:
    for parameter in inspect.signature(call).parameters.values():
        yield from SETTINGS if parameter.kind == parameter.VAR_KEYWORD else [parameter.name]


def use(result: object) -> None:
    """Goes on with what a call has made, since some faults show only then."""
    if isinstance(result, tobs.Wall | tobs.Box | tobs.Cells | tobs.Polygon | tobs.Track | tobs.Shape):
        use(tobs.Scene(result))
    elif isinstance(result, tobs.Scene):
        use(tobs.Planner(result, time_limit=0.2))
    elif isinstance(result, tobs.Planner):
        use(result.path(result.scene.start or (0, 0), result.scene.goal or (0, 4)))
    elif isinstance(result, tobs.Picture):
        result.svg()
    elif isinstance(result, tobs.Batch):
        result.to_pandas()
    str(result)


@pytest.mark.parametrize(("call", "sound"), CALLS, ids=[call.__qualname__ for call, _ in CALLS])
def test_a_wrong_argument_gives_a_typed_error(call: Callable[..., object], sound: dict[str, object]) -> None:
    faults = []
    warnings.simplefilter("ignore", tobs.InputWarning)
    for name in arguments(call):
        for index, value in enumerate(WRONG):
            try:
                use(call(**sound | {name: value}))
            except Exception as error:
                # A plain tobs.Error is a panic that was caught.
                if not isinstance(error, tobs.Error) or type(error) is tobs.Error:
                    faults.append(f"{name}=WRONG[{index}]: {error!r}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda: PLANNER.path((math.nan, 0), (0, 4)), "start: nan will not do; give a number between"),
        (lambda: PLANNER.path((0, 0), (0, 10**400)), "goal: .* give a number between -1e24 and 1e24"),
        (lambda: PLANNER.path((0, 0, 0), (0, 4)), r"start: \(0, 0, 0\) will not do; write it as in \(x, y\)"),
        (lambda: PLANNER.path((0, 0)), r"the scene has no goal; give one, as in goal=\(3, 4\)"),
        (lambda: PLANNER.path((0, 0), (0, 4), depart="soon"), 'depart: "soon" is not a time'),
        (lambda: PLANNER.path((0, 0), (0, 4), via=(1, 1)), r"via: 1 will not do; write it as in \[\(3, 4\)"),
        (lambda: PLANNER.batch(np.zeros((3, 2)), np.zeros((4, 2))), r"do not fit: starts \(3, 2\), goals \(4, 2\)"),
        (lambda: PLANNER.batch(np.zeros((2, 3)), (0, 4)), r"starts: an array of the shape \(2, 3\)"),
        (lambda: PLANNER.batch(np.zeros((3, 2), complex), (0, 4)), "starts: an array of complex128"),
        (lambda: PLANNER.batch(np.zeros((3, 4))), "give goals too"),
        (lambda: PLANNER.batch("examples/jobs.csv", depart=[3]), "depart: with a table it is one time"),
        (lambda: PLANNER.batch("examples/jobs.csv", arrive_by=3), "arrive_by does not go with a table"),
        (lambda: PLANNER.batch((0, 0), (0, 4), depart=[0, "soon"]), r'depart\[1\]: "soon" is not a time'),
        (lambda: PLANNER.batch(pd.DataFrame()), "starts: the frame has no columns"),
        (lambda: PLANNER.fleet([(0, 0), (5, 0)], [(0, 4), (math.nan, 4)], size=1), "goals: row 1 has a missing"),
        (lambda: PATH.save("path.txt"), "end the name in one of .json, .csv, .geojson"),
        (lambda: tobs.Wall((0, 0), (1, 0), during=(math.nan, 1)), "during: nan"),
        (lambda: tobs.Wall((0, 0), (1, 0), every=2), "give both, or neither"),
        (lambda: tobs.Scene.from_grid([[math.nan]]), "neither free nor blocked"),
        (lambda: tobs.Scene(speed=0), "the speed is 0"),
        (lambda: tobs.Planner("examples/paper.json"), r"tobs.load\(file\)"),
    ],
)
def test_a_refusal_names_the_argument_and_the_remedy(wrong: Callable[[], object], words: str) -> None:
    with pytest.raises(tobs.InputError, match=words):
        wrong()
