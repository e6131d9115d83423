# The module vppart-coverage: its tests and examples, and its races. See docs/guidance.md.
# It builds on cpp.mk and etna.mk.

GUIDED := $(BUILD)/guided
COVERAGE_LIB := $(GUIDED)/libvppart-coverage.a
COVERAGE_FLAGS := $(shell xargs <bindings/coverage/flags.txt)
WITH_COVERAGE = -Wl,-u,vppart_coverage_trace_1 $(COVERAGE_LIB) $(STATIC_LIB) $(SYSTEM_LIBS)

$(COVERAGE_LIB): $(wildcard bindings/coverage/*)
	mkdir -p $(@D) && CC="$(CC)" WARNINGS="$(WARNINGS)" tools/build-coverage.sh $(@D)

# A program's folder names its compiler, and any sanitizers. Clang links their runtimes statically.
GUIDED_FLAGS_sanitized := -O1 $(SANITIZERS)
GUIDED_FLAGS_optimised := -O2
GUIDED_FLAGS_unoptimised := -O0
BUILD_GUIDED = mkdir -p $(@D) && $(word 1,$(subst -, ,$*)) $(GUIDED_FLAGS_$(word 2,$(subst -, ,$*))) \
	$(COVERAGE_FLAGS) -Iinclude -MMD -MP $< $(WITH_COVERAGE) -o $@
GUIDED_HOOKS := $(foreach build,gcc-optimised gcc-sanitized clang-optimised clang-sanitized,$(GUIDED)/$(build)/hooks)
GUIDED_PROGRAMS := $(addprefix $(GUIDED)/,gcc-optimised/packet g++-unoptimised/router \
	g++-optimised/strings clang++-optimised/strings)

$(GUIDED)/%/hooks: cpp_tests/guided/hooks.c $(COVERAGE_LIB) $(STATIC_LIB)
	$(BUILD_GUIDED) -std=c99 $(WARNINGS)

$(GUIDED)/%/packet: c_examples/guided/packet.c $(COVERAGE_LIB) $(STATIC_LIB)
	$(BUILD_GUIDED) -std=c99 -pedantic $(WARNINGS)

$(GUIDED)/%/router: cpp_tests/guided/router.cpp $(COVERAGE_LIB) $(STATIC_LIB)
	$(BUILD_GUIDED) -std=c++17 $(CPP_WARNINGS)

$(GUIDED)/%/strings: cpp_tests/guided/strings.cpp $(COVERAGE_LIB) $(STATIC_LIB)
	$(BUILD_GUIDED) -std=c++17 $(CPP_WARNINGS)

.PHONY: test-guided lint-guided reach guided-subjects guided-etna ablation-of-guidance
test: test-guided
lint: lint-guided

test-guided: $(GUIDED_HOOKS) $(GUIDED_PROGRAMS)
	set -e; for program in $(GUIDED_HOOKS); do $$program $$program.journal >$$program.out; done
	$< $<.journal | cmp $<.out
	set -e; for program in $(GUIDED_PROGRAMS); do $$program; done

lint-guided:
	clang-format --dry-run --Werror bindings/coverage/*.[ch] c_examples/guided/* cpp_tests/guided/* \
		evaluation/reach/*pp

# The races see the library as a user does, installed.
GUIDED_PREFIX := $(abspath $(GUIDED))/installed
REACH = PKG_CONFIG_PATH=$(GUIDED_PREFIX)/lib/pkgconfig LD_LIBRARY_PATH=$(GUIDED_PREFIX)/lib \
	$(PYTHON) evaluation/reach/goals.py
HARD_SUBJECTS := sncndn golden plgndr calDay complex triangle line pntTrianglePos nearestDistance select
TRACED_OBJECTS := $(patsubst cpp_tests/%.cpp,$(GUIDED)/traced/%.o,$(wildcard cpp_tests/subjects/*.cpp cpp_tests/faults/*.cpp))
GUIDED_TESTS := $(addprefix $(BUILD)/programs/harness/,tools/guided_tests.o program.o trial.o)

reach: $(STATIC_LIB)
	$(MAKE) install PREFIX=$(GUIDED_PREFIX)
	$(REACH) json request $(REACH_ARGS)
	$(REACH) toml $(REACH_ARGS)
	$(REACH) xml query $(REACH_ARGS)

$(GUIDED)/traced/%.o: cpp_tests/%.cpp
	mkdir -p $(@D) && $(CXX) -std=c++17 $(CXXFLAGS) $(COVERAGE_FLAGS) -ffp-contract=off -Icpp_tests -MMD -MP -c $< -o $@

$(GUIDED)/guided_tests: $(GUIDED_TESTS) $(TRACED_OBJECTS) $(COVERAGE_LIB) $(STATIC_LIB)
	$(CXX) $(filter %.o,$^) $(PROGRAM_LIBS) $(WITH_COVERAGE) -o $@

guided-subjects: $(GUIDED)/guided_tests
	$< 0 100 $(HARD_SUBJECTS)
	$< 0 100

$(GUIDED)/rbt: evaluation/etna/rbt.cpp $(COVERAGE_LIB) $(STATIC_LIB)
	$(CXX) -std=c++17 $(CXXFLAGS) $(COVERAGE_FLAGS) -Iinclude -MMD -MP $< -lrapidcheck $(WITH_COVERAGE) -o $@

guided-etna: $(ETNA_BUILD)/rbt $(GUIDED)/rbt
	set -e; for program in $^; do echo $$program; $$program --with auto --inputs type-based | tail -n 1; done

ablation-of-guidance: ablation-library $(GUIDED_TESTS) $(TRACED_OBJECTS) $(COVERAGE_LIB)
	$(MAKE) install PREFIX=$(GUIDED_PREFIX) STATIC_LIB=$(ABLATION)/release/libvppart.a
	$(CXX) $(filter %.o,$^) $(PROGRAM_LIBS) $(WITH_COVERAGE:$(STATIC_LIB)=$(ABLATION)/release/libvppart.a) -o $(ABLATION)/guided_tests
	set -e; for parts in nothing $(GUIDANCE_PARTS); do echo "without $$parts"; export VPPART_WITHOUT=$$parts; \
		$(ABLATION)/guided_tests 0 100 $(HARD_SUBJECTS) | tail -n 1; done
	$(REACH) json request --with guided --budget 50000 --without nothing $(GUIDANCE_PARTS)

GUIDANCE_PARTS := branches comparisons constants secant rarest distance rarest,distance

test-guided: $(BUILD)/programs/harness/tools/guided_tests.o

-include $(wildcard $(GUIDED)/*.d $(GUIDED)/*/*.d $(GUIDED)/*/*/*.d)
