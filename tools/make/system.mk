# What takes a browser, a terminal or a kill to test. It builds on python.mk.

.PHONY: test-system
test: test-system

test-system: python-package
	$(VENV)/bin/pytest --quiet --numprocesses 2 tests/system
