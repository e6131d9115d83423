# `make install`, `make uninstall` and `make dist`: see docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= lib
DIST ?= dist
DIST_NAME = vppart-$(shell tools/install.sh --version)-$(shell $(CC) -dumpmachine)
INSTALL_SCRIPT = CC="$(CC)" AR="$(AR)" LDFLAGS="$(LDFLAGS)" tools/install.sh

.PHONY: install uninstall dist

# Passed through the environment, so that the shell reads nothing into a path.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export LIBDIR := $(LIBDIR)
install uninstall: export DESTDIR := $(DESTDIR)

# Under sudo, cargo is seldom on the PATH: then what `make` built is installed.
install: $(if $(shell command -v $(CARGO)),$(STATIC_LIB))
	$(INSTALL_SCRIPT) $(STATIC_LIB)

uninstall:
	$(INSTALL_SCRIPT) --uninstall

dist: $(STATIC_LIB)
	rm -rf "$(DIST)/$(DIST_NAME)"
	PREFIX= LIBDIR=lib DESTDIR="$(DIST)/$(DIST_NAME)" $(INSTALL_SCRIPT) $(STATIC_LIB)
	cp README.md LICENSE-* "$(DIST)/$(DIST_NAME)"
	cd "$(DIST)" && tar -czf $(DIST_NAME).tar.gz $(DIST_NAME) && rm -r $(DIST_NAME)

.PHONY: test-install lint-install
test: test-install
lint: lint-install

test-install: python-package
	$(VENV)/bin/pytest --quiet --numprocesses 2 --dist loadgroup tests/install $(PYTEST_FLAGS)

lint-install:
	clang-format --dry-run --Werror bindings/java/*.java bindings/node/*.mjs \
		$(shell find tests/install -name '*.c' -o -name '*.cpp')
	rustfmt --check --edition 2024 tests/install/programs/*.rs
	shellcheck tools/*.sh cpp_tests/*/*.sh .ci/run
