# `make demo`: a short C example, then a hunt for a real fault. Needs only cargo and the compilers.

DEMO_BUILD := $(BUILD)/demo
DEMO_OBJECTS := $(addprefix $(BUILD)/programs/,demo/find_bessel_fault.o faults/cyl_bessel_j.o \
	harness/program.o harness/trial.o)

.PHONY: demo test-demo lint-demo

$(DEMO_BUILD)/first_tests: c_examples/first_tests.c include/vppart.h $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude $(LDFLAGS) $< $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

$(DEMO_BUILD)/find_bessel_fault: $(DEMO_OBJECTS) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CXX) $(LDFLAGS) $^ $(SYSTEM_LIBS) -o $@

test: test-demo
test-demo: SEEDS = 10
demo test-demo: $(DEMO_BUILD)/first_tests $(DEMO_BUILD)/find_bessel_fault
	$(DEMO_BUILD)/first_tests
	@echo
	$(DEMO_BUILD)/find_bessel_fault $(SEEDS)

lint: lint-demo
lint-demo:
	clang-format --dry-run --Werror cpp_tests/demo/*.cpp
