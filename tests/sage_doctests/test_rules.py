"""An excuse covers what it names, and no wrong answer that merely looks like it."""

from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

LACKS = "AttributeError: 'Polyhedra_QQ_algpoly_with_category.element_class' object has no attribute"
UNDEFINED = "NameError: name 'Q' is not defined"
TABLE = "[1 1]\n[1 -1]"


def example(source, want=""):
    error = f"{want}\n" if "Error" in want else None
    return SimpleNamespace(source=source, sage_source=source, want=f"{want}\n", exc_msg=error)


@pytest.mark.parametrize(
    ("source", "want", "got", "facts", "rule"),
    [
        ("P.backend()", "'field'", "'algpoly'", {}, "NAME"),
        ("P.backend()", "'field'", "'ppl'", {}, None),
        ("f()", "(A ray (1, 0), A vertex (0, 2))", "(A vertex (0, 2), A ray (1, 0))", {}, "ORDER"),
        ("f()", "(A ray (1, 0), A vertex (0, 2))", "(A vertex (1, 0), A ray (0, 2))", {}, None),
        ("f()", "[(1, 0) x + 1, (0, 1) x + 2]", "[(1, 0) x + 2, (0, 1) x + 1]", {}, None),
        ("f()", "[[(0,), (1,)], [(2,), (3,)]]", "[[(0,), (2,)], [(1,), (3,)]]", {}, None),
        ("f()", "True\nFalse", "False\nTrue", {}, None),
        ("f()", "1.53406271079097?", "1.534062710790965?", {}, "DIGITS"),
        ("f()", "1.53406271079097?", "1.534062810790965?", {}, None),
        ("P._normaliz_cone", "", f"{LACKS} '_normaliz_cone'", {}, "PRIVATE"),
        ("P.volume()", "1", f"{LACKS} '_normaliz_cone'", {"passed_our_code": True}, None),
        ("P.volume()", "1", f"{LACKS} '_engine'", {}, None),
        ("P._repr_()", "'A point'", "'A line'", {}, None),
        ("Q.dim()", "1", UNDEFINED, {"after": "Q = P._normaliz_cone"}, "PRIVATE"),
        ("Q.dim()", "1", UNDEFINED, {"after": "R = P._normaliz_cone"}, None),
        ("P.vertices()[1]", "1", "IndexError: out of range", {"after": "P._normaliz_cone"}, None),
        ("P.f()", "ValueError: unbounded", "ValueError: no", {"is_our_refusal": True}, "WORDING"),
        ("P.f()", "ValueError: unbounded", "TypeError: no", {"is_our_refusal": True}, None),
        ("P.f()", "ValueError: unbounded", "ValueError: shapes differ", {}, None),
        ("P.f()", "ValueError: unbounded", "17", {}, None),
        ("G.character_table()", TABLE, "[1 1]\n[-1 1]", {}, "ORDER"),
        ("G.character_table()", TABLE, "[1 -1]\n[-1 1]", {}, None),
    ],
)
def test_a_difference_gets_its_rule(source, want, got, facts, rule, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    rules, Outcome = import_module("rules"), import_module("examples").Outcome

    def outcome(text, **facts):
        return Outcome("", f"{text}\n", **facts) if "Error" in text else Outcome(f"{text}\n")

    facts = dict(facts)
    failures = [(example(facts.pop("after")), rules.PRIVATE)] if "after" in facts else []
    right = outcome(want)
    case = rules.Case(
        example(source, want), outcome(got, **facts), lambda: right, lambda: right, failures
    )
    assert rules.rule(case) == getattr(rules, rule or "UNEXPLAINED")
