# make test-bindings [TESTS='-k tcl'] | lint-bindings | bench-python | bench-klayout LAYERS=FILES | abi

PYTHON ?= python3
CXXFLAGS ?= -g
VENV = $(abspath $(CARGO_TARGET_DIR))/venv
COMPILE_CXX = $(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) -Iinclude $(LDFLAGS)
CXX_TESTS = $(BUILD)/cpp/sample $(BUILD)/cpp/test-wrapper

.PHONY: python-package bench-python bench-klayout abi

$(VENV)/ready: bindings/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --no-compile -r $<
	touch $@

python-package: $(VENV)/ready $(SHARED)
	POLYCLEAVE_LIBRARY=$(abspath $(SHARED)) \
	    $(VENV)/bin/pip install --quiet --no-build-isolation --no-deps --force-reinstall ./bindings/python

$(BUILD)/cpp/%: examples-c/%.cpp include/polycleave.hpp $(STAGE)/libpolycleave.a
	@mkdir -p $(@D)
	$(COMPILE_CXX) -o $@ $< $(STAGE)/libpolycleave.a $(SYSTEM_LIBS)

$(BUILD)/cpp/test-%: bindings/tests/%.cpp include/polycleave.hpp $(STAGE)/libpolycleave.a
	@mkdir -p $(@D)
	$(COMPILE_CXX) -o $@ $< $(STAGE)/libpolycleave.a $(SYSTEM_LIBS)

# The tests get a tree that was installed under DESTDIR, so none of them can lean on the prefix.
test-bindings: python-package $(CXX_TESTS)
	for program in $(CXX_TESTS); do $(RUNNER) $$program || exit; done
	rm -rf $(BUILD)/installed
	$(MAKE) --silent install dist SYSROOT= DESTDIR=$(BUILD)/installed PREFIX=/opt/polycleave
	PATH="$(VENV)/bin:$$PATH" POLYCLEAVE_TREE=$(abspath $(BUILD))/installed/opt/polycleave \
	    POLYCLEAVE_DIST=$(abspath $(CARGO_TARGET_DIR))/$(DIST).tar.gz \
	    POLYCLEAVE_SCRATCH=$(abspath $(CARGO_TARGET_DIR))/packaging \
	    $(VENV)/bin/pytest -c bindings/pytest.ini bindings/tests $(TESTS)

lint-bindings: $(VENV)/ready
	$(VENV)/bin/ruff check --no-cache bindings
	$(VENV)/bin/ruff format --no-cache --check bindings
	$(VENV)/bin/mypy --config-file bindings/mypy.ini --cache-dir $(CARGO_TARGET_DIR)/mypy
	$(COMPILE) $(TCL_CFLAGS) -Werror -fsyntax-only bindings/tcl/*.c
	$(COMPILE_CXX) -std=c++20 -Werror -fsyntax-only examples-c/sample.cpp bindings/tests/*.cpp

bench-python: python-package
	$(VENV)/bin/python bindings/benches/batch.py tests/data/ic-cells.wkt tests/data/glyphs.wkt tests/data/maps.wkt

bench-klayout: python-package
	$(VENV)/bin/python bindings/benches/fracture.py $(LAYERS)

abi:
	$(PYTHON) bindings/tests/abi.py > packaging/abi.txt
	$(PYTHON) bindings/tests/stub.py
