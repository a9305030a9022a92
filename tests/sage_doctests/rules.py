"""Sorts the differences between what Sage's examples expect and what they give with us."""

import re
from collections import Counter

from examples import expected, matches, passes

SAME = "as expected"
NOT_OURS = "fails without this package too"
NAME = "a backend's name"
PRIVATE = "a private name"
RATIONAL = "a rational-only goal that we lack"
ORDER = "order"
SCALING = "scaling, or a choice of rows"
UNEXPLAINED = "unexplained"

BACKEND_NAME = re.compile(r"ppl|normaliz|number_field|field|algpoly")
BACKEND_CLASS = re.compile(r"<class '[\w.]*Polyhedr[\w.]*'>")
PRIVATE_USE = re.compile(r"\._[a-zA-Z]|Polyhedr(on|a)_\w+\(")
RATIONAL_GOAL = re.compile(
    r"(should|must) be '?normaliz|attribute '(ehrhart_series|hilbert_series|"
    r"integral_points_generators)'|[Ll]att[Ee]"
)
TUPLE = re.compile(r"[(\[][^()\[\]]*[)\]]")


def _anonymous(text):
    return BACKEND_NAME.sub("backend", BACKEND_CLASS.sub("<class>", text))


def _is_reordering(want, got):
    """Whether two outputs hold the same innermost tuples, and the same words around them."""

    def parts(text):
        tuples = [" ".join(found.split()) for found in TUPLE.findall(text)]
        return Counter(tuples), Counter(re.findall(r"[^\s,()\[\]{}]+", TUPLE.sub(" ", text)))

    return parts(want) == parts(got)


def rule(example, ours, stand_in, sages, earlier):
    """Why an example gives ``ours``.

    ``stand_in`` and ``sages`` are functions that give its outcome with the stand-in and without
    this package. ``earlier`` is the rule for the last exception before it in its docstring.
    """
    want = expected(example)
    if passes(example, ours):
        return SAME
    if ours.error is None and matches(_anonymous(want), _anonymous(ours.text)):
        return NAME
    if ours.error is None and example.exc_msg is None and _is_reordering(want, ours.text):
        return ORDER
    if ours.error is not None and RATIONAL_GOAL.search(ours.error):
        return RATIONAL
    if earlier in (PRIVATE, RATIONAL) and (ours.error or "").startswith("NameError"):
        return earlier
    if not passes(example, sages()):
        return NOT_OURS
    if PRIVATE_USE.search(example.source) and "._test_" not in example.source:
        return PRIVATE
    if ours.error is None and stand_in().error is None and ours.text == stand_in().text:
        return SCALING
    return UNEXPLAINED
