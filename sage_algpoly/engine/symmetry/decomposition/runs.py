"""Runs a decomposition to its end, on the threads of this process or on an executor."""

from __future__ import annotations

from collections.abc import Generator
from concurrent.futures import Executor, Future
from contextlib import closing
from queue import Empty, SimpleQueue

import numpy as np

from ...runtime.options import options
from ...runtime.progress import Progress
from ...runtime.workers import Workers
from .books import Books
from .messages import perform
from .neighbours import Outcome
from .planning import Planner, Task

THREAD_WORK = 4e6  # in a task: some milliseconds
EXECUTOR_WORK = 1e8
TASKS_FOR_A_THREAD = 4  # between two looks at the results
PATIENCE = 0.2  # seconds of waiting between two signs of life

#: A task with its outcome; or nothing, as a sign of life.
Event = tuple[Task, Outcome] | None


def complete(books: Books, executor: Executor | None) -> None:
    """Find all orbits of the first book."""
    whole, shown = books.all[0], 0
    planner = Planner(books, THREAD_WORK if executor is None else EXECUTOR_WORK)
    events = on_threads(planner) if executor is None else on_executor(planner, executor)
    with closing(events), Progress("orbits done, of those found") as progress:
        for event in events:
            if event is not None:
                planner.absorb(*event)
            done = len(whole.known) - len(whole.undone)
            progress.expect(len(whole.known))
            progress.advance(done - shown)
            shown = done


def on_threads(planner: Planner) -> Generator[Event, None, None]:
    """The results of all tasks. Each must be absorbed before the next is asked for."""
    abandoned, at_once = np.zeros(1, dtype=np.uint8), TASKS_FOR_A_THREAD * options.threads

    def begin(task: Task) -> Outcome:
        cone = task.owner.cone
        return cone.quick_neighbours(task.facets, cone.chain.images(abandoned))

    with Workers() as workers:
        try:
            while not planner.is_complete():
                while len(planner.tasks) < at_once and planner.plan():
                    yield None
                tasks, planner.tasks[-at_once:] = planner.tasks[-at_once:], []
                for task, begun in zip(tasks, workers.map(begin, tasks), strict=True):
                    yield task, task.owner.cone.finished(begun, task.owner.images)
        finally:
            abandoned[0] = 1


def on_executor(planner: Planner, executor: Executor) -> Generator[Event, None, None]:
    """The same. Every task is submitted as soon as it is known, and none outlives the run."""
    running: dict[Future[Outcome], Task] = {}
    finished: SimpleQueue[Future[Outcome]] = SimpleQueue()
    try:
        while not planner.is_complete():
            while planner.plan():
                yield None
            while planner.tasks:
                task = planner.tasks.pop()
                future = executor.submit(perform, task.owner.message, task.facets)
                running[future] = task
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=PATIENCE if running else 0)
            except Empty:
                yield None
            else:
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()
