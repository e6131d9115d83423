# `make bench`: see docs/performance.md. BENCH passes options, such as BENCH="--dims 2,10".
# BASELINE names another libvppart.so to compare with.

# Cargo finds the benchmark's compiler flags only from within its folder.
BENCH_CARGO := cd evaluation/bench && CARGO_TARGET_DIR=$(abspath $(BUILD))/bench $(CARGO)
BENCHMARK := $(BUILD)/bench/release/vppart-bench $(SHARED_LIB) $(BASELINE:%=--baseline %)

.PHONY: bench bench-domains bench-peers bench-dependent bench-program test-bench lint-bench
bench: bench-domains bench-peers
test: test-bench
lint: lint-bench

bench-program: setup $(SHARED_LIB)
	$(BENCH_CARGO) build --release

bench-domains: bench-program
	$(BENCHMARK) --times-only --tests 20000 --dims 1,2,3,5,8,10,11,16,24,32,33,48,64 \
		--contenders vpp,textbook,spread,hunt,vpp+boolean,vpp+categories,vpp+raw
	$(BENCHMARK) --times-only --tests 200,2000,20000 --dims 100 --contenders hunt+options
	$(BENCHMARK) --times-only --tests 20000 --dims 10,32 --contenders vpp,vpp+options
	$(BENCHMARK) --times-only --tests 1000000 --dims 2,10 \
		--contenders spread,spread+load,spread+shard,vpp,vpp+load,vpp+shard \
		--contenders sobol,sobol+load,sobol+shard,random,random+load,random+shard

bench-peers: bench-program
	$(BENCHMARK) --plot $(BUILD)/bench/speed.svg $(BENCH)

bench-dependent:
	$(PYTHON) evaluation/dependent/measure.py

test-bench: $(SHARED_LIB)
	$(BENCH_CARGO) test
	$(BENCH_CARGO) run -- $(abspath $(SHARED_LIB)) --contenders vpp,textbook,vpp+raw,vpp+load --dims 2 --tests 100,1000 \
		--baseline $(abspath $(SHARED_LIB)) --plot $(abspath $(BUILD))/bench/trial.svg >/dev/null

lint-bench:
	$(BENCH_CARGO) fmt --check
	$(BENCH_CARGO) clippy --all-targets -- -D warnings
	rustfmt --check --edition 2024 evaluation/dependent/*.rs
	clang-format --dry-run --Werror evaluation/bench/peers/*
