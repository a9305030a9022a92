"""Runs the examples of Singular's ``normaliz.lib`` with Normaliz, and with ``algpoly`` under that
name on the path, and compares what Singular prints.

Debian's packages ``singular`` and ``normaliz`` have both. An argument names another Singular.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

#: invariants that depend on a triangulation, or that came after Normaliz 3.9; and its word on -e
CHOICES = re.compile(r"(size_triangulation|sum_dets|multiplicity_num|\w+_cyclo_\w+) :|WARNING: dep")
#: the library's options, each of which is tried on a monomial ideal
OPTIONS = ["supp", "triang", "volume", "hvect", "height1", "normal", "normal_l", "hilb", "dual"]
OPTIONS += ["allf", "errorcheck", "bigint", "threads"]
WITH_OPTION = """
    int old = setNmzOption("{}", 1); ring R = 0, (x, y, z), dp; ideal I = x4, x3y, y4;
    intclMonIdeal(I); showNuminvs();
"""


def printed(singular, script, path):
    with tempfile.TemporaryDirectory() as folder:
        result = subprocess.run(
            [singular, "-q", "--no-rc"],
            input=f'LIB "normaliz.lib";\n{script}\nquit;\n',
            env={**os.environ, "PATH": path},
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=300,
        )
    return [line for line in result.stdout.splitlines() if not CHOICES.match(line)]


def scripts(singular):
    [folders] = printed(singular, 'system("SingularLib");', os.environ["PATH"])[-1:]
    libraries = (Path(folder, "normaliz.lib") for folder in folders.split(":"))
    text = next(path for path in libraries if path.exists()).read_text(errors="replace")
    for name in re.findall(r"^proc (\w+)", text, re.MULTILINE):
        yield name, f"example {name};"
    for option in OPTIONS:
        yield f"the option {option}", WITH_OPTION.format(option)


def main(singular="Singular"):
    if not (shutil.which(singular) and shutil.which("normaliz")):
        sys.exit("Singular and Normaliz are needed: apt install singular normaliz")
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        command = Path(folder, "normaliz")
        command.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m sage_algpoly.normaliz "$@"\n')
        command.chmod(0o755)
        for name, script in scripts(singular):
            theirs = printed(singular, script, os.environ["PATH"])
            ours = printed(singular, script, folder + os.pathsep + os.environ["PATH"])
            if ours == theirs:
                print(f"same     {name}")
            elif refusal := re.search(r"\w+ is not supported: .* out of scope", "\n".join(ours)):
                print(f"refused  {name}: {refusal[0]}")
            else:
                failures += 1
                print(f"DIFFERS  {name}", *difflib.unified_diff(theirs, ours, n=1), sep="\n")
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
