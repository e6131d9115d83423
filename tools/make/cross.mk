# `make test-cross`, which takes too long for `make test`: see docs/testing.md.

CROSS_TARGETS ?= aarch64-unknown-linux-gnu x86_64-pc-windows-gnu
# The examples that need no other library, as built for this machine.
CROSS_EXAMPLES = $(addprefix $(BUILD)/c_examples/static/,$(filter-out with_%,$(EXAMPLES)))

.PHONY: test-cross lint-cross
lint: lint-cross

test-cross:
	tools/install-packages.sh tests/cross/debian-packages.txt
	$(MAKE) $(CROSS_EXAMPLES)
	for target in $(CROSS_TARGETS); do \
		CARGO='$(CARGO)' tests/cross/test.sh $$target $(BUILD)/cross $(CROSS_EXAMPLES) || exit; \
	done

lint-cross:
	clang-format --dry-run --Werror tests/cross/*.c
	shellcheck tests/cross/*.sh
