# `make test` is the run to wait for: every protocol on both engines, as built, without the long runs.
# `make test-all` adds those, `make compat` among them, and runs everything a second time under ASan and
# UBSan. `make test-ci` is what CI runs after `make test`: all of test-all that `make test` has not
# run, but a test marked harness.variant or harness.sanitized_in_ci in only one of the two builds.
# TESTS may hold patterns for tests/run, such as TESTS='protocols unit'.

SANITIZED = $(BUILD)/sanitized
# Undefined behaviour traps, which ASan reports as ILL, with the stack. UBSan's own library would also
# name the fault, but makes each short process a third slower. For its message, remove $(SANITIZED) and
# set SANITIZED_CFLAGS='-O1 -g'.
SANITIZED_CFLAGS ?= -O1 -g -fsanitize-undefined-trap-on-error
# librnp throws C++ exceptions. ASan can pass them on only if the C++ library was there at the start.
SANITIZED_LDFLAGS = -Wl,--push-state,--no-as-needed -l:libstdc++.so.6 -Wl,--pop-state
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
# One job a core, unless the caller chose.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: test test-all test-ci both-builds test-programs
test: packages-test
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs
	@tests/run --build '$(BUILD)' $(TESTS)

test-all: both-builds
	@SRRPD_RELEASE='$(abspath $(RELEASE))' tests/run --all --build '$(SANITIZED)' --build '$(BUILD)' $(TESTS)

test-ci: both-builds
	@SRRPD_RELEASE='$(abspath $(RELEASE))' tests/run --ci '$(SANITIZED)' '$(BUILD)' $(TESTS)

# The sanitized build must be gcc's: libfaketime hangs in a program that has ASan linked in
# statically, as clang does it.
both-builds: packages-test
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs release-if-known
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs BUILD='$(SANITIZED)' CC=gcc \
	    SANITIZE=address,undefined CFLAGS='$(SANITIZED_CFLAGS)' LDFLAGS='$(SANITIZED_LDFLAGS)'

test-programs: all $(UNIT_TESTS) $(CRASH_SHIM) $(BUILD)/layers-probe

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/obj/tests/unit/unit.o $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(COMMON) $(COMMON_LIBS) -lcmocka

$(BUILD)/tests/unit/test_http: $(call objects,srrpd/http)
$(BUILD)/tests/unit/test_table_values: $(call objects,tools/srrpadm/table_file)

# It is beside the programs, since it looks for the OpenPGP module as they do.
$(BUILD)/layers-probe: $(BUILD)/obj/tests/layers/probe.o $(BUILD)/obj/srrpd/srs/grammar.o $(COMMON)
	$(LINK) -o $@ $^ $(COMMON_LIBS)
