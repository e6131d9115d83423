# The C++ examples, and vppart.hpp's speed beside RapidCheck's. It builds on cpp.mk.

RING_BUFFER := $(CPP_BUILD)/examples/ring_buffer
WORST_ERROR := $(CPP_BUILD)/examples/worst_error
SQLITE_CURSORS := $(CPP_BUILD)/examples/sqlite_cursors
PASSING_TESTS := $(CPP_BUILD)/speed/passing_tests
CPP_LIBS_passing_tests := -lrapidcheck
CPP_LIBS_sqlite_cursors := -lsqlite3
COMPILE_ROUNDS ?= 5

$(PASSING_TESTS).o: CPP_TEST_FLAGS :=

$(RING_BUFFER) $(SQLITE_CURSORS) $(WORST_ERROR) $(PASSING_TESTS): %: %.o $(STATIC_LIB)
	$(LINK_CPP) $(CPP_LIBS_$(@F)) $(SYSTEM_LIBS)

.PHONY: worst-error cpp-speed test-cpp-examples
test: test-cpp-examples

worst-error: $(WORST_ERROR)
	$< $(SEEDS)

cpp-speed: $(PASSING_TESTS)
	$<
	@echo
	cpp_tests/speed/compile_time.sh $(COMPILE_ROUNDS) $(CXX) -std=c++17 -Iinclude

test-cpp-examples: $(RING_BUFFER) $(SQLITE_CURSORS) $(WORST_ERROR)
	$(RING_BUFFER)
	$(SQLITE_CURSORS)
	$(SQLITE_CURSORS) --wrong-model | grep 'step(cursor = 0) -> .*<- the test failed here'
	$(WORST_ERROR) 1 100
