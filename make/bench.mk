# `make bench`, with options for bench/run in BENCH, such as BENCH='--domains 200000'.

.PHONY: bench bench-programs
bench:
	@scripts/install-packages build demo test
	$(MAKE) all bench-programs release-if-known
	SRRPD_BUILD=$(BUILD) bench/run $(BENCH)

bench-programs: $(BUILD)/bench-load $(BUILD)/bench-floor $(BUILD)/bench-signatures

$(BUILD)/bench-load: $(addprefix $(BUILD)/obj/bench/,load.o epp.o rdap.o support.o) $(COMMON)
	$(LINK) -o $@ $^ -lssl -lcrypto

$(BUILD)/bench-floor: $(BUILD)/obj/bench/floor.o
	$(LINK) -o $@ $^

$(BUILD)/bench-signatures: $(BUILD)/obj/bench/signatures.o $(BUILD)/obj/bench/support.o $(COMMON)
	$(LINK) -o $@ $^ -lrnp
