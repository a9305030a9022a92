# Each target installs what it needs into a virtual environment in this folder.

PYTHON ?= python3
VENV ?= .venv
SAGE ?= sage

BIN := $(abspath $(VENV))/bin
KERNELS := $(wildcard $(addprefix sage_algpoly/engine/kernels/*.,pyx pxd h))
DOCTESTED := README.rst $(wildcard doc/*.rst) sage_algpoly

export PATH := $(BIN):$(PATH)

.PHONY: demo sage notebooks test lint pytest doctest doc benchmark sage-doctests sanitize \
	normaliz-suite normaliz-client test-distributions test-upstream test-import-orders test-cysignals \
	test-browser audit orbits monoids

demo: $(VENV)/.package
	$(BIN)/python demo/icosahedron.py

sage: $(VENV)/.package
	$(BIN)/sage

notebooks: $(VENV)/.notebooks
	$(BIN)/jupyter lab --allow-root notebooks

test: lint doctest doc pytest

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(filter-out %.h,$(KERNELS))
	$(BIN)/mypy

doctest: $(VENV)/.development
	$(BIN)/python -m sage.doctest --force-lib --nthreads=2 $(DOCTESTED)

doc: $(VENV)/.development
	$(BIN)/sphinx-build -q -W --keep-going doc doc/_build/html

pytest: $(VENV)/.development
	$(BIN)/pytest -q -rfEs --numprocesses=2 --dist=worksteal $(ARGS)

benchmark: $(VENV)/.development
	$(BIN)/python -m benchmarks $(ARGS)

sage-doctests: $(VENV)/.development
	$(BIN)/python tests/sage_doctests/run.py $(ARGS)

normaliz-suite: $(VENV)/.development
	ALGPOLY_WHOLE_SUITE=1 $(BIN)/pytest -q --durations=10 tests/normaliz/test_suite.py

normaliz-client: $(VENV)/.development
	$(BIN)/python tests/normaliz/singular_client.py

audit: $(VENV)/.development
	ALGPOLY_AUDIT=3 $(BIN)/pytest -q tests/backend/methods/geometric/test_inherited.py

orbits: $(VENV)/.development
	ALGPOLY_ORBIT_SEEDS=100 $(BIN)/pytest -q tests/backend/methods/test_orbits.py

# Halving alone, with no other method to take turns with, can be slow on a random cone.
monoids: $(VENV)/.development
	ALGPOLY_SEEDS=0:1200 $(BIN)/pytest -q tests/engine/monoids -k "not (normaliz and halving)"

sanitize: $(VENV)/.development
	bash tests/sanitize.sh $(BIN)/python

test-browser: $(VENV)/.browser
	$(BIN)/python tests/notebook_browser.py $(ARGS)

test-distributions: $(VENV)/.development
	bash tests/distributions.sh $(BIN)/python

# Installs into a Sage of the system as the README says, but under a DOT_SAGE of its own.
test-upstream: export DOT_SAGE := $(abspath .venv-upstream)
test-upstream: export PATH := $(subst $(BIN):,,$(PATH))
test-upstream: export PYTHONSAFEPATH := 1
test-upstream:
	$(SAGE) -pip install --user --break-system-packages . pytest
	$(SAGE) -python -m pytest -q $(ARGS)

test-import-orders:
	$(MAKE) test-upstream ARGS=tests/system/test_importing.py

test-cysignals: PYTHON = python3.12
test-cysignals:
	bash tests/cysignals.sh $(PYTHON)

$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q "pip>=25.1"
	touch $@

$(VENV)/.package: $(VENV)/.created pyproject.toml setup.py $(KERNELS)
	@echo "Installing Sage (some 5 GB, the first time) and compiling the kernels: a few minutes."
	$(BIN)/python -m pip install -e ".[passagemath]"
	touch $@

$(VENV)/.development $(VENV)/.notebooks $(VENV)/.browser: $(VENV)/.%: $(VENV)/.package
	$(BIN)/python -m pip install --group $*
	touch $@
