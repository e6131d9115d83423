# `make demo`: finds a real fault, and races strategies to it. Needs only cargo and the compilers.

DEMO_BUILD := $(BUILD)/demo
DEMOS := $(DEMO_BUILD)/check_bessel $(DEMO_BUILD)/race_strategies

.PHONY: demo test-demo lint-demo

$(DEMO_BUILD)/race_strategies: $(addprefix $(BUILD)/programs/,faults/cyl_bessel_j.o \
	harness/program.o harness/trial.o)

$(DEMOS): $(DEMO_BUILD)/%: $(BUILD)/programs/demo/%.o $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CXX) $(LDFLAGS) $(filter %.o,$^) $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

test: test-demo
test-demo: SEEDS = 10
demo test-demo: $(DEMOS)
	@echo && $(DEMO_BUILD)/check_bessel
	@echo && $(DEMO_BUILD)/race_strategies $(SEEDS)

lint: lint-demo
lint-demo:
	clang-format --dry-run --Werror cpp_tests/demo/*.cpp
