# The Rust workspace.

# `cargo test` builds them.
RUST_EXAMPLES := $(patsubst %.rs,$(dir $(RELEASE))suite/%,$(wildcard examples/*.rs))

.PHONY: test-rust lint-rust
test: test-rust
lint: lint-rust

test-rust:
	STUDY_OBJECTS="$(filter %.o,$^)" $(CARGO) test --workspace --profile suite
	@set -e; for example in $(RUST_EXAMPLES); do echo $$example; $$example >/dev/null; done

lint-rust:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets -- -D warnings
	$(CARGO) clippy --package vppart --all-targets -- -D warnings
