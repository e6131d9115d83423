# `make fuzz` and `make endurance`, which take too long for `make test`: see docs/testing.md.

FUZZ_TARGETS ?= $(basename $(notdir $(wildcard tests/fuzz/fuzz_targets/*.rs)))
FUZZ_SECONDS ?= 180
FUZZ := $(BUILD)/fuzz
CARGO_FUZZ := $(FUZZ)/bin/cargo-fuzz

.PHONY: fuzz endurance lint-fuzz
lint: lint-fuzz

$(CARGO_FUZZ):
	$(CARGO) install cargo-fuzz --version 0.13.2 --locked --debug --root $(FUZZ)

# RUSTC_BOOTSTRAP lets a stable compiler use AddressSanitizer.
fuzz: $(CARGO_FUZZ)
	for target in $(FUZZ_TARGETS); do \
		mkdir -p $(FUZZ)/corpus/$$target && \
		RUSTC_BOOTSTRAP=1 $(CARGO_FUZZ) run --fuzz-dir tests/fuzz --target-dir $(FUZZ)/target \
			$$target $(FUZZ)/corpus/$$target -- -max_total_time=$(FUZZ_SECONDS) -timeout=60 \
			-artifact_prefix=$(FUZZ)/$$target- || exit; \
	done

lint-fuzz:
	$(CARGO) fmt --manifest-path tests/fuzz/Cargo.toml --check
	$(CARGO) clippy --manifest-path tests/fuzz/Cargo.toml --target-dir $(FUZZ)/target -- -D warnings

endurance:
	$(CARGO) test --release --package vppart --test endurance -- --ignored --nocapture
