# Every C example, against the static and the shared library, under valgrind.
# One that needs more libraries names them in EXAMPLE_LIBS_<name>.

EXAMPLES := $(basename $(notdir $(wildcard c_examples/*.c)))
EXAMPLE_PROGRAMS := $(foreach link,static shared,$(EXAMPLES:%=$(BUILD)/c_examples/$(link)/%))
COMPILE_EXAMPLE = mkdir -p $(@D) && $(CC) -std=c99 -pedantic $(WARNINGS) $(CFLAGS) -Iinclude $< -o $@
VALGRIND := valgrind --quiet --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=all

$(BUILD)/c_examples/static/%: c_examples/%.c include/vppart.h $(STATIC_LIB)
	$(COMPILE_EXAMPLE) $(STATIC_LIB) $(EXAMPLE_LIBS_$*) $(SYSTEM_LIBS)

$(BUILD)/c_examples/shared/%: c_examples/%.c include/vppart.h $(SHARED_LIB)
	$(COMPILE_EXAMPLE) -L$(RELEASE) -Wl,-rpath,$(abspath $(RELEASE)) -lvppart $(EXAMPLE_LIBS_$*) -lm

.PHONY: test-c-examples lint-header
test: test-c-examples
lint: lint-header

test-c-examples: $(EXAMPLE_PROGRAMS)
	@set -e; for program in $^; do echo "valgrind $$program"; $(VALGRIND) $$program >/dev/null; done

lint-header:
	$(CC) -std=c99 -pedantic $(WARNINGS) -fsyntax-only -x c include/vppart.h
	$(CXX) -std=c++17 -pedantic $(WARNINGS) -fsyntax-only -x c++ include/vppart.h
