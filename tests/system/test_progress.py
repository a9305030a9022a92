"""Long work shows a bar to a person at a prompt or in a notebook, and to nobody else."""

import re
from importlib.util import find_spec

import pytest
from base_rings import algpoly
from goals import GOALS, cyclic
from notebook_runner import execute
from processes import in_terminal

from sage_algpoly import options
from sage_algpoly.engine.runtime import progress

# With no patience, all work is long.
WORK = [
    "import sage_algpoly.engine.runtime.progress",
    "from itertools import product",
    "from sage.all import Polyhedron",
    "sage_algpoly.engine.runtime.progress.PATIENCE = 0",
    "print('facets:', Polyhedron(product(range(3), repeat=5), backend='algpoly').n_facets())",
]
SCRIPT = "; ".join(WORK)
ELAPSED = r"\[\d\d:\d\d\]"


def test_a_prompt_in_a_terminal_shows_a_bar_unless_that_is_switched_off():
    typed = [SCRIPT, "sage_algpoly.options.progress = False", WORK[-1], "exit()", ""]
    before, after, _ = in_terminal("-q", typed="\n".join(typed)).split("facets: 10")
    assert "dualizing" in before and "dualizing" not in after


def test_a_script_in_a_terminal_prints_only_its_own_output():
    assert in_terminal("-W", "ignore", "-c", SCRIPT).strip() == "facets: 10"


@pytest.mark.skipif(not find_spec("sage.doctest.__main__"), reason="needs python -m sage.doctest")
def test_a_doctest_prints_nothing_even_in_a_terminal(tmp_path):
    page = tmp_path / "page.rst"
    page.write_text("::\n\n" + "".join(f"    sage: {line}\n" for line in WORK) + "    facets: 10\n")
    assert "All tests passed" in in_terminal("-m", "sage.doctest", str(page))


def test_a_notebook_shows_a_bar_and_keeps_nothing_of_it(tmp_path):
    pytest.importorskip("nbclient")
    nbformat = pytest.importorskip("nbformat")
    watch = """
shown, publisher = [], get_ipython().display_pub
publish = publisher.publish
publisher.publish = lambda data, **rest: (shown.append(data), publish(data, **rest))"""
    sources = [watch, f"print('before'); {SCRIPT}", "print(shown)"]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    _, work, shown = execute(notebook, tmp_path, kernel_name="python3", startup_timeout=300).cells
    assert "dualizing" in shown.outputs[0].text
    assert "".join(output.get("text", "") for output in work.outputs) == "before\nfacets: 10\n"
    assert not any(output.get("data") for output in work.outputs)


def test_a_bar_shows_the_count_and_the_time_so_far_and_no_estimate(monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(options, "_progress", True)
    with progress.Progress("search") as search:
        search.advance(3)
        search.expect(12)
        search.keep_watch()
        search._bar.refresh()
    first, second = capsys.readouterr().err.split("\r")[1:3]
    assert re.fullmatch(f"search: 3 {ELAPSED}", first)
    assert re.fullmatch(rf"search: \|.*\| 3/12 {ELAPSED}", second)


@pytest.mark.parametrize(
    "goal",
    ["coordinates", "faces", "placing", "volume", "integral", "lattice points", "integral hull"],
)
def test_a_goal_reports_its_progress_when_asked_to(goal, monkeypatch, capsys):
    monkeypatch.setattr("sage_algpoly.engine.hull.solutions.SMALL", 0)  # which is never long
    polytope = algpoly(cyclic(3, 5))
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(options, "_progress", True)
    GOALS[goal](polytope)
    printed = capsys.readouterr()
    assert re.search(ELAPSED, printed.err) and not printed.out
