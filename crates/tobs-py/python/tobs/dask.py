"""Batches on a Dask cluster. Each worker needs the same release of tobs, and none needs the scene's files."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Iterable
from typing import Any

import numpy.typing as npt

from . import _values
from ._batch import Batch, Questions, index_of, joined
from ._errors import LimitError
from ._planner import Planner
from ._values import Time

__all__ = ["batch"]


class _Parcel:
    """A pickled planner. Workers pass it on as bytes, and each prepares it when its first task needs it."""

    def __init__(self, pickled: bytes) -> None:
        self._pickled, self._lock = pickled, threading.Lock()
        self._planner: Planner | None = None

    def planner(self) -> Planner:
        with self._lock:
            if self._planner is None:
                self._planner = pickle.loads(self._pickled)
            return self._planner

    def __reduce__(self) -> tuple[Any, ...]:
        return _Parcel, (self._pickled,)


class _Task:
    """Some rows of a batch. Dask looks into dataclasses and takes them apart, but leaves this class alone."""

    def __init__(self, questions: Questions, stay: bool | None, paths: bool) -> None:
        self.questions, self.stay, self.paths = questions, stay, paths


def _answer(parcel: _Parcel, task: _Task) -> Batch:
    try:
        # Dask runs a task on each of a worker's threads, so a task takes only one.
        return parcel.planner()._answer(task.questions, task.stay, task.paths, threads=1)
    except LimitError as error:
        # The finished rows of one task are not the first of the whole batch.
        error.finished = None
        raise


def batch(
    client: Any,
    planner: Planner,
    starts: npt.ArrayLike,
    goals: npt.ArrayLike,
    *,
    depart: Time | Iterable[Time] | None = None,
    arrive_by: Time | Iterable[Time] | None = None,
    stay: bool | None = None,
    paths: bool = False,
    chunk_size: int = 1000,
) -> Batch:
    """What `planner.batch` gives for these arrays, found by the workers of `client`, a `distributed.Client`.

    Each task has `chunk_size` rows, and each worker prepares the scene once. If a worker is lost, others redo its rows.
    """
    if not isinstance(planner, Planner):
        raise _values.refusal("planner", planner, "give a tobs.Planner")
    questions, stay = Questions.of(starts, goals, depart, arrive_by), _values.optional(_values.flag, "stay", stay)
    size, paths = _values.count("chunk_size", chunk_size), _values.flag("paths", paths)
    # Whether the times fit each other shows only in all rows together.
    planner._planner.admit(questions)
    # Scattered data would be lost with its worker. The result of a task is made again.
    parcel = client.submit(_Parcel, pickle.dumps(planner), pure=False)
    parts = (questions.part(slice(first, first + size)) for first in range(0, max(len(questions), 1), size))
    answers = [client.submit(_answer, parcel, _Task(part, stay, paths), pure=False) for part in parts]
    try:
        return joined(client.gather(answers), index_of(len(questions), [starts, goals], [depart, arrive_by]))
    finally:
        client.cancel([parcel, *answers])
