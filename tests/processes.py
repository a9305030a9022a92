"""Runs a script in a fresh Python, and in a terminal."""

import os
import pty
import subprocess
import sys
import termios
from contextlib import suppress


def python(*arguments, **settings):
    """What Python prints with these arguments. It must succeed."""
    run = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **settings)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def in_terminal(*arguments, typed=""):
    """All that Python with these arguments writes to a terminal."""
    ours, its = pty.openpty()
    termios.tcsetwinsize(its, (24, 80))
    streams = {"stdin": its, "stdout": its, "stderr": its}
    environment = os.environ | {"PYTHON_BASIC_REPL": "1", "PYTHON_HISTORY": os.devnull}
    output = b""
    with subprocess.Popen([sys.executable, *arguments], env=environment, **streams):
        os.close(its)
        os.write(ours, typed.encode())
        with suppress(OSError):  # how Linux reports the end
            while data := os.read(ours, 4096):
                output += data
    os.close(ours)
    return output.decode()
