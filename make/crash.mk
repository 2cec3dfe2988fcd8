# The crash tests' shim, and their long forms. See docs/durability.md.

CRASH_SHIM = $(BUILD)/tests/crash-shim.so
CRASH_KILLS ?= 10000

# Without the sanitizers, whose library would otherwise have to be loaded before it.
$(CRASH_SHIM): tests/crash/shim.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -D_GNU_SOURCE $(WARNINGS) -O2 -fPIC -shared -o $@ $< -ldl

.PHONY: crash-long crash-steps
crash-long: all $(CRASH_SHIM)
	cd tests && SRRPD_BUILD=$(abspath $(BUILD)) CRASH_KILLS=$(CRASH_KILLS) \
	    python3 -B -m unittest -v crash.test_random

crash-steps: all $(CRASH_SHIM)
	cd tests && SRRPD_BUILD=$(abspath $(BUILD)) CRASH_STEPS=all \
	    python3 -B -m unittest -v crash.test_steps
