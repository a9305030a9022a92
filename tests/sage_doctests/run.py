"""Runs the doctests of the installed ``sage.geometry.polyhedron`` with this backend.

    python tests/sage_doctests/run.py [--quick] [--show RULE] [FILE ...]

It prints each difference that no rule explains, and then the count for each rule. It fails if
there is such a difference. Each file runs in a child process, one after another.
"""

import argparse
import multiprocessing
import sys
import textwrap
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import backends
import examples
import rules
from sage.geometry.polyhedron import parent

FOLDER = Path(parent.__file__).parent
QUICK = ["base0.py", "base1.py", "constructor.py", "face.py", "parent.py", "representation.py"]


def differences(docstring):
    """For each example of a docstring: itself, its outcome with us, and the rule for that."""

    with backends.using(backends.OURS):
        results = list(zip(docstring.examples, examples.run(docstring.examples), strict=True))

    @cache
    def outcomes(mode):
        last = max(i for i, result in enumerate(results) if not examples.passes(*result))
        with backends.using(mode):
            return examples.run(docstring.examples[: last + 1])

    failures = []
    for i, (example, ours) in enumerate(results):
        case = rules.Case(
            example,
            ours,
            lambda i=i: outcomes(backends.STAND_IN)[i],
            lambda i=i: outcomes(backends.SAGES)[i],
            failures,
        )
        rule = rules.rule(case)
        if ours.error is not None and rule != rules.SAME:
            failures.append((example, rule))
        yield example, ours, rule


def check(name, shown):
    counts = Counter()
    for docstring in examples.docstrings(FOLDER / name):
        for example, ours, rule in differences(docstring):
            counts[rule] += 1
            if rule in shown:
                line = docstring.lineno + example.lineno + 1
                report = f"{example.sage_source}expected:\n{examples.expected(example)}got:\n"
                print(f"{name}:{line}: {rule}")
                print(textwrap.indent(report + (ours.trace or ours.text), "    "), flush=True)
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("files", nargs="*", help="paths below sage/geometry/polyhedron")
    parser.add_argument("--quick", action="store_true", help="run a fixed part")
    parser.add_argument("--show", action="append", default=[], help="print this rule's cases too")
    arguments = parser.parse_args()
    paths = sorted(path for pattern in ("*.py", "*.pyx") for path in FOLDER.rglob(pattern))
    names = arguments.files or [str(path.relative_to(FOLDER)) for path in paths]
    examples.start()
    backends.install()
    total = Counter()
    for name in QUICK if arguments.quick else names:
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as child:
            counts = child.submit(check, name, [rules.UNEXPLAINED, *arguments.show]).result()
        print(
            f"{name}: {counts.total()} examples, {counts[rules.UNEXPLAINED]} unexplained",
            flush=True,
        )
        total += counts
    for rule, count in total.most_common():
        print(f"{count:6}  {rule}")
    return not total or bool(total[rules.UNEXPLAINED])


if __name__ == "__main__":
    sys.exit(main())
