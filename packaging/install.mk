# make install [PREFIX=DIR] [DESTDIR=DIR] | dist [SYSROOT=DIR] | wheel [SYSROOT=DIR]
# The tree is that of tree.txt, for ELF systems. CMake builds it for any. No file names the prefix, so it can move.

PREFIX ?= /usr/local
OBJCOPY ?= objcopy
# The Tcl package is built when these find tcl.h and the stubs library.
TCL_CFLAGS ?= $(shell pkg-config --cflags tcl8.6 2>/dev/null || pkg-config --cflags tcl 2>/dev/null)
TCL_LIBS ?= $(filter -L% -ltclstub%,$(shell pkg-config --libs tcl8.6 2>/dev/null || pkg-config --libs tcl 2>/dev/null))

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
STAGE = $(BUILD)/stage
DIST = polycleave-$(VERSION)-$(shell $(CC) -dumpmachine)
# Not every shell expands the tilde in PREFIX=~/DIR.
ROOT = $(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX))
TCL_MAJOR := $(shell echo TCL_MAJOR_VERSION | $(CC) $(TCL_CFLAGS) -E -P -include tcl.h -x c - 2>/dev/null | grep -x '[89]')
PARTS = runtime develop tools $(if $(TCL_MAJOR),tcl tcl$(TCL_MAJOR))
SONAME = libpolycleave.so.$(MAJOR)
FILL = sed 's/@VERSION@/$(VERSION)/g; s/@MAJOR@/$(MAJOR)/g; s/@SHARED_SUFFIX@/.so/g'

# The rows that apply, each as kind:path:from.
ROWS := $(shell $(FILL) packaging/tree.txt | awk '$$1 ~ /^(any|unix|elf)$$/ && " $(PARTS) " ~ " " $$2 " " { print $$3 ":" $$4 ":" $$5 }')
column = $(word $1,$(subst :, ,$2))
paths = $(foreach row,$(filter $(addsuffix :%,$1),$(ROWS)),$(call column,2,$(row)))
staged = $(addprefix $(STAGE)/,$(notdir $(call paths,$1)))
STAGED = $(call staged,shared static module template)

.PHONY: install dist wheel portable-tree

$(STAGE)/polycleave.o: $(STATIC) include/polycleave.h packaging/seal.sh
	@mkdir -p $(@D)
	LD='$(LD)' OBJCOPY='$(OBJCOPY)' sh packaging/seal.sh include/polycleave.h $(STATIC) $@

$(STAGE)/libpolycleave.a: $(STAGE)/polycleave.o
	$(AR) rcsD $@ $<

$(STAGE)/libpolycleave.so.$(VERSION): $(STAGE)/polycleave.o
	$(CC) -shared $(LDFLAGS) -o $@ $< -Wl,-soname,$(SONAME),--gc-sections,-z,defs $(SYSTEM_LIBS)

# The extension carries the library and hides it, so it loads into a tool that has another release of its own.
$(STAGE)/polycleave.so $(STAGE)/tcl9polycleave.so: $(wildcard bindings/tcl/*.[ch]) $(STAGE)/libpolycleave.a
	$(COMPILE) $(TCL_CFLAGS) -DUSE_TCL_STUBS -shared -fPIC -fvisibility=hidden -o $@ $(filter-out %.h,$^) \
	    -Wl,--exclude-libs,ALL,--gc-sections,-z,defs $(TCL_LIBS) $(SYSTEM_LIBS)

$(STAGE)/%: packaging/%.in packaging/tree.txt Cargo.toml
	@mkdir -p $(@D)
	$(FILL)'; s/@SYSTEM_LIBS@/$(SYSTEM_LIBS)/g; s/@SONAME@/$(SONAME)/g; s/@IMPORT@//g' \
	    $< | sed 's,@SHARED@,$(call paths,shared),g; s,@STATIC@,$(call paths,static),g' > $@

# How each kind of row is installed, given its path and what it is from.
install-command = install -D -m 755 $(HOST) "$(ROOT)/$1"
install-shared = install -D -m 755 $(STAGE)/$(notdir $1) "$(ROOT)/$1"
install-module = $(install-shared)
install-static = install -D -m 644 $(STAGE)/$(notdir $1) "$(ROOT)/$1"
install-template = $(install-static)
install-copy = install -D -m 644 $2 "$(ROOT)/$1"
install-link = ln -sf $2 "$(ROOT)/$1"
define install-row
$(call install-$(call column,1,$1),$(call column,2,$1),$(call column,3,$1))

endef

install: $(HOST) $(STAGED)
	$(foreach row,$(ROWS),$(call install-row,$(row)))
ifeq ($(TCL_MAJOR),)
	@echo "Note: the Tcl package was skipped, since tcl.h was not found. Install tcl-dev, or set TCL_CFLAGS and TCL_LIBS."
endif

# A program needs the glibc that it was linked with, so what is handed to others is linked with an old one.
# micromamba fetches that, for a processor of its own. With SYSROOT empty, this system's is taken.
ARCHITECTURE := $(shell $(CC) -dumpmachine | sed -n 's/^\(x86_64\|aarch64\)-.*linux\(-gnu\)\?$$/\1/p')
FETCHED_SYSROOT = $(abspath $(CARGO_TARGET_DIR))/sysroot/$(ARCHITECTURE)-conda-linux-gnu/sysroot
SYSROOT ?= $(and $(filter $(ARCHITECTURE),$(shell uname -m)),$(shell command -v micromamba),$(FETCHED_SYSROOT))
# The compiler's own libgcc_s belongs to a later glibc, but is not shipped.
SYSROOT_FLAGS = --sysroot=$(SYSROOT) -B$(SYSROOT)/usr/lib64 -L$(SYSROOT)/lib64 -Wl,--allow-shlib-undefined
PORTABLE = $(BUILD)/portable

$(FETCHED_SYSROOT):
	micromamba create -qy -p $(abspath $(CARGO_TARGET_DIR))/sysroot -c conda-forge sysroot_linux-$(ARCHITECTURE:x86_%=%)=2.28

portable-tree: $(STATIC) | $(SYSROOT)
	$(if $(SYSROOT),,@echo "Note: without micromamba or SYSROOT, the result needs this system's C library or a later one.")
	rm -rf $(PORTABLE)
	$(MAKE) --old-file=$(STATIC) install DESTDIR= PREFIX=$(PORTABLE)/$(DIST) STAGE=$(PORTABLE) HOST=$(PORTABLE)/polycleave \
	    LDFLAGS='$(subst ','\'',$(LDFLAGS)) $(if $(SYSROOT),$(SYSROOT_FLAGS))'

dist: portable-tree
	tar -czf $(PORTABLE)/dist.tar.gz -C $(PORTABLE) --sort=name --owner=0 --group=0 $(DIST)
	mv $(PORTABLE)/dist.tar.gz $(CARGO_TARGET_DIR)/$(DIST).tar.gz
	@echo "The archive is $(CARGO_TARGET_DIR)/$(DIST).tar.gz"

wheel: portable-tree
	rm -f $(CARGO_TARGET_DIR)/polycleave-*.whl
	POLYCLEAVE_LIBRARY=$(abspath $(PORTABLE))/$(DIST)/$(call paths,shared) \
	    $(PYTHON) -m pip wheel --quiet --no-deps --wheel-dir $(CARGO_TARGET_DIR) ./bindings/python
	@echo "The wheel is" $(CARGO_TARGET_DIR)/polycleave-*.whl
