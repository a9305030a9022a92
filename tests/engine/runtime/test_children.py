"""Work in a child process answers as it would in place, and can always be stopped."""

import ctypes
import os
import resource
import signal
import subprocess
import sys
import threading
from itertools import count

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from flint import acb, arb, ctx, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from sage_algpoly.engine.kernels.signals import HeldSignals
from sage_algpoly.engine.runtime.children import stoppable
from sage_algpoly.engine.runtime.options import options
from sage_algpoly.engine.runtime.workers import Workers


def test_only_long_work_gets_a_child_and_that_has_none(children):
    assert stoppable(os.getpid, "work", may_be_long=False) == os.getpid()
    assert [stoppable(lambda: stoppable(os.getpid, "inner"), "outer")] == children


def test_flints_values_and_errors_come_back(children):
    values = [fmpz_poly([-(7**9999), 0, 1]), fmpq_poly([2, 3], 6), fmpz_mat(0, 2), fmpz_mat([[5]])]
    assert stoppable(lambda: values, "work") == values
    with pytest.raises(ZeroDivisionError):
        stoppable(lambda: 1 / 0, "work")


def test_a_ball_comes_back_whole_at_any_precision(children):
    with ctx.workprec(1000):
        root = acb(arb(2).sqrt())
    copy = stoppable(lambda: root, "work")
    assert copy.contains(root) and copy.imag.is_zero() and copy.rel_accuracy_bits() > 990


def test_endless_work_that_takes_no_signal_is_stopped(children):
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(0.05)
            stoppable(lambda: all(count(1)), "work")
        finally:
            cancel_alarm()
    assert len(children) == 1


def test_an_interrupt_at_any_moment_leaves_no_child(children):
    for k in range(1, 30):
        with pytest.raises(AlarmInterrupt):
            alarm(k / 2000)
            while True:
                stoppable(int, "work")
    assert children


def killed():
    os.kill(os.getpid(), signal.SIGKILL)


def refused_by_gmp():
    resource.setrlimit(resource.RLIMIT_AS, (1, resource.RLIM_INFINITY))
    return fmpz(1) << (1 << 34)


def refused_by_flint():
    resource.setrlimit(resource.RLIMIT_AS, (1, resource.RLIM_INFINITY))
    return fmpz_mat(1 << 14, 1 << 14)


@pytest.mark.parametrize("work", [killed, refused_by_gmp, refused_by_flint])
def test_a_child_without_memory_gives_a_memory_error_and_prints_nothing(work, children, capfd):
    with pytest.raises(MemoryError, match="the process for this work has died"):
        stoppable(work, "this work")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: ctypes.string_at(0), r"\(Segmentation fault"),
        (lambda: (os.write(2, b"chatter " * 10**5 + b"bad input"), os.abort()), "Abort.*bad input"),
        (lambda: os._exit(3), "no result"),
        (lambda: threading.Lock(), "no result.*pickle"),
    ],
)
def test_a_child_that_crashes_is_reported_with_its_cause(work, cause, children, capfd):
    with pytest.raises(RuntimeError, match=f"the process for this work has crashed .*{cause}"):
        stoppable(work, "this work")
    assert capfd.readouterr() == ("", "")


def test_a_fork_between_the_chunks_of_workers_disturbs_neither_side(children, monkeypatch):
    monkeypatch.setattr(options, "_threads", 2)

    def power(k):
        return stoppable(lambda: fmpz_poly([1, 1]) ** k, "work")(1)

    with Workers() as workers:
        assert workers.map(power, range(40)) == [2**k for k in range(40)]
        assert power(40) == 2**40 and children


def test_a_child_does_not_outlive_a_killed_parent():
    script = """
import os, signal, time
from sage_algpoly.engine.runtime.children import stoppable
os.dup(1)  # which the child keeps open
stoppable(lambda: (os.kill(os.getppid(), signal.SIGKILL), time.sleep(100)), "work")
"""
    run = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, timeout=60)
    assert run.returncode == -signal.SIGKILL


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGALRM])
def test_a_held_signal_takes_effect_at_the_end_whichever_thread_it_reaches(number):
    held, steps = threading.Event(), []
    other = threading.Thread(target=lambda: (held.wait(), signal.raise_signal(number)))
    other.start()
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    with pytest.raises(KeyboardInterrupt), HeldSignals():
        with HeldSignals():
            held.set()
            other.join()
        steps.append("all")
    assert steps == ["all"] and signal.pthread_sigmask(signal.SIG_BLOCK, ()) == mask


def test_a_child_answers_even_if_its_pipe_takes_the_place_of_the_standard_streams():
    script = (
        "import os; from sage_algpoly.engine.runtime.children import stoppable;"
        "os.close(0); os.close(1); os._exit(stoppable(lambda: 5, 'nothing'))"
    )
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == 5
