# vppart.hpp in other builds: Catch2 3, no exceptions, clashing names, sanitizers, and coverage.
# Also its golden drawn inputs.

BUILDS := $(CPP_BUILD)/builds
BUILD_PROGRAMS := $(patsubst cpp_tests/%.cpp,$(CPP_BUILD)/%,$(wildcard cpp_tests/builds/*.cpp))
CATCH3 := $(BUILD)/catch2-3
CATCH3_ADAPTERS := $(CPP_BUILD)/catch2-3/capture $(CPP_BUILD)/catch2-3/macros

BUILD_FLAGS_no_exceptions := -fno-exceptions -fno-rtti
BUILD_FLAGS_sanitizers := -g -fsanitize=address,undefined
BUILD_FLAGS_own_ubsan_hook := -fsanitize=undefined
BUILD_FLAGS_coverage := --coverage

$(BUILDS)/%.o: cpp_tests/builds/%.cpp
	rm -f $(BUILDS)/$*.gcda
	$(COMPILE_CPP) $(BUILD_FLAGS_$*)

$(BUILD_PROGRAMS): $(BUILDS)/%: $(BUILDS)/%.o $(STATIC_LIB)
	$(LINK_CPP) $(BUILD_FLAGS_$*) $(SYSTEM_LIBS)

# GCC links a sanitizer's runtime as a shared library, and Clang into the program.
COMPILERS := gcc clang
SANITIZED_C := $(foreach sanitizer,undefined thread leak,$(COMPILERS:%=$(BUILDS)/%/$(sanitizer)))
COMPILE_SANITIZED_C = mkdir -p $(@D) && $* -std=c99 -g $(WARNINGS) -fsanitize=$(@F) -Iinclude $^ \
	$(SYSTEM_LIBS) -o $@

$(BUILDS)/%/undefined: cpp_tests/builds/undefined.c $(STATIC_LIB)
	$(COMPILE_SANITIZED_C)

$(BUILDS)/%/thread: cpp_tests/builds/isolated_sanitizer.c $(STATIC_LIB)
	$(COMPILE_SANITIZED_C)

$(BUILDS)/%/leak: cpp_tests/builds/isolated_sanitizer.c $(STATIC_LIB)
	$(COMPILE_SANITIZED_C)

$(CATCH3)/catch2.o: tools/fetch-catch2-3.sh
	$< $(CATCH3)
	$(CXX) -std=c++17 -O0 -c $(CATCH3)/extras/catch_amalgamated.cpp -o $@

# The second is how the releases of Catch2 that are not at hand here are heard.
$(CATCH3_ADAPTERS:%=%.o): $(CPP_BUILD)/catch2-3/%.o: cpp_tests/adapters/catch2.cpp $(CATCH3)/catch2.o
	$(COMPILE_CPP) -isystem $(CATCH3)/src -isystem $(CATCH3)/configured/generated-includes \
		$(if $(filter macros,$*),-DVPPART_CATCH2_BY_MACROS)

$(CATCH3_ADAPTERS): %: %.o $(CATCH3)/catch2.o $(STATIC_LIB)
	$(LINK_CPP) $(SYSTEM_LIBS)

.PHONY: test-builds test-catch2-3
test: test-builds test-catch2-3

test-builds: $(BUILD_PROGRAMS) $(SANITIZED_C)
	$(BUILDS)/no_exceptions
	$(BUILDS)/frozen | diff tests/samples/draws-cpp.txt -
	$(BUILDS)/own_names
	$(BUILDS)/all_headers
	$(BUILDS)/own_ubsan_hook 2>/dev/null
	$(BUILDS)/sanitizers 2>/dev/null
	set -e; for folder in $(COMPILERS:%=$(BUILDS)/%); do \
		$$folder/undefined; $$folder/thread 'data race'; $$folder/leak LeakSanitizer; done 2>/dev/null
	rm -f $(BUILDS)/coverage.gcda && $(BUILDS)/coverage
	test "$$(gcov --stdout $(BUILDS)/coverage.gcda | grep -Ec '^ *[1-9][0-9]*\*?:.*// counted')" = 2

test-catch2-3: $(CATCH3_ADAPTERS)
	@set -e; for program in $^; do echo $$program; cpp_tests/adapters/check_output.sh $$program ''; done
