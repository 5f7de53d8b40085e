# Each target sets up what it needs in $(VENV). Choose the interpreter with PYTHON=python3.13.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test test-slow lint bench bench-quick clean

demo: $(VENV)/has-base
	$(BIN)/truncdim verify instances/ieee33.csv -k 1..4

test: TESTS = not slow and not sweep
test-slow: TESTS = slow or sweep
test test-slow: $(VENV)/has-test
	@# Tests start many interpreters, which may be told not to keep what they compile.
	$(BIN)/python -m compileall -q truncdim_verify tests
	$(BIN)/truncdim warm
	$(BIN)/pytest -q -n auto --dist worksteal -m '$(TESTS)'

lint: $(VENV)/has-test $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/has-base
	$(BIN)/python -m compileall -q truncdim_verify
	$(BIN)/python -m benchmarks $(ROWS)

bench-quick:
	$(MAKE) bench ROWS="quick $(ROWS)"

clean:
	rm -rf $(VENV)

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
