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
from .reading.parser import parse_file
from .reading.scanner import InputError
from .writing.further_files import SUFFIXES, USUAL
from .writing.storage import write_files

#: the goals, switches and files that each short flag stands for
_LETTERS = {
    "s": "SupportHyperplanes",
    "N": "HilbertBasis",
    "n": "HilbertBasis Multiplicity",
    "h": "HilbertBasis HilbertSeries",
    "q": "HilbertSeries",
    "p": "Deg1Elements HilbertSeries",
    "1": "Deg1Elements",
    "v": "Multiplicity",
    "V": "Volume",
    "T": "Triangulation",
    "t": "TriangulationSize",
    "D": "ConeDecomposition",
    "y": "StanleyDec",
    "H": "IntegerHull",
    "w": "IsIntegrallyClosed",
    "W": "WitnessNotIntegrallyClosed",
    "M": "ModuleGeneratorsOverOriginalMonoid",
    "C": "ClassGroup",
    "G": "IsGorenstein",
    "E": "WeightedEhrhartSeries",
    "L": "VirtualMultiplicity",
    "I": "Integral",
    "S": "Sublattice",
    "d": "DualMode",
    "k": "KeepOrder",
}
_IDLE_LETTERS = "BPjJrFYboem"  # they only tune Normaliz
_WORDS = {*vocabulary.GOALS, *vocabulary.SWITCHES, *vocabulary.REFUSED, *SUFFIXES} - {"verbose"}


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
        epilog=f"Each further file is a flag, such as --gen: {', '.join(SUFFIXES)}. "
        f"So is each goal, such as --Volume: {', '.join(sorted(vocabulary.GOALS))}.",
        allow_abbrev=False,
        add_help=False,
    )
    add = parser.add_argument
    add("file", metavar="FILE[.in]", help="the input file")

    def add_words(words: Sequence[str], text: str, *flags: str) -> None:
        add(*flags, dest="words", action="append_const", const=words, help=text)

    for letter, words in _LETTERS.items():
        add_words(words.split(), "--" + words.replace(" ", " --"), f"-{letter}")
    add_words([], argparse.SUPPRESS, *(f"-{letter}" for letter in _IDLE_LETTERS))
    add_words(USUAL, f"write the files {', '.join(USUAL)}", "-f", "--files")
    add_words(SUFFIXES, "write all further files", "-a", "--all-files")
    add("-i", "--ignore", action="store_true", help="ignore the goals and switches in the file")
    add("-c", "--verbose", action="store_true", help="report each step, and show progress")
    add("-x", dest="threads", type=_thread_count, metavar="N", help="as -x=N: at most N threads")
    add("--OutputDir", dest="directory", metavar="DIR", help="write the output files there")
    add("--version", action=_Version, nargs=0, help="print the version")
    add("-?", "--help", action="help", help="print this text, as does -h on its own")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    flags = list(sys.argv[1:] if argv is None else argv)
    words = {flag[2:] for flag in flags if flag.startswith("--")} & _WORDS
    others = [flag for flag in flags if not (flag.startswith("--") and flag[2:] in words)]
    arguments = _arguments().parse_args(["--help"] if others == ["-h"] else others)
    try:
        _run(arguments, words.union(*(arguments.words or ())))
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


def _run(arguments: argparse.Namespace, words: set[str]) -> None:
    source = _input_path(arguments.file)
    directory = Path(arguments.directory) if arguments.directory else source.parent
    file = parse_file(source)
    if not directory.is_dir():
        raise OSError(f"{directory}: the output directory does not exist")
    if not arguments.ignore:
        words |= file.places.keys() & _WORDS
    threads = arguments.threads
    if threads is None:
        threads = file.parameters.get("parallel_threads")
    with _settings(threads, arguments.verbose or "verbose" in file):
        texts, notes = dispatch.outputs(file, words)
        stem = source.stem if source.suffix.lower() == ".in" else source.name
        write_files({directory / f"{stem}.{suffix}": text for suffix, text in texts.items()})
        dispatch.log.info("wrote %s", ", ".join(f"{stem}.{suffix}" for suffix in texts))
    for note in [file.prose] * bool(file.prose) + [f"{source}: {note}" for note in notes]:
        print(note)


def _input_path(name: str) -> Path:
    """``FILE.in``, unless the name has that suffix, or only the name itself is a file."""
    suffixed = Path(name + ".in")
    if name.lower().endswith(".in") or (Path(name).is_file() and not suffixed.exists()):
        return Path(name)
    return suffixed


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
