# `make etna`: workloads whose inputs must be valid, beside RapidCheck. See evaluation/README.md.

ETNA := evaluation/etna
ETNA_BUILD := $(BUILD)/etna
ETNA_WORKLOADS ?= $(sort $(basename $(notdir $(wildcard $(ETNA)/*.cpp))))
ETNA_PROGRAMS := $(addprefix $(ETNA_BUILD)/,$(ETNA_WORKLOADS))
ETNA_ARGS ?=
# The quickest to compile.
ETNA_TEST := $(ETNA_BUILD)/unoptimised/intervals

COMPILE_ETNA = mkdir -p $(@D) && $(CXX) -std=c++17 $(CPPFLAGS) $(CXXFLAGS) $(WARNINGS) -Iinclude \
	-MMD -MP -c $< -o $@

$(ETNA_BUILD)/%.o: $(ETNA)/%.cpp
	$(COMPILE_ETNA)

$(ETNA_BUILD)/unoptimised/%.o: $(ETNA)/%.cpp
	$(COMPILE_ETNA) -O0

$(ETNA_PROGRAMS) $(ETNA_TEST): %: %.o $(STATIC_LIB)
	$(CXX) $(LDFLAGS) $^ -lrapidcheck $(SYSTEM_LIBS) -o $@

.PHONY: etna test-etna lint-etna
test: test-etna
lint: lint-etna

etna: $(ETNA_PROGRAMS)
	@set -e; for program in $^; do printf '\n%s\n' $$program; $$program $(ETNA_ARGS); done

test-etna: $(ETNA_TEST)
	$< --check --with rapidcheck --inputs constructed
	$< --seeds 1 --budget 20 --with auto

lint-etna:
	clang-format --dry-run --Werror $(ETNA)/*pp

-include $(wildcard $(ETNA_BUILD)/*.d $(ETNA_BUILD)/*/*.d)
