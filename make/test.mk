# `make test` is the run to wait for: every protocol on both engines, as built, without the long runs.
# `make test-all` adds those, `make compat` among them, and runs everything a second time under ASan and
# UBSan. TESTS may hold patterns for tests/run, such as TESTS='protocols unit'.

SANITIZED = $(BUILD)/sanitized
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
# One job a core, unless the caller chose.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: test test-all test-programs
test: packages-test
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs
	@tests/run --build '$(BUILD)' $(TESTS)

# The sanitized build must be gcc's: libfaketime hangs in a program that has ASan linked in
# statically, as clang does it.
test-all: packages-test
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs release-if-known
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs BUILD='$(SANITIZED)' CC=gcc \
	    SANITIZE=address,undefined CFLAGS='-O1 -g'
	@SRRPD_RELEASE='$(abspath $(RELEASE))' tests/run --all --build '$(SANITIZED)' --build '$(BUILD)' $(TESTS)

test-programs: all $(UNIT_TESTS) $(CRASH_SHIM) $(BUILD)/layers-probe

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/obj/tests/unit/unit.o $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(COMMON) $(COMMON_LIBS) -lcmocka

$(BUILD)/tests/unit/test_http: $(call objects,srrpd/http)

# It is beside the programs, since it looks for the OpenPGP module as they do.
$(BUILD)/layers-probe: $(BUILD)/obj/tests/layers/probe.o $(BUILD)/obj/srrpd/srs/grammar.o $(COMMON)
	$(LINK) -o $@ $^ $(COMMON_LIBS)
