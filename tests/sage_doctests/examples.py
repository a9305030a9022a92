"""Reads the examples in a file of the installed Sage, and runs those of one docstring."""

import contextlib
import doctest
import io
import traceback
import warnings
from dataclasses import dataclass, field
from pathlib import Path

import sage.all
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.doctest.control import DocTestDefaults
from sage.doctest.forker import init_sage
from sage.doctest.parsing import SageOutputChecker
from sage.doctest.sources import FileDocTestSource
from sage.misc.randstate import set_random_seed
from sage.repl.user_globals import set_globals

PATIENCE = 20  # seconds for one example
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@dataclass(frozen=True)
class Outcome:
    """What an example printed, and the last line of its traceback if it raised."""

    printed: str
    error: str | None = None
    trace: str = ""
    passed_our_code: bool = False  # the error, apart from our patches, which pass all calls on
    is_our_refusal: bool = False  # the error comes from a ``raise`` in our code
    variables: dict = field(default_factory=dict)  # as the example has left them

    @property
    def text(self):
        return self.printed if self.error is None else self.error


def start():
    init_sage()


def docstrings(path):
    options = DocTestDefaults(optional={"sage", "optional"}, force_lib=True)
    return FileDocTestSource(str(path), options).create_doctests({})[0]


def matches(want, got):
    return SageOutputChecker().check_output(want, got, FLAGS)


def expected(example):
    return example.want if example.exc_msg is None else example.exc_msg


def passes(example, outcome):
    raises_alike = (example.exc_msg is None) == (outcome.error is None)
    return raises_alike and matches(expected(example), outcome.text)


def run(examples):
    namespace = vars(sage.all) | {"__name__": "__main__"}
    set_globals(namespace)
    set_random_seed(0)
    with warnings.catch_warnings():  # so that each run shows a warning anew
        return [_run(example, namespace) for example in examples]


def _run(example, namespace):
    printed = io.StringIO()

    def show(message, category, *_):
        print(f"doctest:warning\n:\n{category.__name__}: {message}")

    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            warnings.showwarning = show
            alarm(PATIENCE)
            exec(compile(example.source, "<example>", "single"), namespace)
    except (Exception, AlarmInterrupt) as error:
        message = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
        frames = traceback.extract_tb(error.__traceback__)
        return Outcome(
            printed.getvalue(),
            message + "\n",
            traceback.format_exc(limit=-3, chain=False),
            passed_our_code=any(map(_is_ours, frames)),
            is_our_refusal=_is_ours(frames[-1]) and frames[-1].line.startswith("raise "),
            variables=dict(namespace),
        )
    finally:
        cancel_alarm()
    return Outcome(printed.getvalue(), variables=dict(namespace))


def _is_ours(frame):
    return "sage_algpoly" in Path(frame.filename).parts and "registration" not in frame.filename
