# `make test` runs everything twice: as built, and under ASan and UBSan. TESTS may hold patterns for
# tests/run, such as TESTS='transcripts unit'. The sanitized build must be gcc's: libfaketime hangs
# in a program that has ASan linked in statically, as clang does it.

SANITIZED = $(BUILD)/sanitized
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
# One job a core, unless the caller chose.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: test test-programs
test: packages-test
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs BUILD='$(SANITIZED)' CC=gcc \
	    SANITIZE=address,undefined CFLAGS='-O1 -g'
	@tests/run --build '$(SANITIZED)' --build '$(BUILD)' $(TESTS)

test-programs: all $(UNIT_TESTS) $(CRASH_SHIM)

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/obj/tests/unit/unit.o $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(COMMON_LIBS) -lcmocka
