# The Python package in bindings/python: see docs/python.md.

PYTHON ?= python3
VENV := $(abspath $(BUILD))/venv
NEWEST_PYTHON := $(abspath $(BUILD))/conda/python
WHEELS := $(BUILD)/wheel
export RUFF_CACHE_DIR := $(BUILD)/ruff

.PHONY: wheel python-package test-python test-python-newest lint-python bench-python
test: test-python test-python-newest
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

# One wheel serves every Python. The pinned cffi and NumPy may have none for the newest, and the
# tests that need Dask skip themselves.
NEWEST_PIP := $(NEWEST_PYTHON)/bin/python -m pip install --quiet --no-compile --root-user-action=ignore
test-python-newest: wheel
	@set -e; tools/conda-install.sh $(NEWEST_PYTHON) python pip || exit 0; \
	$(NEWEST_PIP) --only-binary :all: cffi numpy typing-extensions \
		$$(grep ^pytest bindings/python/requirements-dev.txt) || \
		{ echo "Skipped the tests on the newest Python: pip could not install what they need."; exit; }; \
	$(NEWEST_PIP) --no-deps --force-reinstall $(WHEELS)/*.whl; \
	$(NEWEST_PYTHON)/bin/python --version; \
	$(NEWEST_PYTHON)/bin/pytest --quiet -o cache_dir=$(NEWEST_PYTHON)/pytest bindings/python/tests

lint-python: $(VENV)/ready
	$(VENV)/bin/ruff check --quiet
	$(VENV)/bin/ruff format --quiet --diff
	$(VENV)/bin/mypy

bench-python: python-package
	$(VENV)/bin/python -P bindings/python/bench.py
	HYPOTHESIS_STORAGE_DIRECTORY=$(BUILD)/hypothesis $(VENV)/bin/python -P bindings/python/bench_inputs.py
