# The direction of the Rust code's imports: see docs/architecture.md.

.PHONY: lint-layers test-layers
lint: lint-layers
test: test-layers

lint-layers:
	$(PYTHON) tools/check_layers.py src evaluation/study/src

test-layers:
	$(PYTHON) -B tools/test_check_layers.py
