PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
COMPILED := tfs/_kernel.py tfs/_kernel.pxd $(wildcard tfs/chart/_loops/*.p*)

.PHONY: demo test lint bench oracles fuzz sanitize installs clean

demo: $(READY)
	$(BIN)/tfs demo

# Many tests start the command, which is slow without bytecode.
unexport PYTHONDONTWRITEBYTECODE

# What rests on the kernel and the chart runs twice: compiled, and on the same files uncompiled.
test: $(READY)-dev
	$(BIN)/pytest -q -n auto -m "not whole"
	TFS_PURE=1 $(BIN)/pytest -q -n auto -m "not slow and not whole" --ignore tests/tfs/mrs tests/tfs tests/transfer/native

lint: $(READY)-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY)-dev
	$(BIN)/python benchmarks/run.py $(ROWS)

oracles: $(READY)-dev
	$(BIN)/pytest -q -n auto -m whole
	$(BIN)/python -m tests.oracles.check_grammars
	$(BIN)/python -m tests.oracles.against_ace
	$(BIN)/python -m tests.oracles.treebank
	$(BIN)/python -m tests.oracles.dialogues

fuzz: $(READY)-dev sanitize
	TFS_FUZZ_EXAMPLES=$(or $(EXAMPLES),20000) $(BIN)/pytest -q -n auto tests/test_fuzz.py

sanitize: $(READY)-dev
	PYTHON=$(abspath $(BIN))/python bash .ci/sanitize

installs: $(READY)-dev
	PYTHON=$(abspath $(BIN))/python bash .ci/installs

clean:
	rm -rf .venv build dist *.egg-info tfs/*.so tfs/chart/*.so

$(BIN)/python:
	$(PYTHON) -m venv .venv

# Installing compiles the kernel and the chart, so it is repeated when they change.
$(READY): pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(READY)-dev: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $(READY) $@
