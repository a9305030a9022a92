"""Measures the longest time that each long job takes to obey Ctrl-C or an alarm.

A first run is sampled by a timer, whose handler runs whenever Python could notice a signal, and is
ended by a real alarm. A long gap between two samples is only a suspect, since compiled code may
check for real signals meanwhile. So the job is run again, with a real alarm aimed into that gap.
A job that has finished is run again too, with an alarm near its end, where it holds the most.
A delay lasts until the job has unwound and the exception is freed, with all that it holds.
"""

import argparse
import multiprocessing
import re
import signal
import sys
import time
from pathlib import Path
from typing import NamedTuple

from cysignals.alarm import alarm, cancel_alarm

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from goals import FULL_SIZE_WORK, LONG_WORK

JOBS = LONG_WORK | FULL_SIZE_WORK

PROMISE = 0.5  # seconds, as are the next two
TICK = 0.005
SUSPECT = 0.2
AIMS = 2  # the number of gaps that get a run of their own

_results = []  # what a job has returned is the caller's to free


class Delay(NamedTuple):
    seconds: float
    place: str
    start: float = 0.0  # since the job began


def _place(frame):
    """The innermost line of the package that is running."""
    while frame.f_back and "sage_algpoly" not in frame.f_code.co_filename:
        frame = frame.f_back
    return f"{frame.f_code.co_filename.rpartition('sage_algpoly/')[2]}:{frame.f_lineno}"


class Run:
    """One run of a job, which an alarm ends after ``seconds``, or in a gap like ``target``."""

    def __init__(self, work, seconds, target=None):
        self.target, self.gaps, self.aimed, self.length = target, [], False, None
        self.start = self.sampled = time.perf_counter()
        self.seconds, self.due = seconds, self.start + seconds
        self.delay = Delay(0, "")
        signal.signal(signal.SIGPROF, self._aim if target else self._sample)
        signal.siginterrupt(signal.SIGPROF, False)
        signal.setitimer(signal.ITIMER_PROF, TICK, TICK)
        try:
            alarm(seconds)
            _results.append(work())
            cancel_alarm()
            self.length = time.perf_counter() - self.start
            return
        except KeyboardInterrupt:
            noticed = time.perf_counter()
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
            cancel_alarm()
        delay = time.perf_counter() - self.due
        if self.aimed and noticed - self.due > target.seconds / 3:
            delay += target.seconds / 3  # the gap is deaf, and a signal at its start waits longer
        self.delay = Delay(delay, target.place if self.aimed else f"after {seconds:.1f} s")

    def _sample(self, number, frame):
        now = time.perf_counter()
        if now - self.sampled > SUSPECT:
            self.gaps.append(Delay(now - self.sampled, _place(frame), self.sampled - self.start))
        self.sampled = now

    def _aim(self, number, frame):
        """Each sample puts the alarm off, so that it rings only within a gap."""
        now, lead = time.perf_counter(), self.target.seconds / 3
        if 0.8 * self.target.start <= now - self.start <= self.seconds and now < self.due:
            self.due, self.aimed = now + lead, True
            alarm(lead)


def _in_child(function, *arguments):
    """The result of a call in a fork, which leaves this process as it was."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(function(*arguments)))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    finally:
        child.join()


def longest_delay(name, seconds):
    """The longest gap between samples of this job, and the longest delay of a real alarm."""
    work = JOBS[name]()
    first = _in_child(Run, work, seconds)
    suspects = {gap.place: gap for gap in sorted(first.gaps)}
    targets = sorted(suspects.values(), reverse=True)[:AIMS]
    last = first
    while last.length:
        last = _in_child(Run, work, 0.85 * last.length)
    runs = [last, *(_in_child(Run, work, seconds, target) for target in targets)]
    return max((gap.seconds for gap in targets), default=None), max(run.delay for run in runs)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.interrupts", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="run the jobs whose name matches")
    parser.add_argument("--seconds", type=float, default=5, help="how long a job may run (5)")
    arguments = parser.parse_args()
    names = [name for name in JOBS if re.search(arguments.pattern, name)]
    if not names:
        parser.error(f"no job matches {arguments.pattern!r}")

    print(f"{'job':34}{'gap, s':>8}{'delay, s':>10}  where")
    late = []
    for name in names:
        gap, delay = _in_child(longest_delay, name, arguments.seconds)
        shown = f"< {SUSPECT}" if gap is None else f"{gap:.2f}"
        print(f"{name:34}{shown:>8}{delay.seconds:10.2f}  {delay.place}", flush=True)
        late += [name] * (delay.seconds > PROMISE)
    if late:
        print(f"\nLater than {PROMISE} s: {'; '.join(late)}")


if __name__ == "__main__":
    main()
