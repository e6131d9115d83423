# The experiments; see docs/study.md. Their tests run with the rest of the Rust workspace.

STUDY := $(RELEASE)/study

.PHONY: study study-tool

study-tool:
	$(CARGO) build --release --package vppart-study

# For the paper's full design: make study STUDY_FLAGS=--paper
study: study-tool
	$(STUDY) all --dir $(BUILD)/study $(STUDY_FLAGS)
