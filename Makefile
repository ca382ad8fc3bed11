# make demo | test | lint | bench | install PREFIX=DIR | dist | wheel | test-platforms | pictures | header | hashes | clean

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PROFILE ?= release
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion $(WERROR)
# A prefix for the C programs under test, such as a call of Valgrind.
RUNNER ?=

BUILD = $(CARGO_TARGET_DIR)/$(PROFILE)
SHARED = $(BUILD)/libpolycleave.so
STATIC = $(BUILD)/libpolycleave.a
# What the static library needs from the system.
SYSTEM_LIBS = -lpthread -ldl -lm
HOST = $(BUILD)/c/polycleave
COMPILE = $(CC) -std=c11 $(WARNINGS) $(CFLAGS) -Iinclude $(LDFLAGS)
C_TESTS = $(BUILD)/c/test-abi $(BUILD)/c/test-layer $(BUILD)/c/test-process $(BUILD)/c/test-guest

.PHONY: all demo test test-rust test-c test-bindings lint lint-bindings bench pictures header hashes clean always
.DELETE_ON_ERROR:

all: $(SHARED) $(HOST)

# Cargo knows what is stale, and leaves the libraries untouched when nothing is.
$(STATIC): always
	$(CARGO) build --profile $(PROFILE) --target-dir $(CARGO_TARGET_DIR)
$(SHARED): $(STATIC) ;

$(BUILD)/c/%: examples-c/%.c include/polycleave.h $(STATIC)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< $(STATIC) -Wl,--gc-sections $(SYSTEM_LIBS)

$(HOST): $(wildcard examples-c/polycleave/*.[ch]) include/polycleave.h $(STATIC)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $(filter %.c,$^) $(STATIC) -Wl,--gc-sections $(SYSTEM_LIBS)

$(BUILD)/c/test-%: tests/c/%.c tests/c/expect.h include/polycleave.h $(STATIC)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< $(STATIC) $(WRAPS) $(SYSTEM_LIBS)
$(BUILD)/c/test-process: WRAPS = -Wl,--wrap=pthread_create,--wrap=pthread_join
$(BUILD)/c/test-guest: WRAPS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

demo: $(HOST)
	$(HOST) --counts --svg $(CARGO_TARGET_DIR)/demo.svg tests/data/demo.wkt
	@echo "The picture is $(CARGO_TARGET_DIR)/demo.svg"

test: test-rust test-c test-bindings

test-rust:
	$(CARGO) test

test-c: $(C_TESTS) $(BUILD)/c/sample $(HOST) $(SHARED)
	$(RUNNER) $(BUILD)/c/sample
	$(RUNNER) $(BUILD)/c/test-abi
	$(RUNNER) $(BUILD)/c/test-layer
	$(RUNNER) $(BUILD)/c/test-process $(SHARED)
	$(BUILD)/c/test-guest
	RUNNER='$(RUNNER)' tests/c/host.sh $(HOST)
	COMPILE='$(COMPILE)' LINK='$(STATIC) $(SYSTEM_LIBS)' tests/c/manual.sh $(HOST)

lint: lint-bindings
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --no-deps
	$(COMPILE) -Werror -fsyntax-only examples-c/*.c examples-c/polycleave/*.c tests/c/*.c tests/platforms/pinned.c tests/platforms/floats.c

bench:
	$(CARGO) bench

pictures:
	$(CARGO) run --example pictures

header:
	REFRESH_HEADER=1 $(CARGO) test --test api header

hashes:
	REFRESH_HASHES=1 $(CARGO) test --test api pinned

clean:
	$(CARGO) clean

-include packaging/install.mk
-include bindings/bindings.mk
-include tests/released/released.mk
-include tests/platforms/platforms.mk
