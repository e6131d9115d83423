# `make bench`: see docs/performance.md. BENCH passes options, such as BENCH="--dims 2,10".

# Cargo finds the benchmark's compiler flags only from within its folder.
BENCH_CARGO := cd bench && CARGO_TARGET_DIR=$(abspath $(BUILD))/bench $(CARGO)

.PHONY: bench bench-peers test-bench lint-bench
bench: bench-peers
test: test-bench
lint: lint-bench

bench-peers: setup $(SHARED_LIB)
	$(BENCH_CARGO) build --release
	$(BUILD)/bench/release/vppart-bench $(SHARED_LIB) --plot $(BUILD)/bench/speed.svg $(BENCH)

test-bench: $(SHARED_LIB)
	$(BENCH_CARGO) test
	$(BENCH_CARGO) run -- $(abspath $(SHARED_LIB)) --contenders vpp,textbook --dims 2 --tests 100,1000 \
		--plot $(abspath $(BUILD))/bench/trial.svg >/dev/null

lint-bench:
	$(BENCH_CARGO) fmt --check
	$(BENCH_CARGO) clippy --all-targets -- -D warnings
	clang-format --dry-run --Werror bench/peers/*
