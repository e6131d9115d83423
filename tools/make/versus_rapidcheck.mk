# vppart beside RapidCheck: see docs/comparison.md. It builds on subjects.mk, which sorts first.

COMPARE := $(PROGRAMS_BUILD)/compare_with_rapidcheck
RAPIDCHECK_SEEDS ?= 200

$(COMPARE): $(call program_objects,cpp_tests/rapidcheck/*.cpp) $(PROGRAM_OBJECTS) $(TRIAL_OBJECTS) \
		$(STATIC_LIB)
	$(CXX) $(LDFLAGS) $^ -lrapidcheck $(PROGRAM_LIBS) $(SYSTEM_LIBS) -o $@

.PHONY: rapidcheck test-rapidcheck
rapidcheck: $(COMPARE)
	$< $(RAPIDCHECK_SEEDS) $(PROGRAMS)

test: test-rapidcheck
test-rapidcheck: $(COMPARE)
	$< 2 gamma_q tanh
