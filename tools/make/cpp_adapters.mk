# The adapters for test frameworks: on the system's releases, and on some from conda-forge.

# Each set of releases has its programs in a folder of that name.
ADAPTERS_system := gtest catch2 doctest
ADAPTERS_newest := gtest catch2 doctest
PACKAGES_newest := gtest catch2 doctest
# It is heard in another way than the rest of Catch2 3.
ADAPTERS_catch2-3.7 := catch2
PACKAGES_catch2-3.7 := catch2=3.7.1
CONDA_SETS := newest catch2-3.7

# In a rule, the stem is a set and a framework, such as newest/gtest.
ADAPTER_PREFIX = $(if $(PACKAGES_$(*D)),$(abspath $(BUILD))/conda/$(*D))
ADAPTER_INCLUDES = $(ADAPTER_PREFIX:%=-isystem %/include)
ADAPTER_LIBS_system/gtest = $(CPP_LIBS_gtest)
ADAPTER_LIBS_system/catch2 := -lCatch2WithMain
ADAPTER_LIBS_newest/gtest := -lgtest_main -lgtest
ADAPTER_LIBS_newest/catch2 := -lCatch2Main -lCatch2
ADAPTER_LIBS_catch2-3.7/catch2 := -lCatch2Main -lCatch2

adapters_of = $(ADAPTERS_$(1):%=$(BUILD)/cpp/adapters/$(1)/%)
ADAPTER_PROGRAMS := $(foreach set,system $(CONDA_SETS),$(call adapters_of,$(set)))
WITH_HELPERS := $(filter-out %/gtest,$(ADAPTER_PROGRAMS))

.SECONDEXPANSION:
$(ADAPTER_PROGRAMS:%=%.o): $(BUILD)/cpp/adapters/%.o: cpp_tests/adapters/$$(*F).cpp
	$(COMPILE_CPP) $(ADAPTER_INCLUDES)

$(WITH_HELPERS:%=%-elsewhere.o): $(BUILD)/cpp/adapters/%-elsewhere.o: cpp_tests/adapters/elsewhere.cpp
	$(COMPILE_CPP) $(ADAPTER_INCLUDES) -DADAPTER_$(*F)

$(WITH_HELPERS): %: %-elsewhere.o

$(ADAPTER_PROGRAMS): $(BUILD)/cpp/adapters/%: $(BUILD)/cpp/adapters/%.o $(STATIC_LIB)
	$(LINK_CPP) $(foreach prefix,$(ADAPTER_PREFIX),-L$(prefix)/lib -Wl,-rpath,$(prefix)/lib) \
		$(ADAPTER_LIBS_$*) $(SYSTEM_LIBS)

ADAPTER_CHECKS := $(ADAPTER_PROGRAMS:%=%-check)
CONDA_ADAPTER_TESTS := $(CONDA_SETS:%=test-adapters-%)

.PHONY: test-adapters $(CONDA_ADAPTER_TESTS) $(ADAPTER_CHECKS)
test: test-adapters $(CONDA_ADAPTER_TESTS)

test-adapters: $(addsuffix -check,$(call adapters_of,system))

$(CONDA_ADAPTER_TESTS): test-adapters-%: $(STATIC_LIB)
	@if tools/conda-install.sh $(abspath $(BUILD))/conda/$* $(PACKAGES_$*); then \
		$(MAKE) --no-print-directory --old-file=lib $(addsuffix -check,$(call adapters_of,$*)); fi

$(ADAPTER_CHECKS): %-check: %
	cpp_tests/adapters/check_output.sh $<
