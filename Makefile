.POSIX:
.PHONY: help setup demo test simulate lint bench pins

help:
	@echo 'make demo    settle a generated day into gridsettle-demo/'
	@echo 'make test    run the tests'
	@echo 'make simulate SEEDS=1..10    run the long simulation of faults'
	@echo 'make lint    run ruff, mypy and import-linter'
	@echo 'make bench   run the benchmarks'
	@echo 'make setup   make or update .venv (the targets above do this first)'
	@echo 'make pins    rewrite constraints.txt with the newest allowed versions'
	@echo
	@echo 'gridsettle needs Python 3.11 or 3.12. To choose one: make test PYTHON=/path/to/python3.12'

# The script decides what is out of date, since file times miss a moved checkout or a removed Python.
setup:
	@sh scripts/setup.sh

demo: setup
	.venv/bin/gridsettle demo gridsettle-demo

# Tests start many processes, and under PYTHONDONTWRITEBYTECODE each would compile the source again.
test: setup
	.venv/bin/python -m compileall -q --invalidation-mode checked-hash engine adapters gridsettle
	POLARS_MAX_THREADS=1 .venv/bin/pytest --numprocesses auto --dist loadfile --no-loadscope-reorder

SEEDS = kills full-disks restarts 1..10
simulate: setup
	.venv/bin/python -m tests.simulation $(SEEDS)

lint: setup
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

bench: setup
	.venv/bin/python benchmarks/run.py

pins:
	@oldest=$$(PYTHON= sh scripts/find-python.sh 3.11) && \
	newest=$$(PYTHON= sh scripts/find-python.sh 3.12) && \
	"$$oldest" scripts/pins.py "$$oldest" "$$newest"
