# The libFuzzer targets of tests/fuzz, built by clang with sanitizers into $(BUILD)/fuzz.
#   make fuzz         each for FUZZ_SECONDS, keeping what it finds for the next run; -j runs several
#   make fuzz-short   each for FUZZ_RUNS inputs, from the seeds alone and with a fixed random seed

FUZZ_TARGETS ?= srrp_whois rrp epp srs rdap config values records zone sheet deposit client xml http idn
FUZZ_SECONDS ?= 600
FUZZ_RUNS ?= 3000

.PHONY: fuzz fuzz-short fuzz-each fuzz-short-each
fuzz fuzz-short: packages-test
	@$(MAKE) --no-print-directory -s -k BUILD='$(BUILD)/fuzz' CC=clang SANITIZE=address,undefined \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' $@-each

fuzz-each: $(FUZZ_TARGETS:%=fuzz-long-%)
fuzz-short-each: $(FUZZ_TARGETS:%=fuzz-seeded-%)

fuzz-long-%: $(BUILD)/fuzzers/%
	tests/fuzz/run $< $<.corpus -max_total_time=$(FUZZ_SECONDS)

fuzz-seeded-%: $(BUILD)/fuzzers/%
	rm -rf $<.short
	tests/fuzz/run $< $<.short -seed=1 -runs=$(FUZZ_RUNS)

fuzz_objects = $(patsubst %,$(BUILD)/obj/%.o,$(1))
FUZZ_SERVER = $(call objects,$(addprefix srrpd/,srrp rrp whois session http srs srs/actions epp epp/* \
              rdap rdap/*)) \
              $(call fuzz_objects,tests/fuzz/scratch srrpd/protocols)

$(BUILD)/fuzzers/srrp_whois: $(FUZZ_SERVER) $(call fuzz_objects,tests/fuzz/serve tools/srrp/reply)
$(BUILD)/fuzzers/rrp: $(FUZZ_SERVER) $(call fuzz_objects,tests/fuzz/serve)
$(BUILD)/fuzzers/rdap: $(FUZZ_SERVER) $(call fuzz_objects,$(addprefix tests/fuzz/,serve documents rdap_registry))
$(BUILD)/fuzzers/epp: $(FUZZ_SERVER) $(call fuzz_objects,tests/fuzz/mutate_xml)
# The stand-ins take the place of srrpd/srs/job.c and of common/openpgp/operations.c.
$(BUILD)/fuzzers/srs: $(filter-out %/srrpd/srs/job.o,$(FUZZ_SERVER)) \
                      $(call fuzz_objects,tests/fuzz/stand_ins tests/fuzz/mutate_xml)
$(addprefix $(BUILD)/fuzzers/,srrp_whois rrp epp srs rdap): FUZZ_LINK = -Wl,--wrap=time,--wrap=crypto_pwhash
$(BUILD)/fuzzers/config: $(call objects,tools/srrpadm/table_file) \
                         $(call fuzz_objects,$(addprefix tools/srrpadm/import/,block_file block_heading))
$(BUILD)/fuzzers/sheet: $(filter-out %/command.o,$(call objects,tools/srrpadm/import/sheet)) \
                        $(call objects,tools/srrpadm/table_file) \
                        $(call fuzz_objects,$(addprefix tools/srrpadm/,import/findings import/price_file \
                          import/price_columns zone_file/mnemonic))
$(BUILD)/fuzzers/values: $(call fuzz_objects,srrpd/driver/proxy)
$(BUILD)/fuzzers/records: $(call fuzz_objects,tools/srrpadm/backup/dump_text)
$(BUILD)/fuzzers/zone: $(call objects,tools/srrpadm/zone_file) $(call fuzz_objects,tools/srrpadm/import/plan)
$(BUILD)/fuzzers/deposit: $(filter-out %/command.o,$(call objects,tools/srrpadm/import/deposit tools/srrpadm/deposit)) \
                          $(call fuzz_objects,tools/srrpadm/import/findings tests/fuzz/mutate_xml)
$(BUILD)/fuzzers/client: $(call fuzz_objects,tools/srrp/reply tools/srrp/request)
$(BUILD)/fuzzers/xml: $(call fuzz_objects,srrpd/srs/grammar)
$(BUILD)/fuzzers/http: $(call objects,srrpd/http)

$(FUZZ_TARGETS:%=$(BUILD)/fuzzers/%): $(BUILD)/fuzzers/%: $(call fuzz_objects,tests/fuzz/% tests/fuzz/fuzz) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer $(FUZZ_LINK) -o $@ $(filter %.o,$^) $(COMMON) $(COMMON_LIBS) -lldns
