#!/usr/bin/env bash
# Runs the engine's tests on a copy whose kernels are built with AddressSanitizer and UBSan.
# Usage: tests/sanitize.sh PYTHON [ARGUMENTS OF PYTEST], on Linux with GCC, for a Python that has
# the dependencies, Cython, setuptools and pytest.
set -euo pipefail
python=$(command -v "${1:?usage: $0 PYTHON [ARGUMENTS OF PYTEST]}")
[[ $python = /* ]] || python=$PWD/$python
shift
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

tar -C "$root" --exclude='*.so' --exclude='*.c' --exclude=__pycache__ -c \
    sage_algpoly tests setup.py pyproject.toml | tar -x
export CC=gcc PYTHONPATH=$scratch

"$python" - > build.log 2>&1 <<'END' || { cat build.log; exit 1; }
import setup
from Cython.Build import cythonize
from setuptools import Distribution

SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
extensions = [setup.extension(source) for source in sorted(setup.KERNELS.glob("*.pyx"))]
for extension in extensions:
    # Python's own flags define signed overflow, which would hide it from UBSan.
    extension.extra_compile_args = [*setup.FLAGS, *SANITIZERS, "-O1", "-g1", "-fno-wrapv"]
    extension.extra_link_args = SANITIZERS
modules = cythonize(extensions, compiler_directives=setup.DIRECTIVES)
build = Distribution({"ext_modules": modules}).get_command_obj("build_ext")
build.build_lib = "."
build.ensure_finalized()
build.run()
END

export LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1  # Python frees little at its exit
export UBSAN_OPTIONS=print_stacktrace=1
export PYTHONMALLOC=malloc
"$python" -c "from sage_algpoly.engine.kernels import sets; assert sets.__file__.startswith('$scratch')"
# The isolation of roots uses no kernel.
"$python" -m pytest -q --capture=sys -p no:cacheprovider tests/engine \
    --ignore=tests/engine/numbers/test_isolation.py "$@"
