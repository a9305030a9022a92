"""Sorts the differences between what Sage's examples expect and what they give with us.

Each excuse is a function that checks its claim. It returns its rule, or something false.
"""

import ast
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from pathlib import Path

import reviewed
from backends import NORMALIZ_METHODS
from examples import Outcome, expected, matches, passes
from sage.geometry.polyhedron import parent
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ

SAME = "as expected"
NOT_OURS = "fails without this package too"
NAME = "a backend's name or class"
PRIVATE = "a private name"
ORDER = "order"
SCALING = "scaling, or a choice of rows"
DIGITS = "the digits shown of an algebraic number"
ANSWER = "an answer where Sage raises"
CORRECTED = "a wrong or rounded answer of Sage's"
WORDING = "an error in other words"
REFUSED = "bad input, which we refuse"
UNEXPLAINED = "unexplained"

BACKEND = re.compile(r"(?<=['_])(ppl|normaliz|number_field|field|algpoly)(?=['_])")
PARENTS_MODULE = re.compile(r"(?<=<class ')[\w.]*\.(?=Polyhedra_)")
MISSING = re.compile(
    r"AttributeError: 'Polyhedra_\w*algpoly[\w.]*' object has no attribute '(\w+)'"
)
#: errors that no code raises on purpose to refuse its input
ACCIDENTS = ("ZeroDivisionError", "AttributeError", "IndexError", "AssertionError")


@dataclass(frozen=True)
class Case:
    """An example, with its outcomes: ours, the stand-in's, and the one without this package."""

    example: object
    ours: Outcome
    stand_in: Callable[[], Outcome]
    sages: Callable[[], Outcome]
    failures: list  # the examples before it in its docstring that raised, each with its rule

    @property
    def want(self):
        return expected(self.example)

    @property
    def both_answer(self):
        return self.example.exc_msg is None and self.ours.error is None


def _same(case):
    return passes(case.example, case.ours) and SAME


def _other_name(case):
    """All is as expected, but that we print our name where another backend's stood."""
    want, got = (PARENTS_MODULE.sub("", text) for text in (case.want, case.ours.text))
    names = zip_longest(BACKEND.findall(want), BACKEND.findall(got))
    return (
        case.both_answer
        and all(ours in (theirs, "algpoly") for theirs, ours in names)
        and matches(BACKEND.sub("backend", want), BACKEND.sub("backend", got))
        and NAME
    )


def _substitution_noticed(case):
    """Sage's code finds that it has not got the backend that it named, as with the stand-in."""
    return (
        re.match(r"ValueError: specified backend \w+ cannot", case.ours.error or "")
        and case.ours.error == case.stand_in().error
        and NAME
    )


def unordered(text):
    """The text as nested lists, in which the items that have brackets are sorted.

    So an item keeps its words and its constant, a vector its entries, and a plain value its place.
    """

    def arranged(items):
        items = [item for item in items if item]
        movable = sorted((item for item in items if list in map(type, item)), key=repr)
        return [movable.pop(0) if list in map(type, item) else item for item in items]

    open_lists = [[[]]]
    for token in re.findall(r"[^\s,()\[\]{}]+|[,()\[\]{}\n]", text):
        if token in "([{":
            open_lists.append([[]])
        elif token in ")]}" and len(open_lists) > 1:
            closed = arranged(open_lists.pop())
            open_lists[-1][-1].append(closed)
        elif token == "," or (token == "\n" and len(open_lists) == 1):
            open_lists[-1].append([])
        elif token != "\n":
            open_lists[-1][-1].append(token)
    return [arranged(items) for items in open_lists]


def _reordered(case):
    return case.both_answer and unordered(case.want) == unordered(case.ours.text) and ORDER


def _rounded(text):
    """Ten digits of each algebraic number, where Sage shows some fifteen."""
    return re.sub(r"(\d+\.\d+)\?", lambda found: f"{float(found[1]):.10f}", text)


def _coarse(text):
    """Also let lines start positive, and drop the numbers of textures."""

    def line(found):
        entries = found[2].split(", ")
        if next(entry for entry in entries if entry != "0").startswith("-"):
            entries = [e if e == "0" else f"-{e}".replace("--", "") for e in entries]
        return f"{found[1]}({', '.join(entries)})"

    text = re.sub(r"texture\d+", "texture", _rounded(text))
    return re.sub(r"(A line in the direction )\(([-\d, ]+)\)", line, text)


def _other_digits(case):
    return case.both_answer and matches(_rounded(case.want), _rounded(case.ours.text)) and DIGITS


def _other_rows(case):
    """Only the signs of lines differ, or Sage's generic code prints the same for our rows."""
    if case.ours.error is not None:
        return None
    if case.both_answer and matches(_coarse(case.want), _coarse(case.ours.text)):
        return SCALING
    same = case.stand_in().error is None and _coarse(case.ours.text) == _coarse(
        case.stand_in().text
    )
    return same and SCALING


@cache
def _names_of_other_backends():
    """The methods and attributes that the files of Sage's backends define."""
    patterns = "backend_*.py", "base_mutable.py", "base_number_field.py"
    folder = Path(parent.__file__).parent
    text = "".join(path.read_text() for pattern in patterns for path in folder.glob(pattern))
    return {*re.findall(r"def (\w+)", text), *re.findall(r"self\.(\w+) =", text)}


def _missing_attribute(case):
    """The example, not our code, asks for what only a class of another backend has."""
    found = MISSING.match(case.ours.error or "")
    if not found or case.ours.passed_our_code or hasattr(Polyhedron_ZZ, name := found[1]):
        return None
    if name not in _names_of_other_backends():
        return None
    return PRIVATE if name.startswith("_") else NAME


def _private_call(case):
    """The example calls a private method that another backend defines for its own use."""
    nodes = ast.walk(ast.parse(case.example.source))
    names = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    private = {name for name in names if re.match("_(?!test_)", name)}
    return (private - set(NORMALIZ_METHODS)) & _names_of_other_backends() and PRIVATE


def _variables(example, use):
    nodes = ast.walk(ast.parse(example.source))
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, use)}


def _consequence(case):
    """A variable is missing or empty, since the example that was to set or fill it has raised."""
    error = case.ours.error or ""
    if case.ours.passed_our_code:
        return None
    missing = re.match(r"NameError: name '(\w+)' is not defined", error)
    for earlier, rule in reversed(case.failures):
        if missing and missing[1] in _variables(earlier, ast.Store):
            return rule
        shared = _variables(earlier, ast.Load) & _variables(case.example, ast.Load)
        polyhedra = [case.ours.variables.get(name) for name in shared]
        if error.startswith("IndexError") and any(map(_is_empty_polyhedron, polyhedra)):
            return rule
    return None


def _is_empty_polyhedron(value):
    return isinstance(value, Polyhedron_base) and value.is_empty()


def _reviewed(case):
    """Where our own methods answer, the stand-in cannot tell. Each such case has its own check."""
    kinds = (ORDER, reviewed.ORDER), (SCALING, reviewed.CHOICE), (PRIVATE, reviewed.CACHE)
    kinds += (
        (ANSWER, reviewed.ANSWER),
        (REFUSED, reviewed.REFUSAL),
        (CORRECTED, reviewed.CORRECTION),
    )
    return next((rule for rule, checks in kinds if reviewed.confirms(checks, case)), None)


def _other_words(case):
    """We refuse on purpose, with Sage's class of error, or with a proper one for its accident."""
    if case.example.exc_msg is None or not case.ours.is_our_refusal:
        return None
    theirs, ours = (text.partition(":")[0].strip() for text in (case.want, case.ours.error))
    return (
        ours == theirs or (theirs in ACCIDENTS and ours in ("ValueError", "TypeError"))
    ) and WORDING


def _not_ours(case):
    return not passes(case.example, case.sages()) and NOT_OURS


EXCUSES = (
    _same,
    _other_name,
    _reordered,
    _other_digits,
    _missing_attribute,
    _consequence,
    _substitution_noticed,
    _other_rows,
    _private_call,
    _reviewed,
    _other_words,
    _not_ours,
)


def rule(case):
    """Why an example gives what it gives with us."""
    return next(filter(None, (excuse(case) for excuse in EXCUSES)), UNEXPLAINED)
