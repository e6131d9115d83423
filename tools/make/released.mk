# The tests of earlier releases, unchanged, against today's build: see docs/stability.md.
# It builds on cpp.mk and python.mk. It needs git's history, and `make test` leaves it out.

LANGUAGES ?= c cpp rust python
RELEASES ?= 1.0.0 1.1.0

.PHONY: test-released lint-released
lint: lint-released

test-released: lib $(if $(filter cpp,$(LANGUAGES)),$(COMMA_LOCALE)) \
		$(if $(filter python,$(LANGUAGES)),python-package)
	CC="$(CC)" CXX="$(CXX)" CARGO="$(CARGO)" LOCPATH=$(abspath $(dir $(COMMA_LOCALE))) \
		$(PYTHON) tests/released/run.py --library $(RELEASE) --pytest $(VENV)/bin/pytest \
		--build $(BUILD)/released --releases $(RELEASES) --languages $(LANGUAGES)

lint-released: $(VENV)/ready
	$(VENV)/bin/ruff check --quiet tests/released
	$(VENV)/bin/mypy tests/released
