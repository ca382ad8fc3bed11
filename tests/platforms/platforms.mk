# make test-platforms [PLATFORMS='windows arm64 x86 hosts']
# It installs cross-compilers, Wine, QEMU and Java, so it is no part of `make test`.

PLATFORMS ?= windows arm64 x86 hosts
PLATFORM_TOOLS = $(abspath $(CARGO_TARGET_DIR))/platforms

.PHONY: test-platforms

test-platforms: $(if $(filter hosts,$(PLATFORMS)),dist wheel)
	POLYCLEAVE_TREE=$(abspath $(PORTABLE))/$(DIST) POLYCLEAVE_SYSROOT=$(SYSROOT) \
	    tests/platforms/run.sh $(PLATFORM_TOOLS) $(PLATFORMS)
