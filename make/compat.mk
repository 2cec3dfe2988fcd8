# `make compat` holds today's programs to the two promises, against the release of format 1, which it
# builds from the history. See "Compatibility" in docs/storage.md.

RELEASE_COMMIT = 79bb14e40d4469d2942b6f1d8999b3344510e56a
RELEASE = $(BUILD)/release
HAS_RELEASE = git cat-file -e $(RELEASE_COMMIT) 2>/dev/null

.PHONY: compat compat-fixture release-if-known
compat: packages-test $(RELEASE)/built
	@$(MAKE) --no-print-directory -s $(PARALLEL) test-programs
	@SRRPD_RELEASE='$(abspath $(RELEASE))' tests/run --build '$(BUILD)' --all compat.

compat-fixture: packages-test $(RELEASE)/built
	cd tests && python3 -B -m compat.format1 '$(abspath $(RELEASE))/build'

# Without the history, the tests that need the release are skipped, and say so.
release-if-known:
	@if $(HAS_RELEASE); then $(MAKE) --no-print-directory -s '$(RELEASE)/built'; fi

$(RELEASE)/built:
	@$(HAS_RELEASE) || { echo 'This checkout lacks the commit $(RELEASE_COMMIT)' >&2; false; }
	rm -rf $(RELEASE)
	mkdir -p $(RELEASE)
	git archive $(RELEASE_COMMIT) | tar -x -C $(RELEASE)
	$(MAKE) --no-print-directory -s $(PARALLEL) -C $(RELEASE) BUILD=build all
	touch $@
