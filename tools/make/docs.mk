# The code and the links in every Markdown page.

.PHONY: test-docs
test: test-docs

test-docs: $(STATIC_LIB) python-package
	CC="$(CC)" CXX="$(CXX)" $(VENV)/bin/python tools/check_docs.py $(RELEASE) \
		*.md docs/*.md evaluation/*.md evaluation/study/paper/*.md
