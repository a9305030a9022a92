"""The fixed part of Sage's own doctests that runs with every test run."""

import subprocess
import sys
from pathlib import Path


def test_sages_own_examples_differ_only_by_rule():
    command = [sys.executable, Path(__file__).with_name("run.py"), "--quick"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
