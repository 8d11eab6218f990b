"""Asks the conformance groups `path`, `changes` and `trips` of the package, and compares the arrivals exactly."""

import argparse
import gzip
import json
import sys
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

import tobs

Case = dict[str, Any]
Solver = Literal["auto", "zone", "wave"]

PATHS = ["rules.jsonl", "walls.jsonl", "general.jsonl", "units.jsonl", "large.jsonl.gz"]
# A point robot that must leave before some time may leave this much earlier than the case says.
SLACK = Decimal("1e-6")


def read(*files: Path) -> Iterator[Case]:
    for file in files:
        content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        yield from (json.loads(line, parse_float=Decimal) for line in content.splitlines())


def planner_for(case: Case, solver: Solver = "auto") -> tobs.Planner:
    return tobs.Planner(tobs.Scene(**case["scene"]), exact=True, solver=solver)


def found(planner: tobs.Planner, **question: Any) -> tobs.Path | None:
    try:
        return planner.path(**question)
    except tobs.Unreachable:
        return None


def arrival(planner: tobs.Planner, **question: Any) -> Any:
    path = found(planner, **question)
    return path and path.arrival


def compare(what: str, got: object, wanted: object) -> Iterator[str]:
    if got != wanted:
        yield f"{what} is {got}, and should be {wanted}"


def path_faults(case: Case) -> Iterator[str]:
    solvers: list[Solver] = ["auto", "zone", "wave"] if case["paper"] else ["auto", "zone"]
    for solver in solvers:
        try:
            yield from compare(solver, arrival(planner_for(case, solver)), case.get("arrival", "an error"))
        except tobs.InputError as error:
            if "error" not in case or case["error"] not in str(error).lower():
                yield f"{solver}: {error}"


def change_faults(case: Case) -> Iterator[str]:
    planner = planner_for(case)
    for number, step in enumerate(case["steps"], 1):
        line, outcome = step["line"], "ok"
        try:
            if "from" in line:
                outcome = arrival(
                    planner, start=line["from"], goal=line["to"], depart=line.get("depart"), stay=line.get("stay")
                )
            elif "remove" in line:
                planner = planner.without_id(line["remove"])
            elif planner.has_id(line["add"].get("id", "")):
                # A stream refuses an id that is in use. A planner takes it, and leaves that choice to its caller.
                outcome = "invalid"
            else:
                planner = planner.with_obstacles(line["add"])
        except tobs.InputError:
            outcome = "invalid"
        yield from compare(f"line {number}", outcome, step["arrival"] if "arrival" in step else step["status"])


def trip_faults(case: Case) -> Iterator[str]:
    question = {"goal": case.get("goals"), "via": case.get("via", ()), "stay": case.get("stay")}
    if "arrive_by" not in case:
        yield from compare("the arrival", arrival(planner_for(case), **question), case["arrival"])
        return
    path, wanted = found(planner_for(case), arrive_by=case["arrive_by"], **question), case["depart"]
    if path is None or wanted is None:
        yield from compare("the path", path, wanted)
    elif (
        path.arrival > case["arrive_by"] or not wanted - SLACK * ("robot" not in case["scene"]) <= path.depart <= wanted
    ):
        yield f"it leaves at {path.depart} and arrives at {path.arrival}, and should leave at {wanted}"


def passes(group: str, cases: Iterator[Case], faults: Callable[[Case], Iterator[str]]) -> bool:
    outcomes = [(case["name"], list(faults(case))) for case in cases]
    failed = [f"FAIL {name}: {wrong[0]}" for name, wrong in outcomes if wrong]
    print(*failed[:20], f"{group}: {len(outcomes) - len(failed)} scenes passed, {len(failed)} failed", sep="\n")
    return bool(outcomes) and not failed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="the folder of the cases")
    parser.add_argument("trips", type=Path, help="the folder of trips.jsonl")
    folders = parser.parse_args()
    warnings.simplefilter("ignore", tobs.InputWarning)
    groups = [
        passes("path", read(*(folders.cases / name for name in PATHS)), path_faults),
        passes("changes", read(folders.cases / "changes.jsonl.gz"), change_faults),
        passes("trips", read(folders.trips / "trips.jsonl"), trip_faults),
    ]
    sys.exit(not all(groups))
