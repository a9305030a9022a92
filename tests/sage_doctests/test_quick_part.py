"""The fixed part of Sage's own doctests that runs with every test run."""

import os
import subprocess
import sys
from pathlib import Path


def test_sages_own_examples_differ_only_by_rule():
    command = [sys.executable, Path(__file__).with_name("run.py"), "--quick"]
    environment = os.environ | {"PYTHONSAFEPATH": ""}  # the script imports its neighbours
    run = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert run.returncode == 0, run.stdout + run.stderr
