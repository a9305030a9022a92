"""Ctrl-C and ``alarm`` stop every goal, and leave nothing behind that hinders the next one."""

import gc
import os
import signal
import subprocess
import sys
import threading
import weakref
from contextlib import contextmanager, suppress
from functools import partial
from inspect import CO_GENERATOR
from pathlib import Path

import numpy as np
import pytest
from base_rings import NUMBERS, algpoly
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from goals import GOALS, LONG_WORK, cyclic
from sage.all import parallel, pari

import sage_algpoly
from sage_algpoly.backend.objects.collector import collector_paused
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.runtime.workers import Workers

PACKAGE = str(Path(sage_algpoly.__file__).parent)
c = NUMBERS["cubic"]()


def small_polytope():
    return algpoly([(0, 0, 0), (2 * c, 0, 0), (0, 2 * c, 0), (2 * c, 2 * c, 0), (c, c, 2)])


@pytest.fixture(autouse=True)
def two_threads(monkeypatch):
    monkeypatch.setattr(sage_algpoly.options, "_threads", 2)


@pytest.fixture(scope="module")
def expected():
    """The answers of an undisturbed run, which also finishes all imports."""
    return {goal: reach(small_polytope()) for goal, reach in GOALS.items()}


def threads_and_children():
    children = {
        path.read_text() for path in Path("/proc/self/task").glob(f"{os.getpid()}/children")
    }
    return threading.enumerate(), children


@contextmanager
def by_alarm(seconds):
    try:
        alarm(seconds)
        yield AlarmInterrupt
    finally:
        cancel_alarm()


@contextmanager
def by_ctrl_c(seconds):
    with subprocess.Popen(["sh", "-c", f"sleep {seconds}; kill -INT {os.getpid()}"]):
        yield KeyboardInterrupt


@pytest.mark.parametrize("name", LONG_WORK)
def test_a_signal_stops_long_work_and_leaves_no_thread_or_child(name, expected):
    work, before = LONG_WORK[name](), threads_and_children()
    gc.collect()  # Python loses a signal in a callback of the garbage collector
    for interrupt in (by_alarm, by_ctrl_c):
        with interrupt(0.1) as error, pytest.raises(error):
            while True:  # however fast the work is
                work()
        assert threads_and_children() == before
    assert small_polytope().volume() == expected["volume"]
    assert pari("x^2 + 1").poldegree() == 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGALRM])
def test_a_signal_stops_all_threads_after_the_chunks_that_they_hold(number):
    both_at_work, before, begun = threading.Barrier(2), threads_and_children(), []

    def work(chunk):
        begun.append(chunk)
        if chunk < 2:
            both_at_work.wait()
        if threading.current_thread() is threading.main_thread():
            signal.raise_signal(number)
        else:
            unwound.wait()

    unwound = threading.Event()
    with pytest.raises(KeyboardInterrupt), Workers() as workers:
        try:
            workers.map(work, range(100))
        finally:
            unwound.set()
    assert sorted(begun) == [0, 1] and threads_and_children() == before


@pytest.mark.parametrize("earlier", [None, ValueError()])
def test_an_interrupt_leaves_the_last_error_of_the_prompt_as_it_was(earlier, monkeypatch):
    monkeypatch.setattr(sys, "last_value", earlier, raising=False)
    with pytest.raises(KeyboardInterrupt), collector_paused():
        raise KeyboardInterrupt
    assert vars(sys).setdefault("last_value") is earlier


def test_a_failure_leaves_no_thread_to_the_garbage_collector(monkeypatch):
    """There, the callback of its weak reference would swallow a later interrupt."""
    threads, start = [], threading.Thread.start
    monkeypatch.setattr(
        threading.Thread, "start", lambda self: (threads.append(weakref.ref(self)), start(self))
    )
    with pytest.raises(ZeroDivisionError) as error, Workers() as workers:
        workers.map(lambda k: 1 / k, [2, 1, 0])
    assert error.traceback and [thread() for thread in threads] == [None]


def test_a_failure_on_another_thread_reaches_the_caller():
    both_at_work = threading.Barrier(2)

    def fail_elsewhere(chunk):
        both_at_work.wait()
        if threading.current_thread() is not threading.main_thread():
            raise MemoryError

    with pytest.raises(MemoryError), Workers() as workers:
        workers.map(fail_elsewhere, [0, 1])


def calls_until(limit, work):
    """Count the calls of the package's functions, and interrupt call number ``limit``."""
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        code = frame.f_code
        if code.co_filename.startswith(PACKAGE) and not code.co_flags & CO_GENERATOR:
            calls += 1
            if calls == limit:
                raise KeyboardInterrupt

    tracer = sys.gettrace()
    try:
        sys.settrace(count)
        with suppress(KeyboardInterrupt):
            work()
    finally:
        sys.settrace(tracer)
    return calls


@pytest.mark.parametrize("goal", GOALS)
def test_a_goal_that_is_interrupted_anywhere_gives_its_answer_afterwards(goal, expected):
    reach = GOALS[goal]
    total = calls_until(None, partial(reach, small_polytope()))
    for limit in range(1, total, total // 12 + 1):
        polytope = small_polytope()
        calls_until(limit, partial(reach, polytope))
        assert reach(polytope) == expected[goal]


def test_children_of_parallel_compute_after_their_parent_has_used_threads(expected, monkeypatch):
    monkeypatch.setenv("SAGE_NUM_THREADS", "2")  # for OpenMP, in Sage's face iterator
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda self: started.append(start(self)))

    def everything(seed):
        count = len(started)
        with Workers() as workers:  # whether or not the hull is worth a thread
            workers.map(abs, range(2))
        facets = len(algpoly(cyclic(8, 24)).inequalities_list())
        same = all(reach(small_polytope()) == expected[goal] for goal, reach in GOALS.items())
        return facets, same, len(started) > count

    assert everything(0) == (5814, True, True)
    results = parallel(ncpus=2, timeout=120)(everything)([1, 2])
    assert [result for _, result in results] == [(5814, True, True)] * 2


def test_an_interrupted_product_of_long_integers_frees_nothing_twice():
    class Interrupting(int):
        def __mul__(self, other):
            raise KeyboardInterrupt

    class Remembered(int):
        def __mul__(self, other):
            return product

    product = 10**30 + len(GOALS)
    holders, column = [product] * 9, np.array([[Remembered()], [Interrupting()]], dtype=object)
    before = sys.getrefcount(product)
    with pytest.raises(KeyboardInterrupt):
        integers.matmul(column, np.ones((1, 1), dtype=np.int64))
    assert sys.getrefcount(product) == before > len(holders)
