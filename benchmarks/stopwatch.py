"""Runs one contender in a process of its own, and measures its time and its peak memory."""

import multiprocessing
import os
import re
import resource
import shutil
import signal
import subprocess
import time
import traceback
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple


class NotInstalled(Exception):
    """A peer that this machine lacks."""


class Measurement(NamedTuple):
    seconds: float
    megabytes: float  # the peak, beyond what the process held when the clock started
    stopped: bool = False  # at the cap, so that both are lower bounds


@dataclass
class Outcome:
    measurements: list[Measurement] = field(default_factory=list)  # one for each ``lap``
    answer: Any = None


def _megabytes(pid: int | str, key: str) -> float:
    """A figure from Linux's account of a process; NaN on other systems."""
    status = Path(f"/proc/{pid}/status")
    found = status.exists() and re.search(rf"{key}:\s*(\d+)", status.read_text())
    return int(found[1]) / 1024 if found else float("nan")


class Stopwatch:
    """The contender's end of the line. Only what it does inside ``running`` counts."""

    def __init__(self, connection):
        self._connection = connection

    @contextmanager
    def running(self, repeats=1):
        """Time the block, which does its work this often, and take a last lap."""
        peak = Path("/proc/self/clear_refs")
        if peak.exists():
            peak.write_text("5")  # forgets the peak so far
        self._repeats, self._baseline = repeats, _megabytes("self", "VmRSS")
        self._connection.send(("start", (self._baseline, repeats)))
        self._start = time.perf_counter()
        yield
        self.lap()
        self._connection.send(("stop", None))

    def lap(self):
        seconds = (time.perf_counter() - self._start) / self._repeats
        self._connection.send(("lap", (seconds, _megabytes("self", "VmHWM") - self._baseline)))

    def program(self, *command, text="", folder=None):
        """Time a program that gets ``text`` as its input, and return what it prints.

        Its peak memory is known only if that passes the size of this process.
        """
        if not shutil.which(command[0]):
            raise NotInstalled(command[0])
        self._connection.send(("start", (float("nan"), 1)))
        start = time.perf_counter()
        run = subprocess.run(command, input=text, cwd=folder, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if run.returncode:
            raise RuntimeError(f"{command[0]} failed:\n{run.stderr[-2000:]}")
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        own = _megabytes("self", "VmHWM")
        self._connection.send(("lap", (seconds, peak if peak > own else float("nan"))))
        self._connection.send(("stop", None))
        return run.stdout


def _contend(connection, function, arguments):
    os.setsid()  # so that the programs that it starts can be stopped with it
    try:
        connection.send(("answer", function(Stopwatch(connection), *arguments)))
    except (NotInstalled, ModuleNotFoundError) as error:
        connection.send(("missing", str(error)))
    except Exception:
        connection.send(("failure", traceback.format_exc()))


def measure(function, *arguments, cap=None) -> Outcome:
    """Call ``function(stopwatch, *arguments)`` in a new process, for at most ``cap`` seconds."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_contend, args=(sender, function, arguments))
    process.start()
    sender.close()
    outcome, patience = Outcome(), None
    try:
        while receiver.poll(patience):
            event, value = receiver.recv()
            if event == "failure":
                raise RuntimeError(value)
            if event == "missing":
                raise NotInstalled(value)
            if event == "answer":
                outcome.answer = value
                return outcome
            if event == "lap":
                outcome.measurements.append(Measurement(*value))
            elif event == "start":
                patience, (baseline, repeats) = cap, value
            else:
                patience = None
        memory = _megabytes(process.pid, "VmHWM") - baseline
        return Outcome([Measurement(cap / repeats, memory, stopped=True)])
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.join()
