# The subject programs, the real faults and the harness that runs them: see docs/subjects.md.

PROGRAMS_BUILD := $(BUILD)/programs
program_objects = $(patsubst cpp_tests/%.cpp,$(PROGRAMS_BUILD)/%.o,$(wildcard $(1)))

# What to link for the registry alone, and what to add for trials, which call the library.
PROGRAM_OBJECTS := $(call program_objects,cpp_tests/harness/program.cpp cpp_tests/subjects/*.cpp \
	cpp_tests/faults/*.cpp)
TRIAL_OBJECTS := $(call program_objects,cpp_tests/harness/trial.cpp cpp_tests/harness/harness.cpp)
PROGRAM_LIBS = $(shell $(CXX) $(CPPFLAGS) -E -x c++ -include gsl/gsl_cdf.h /dev/null >/dev/null 2>&1 \
	&& echo -lgsl -lgslcblas)

.PHONY: test-subjects lint-subjects rates

# Without contraction, an original and its mutant round alike wherever they run the same code.
$(PROGRAMS_BUILD)/%.o: cpp_tests/%.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(CPPFLAGS) $(CXXFLAGS) $(WARNINGS) -ffp-contract=off -Icpp_tests -Iinclude \
		-MMD -MP -c $< -o $@

$(PROGRAMS_BUILD)/rates $(PROGRAMS_BUILD)/check_programs: $(PROGRAMS_BUILD)/%: \
		$(PROGRAMS_BUILD)/harness/tools/%.o $(PROGRAM_OBJECTS)
	$(CXX) $(LDFLAGS) $^ $(PROGRAM_LIBS) -o $@

$(PROGRAMS_BUILD)/check_harness: $(PROGRAMS_BUILD)/harness/tools/check_harness.o \
		$(PROGRAMS_BUILD)/harness/program.o $(TRIAL_OBJECTS) $(STATIC_LIB)
	$(CXX) $(LDFLAGS) $^ $(SYSTEM_LIBS) -o $@

SAMPLES ?= 1000000
rates: $(PROGRAMS_BUILD)/rates
	$< $(SAMPLES) $(PROGRAMS)

# The study's tests link them too.
test-rust: $(PROGRAM_OBJECTS) $(TRIAL_OBJECTS)

test: test-subjects
test-subjects: $(PROGRAMS_BUILD)/check_programs $(PROGRAMS_BUILD)/check_harness
	$(PROGRAMS_BUILD)/check_harness
	$(PROGRAMS_BUILD)/check_programs

lint: lint-subjects
lint-subjects:
	find $(addprefix cpp_tests/,harness subjects faults) -type f | xargs clang-format --dry-run --Werror

-include $(wildcard $(PROGRAMS_BUILD)/*/*.d $(PROGRAMS_BUILD)/*/*/*.d)
