# The code and the links in the README and docs/.

.PHONY: test-docs
test: test-docs

test-docs: $(STATIC_LIB) python-package
	CC="$(CC)" CXX="$(CXX)" $(VENV)/bin/python scripts/check_docs.py $(RELEASE) README.md docs/*.md
