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
THREADED_PAIRS = 3
LEAD, LEAST_CAP, MOST_CAP = 15, 5, 60  # a peer gets so many times our seconds, within these
OUR_CAP = 150


class Disagreement(Exception):
    pass


def patience(ours, cap):
    """The seconds after which a peer is stopped."""
    seconds = ours.measurements[-1].seconds
    return min(max(LEAD * seconds, LEAST_CAP), MOST_CAP) if cap is None else cap


def beside_peers(workload, cap):
    """A row for each peer that is installed, or else one for us alone."""
    ours, rows = measure(workload.ours, THREADS, cap=OUR_CAP), []
    alone = Row(workload.group, workload.name, ours.measurements[0])
    if alone.ours.stopped:
        return [alone]
    if workload.expected not in (None, ours.answer):
        raise Disagreement(f"our answer is {ours.answer}, not {workload.expected}")
    for peer, contender in workload.peers.items() if cap != 0 else ():
        try:
            theirs = measure(contender, THREADS, cap=patience(ours, cap))
        except NotInstalled as error:
            print(f"{workload.name}: {peer} is left out, since it is not installed ({error})")
            continue
        if theirs.answer not in (None, ours.answer):
            raise Disagreement(f"our answer is {ours.answer}, and that of {peer} {theirs.answer}")
        rows.append(alone._replace(theirs=theirs.measurements[0], peer=peer))
    return rows or [alone]


def beside_normaliz(case, cap):
    """A row for each lap of a cell of the paper's table, or of a task in Sage."""
    if isinstance(case, Cell):
        ours = measure(table.ours, case, THREADS)
        theirs = measure(table.normaliz, case, THREADS, cap=patience(ours, cap))
        agree, groups = table.agree(case, ours.answer, theirs.answer), [INCIDENCES, COORDINATES]
    else:
        ours = measure(in_sage.contend, case, "algpoly", THREADS)
        theirs = measure(in_sage.contend, case, "normaliz", THREADS, cap=patience(ours, cap))
        agree, groups = theirs.answer in (None, ours.answer), [case.group]
    if not agree:
        raise Disagreement("the answers differ")
    laps = zip(groups, ours.measurements, strict=True)
    return [Row(group, case.name, lap, theirs.measurements[0]) for group, lap in laps]


def gain_from_threads():
    """Both runs follow each other at once, since the speed of a shared machine drifts."""
    one, two = (measure(table.ours, THREADED_CELL, n).measurements[0] for n in (1, THREADS))
    return one.seconds / two.seconds


def own_ratios(cases, rows):
    """How we scale with the threads, the field and the number of points."""
    ours = {row.name: row.ours for row in rows if row.group != COORDINATES}
    ratios = {}
    for name, p12 in ours.items():
        if name.endswith(" p12") and (plain := ours.get(name.replace("p12", "int"))):
            ratios[f"{name} over int, to the incidences"] = p12.seconds / plain.seconds
    if THREADED_CELL in cases:
        gains = [gain_from_threads() for _ in range(THREADED_PAIRS)]
        ratios[f"A553: one thread over two, median of {THREADED_PAIRS} pairs"] = median(gains)
        ratios["A553: the least of these"] = min(gains)
    if small := ours.get(PARABOLOID.name):
        large = measure(in_sage.contend, LARGE_PARABOLOID, "algpoly", THREADS).measurements[0]
        ratios["Paraboloid: time for 50,000 points over 5,000"] = large.seconds / small.seconds
        ratios["Paraboloid: the same for memory"] = large.megabytes / small.megabytes
    return ratios


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="run the cases whose name matches")
    parser.add_argument("--quick", action="store_true", help="a few minutes' worth of cases")
    parser.add_argument("--cap", type=float, help="a fixed time in seconds for each peer")
    parser.add_argument("--publish", type=Path, metavar="FOLDER", help="write tables and a plot")
    arguments = parser.parse_args()
    cases = [
        case
        for case in (*CASES, *workloads())
        if re.search(arguments.pattern, case.name) and (case.quick or not arguments.quick)
    ]
    if not cases:
        parser.error(f"no case matches {arguments.pattern!r}")

    print(report.line(report.HEADER))
    rows, failures = [], []
    for case in cases:
        compare = beside_peers if isinstance(case, Workload) else beside_normaliz
        try:
            found = compare(case, arguments.cap)
        except (Disagreement, RuntimeError) as error:
            failures.append(f"{case.name}: {error}")
            print(failures[-1], flush=True)
            continue
        for row in found:
            name, *cells = row.cells()
            name += ", with coordinates" if row.group == COORDINATES else ""
            print(report.line([name, *cells]), flush=True)
        rows += found
    tables = {"Summary": report.summary(rows), "Scaling": report.scaling(own_ratios(cases, rows))}
    for lines in tables.values():
        print("", *map(report.line, lines), sep="\n")
    if arguments.publish:
        report.publish(arguments.publish, rows, tables)
    sys.exit("\n".join(failures) or 0)


if __name__ == "__main__":
    main()
