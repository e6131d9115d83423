# The entry points. Each topic keeps its rules in tools/make/ and adds itself to `test` and `lint`.

CARGO ?= cargo
CFLAGS ?= -O2
CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Werror

BUILD := build
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release
STATIC_LIB := $(RELEASE)/libvppart.a
SHARED_LIB := $(RELEASE)/libvppart.so
# What a program that links the static library must link too.
SYSTEM_LIBS := -lpthread -ldl -lm

.PHONY: lib setup test lint header clean

lib:
	$(CARGO) build --release

# Only cargo knows whether these are stale; what links them is redone if it rewrites them.
$(STATIC_LIB) $(SHARED_LIB): lib ;

setup:
	tools/install-packages.sh

test: setup

header:
	VPPART_WRITE_HEADER=1 $(CARGO) test --package vppart --features header --test header

clean:
	$(CARGO) clean
	rm -rf $(BUILD) dist

include $(sort $(wildcard tools/make/*.mk))
