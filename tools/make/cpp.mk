# vppart.hpp; the C and C++ tests under sanitizers; threads under helgrind.

CPP_BUILD := $(BUILD)/cpp
CPP_WARNINGS := $(WARNINGS) -pedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
# These tests take far longer to optimise than to run.
CPP_TEST_FLAGS ?= -O0
SANITIZERS ?= -fsanitize=address,undefined -fno-sanitize-recover=all
# Unlike TSan, it sees inside a library that was not built for it.
HELGRIND ?= valgrind --quiet --tool=helgrind --error-exitcode=1

CPP_LIBS_gtest = $(shell pkg-config --libs gtest_main)
EXAMPLE_LIBS_with_cmocka = $(shell pkg-config --libs cmocka)
EXAMPLE_LIBS_with_jansson = $(shell pkg-config --libs jansson)

# These would add more to the compiler's time than to what the sanitizers see.
UNSANITIZED_TESTS := $(patsubst %,cpp_tests/api/%_test.cpp,inferred long_run notations sizes)
SANITIZED_TESTS := $(filter-out $(UNSANITIZED_TESTS),$(sort $(wildcard cpp_tests/api/*_test.cpp)))
CPP_PROGRAMS := $(addprefix $(CPP_BUILD)/,api/snippet api/threads api/isolation_cost)
COMMA_LOCALE := $(CPP_BUILD)/locales/de_DE.ISO-8859-1
SANITIZED_EXAMPLES := $(patsubst %.c,$(CPP_BUILD)/sanitized/%,$(wildcard c_examples/*.c))
SANITIZED_CALLS := $(CPP_BUILD)/sanitized/cpp_tests/api/sanitized_calls

COMPILE_CPP = mkdir -p $(@D) && $(CXX) -std=c++17 $(CPPFLAGS) $(CXXFLAGS) $(CPP_TEST_FLAGS) \
	$(CPP_WARNINGS) -Iinclude -MMD -MP -c $< -o $@
LINK_CPP = $(CXX) $(LDFLAGS) $^ -o $@

$(CPP_BUILD)/%.o: cpp_tests/%.cpp
	$(COMPILE_CPP)

# The tests instantiate much the same templates, so the files of a group are compiled as one, and
# share their names. Linking two groups shows that the headers define nothing twice.
compile_group = $(COMPILE_CPP) $(addprefix -include ,$(filter-out $<,$(1)))

$(CPP_BUILD)/api/first_group.o: $(SANITIZED_TESTS)
	$(call compile_group,$(SANITIZED_TESTS))

$(CPP_BUILD)/api/second_group.o: $(UNSANITIZED_TESTS)
	$(call compile_group,$(UNSANITIZED_TESTS))

$(CPP_BUILD)/sanitized/api/first_group.o: $(SANITIZED_TESTS)
	$(call compile_group,$(SANITIZED_TESTS)) $(SANITIZERS)

$(CPP_BUILD)/api/tests: $(CPP_BUILD)/api/first_group.o $(CPP_BUILD)/api/second_group.o $(STATIC_LIB)
	$(LINK_CPP) $(CPP_LIBS_gtest) $(SYSTEM_LIBS)

$(CPP_BUILD)/sanitized/api/tests: $(CPP_BUILD)/sanitized/api/first_group.o $(STATIC_LIB)
	$(LINK_CPP) $(SANITIZERS) $(CPP_LIBS_gtest) $(SYSTEM_LIBS)

$(CPP_PROGRAMS): %: %.o $(STATIC_LIB)
	$(LINK_CPP) $(SYSTEM_LIBS)

$(SANITIZED_EXAMPLES) $(SANITIZED_CALLS): $(CPP_BUILD)/sanitized/%: %.c include/vppart.h $(STATIC_LIB)
	$(COMPILE_EXAMPLE) $(SANITIZERS) $(STATIC_LIB) $(EXAMPLE_LIBS_$(@F)) $(SYSTEM_LIBS)

$(COMMA_LOCALE):
	mkdir -p $(@D) && localedef --inputfile=de_DE --charmap=ISO-8859-1 $@

.PHONY: test-cpp test-sanitized test-threads lint-cpp
test: test-cpp test-sanitized test-threads
lint: lint-cpp

test-cpp: $(CPP_BUILD)/api/tests $(CPP_BUILD)/api/snippet $(COMMA_LOCALE)
	LOCPATH=$(dir $(COMMA_LOCALE)) $< --gtest_brief=1
	$(CPP_BUILD)/api/snippet
	cpp_tests/api/check_misuse.sh $(CXX) -std=c++17 $(CPPFLAGS) -Iinclude

test-sanitized: $(CPP_BUILD)/sanitized/api/tests $(SANITIZED_EXAMPLES) $(SANITIZED_CALLS) $(COMMA_LOCALE)
	LOCPATH=$(dir $(COMMA_LOCALE)) $< --gtest_brief=1
	@set -e; for program in $(SANITIZED_EXAMPLES); do echo $$program; $$program >/dev/null; done
	rm -rf $(SANITIZED_CALLS).corpus && $(SANITIZED_CALLS) $(SANITIZED_CALLS).corpus

test-threads: $(CPP_BUILD)/api/threads
	$(HELGRIND) $<

.PHONY: isolation-cost
$(CPP_BUILD)/api/isolation_cost.o: CPP_TEST_FLAGS :=
test: $(CPP_BUILD)/api/isolation_cost
isolation-cost: $(CPP_BUILD)/api/isolation_cost
	$<

lint-cpp:
	clang-format --dry-run --Werror include/*.hpp include/vppart/*.hpp include/vppart/*/*.hpp c_examples/*.c \
		$(wildcard $(patsubst %,cpp_tests/%/*pp,api adapters builds examples fuzzing rapidcheck speed)) \
		cpp_tests/api/*.c cpp_tests/builds/*.c cpp_tests/fuzzing/*.c
	$(CXX) -std=c++20 -fno-rtti $(CPP_WARNINGS) -Iinclude -fsyntax-only cpp_tests/api/snippet.cpp

-include $(wildcard $(CPP_BUILD)/*/*.d $(CPP_BUILD)/*/*/*.d)
