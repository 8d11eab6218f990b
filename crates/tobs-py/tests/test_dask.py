"""Batches on a real cluster of two worker processes, on loopback."""

import os
import pathlib
import signal
import threading
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import tobs
import tobs.dask

STARTS, GOALS = np.random.default_rng(0).uniform((-6, -4), (6, 4), (2, 600, 2))
DEPART = np.timedelta64(8, "h") + np.arange(600).astype("timedelta64[s]")


@pytest.fixture
def client() -> Iterator[Client]:
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(n_workers=2, threads_per_worker=2, host="127.0.0.1", scheduler_kwargs=no_dashboard)
    with cluster, Client(cluster) as client:
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [socket for process in processes for socket in process.net_connections()]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        yield client


def diary(folder: pathlib.Path) -> WorkerPlugin:
    """Makes each worker note in a file of its own when it prepares a scene, and when it begins a task.

    A task also takes its time, so that both workers get some.
    """

    class Diary(WorkerPlugin):
        def setup(self, worker: object) -> None:
            def noting(method: object, word: str) -> object:
                def noted(*arguments: object, **keywords: object) -> object:
                    with open(folder / f"{os.getpid()}.diary", "a") as file:
                        print(word, file=file)
                    time.sleep(0.1)
                    return method(*arguments, **keywords)

                return noted

            tobs.Planner.__init__ = noting(tobs.Planner.__init__, "prepare")
            tobs.Planner._answer = noting(tobs.Planner._answer, "answer")

    return Diary()


def diaries(folder: pathlib.Path) -> dict[int, list[str]]:
    return {int(file.stem): file.read_text().split() for file in folder.glob("*.diary")}


def test_two_workers_give_the_rows_of_one_process(client: Client, lab: tobs.Planner, folder: pathlib.Path) -> None:
    wanted = lab.batch(STARTS, GOALS, depart=DEPART).to_pandas()
    assert set(wanted.status) == {"ok", "unreachable", "invalid"}
    client.register_plugin(diary(folder))
    found = tobs.dask.batch(client, lab, STARTS, GOALS, depart=DEPART, chunk_size=17)
    pd.testing.assert_frame_equal(found.to_pandas(), wanted)
    assert [words.count("prepare") for words in diaries(folder).values()] == [1, 1]

    assert len(tobs.dask.batch(client, lab, [], [])) == 0
    with pytest.raises(tobs.InputError, match="has clock times"):
        tobs.dask.batch(client, lab, STARTS, GOALS, depart="2026-12-21T08:00")


def test_they_still_do_when_one_is_killed_on_the_way(client: Client, lab: tobs.Planner, folder: pathlib.Path) -> None:
    client.register_plugin(diary(folder))
    workers, killed = set(client.run(os.getpid).values()), []

    def kill_the_first_to_be_busy() -> None:
        for _ in range(3000):
            busy = [pid for pid, words in diaries(folder).items() if pid in workers and words.count("answer") >= 5]
            if busy:
                os.kill(busy[0], signal.SIGKILL)
                return killed.append(busy[0])
            time.sleep(0.02)

    killer = threading.Thread(target=kill_the_first_to_be_busy)
    killer.start()
    found = tobs.dask.batch(client, lab, STARTS, GOALS, depart=DEPART, chunk_size=10)
    killer.join()
    pd.testing.assert_frame_equal(found.to_pandas(), lab.batch(STARTS, GOALS, depart=DEPART).to_pandas())
    # Rows that the killed worker had answered were answered again.
    assert killed and sum(words.count("answer") for words in diaries(folder).values()) > 60


def test_paths_the_index_and_the_checks_of_times_are_those_of_one_process(client: Client, lab: tobs.Planner) -> None:
    goals = pd.DataFrame(GOALS[:9], index=range(9, 0, -1))
    here = lab.batch((-4, 2), goals, depart="8:00", paths=True)
    spread = tobs.dask.batch(client, lab, (-4, 2), goals, depart="8:00", paths=True, chunk_size=4)
    pd.testing.assert_frame_equal(spread.to_pandas(keep_index=True), here.to_pandas(keep_index=True))
    assert here.ok.any() and [spread.path(row) for row in range(9)] == [here.path(row) for row in range(9)]
    with pytest.raises(tobs.InputError, match="is a date"):
        mixed = ["8:00", "2026-01-01T00:00"]
        tobs.dask.batch(client, tobs.Planner(tobs.Scene()), (0, 0), (0, 4), depart=mixed, chunk_size=1)
