"""Runs algpoly and its peers in turn on the same input, and checks that their answers agree.

Run nothing else on the machine meanwhile, and compare figures only within one run.
"""

import argparse
import re
import sys
from pathlib import Path
from statistics import median

from . import in_sage, report, table
from .cases import CASES, LARGE_PARABOLOID, PARABOLOID, Cell
from .report import COORDINATES, INCIDENCES, Row
from .stopwatch import NotInstalled, measure
from .workloads import Workload, workloads

THREADS = 2
THREADED_CELL = Cell("A553", "int")
THREADED_PAIRS = 5


def beside_peers(workload, cap):
    """A row for each peer that is installed, or else one for us alone."""
    ours, rows = measure(workload.ours, THREADS), []
    if workload.expected not in (None, ours.answer):
        sys.exit(f"Our answer for {workload.name} is {ours.answer}, not {workload.expected}.")
    alone = Row(workload.group, workload.name, ours.measurements[0])
    for peer, contender in workload.peers.items() if cap else ():
        try:
            theirs = measure(contender, THREADS, cap=cap)
        except NotInstalled as error:
            print(f"{workload.name}: {peer} is left out, since it is not installed ({error})")
            continue
        if theirs.answer not in (None, ours.answer):
            sys.exit(f"The answers for {workload.name} differ: {ours.answer}, {theirs.answer}.")
        rows.append(alone._replace(theirs=theirs.measurements[0], peer=peer))
    return rows or [alone]


def compare(case, cap):
    """The rows for one case."""
    if isinstance(case, Workload):
        return beside_peers(case, cap)
    if isinstance(case, Cell):
        ours = measure(table.ours, case, THREADS)
        theirs = measure(table.normaliz, case, THREADS, cap=cap)
        agree, groups = table.agree(case, ours.answer, theirs.answer), [INCIDENCES, COORDINATES]
    else:
        ours = measure(in_sage.contend, case, "algpoly", THREADS)
        theirs = measure(in_sage.contend, case, "normaliz", THREADS, cap=cap)
        agree, groups = theirs.answer in (None, ours.answer), [case.group]
    if not agree:
        sys.exit(f"The answers for {case.name} differ.")
    laps = zip(groups, ours.measurements, strict=True)
    return [Row(group, case.name, lap, theirs.measurements[0]) for group, lap in laps]


def gain_from_threads():
    """Both runs follow each other at once, since the speed of a shared machine drifts."""
    one, two = (measure(table.ours, THREADED_CELL, n).measurements[0] for n in (1, THREADS))
    return one.seconds / two.seconds


def own_ratios(cases, rows):
    """How we scale with the threads and with the number of points."""
    ours = {row.name: row.ours for row in rows if row.group != COORDINATES}
    ratios = {}
    if THREADED_CELL in cases:
        gains = [gain_from_threads() for _ in range(THREADED_PAIRS)]
        ratios[f"A553: one thread over two, median of {THREADED_PAIRS} pairs"] = median(gains)
        ratios["A553: the least of these"] = min(gains)
    if PARABOLOID in cases:
        small = ours[PARABOLOID.name]
        large = measure(in_sage.contend, LARGE_PARABOLOID, "algpoly", THREADS).measurements[0]
        ratios["Paraboloid: time for 50,000 points over 5,000"] = large.seconds / small.seconds
        ratios["Paraboloid: the same for memory"] = large.megabytes / small.megabytes
    return ratios


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="run the cases whose name matches")
    parser.add_argument("--quick", action="store_true", help="a few minutes' worth of cases")
    parser.add_argument("--cap", type=float, help="seconds for a peer (60; 20 with --quick)")
    parser.add_argument("--publish", type=Path, metavar="FOLDER", help="write tables and a plot")
    arguments = parser.parse_args()
    cases = [
        case
        for case in (*CASES, *workloads())
        if re.search(arguments.pattern, case.name) and (case.quick or not arguments.quick)
    ]
    if not cases:
        parser.error(f"no case matches {arguments.pattern!r}")

    cap = (20 if arguments.quick else 60) if arguments.cap is None else arguments.cap
    print(report.line(report.HEADER))
    rows = []
    for case in cases:
        for row in compare(case, cap):
            name, *cells = row.cells()
            name += ", with coordinates" if row.group == COORDINATES else ""
            print(report.line([name, *cells]), flush=True)
            rows.append(row)
    figures = report.summary(rows, own_ratios(cases, rows))
    print("", *(f"{name}: {value}" for name, value in figures), sep="\n")
    if arguments.publish:
        report.publish(arguments.publish, rows, figures)


if __name__ == "__main__":
    main()
