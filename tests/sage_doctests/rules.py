"""Sorts the differences between what Sage's examples expect and what they give with us."""

import re
from collections import Counter

from examples import expected, matches, passes

SAME = "as expected"
NOT_OURS = "fails without this package too"
NAME = "a backend's name or class"
PRIVATE = "a private name"
RATIONAL = "a rational-only goal that we lack"
ORDER = "order"
SCALING = "scaling, or a choice of rows"
DIGITS = "the digits shown of an algebraic number"
ANSWER = "an answer where Sage raises"
WORDING = "an error in other words"
UNEMBEDDED = "a field with no embedding, which we refuse"
UNEXPLAINED = "unexplained"

BACKEND_NAME = re.compile(r"ppl|normaliz|number_field|field|algpoly")
BACKEND_CLASS = re.compile(r"<class '[\w.]*Polyhedr[\w.]*'>")
PRIVATE_USE = re.compile(r"\._(?!test_)\w|Polyhedr(on|a)_\w+\(")
RATIONAL_GOAL = re.compile(
    r"(should|must) be '?normaliz|attribute '(ehrhart_series|hilbert_series|"
    r"integral_points_generators)'|[Ll]att[Ee]"
)
#: Where our own methods answer, the stand-in cannot tell. These cases were checked one by one.
REVIEWED = {
    "character_table": ORDER,  # of the conjugacy classes
    "triangulate(engine='normaliz')": ORDER,  # of the rays that the indices name
    "not in Permutation Group": ORDER,  # of the vertices that a given permutation names
    "KeyError: (0,": ORDER,  # likewise
    "incidence_matrix() is": PRIVATE,  # whether two objects share a cache
    "set_immutable": NAME,  # only the class of the backend ppl has it
    "PI.Vrepresentation": SCALING,  # an integer hull's generators, modulo its line
}
TUPLE = re.compile(r"[(\[][^()\[\]]*[)\]]")


def _anonymous(text):
    return BACKEND_NAME.sub("backend", BACKEND_CLASS.sub("<class>", text))


def _coarse(text):
    """Round the algebraic numbers, let lines start positive, and drop the numbers of textures."""

    def line(found):
        entries = found[2].split(", ")
        if next(entry for entry in entries if entry != "0").startswith("-"):
            entries = [e if e == "0" else f"-{e}".replace("--", "") for e in entries]
        return f"{found[1]}({', '.join(entries)})"

    text = re.sub(r"texture\d+", "texture", text)
    text = re.sub(r"(A line in the direction )\(([-\d, ]+)\)", line, text)
    return re.sub(r"(\d+\.\d+)\?", lambda found: f"{float(found[1]):.10f}", text)


def _is_reordering(want, got):
    """Whether two outputs hold the same innermost tuples, and the same words around them."""

    def parts(text):
        tuples = [" ".join(found.split()) for found in TUPLE.findall(text)]
        return Counter(tuples), Counter(re.findall(r"[^\s,()\[\]{}]+", TUPLE.sub(" ", text)))

    return parts(want) == parts(got)


def rule(example, ours, stand_in, sages, earlier):
    """Why an example gives ``ours``.

    ``stand_in`` and ``sages`` are functions that give its outcome with the stand-in and without
    this package. ``earlier`` is the rule for the last exception before it in its docstring,
    after which a variable may be missing or empty.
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
    if ours.error is not None and "has no embedding" in ours.error:
        return UNEMBEDDED
    if ours.error is not None and "specified backend" in ours.error:
        return NAME
    if earlier is not None and (ours.error or "").startswith(("NameError", "IndexError")):
        return earlier
    if ours.error is None:
        if example.exc_msg is None and matches(_coarse(want), _coarse(ours.text)):
            return DIGITS if "?" in want else SCALING
        if stand_in().error is None and _coarse(ours.text) == _coarse(stand_in().text):
            return SCALING
    if PRIVATE_USE.search(example.source) or "has no attribute '_" in ours.text:
        return PRIVATE
    if not passes(example, sages()):
        return NOT_OURS
    if example.exc_msg is not None and ours.error is None:
        return ANSWER
    if example.exc_msg is not None and ours.error.startswith(("ValueError", "TypeError")):
        return WORDING
    return next(
        (rule for words, rule in REVIEWED.items() if words in example.source + ours.text),
        UNEXPLAINED,
    )
