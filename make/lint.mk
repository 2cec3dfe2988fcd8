# `make lint` runs every linter, and each of them is a target too. `make format` rewrites the C.

LINT_FOLDERS = $(wildcard .ci bench common completion debian examples inetd scripts srrpd tests tools)
C_SOURCES = $(sort $(shell find $(LINT_FOLDERS) -name '*.c'))
C_FILES = $(C_SOURCES) $(sort $(shell find $(LINT_FOLDERS) -name '*.h'))
# The files whose first line matches.
scripts_for = $(sort $(shell find $(LINT_FOLDERS) -type f -exec \
    awk '/^\043.*($(1))/ { print FILENAME } { nextfile }' {} +))

LINTERS = lint-format lint-shell lint-python lint-gcc lint-clang lint-tidy

.PHONY: lint format $(LINTERS)
lint:
	@scripts/install-packages build test lint
	@$(MAKE) --no-print-directory -s -k $(PARALLEL) --output-sync=target $(LINTERS)
	@echo 'The linters found nothing'

format:
	clang-format -i $(C_FILES)

lint-format:
	clang-format --dry-run --Werror $(C_FILES)

lint-shell:
	shellcheck $(call scripts_for,!.*[\/ ](ba)?sh|shellcheck shell=)

lint-python:
	flake8 $(sort $(call scripts_for,!.*python) $(shell find $(LINT_FOLDERS) -name '*.py'))

lint-gcc lint-clang: lint-%:
	$(MAKE) BUILD='$(BUILD)/lint/$*' CC=$* WERROR=1 $(C_SOURCES:%.c=$(BUILD)/lint/$*/obj/%.o)

lint-tidy:
	$(MAKE) $(C_SOURCES:%=$(BUILD)/lint/tidy/%.passed)

# A file is checked again when it, a header that it includes, or the list of checks has changed.
$(BUILD)/lint/tidy/%.passed: % .clang-tidy compile_flags.txt
	@mkdir -p $(@D)
	clang-tidy --quiet $< >$@.log 2>&1 || { cat $@.log; false; }
	clang @compile_flags.txt -MM -MP -MT $@ -MF $@.d $<
	touch $@

-include $(wildcard $(addprefix $(BUILD)/lint/tidy/,*/*.d */*/*.d */*/*/*.d))
