# This must also work with what macOS has: GNU make 3.81, and BSD's sed and cp.
PYTHON ?= python3
CORES ?= all
# `make PINS=` installs the newest versions that this machine can have, in place of the pinned ones.
PINS = constraints.txt
BIN := .venv/bin
INSTALL := $(BIN)/python workflow/envs/install.py pip $(if $(PINS),--constraint $(PINS))

.PHONY: quick paper record reference test test-bounds test-wheel test-cluster test-floors lint bench pins

quick paper: .venv/installed
	@$(BIN)/epimotif run --cores $(CORES) --rerun-incomplete --config scale=$@

# Keeps the verdicts and figures of the published scale, for the manual and the quick scale's page.
record: .venv/installed
	$(BIN)/epimotif run --cores $(CORES) --rerun-incomplete --config scale=paper
	cp results/paper/conclusions.csv config/papers/recorded_conclusions.csv
	cp results/paper/scorecard.csv docs/scorecard.csv
	$(BIN)/python -m epimotif.cli.gallery results/paper docs

test: .venv/installed-test
	$(BIN)/pytest --numprocesses 2 --dist loadfile

test-bounds: .venv/installed-test
	NUMBA_BOUNDSCHECK=1 $(BIN)/pytest --numprocesses 2 --dist loadfile tests/generators tests/measures tests/simulators

test-wheel: .venv/installed-test .venv/installed-lint
	$(BIN)/pytest -m wheel

test-cluster: .venv/installed-test
	tests/cluster/with-slurm.sh $(BIN)/pytest -m cluster

test-floors: .venv-floors/installed
	.venv-floors/bin/pytest --numprocesses 2 --dist loadfile -m 'not (slow or cluster or wheel)'

lint: .venv/installed-lint
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
	$(BIN)/mypy
	$(BIN)/lint-imports

# The API reference, from the docstrings. A warning, such as of a broken link, fails it.
reference: .venv/installed-lint
	$(BIN)/python -W error::UserWarning -m pdoc epimotif --docformat numpy --no-show-source --output-directory reference
	@echo "Open $(CURDIR)/reference/epimotif.html"

bench: export OPENBLAS_NUM_THREADS = 1
bench: export OMP_NUM_THREADS = 1
bench: export PYTHONPATH = tests
bench: .venv/installed-bench
	$(BIN)/python benchmarks/simulators.py
	$(BIN)/python benchmarks/coupled.py
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/hubs.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/closure.py
	$(BIN)/python benchmarks/theory.py
	$(BIN)/python benchmarks/theory_error.py
	$(BIN)/python benchmarks/extraction.py
	$(BIN)/python benchmarks/motifs.py
	$(BIN)/python benchmarks/fitting.py
	$(BIN)/python benchmarks/workflow.py

# Resolves every dependency afresh, and records the versions chosen.
pins:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --editable '.[test,lint,bench]'
	$(BIN)/python -m pip freeze --exclude-editable >constraints.txt

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c '' || { echo "error: $(PYTHON) does not run. Install Python 3.11 to 3.13, and name it, as in: make PYTHON=python3.13" >&2; exit 1; }
	$(PYTHON) workflow/envs/install.py venv .venv
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/installed-%: .venv/installed
	$(INSTALL) --editable '.[$*]'
	touch $@

# The oldest versions that pyproject.toml allows, in an environment of their own.
.venv-floors/installed: pyproject.toml
	$(PYTHON) workflow/envs/install.py venv .venv-floors
	sed -nE 's/^    "([a-z0-9-]+)(\[[a-z]+\])?>=([0-9.]+).*/\1==\3/p' pyproject.toml >.venv-floors/floors.txt
	.venv-floors/bin/pip install --quiet --constraint .venv-floors/floors.txt --editable '.[test]'
	touch $@
