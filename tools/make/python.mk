# The Python package in bindings/python: see docs/python.md.

PYTHON ?= python3
VENV := $(abspath $(BUILD))/venv
WHEELS := $(BUILD)/wheel
export RUFF_CACHE_DIR := $(BUILD)/ruff

.PHONY: wheel python-package test-python lint-python bench-python
test: test-python
lint: lint-python
bench: bench-python

$(VENV)/ready: bindings/python/requirements-dev.txt
	$(PYTHON) -m venv --clear $(VENV)
	$(VENV)/bin/pip install --quiet --no-compile --requirement $<
	touch $@

wheel: $(VENV)/ready $(SHARED_LIB)
	rm -rf $(WHEELS)
	$(VENV)/bin/pip wheel --quiet --no-deps --no-build-isolation --wheel-dir $(WHEELS) .

# The tests and the benchmark see the package only as a user does, installed from its wheel.
python-package: wheel
	$(VENV)/bin/pip install --quiet --no-deps --force-reinstall $(WHEELS)/*.whl

test-python: python-package
	$(VENV)/bin/pytest --quiet bindings/python/tests

lint-python: $(VENV)/ready
	$(VENV)/bin/ruff check --quiet
	$(VENV)/bin/ruff format --quiet --diff
	$(VENV)/bin/mypy

bench-python: python-package
	$(VENV)/bin/python -P bindings/python/bench.py
	HYPOTHESIS_STORAGE_DIRECTORY=$(BUILD)/hypothesis $(VENV)/bin/python -P bindings/python/bench_inputs.py
