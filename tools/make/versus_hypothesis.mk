# `make faults`, `ablation`, `shrinking` and `scores`: see docs/comparison.md and docs/ablation.md.
# It builds on etna.mk, python.mk and subjects.mk.

FAULTS := evaluation/faults
FAULT_SETS ?= $(addprefix $(FAULTS)/,numbers edges.py more_edges.py near_edges.py structures)
FAULT_SEEDS ?= 30
WITH_HYPOTHESIS := HYPOTHESIS_STORAGE_DIRECTORY=$(BUILD)/hypothesis $(VENV)/bin/python
FAULT_TOOL := $(WITH_HYPOTHESIS) $(FAULTS)/tools
SHRINKING_RACE := $(WITH_HYPOTHESIS) evaluation/shrinking/race.py
ABLATION := $(abspath $(BUILD))/ablation
MEAN_TESTS := $(PROGRAMS_BUILD)/harness/tools/mean_tests.o

.PHONY: faults ablation-library ablation ablation-of-auto shrinking scores test-faults

faults: python-package
	$(FAULT_TOOL)/compare.py --seeds $(FAULT_SEEDS) $(FAULT_SETS)
	$(FAULT_TOOL)/options.py

ablation-library:
	RUSTFLAGS="--cfg vppart_ablation" $(CARGO) build --release --package vppart-c --target-dir $(ABLATION)

ablation: python-package ablation-library $(MEAN_TESTS) $(PROGRAM_OBJECTS) $(TRIAL_OBJECTS)
	$(CXX) $(LDFLAGS) $(filter %.o,$^) $(ABLATION)/release/libvppart.a $(PROGRAM_LIBS) $(SYSTEM_LIBS) \
		-o $(ABLATION)/mean_tests
	$(FAULT_TOOL)/ablation.py $(ABLATION)/release/libvppart.so $(ABLATION)/mean_tests $(PARTS)

ablation-of-auto: python-package ablation-library $(ETNA_PROGRAMS:%=%.o)
	set -e; for name in $(ETNA_WORKLOADS); do $(CXX) $(LDFLAGS) $(ETNA_BUILD)/$$name.o \
		$(ABLATION)/release/libvppart.a -lrapidcheck $(SYSTEM_LIBS) -o $(ABLATION)/$$name; done
	$(FAULT_TOOL)/ablation_of_auto.py $(ABLATION)/release/libvppart.so $(ABLATION)

shrinking: python-package
	$(SHRINKING_RACE) challenge structures
	$(SHRINKING_RACE) everyday held_out --seeds 10
	$(SHRINKING_RACE) arithmetic --seeds 10 --with vppart,mapped

scores: python-package
	$(VENV)/bin/pip install --quiet optuna==4.5.0
	$(FAULT_TOOL)/scores.py

# Only that the tools run: these faults need no packages.
test: test-faults
test-faults: python-package $(MEAN_TESTS)
	$(FAULT_TOOL)/compare.py --seeds 1 --with auto,hypothesis $(FAULTS)/edges.py $(FAULTS)/numbers/stdlib_*.py
	$(FAULT_TOOL)/compare.py --seeds 1 --with auto $(FAULTS)/structures/stdlib_*.py
	$(SHRINKING_RACE) challenge --seeds 1 --only reverse,calculator
	$(FAULT_TOOL)/scores.py --seeds 1 --budget 20 --with vppart,hypothesis
