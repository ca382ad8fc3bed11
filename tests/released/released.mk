# make test-released | lint-released
# The programs of this folder get an installed tree, as their users have.

RELEASED = tests/released
RELEASED_BUILD = $(abspath $(BUILD))/released
RELEASED_TREE = $(RELEASED_BUILD)/tree
RELEASED_CC = $(CC) -std=c11 $(WARNINGS) $(CFLAGS) $(LDFLAGS) $(RELEASED)/program.c
RELEASED_LINK = -L$(RELEASED_TREE)/lib -Wl,-rpath,$(RELEASED_TREE)/lib -lpolycleave

.PHONY: test-released lint-released
test: test-released
lint: lint-released

# Cargo finds main.rs by itself, so `make test-rust` runs that one.
test-released: python-package $(HOST) $(STAGED)
	cd $(RELEASED) && sha256sum --check --quiet SHA256SUMS
	rm -rf $(RELEASED_BUILD)
	$(MAKE) --silent --old-file=$(STATIC) install DESTDIR= PREFIX=$(RELEASED_TREE)
	$(RELEASED_CC) -I$(RELEASED_TREE)/include -o $(RELEASED_BUILD)/c $(RELEASED_LINK)
	$(RELEASED_CC) -I$(RELEASED)/include -o $(RELEASED_BUILD)/c-old-header $(RELEASED_LINK)
	$(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) $(LDFLAGS) $(RELEASED)/program.cpp \
	    -I$(RELEASED_TREE)/include -o $(RELEASED_BUILD)/cpp $(RELEASED_LINK)
	for program in c c-old-header cpp; do $(RUNNER) $(RELEASED_BUILD)/$$program || exit; done
	TCLLIBPATH=$(RELEASED_TREE)/lib tclsh $(RELEASED)/program.tcl
	PATH="$(RELEASED_TREE)/bin:$(VENV)/bin:$$PATH" \
	    $(VENV)/bin/pytest -c bindings/pytest.ini --rootdir $(RELEASED) $(RELEASED)/*.py

lint-released: $(VENV)/ready
	$(VENV)/bin/ruff check --no-cache --config bindings/ruff.toml $(RELEASED)
	$(VENV)/bin/ruff format --no-cache --config bindings/ruff.toml --check $(RELEASED)
	$(COMPILE) -Werror -fsyntax-only $(RELEASED)/program.c
	$(COMPILE_CXX) -std=c++20 -Werror -fsyntax-only $(RELEASED)/program.cpp
