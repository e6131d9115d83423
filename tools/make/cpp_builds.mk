# vppart.hpp in other builds: no exceptions, clashing names, sanitizers, libc++, and coverage.
# Also its golden drawn inputs.

BUILDS := $(CPP_BUILD)/builds
BUILD_PROGRAMS := $(patsubst cpp_tests/%.cpp,$(CPP_BUILD)/%,$(wildcard cpp_tests/builds/*.cpp))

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

$(BUILDS)/libc++/portable_labels: cpp_tests/builds/portable_labels.cpp $(STATIC_LIB)
	mkdir -p $(@D) && clang++ -std=c++17 -stdlib=libc++ $(CPP_WARNINGS) -Iinclude -MMD -MP $< \
		$(STATIC_LIB) $(SYSTEM_LIBS) -o $@

.PHONY: test-builds
test: test-builds

test-builds: $(BUILD_PROGRAMS) $(SANITIZED_C) $(BUILDS)/libc++/portable_labels
	$(BUILDS)/no_exceptions
	$(BUILDS)/frozen | diff tests/samples/draws-cpp.txt -
	$(BUILDS)/own_names
	$(BUILDS)/all_headers
	$(BUILDS)/libc++/portable_labels write $(BUILDS)/kept && $(BUILDS)/portable_labels read $(BUILDS)/kept
	$(BUILDS)/portable_labels write $(BUILDS)/kept && $(BUILDS)/libc++/portable_labels read $(BUILDS)/kept
	$(BUILDS)/own_ubsan_hook 2>/dev/null
	$(BUILDS)/sanitizers 2>/dev/null
	set -e; for folder in $(COMPILERS:%=$(BUILDS)/%); do \
		$$folder/undefined; $$folder/thread 'data race'; $$folder/leak LeakSanitizer; done 2>/dev/null
	rm -f $(BUILDS)/coverage.gcda && $(BUILDS)/coverage
	test "$$(gcov --stdout $(BUILDS)/coverage.gcda | grep -Ec '^ *[1-9][0-9]*\*?:.*// counted')" = 2
