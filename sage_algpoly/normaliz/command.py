"""The ``algpoly`` command: ``algpoly FILE[.in]`` computes the file's goals, as Normaliz would."""

from __future__ import annotations

import argparse
import logging
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ..engine.runtime.options import options
from .goals import dispatch
from .reading import vocabulary
from .reading.parser import InputFile, parse_file
from .reading.scanner import InputError
from .writing.storage import write_files

_SHORT_GOALS = {
    "s": "SupportHyperplanes",
    "v": "Multiplicity",
    "V": "Volume",
    "T": "Triangulation",
    "t": "TriangulationSize",
    "H": "IntegerHull",
    "1": "Deg1Elements",
}
#: Normaliz's other short flags, which stand for switches or for goals that we refuse
_SHORT_OTHERS = {
    "k": "KeepOrder",
    "B": "BigInt",
    "d": "DualMode",
    "P": "PrimalMode",
    "j": "Projection",
    "J": "ProjectionFloat",
    "r": "Approximate",
    "F": "Descent",
    "Y": "Symmetrize",
    "b": "BottomDecomposition",
    "o": "NoBottomDec",
    "D": "ConeDecomposition",
    "N": "HilbertBasis",
    "n": "HilbertBasis",
    "q": "HilbertSeries",
    "p": "HilbertSeries",
    "y": "StanleyDec",
    "w": "IsIntegrallyClosed",
    "C": "ClassGroup",
    "G": "IsGorenstein",
    "M": "ModuleGeneratorsOverOriginalMonoid",
    "E": "WeightedEhrhartSeries",
    "L": "VirtualMultiplicity",
    "I": "Integral",
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print("algpoly", version("sage-algpoly"))
        except PackageNotFoundError:
            print("algpoly, from a source tree that is not installed")
        parser.exit()


def _thread_count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError(f"expected a number of threads, found {text!r}")
    return int(text)


@cache
def _arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="algpoly",
        usage="%(prog)s [options] FILE[.in]",
        description="Compute the goals of a Normaliz input file exactly, and write FILE.out.",
        epilog="Each goal is a flag too, such as --Volume: " + ", ".join(sorted(vocabulary.GOALS)),
        allow_abbrev=False,
        add_help=False,
    )
    add = parser.add_argument
    add("file", metavar="FILE[.in]", help="the input file")
    for letter, word in (_SHORT_GOALS | _SHORT_OTHERS).items():
        shown = f"the same as --{word}" if letter in _SHORT_GOALS else argparse.SUPPRESS
        add(f"-{letter}", dest="words", action="append_const", const=word, help=shown)
    for word in {*vocabulary.GOALS, *vocabulary.SWITCHES, *vocabulary.REFUSED} - {"verbose"}:
        add(f"--{word}", dest="words", action="append_const", const=word, help=argparse.SUPPRESS)
    add("-i", "--ignore", action="store_true", help="ignore the goals and switches in the file")
    add("-c", "--verbose", action="store_true", help="report each step, and show progress")
    add("-x", dest="threads", type=_thread_count, metavar="N", help="as -x=N: at most N threads")
    add("--OutputDir", dest="directory", metavar="DIR", help="write the output files there")
    add("--version", action=_Version, nargs=0, help="print the version")
    add("-h", "-?", "--help", action="help", help="print this text")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = _arguments().parse_args(argv)
    try:
        _run(arguments)
    except InputError as error:
        return _fail(str(error))
    except dispatch.GoalError as error:
        return _fail(f"{arguments.file}: {error}")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError as error:
        return _fail(f"{arguments.file}: {str(error) or 'out of memory'}")
    except KeyboardInterrupt:
        _fail("interrupted")
        return 128 + signal.SIGINT
    return 0


def _fail(message: str) -> int:
    print(f"algpoly: {message}", file=sys.stderr)
    return 1


def _run(arguments: argparse.Namespace) -> None:
    source = _input_path(arguments.file)
    directory = Path(arguments.directory) if arguments.directory else source.parent
    file = parse_file(source)
    if not directory.is_dir():
        raise OSError(f"{directory}: the output directory does not exist")
    words = {*(arguments.words or ()), *(() if arguments.ignore else _goals_and_switches(file))}
    threads = arguments.threads
    if threads is None:
        threads = file.parameters.get("parallel_threads")
    with _settings(threads, arguments.verbose or "verbose" in file):
        texts = dispatch.outputs(file, words)
        stem = source.stem if source.suffix.lower() == ".in" else source.name
        write_files({directory / f"{stem}.{suffix}": text for suffix, text in texts.items()})
        dispatch.log.info("wrote %s", ", ".join(f"{stem}.{suffix}" for suffix in texts))
    if not file.numbers.letter and not words & vocabulary.GOALS:
        print(
            f"{source} names no goal, so only its hull was computed (SupportHyperplanes), "
            "and not Normaliz's default of Hilbert basis and series."
        )


def _input_path(name: str) -> Path:
    """``FILE.in``, unless the name has that suffix, or only the name itself is a file."""
    suffixed = Path(name + ".in")
    if name.lower().endswith(".in") or (Path(name).is_file() and not suffixed.exists()):
        return Path(name)
    return suffixed


def _goals_and_switches(file: InputFile) -> set[str]:
    return file.places.keys() & {*vocabulary.GOALS, *vocabulary.SWITCHES, *vocabulary.REFUSED}


@contextmanager
def _settings(threads: int | None, verbose: bool) -> Iterator[None]:
    """Set the process up for one run, and restore it afterwards."""
    with ExitStack() as undo:
        if threads is not None and 0 < threads < options.threads:
            undo.callback(setattr, options, "threads", options.threads)
            options.threads = threads
        if verbose:
            handler = logging.StreamHandler(sys.stdout)
            undo.callback(dispatch.log.removeHandler, handler)
            undo.callback(dispatch.log.setLevel, dispatch.log.level)
            undo.callback(setattr, options, "progress", options.progress)
            dispatch.log.addHandler(handler)
            dispatch.log.setLevel(logging.INFO)
            options.progress = True
        if threading.current_thread() is threading.main_thread():
            # A request to terminate unwinds like Ctrl-C, so that no draft of a file stays behind.
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            undo.callback(signal.signal, signal.SIGTERM, before or signal.SIG_DFL)
        yield
