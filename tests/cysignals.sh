#!/usr/bin/env bash
# Installs the last commit as the README says, and runs it in its clone and outside, with the
# cysignals that was there and with the newest. The isolated build knows neither.
# Usage: tests/cysignals.sh PYTHON, for Python 3.12 or later, which cysignals 1.12.6 requires.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"${1:?usage: $0 PYTHON}" -m venv "$scratch/venv"
python=$scratch/venv/bin/python
git clone -q "$root" "$scratch/clone"
cd "$scratch/clone"

"$python" -m pip install -q passagemath-polyhedra "cysignals==1.12.5"
"$python" -m pip install -q .
for cysignals in "cysignals==1.12.5" "cysignals>=1.12.6"; do
    "$python" -m pip install -q "$cysignals"
    for folder in "$scratch/clone" "$scratch"; do
        (cd "$folder" && "$python" -) <<'END'
import sage_algpoly
from cysignals.alarm import AlarmInterrupt, alarm
from sage.geometry.polyhedron.library import polytopes

assert polytopes.cube(backend="algpoly").volume() == 8
try:
    alarm(0.5)
    while True:
        polytopes.cyclic_polytope(10, 24, backend="algpoly").f_vector()
except AlarmInterrupt:
    pass
END
        echo "works with $cysignals, in ${folder##*/}"
    done
done
