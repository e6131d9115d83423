# A C and a C++ property as libFuzzer targets, and the checks that shrink what they find.

CLANG ?= clang
FUZZING := $(CPP_BUILD)/fuzzing
FUZZING_PROGRAMS := $(foreach name,header record,$(FUZZING)/$(name).fuzzer $(FUZZING)/$(name).check)
FUZZING_FLAGS.fuzzer := -fsanitize=fuzzer
FUZZING_FLAGS.check := -DSHRINK
BUILD_FUZZING = $(FUZZING_FLAGS$(suffix $@)) -Iinclude -MMD -MP -MF $@.d $< $(STATIC_LIB) \
	$(SYSTEM_LIBS) -o $@

$(filter $(FUZZING)/header.%,$(FUZZING_PROGRAMS)): cpp_tests/fuzzing/header.cpp $(STATIC_LIB)
	mkdir -p $(@D) && $(CLANG) --driver-mode=g++ -std=c++17 $(CPP_WARNINGS) $(BUILD_FUZZING)

$(filter $(FUZZING)/record.%,$(FUZZING_PROGRAMS)): cpp_tests/fuzzing/record.c $(STATIC_LIB)
	mkdir -p $(@D) && $(CLANG) -std=c99 -pedantic $(WARNINGS) $(BUILD_FUZZING)

.PHONY: test-fuzzing
test: test-fuzzing

test-fuzzing: $(FUZZING_PROGRAMS)
	cpp_tests/fuzzing/check_fuzzers.sh $(FUZZING)
