#!/usr/bin/env bash
# Installs the last commit from an sdist, a wheel and a git URL, and runs each outside the checkout.
# Usage: tests/distributions.sh PYTHON, for a Python that has Sage, the dependencies and `build`.
set -euo pipefail
python=$1
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git clone -q "$root" source
"$python" -m build --outdir dist source > build.log 2>&1 || { cat build.log; exit 1; }
for origin in dist/*.whl dist/*.tar.gz "git+file://$root"; do
    rm -rf site
    "$python" -m pip install -q --no-deps --target site "$origin"
    export PYTHONPATH=$scratch/site
    "$python" -c "import sage_algpoly; assert sage_algpoly.__file__.startswith('$scratch')"
    "$python" "$root/demo/icosahedron.py" | grep -F "5/2*a + 15/2"
    "$python" site/bin/algpoly --version
    unset PYTHONPATH
    echo "works: $(basename "$origin")"
done
