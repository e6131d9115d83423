# The direction of the Rust code's imports: see docs/architecture.md.

.PHONY: lint-layers test-layers
lint: lint-layers
test: test-layers

lint-layers:
	$(PYTHON) scripts/check_layers.py src study/src

test-layers:
	$(PYTHON) -B scripts/test_check_layers.py
