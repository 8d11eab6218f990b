"""Long calls: Ctrl-C, the interpreter's lock, limits, threads and forks."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import tobs

rng = np.random.default_rng(0)
NOISE = tobs.Scene.from_grid(rng.random((400, 400)) < 0.2)
# So many that no machine answers them within these tests.
STARTS, GOALS = rng.integers(0, 400, (2, 2_000_000, 2))


def after_a_moment(action: Callable[[], object]) -> threading.Timer:
    timer = threading.Timer(0.3, action)
    timer.start()
    return timer


def is_idle() -> bool:
    before = time.process_time()
    time.sleep(0.2)
    return time.process_time() - before < 0.02


@pytest.mark.parametrize("call", ["batch", "fleet"])
def test_ctrl_c_stops_a_long_call_and_its_threads(call: str) -> None:
    planner = tobs.Planner(NOISE if call == "batch" else tobs.Scene(robot=1), lattice="off")
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        after_a_moment(lambda: os.kill(os.getpid(), signal.SIGINT))
        if call == "batch":
            planner.batch(STARTS, GOALS)
        else:
            planner.fleet([(0, 0), (9, 0)], [(9, 0), (0, 0)], improve=3600)
    assert any(is_idle() for _ in range(50))
    assert planner.batch(STARTS[:20], GOALS[:20]).ok.any()


def test_other_threads_run_during_a_call() -> None:
    planner, turns, done = tobs.Planner(tobs.Scene(robot=1)), [], threading.Event()

    def count() -> None:
        while not done.wait(0.001):
            turns.append(None)

    # Python would otherwise take the lock from the caller while that still runs Python code.
    interval, counter = sys.getswitchinterval(), threading.Thread(target=count)
    sys.setswitchinterval(1000)
    try:
        counter.start()
        planner.fleet([(0, 0), (9, 0)], [(9, 0), (0, 0)], improve=0.5)
        during = len(turns)
    finally:
        done.set()
        sys.setswitchinterval(interval)
        counter.join()
    assert during > 10


def test_one_planner_serves_many_threads(warehouse: tobs.Planner) -> None:
    with ThreadPoolExecutor(4) as pool:
        arrivals = list(pool.map(lambda depart: warehouse.path(depart=depart).arrival, range(100)))
    assert arrivals == warehouse.batch((3, 3), (33, 4), depart=range(100)).arrival.tolist()


def test_each_call_has_the_limits_anew() -> None:
    planner = tobs.Planner(NOISE, time_limit=1, lattice="off")
    with pytest.raises(tobs.LimitError, match="the time limit ran out; raise `time_limit`"):
        planner.batch(STARTS, GOALS)
    assert len(planner.batch(STARTS[:1], GOALS[:1])) == 1
    with pytest.raises(tobs.LimitError, match="raise `memory_limit`"):
        tobs.Planner(NOISE, memory_limit=1000).batch(STARTS[:20], GOALS[:20])


def test_a_limit_during_improvement_gives_the_best_plan_so_far() -> None:
    planner = tobs.Planner(tobs.Scene(robot=1), time_limit=1)
    with pytest.warns(tobs.InputWarning, match="best plan so far"):
        assert planner.fleet([(0, 0), (9, 0)], [(9, 0), (0, 0)], improve=3600).sum_of_costs == 20


def arrivals_of(scene: tobs.Scene) -> list[float]:
    planner = tobs.Planner(scene)
    return [*planner.batch((3, 3), [(33, 4)] * 9).arrival, planner.map().arrival((33, 4))]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
def test_a_forked_process_has_threads_of_its_own(warehouse: tobs.Planner) -> None:
    here = arrivals_of(warehouse.scene)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(arrivals_of, [warehouse.scene]).get(timeout=60) == here


def test_a_limit_keeps_the_rows_that_were_finished() -> None:
    # Memory ends it at the same row on any machine, since the answers count.
    goals = np.random.default_rng(0).integers(0, 9, (100_000, 2))
    with pytest.raises(tobs.LimitError, match="raise `memory_limit`") as caught:
        tobs.Planner(tobs.Scene(), memory_limit=1e6).batch((0, 0), goals)
    finished = caught.value.finished
    assert 0 < len(finished) < len(goals)
    np.testing.assert_array_equal(finished.arrival, goals[: len(finished)].sum(axis=1))
