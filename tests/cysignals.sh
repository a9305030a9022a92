#!/usr/bin/env bash
# Installs the last commit as the README says, and runs it in its clone and outside, with the
# cysignals that was there and with the newest. The isolated build knows neither.
# It runs the kernels and the command: the wheels of Sage need the newer cysignals themselves.
# Usage: tests/cysignals.sh PYTHON, for Python 3.12 or later, which cysignals 1.12.6 requires.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"${1:?usage: $0 PYTHON}" -m venv "$scratch/venv"
python=$scratch/venv/bin/python
git clone -q "$root" "$scratch/clone"
cd "$scratch/clone"

"$python" -m pip install -q passagemath-polyhedra
"$python" -m pip install -q "cysignals==1.12.5"
"$python" -m pip install -q .
echo "amb_space 3 polytope 3  0 0  7 0  0 6  Volume" > "$scratch/triangle.in"
for cysignals in "cysignals==1.12.5" "cysignals>=1.12.6"; do
    "$python" -m pip install -q "$cysignals"
    for folder in "$scratch/clone" "$scratch"; do
        cd "$folder"
        "$python" - <<'END'
import importlib, pkgutil

from sage_algpoly.engine import kernels

for kernel in pkgutil.iter_modules(kernels.__path__):
    importlib.import_module(f"{kernels.__name__}.{kernel.name}")
END
        "$python" -m sage_algpoly.normaliz "$scratch/triangle"
        grep -F "volume (lattice normalized) = 42" "$scratch/triangle.out"
        echo "works with $cysignals, in $PWD"
    done
done
