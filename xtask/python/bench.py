"""Times the package beside `tobs batch`, or beside w9-pathfinding, and prints a Markdown table.

Each map is a Moving AI map NAME.map, with NAME.closures.csv and NAME.queries.csv beside it. Answers are compared.
"""

import argparse
import csv
import importlib
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

import tobs

Integers = npt.NDArray[np.int64]
Arrivals = npt.NDArray[np.float64]

LARGE_BATCH = 10_000
RIVAL_BATCH = 40
ENDS = ["from_x", "from_y", "to_x", "to_y"]


@dataclass(frozen=True)
class Run:
    seconds: float
    """By the clock on the wall."""
    processor_seconds: float
    """Of all threads and child processes."""
    arrivals: Arrivals


def timed(work: Callable[[], Arrivals]) -> Run:
    def processor() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    began, used = time.perf_counter(), processor()
    arrivals = work()
    return Run(time.perf_counter() - began, processor() - used, arrivals)


def median(runs: list[Run]) -> Run:
    seconds = statistics.median(run.seconds for run in runs)
    return Run(seconds, statistics.median(run.processor_seconds for run in runs), runs[0].arrivals)


def total(runs: list[Run]) -> Run:
    seconds, arrivals = sum(run.seconds for run in runs), np.concatenate([run.arrivals for run in runs])
    return Run(seconds, sum(run.processor_seconds for run in runs), arrivals)


def columns(file: Path, names: list[str]) -> Integers:
    with file.open() as table:
        return np.array([[int(row[name]) for name in names] for row in csv.DictReader(table)])


def by_package(map: Path, queries: Integers, threads: int | None = None) -> Arrivals:
    """Reading and preparation are included."""
    planner = tobs.Planner(tobs.load(map, obstacles=map.with_suffix(".closures.csv")))
    return planner.batch(queries[:, :2], queries[:, 2:], threads=threads).arrival


def beside_command(map: Path, command: Path, rounds: int) -> list[str]:
    """The queries are the map's own starts and goals, paired at random."""
    own, rng = columns(map.with_suffix(".queries.csv"), ENDS), np.random.default_rng(1)
    queries = np.hstack([rng.choice(own[:, :2], LARGE_BATCH), rng.choice(own[:, 2:], LARGE_BATCH)])
    with tempfile.TemporaryDirectory() as folder:
        asked, answers = Path(folder, "queries.csv"), Path(folder, "answers.csv")
        np.savetxt(asked, queries, "%d", ",", header=",".join(ENDS), comments="")
        words: list[Any] = [command, "batch", map, asked, "--obstacles", map.with_suffix(".closures.csv")]

        def by_command() -> Arrivals:
            with answers.open("w") as out:
                subprocess.run([*words, "--format", "csv"], stdout=out, check=True)
            return np.empty(0)

        turns = [(timed(by_command), timed(lambda: by_package(map, queries))) for _ in range(rounds)]
        with answers.open() as table:
            printed = [float(row["arrival"] or "nan") for row in csv.DictReader(table)]
    theirs, ours = median([run for run, _ in turns]), median([run for _, run in turns])
    np.testing.assert_array_equal(ours.arrivals, printed)
    ratios = [ours.seconds / theirs.seconds, ours.processor_seconds / theirs.processor_seconds]
    return [f"{theirs.seconds * 1000:,.0f}", f"{ours.seconds * 1000:,.0f}", *(f"{ratio:.2f}×" for ratio in ratios)]


def beside_rival(map: Path) -> list[str]:
    """Both run on one thread. Only the rival's searches are timed, and not the filling of its grid and its table.

    The machine's speed drifts, so tobs answers all queries once before each one that the rival answers.
    """
    envs, mapf = (importlib.import_module(f"w9_pathfinding.{name}") for name in ("envs", "mapf"))
    queries = columns(map.with_suffix(".queries.csv"), ENDS)[:RIVAL_BATCH]
    longest = 10 * int(np.nanmax(by_package(map, queries)))

    rows = map.read_text().partition("map\n")[2].split()
    grid = envs.Grid([[1 if cell in ".GS" else -1 for cell in row] for row in rows])
    table, search = mapf.ReservationTable(grid), mapf.SpaceTimeAStar(grid)
    closures = columns(map.with_suffix(".closures.csv"), ["x1", "y1", "x2", "y2", "appear", "disappear"])
    for x1, y1, x2, y2, appear, disappear in closures.tolist():
        for cell in ((x, y) for x in range(x1, x2 + 1) for y in range(y1, y2 + 1)):
            table.add_path([cell] * (disappear - appear + 1), start_time=appear)

    def by_rival(query: Integers) -> Arrivals:
        x1, y1, x2, y2 = query.tolist()
        path = search.find_path_with_length_limit(
            (x1, y1), (x2, y2), max_length=longest, stay_at_goal=False, reservation_table=table
        )
        return np.array([len(path) - 1 if path else np.nan])

    turns = [(timed(partial(by_package, map, queries, threads=1)), timed(partial(by_rival, one))) for one in queries]
    ours, theirs = median([run for run, _ in turns]), total([run for _, run in turns])
    np.testing.assert_array_equal(ours.arrivals, theirs.arrivals)
    ratios = [theirs.seconds / ours.seconds, theirs.processor_seconds / ours.processor_seconds]
    return [f"{ours.seconds * 1000:,.1f}", f"{theirs.seconds * 1000:,.0f}", *(f"{ratio:,.0f}×" for ratio in ratios)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, nargs="+")
    other = parser.add_mutually_exclusive_group(required=True)
    other.add_argument("--tobs", type=Path, help="the command, built in the same profile as the package")
    other.add_argument("--rival", action="store_true", help="time w9-pathfinding")
    parser.add_argument("--rounds", type=int, default=5, help="how often the command and the package take turns")
    given = parser.parse_args()
    names = "tobs: ms | w9-pathfinding: ms" if given.rival else "`tobs batch`: ms | NumPy: ms"
    print(f"| Map | {names} | Ratio | Of processor time |\n|---|---:|---:|---:|---:|")
    for map in given.maps:
        cells = beside_rival(map) if given.rival else beside_command(map, given.tobs, given.rounds)
        print(f"| {map.stem} | {' | '.join(cells)} |", flush=True)
