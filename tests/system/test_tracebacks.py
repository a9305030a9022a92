"""An interrupt prints the user's frames and the one by which the package was entered."""

import re
import subprocess
import sys

import pytest

SETUP = """
import sage_algpoly
from sage_algpoly.engine.runtime.workers import Workers
def innermost(error):
    raise error
def outermost(error):
    Workers().map(lambda chunk: innermost(chunk), [error])
"""


def frames(error, in_ipython):
    """The functions that the traceback names."""
    script = f"{SETUP}outermost({error})"
    if in_ipython:
        shell = "IPython.InteractiveShell.instance(colors='nocolor', xmode='Plain')"
        script = f"import IPython; {shell}.run_cell({script!r})"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert error in run.stdout + run.stderr
    return re.findall(r"\d,? in (\w+)", run.stdout + run.stderr)


@pytest.mark.parametrize("in_ipython", [False, True])
def test_an_interrupt_is_cut_short_and_an_error_is_not(in_ipython):
    assert frames("KeyboardInterrupt", in_ipython) == ["outermost", "map"]
    assert frames("ValueError", in_ipython) == ["outermost", "map", "run", "innermost"]


def test_the_frames_stay_for_a_debugger(capsys):
    exec(SETUP, namespace := {})
    with pytest.raises(KeyboardInterrupt) as interrupt:
        namespace["outermost"](KeyboardInterrupt)
    sys.excepthook(interrupt.type, interrupt.value, interrupt.tb)
    assert "in innermost" not in capsys.readouterr().err
    assert interrupt.traceback[-1].name == "innermost"
