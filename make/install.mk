# `make install` and `make uninstall`. Neither touches /etc or /var, and nothing is started.
# After `make`, installing only reads $(BUILD), which may be another user's.

PREFIX ?= /usr/local

# Each manual page, and the file of docs/ that it is made from.
MANUAL_SOURCES = srrp.1=srrp.md srrpd.conf.5=configuration.md srrp.7=protocol.md rrp.7=rrp.md \
                 epp.7=epp.md epp-extensions.7=epp-extensions.md rdap.7=rdap.md \
                 srs.7=srs.md srs-billing.7=srs-billing.md srs-jobs.7=srs-jobs.md \
                 srrpd.8=srrpd.md srrpadm.8=srrpadm.md
MANUALS = $(foreach pair,$(MANUAL_SOURCES),$(firstword $(subst =, ,$(pair))))

READY_FILES = $(filter-out inetd/start-stunnel,$(shell find inetd -type f))
FIT_PREFIX = sed -E 's\#/usr/(sbin/srrp|bin/srrp|libexec/srrpd|share/srrpd)\#$(PREFIX)/\1\#g'

# All that is installed, as MODE:SOURCE:PLACE under the prefix. The mode "fit" is 644 for a file
# whose paths are changed to fit the prefix, and "man" is 644 for a page that install makes.
INSTALLED = 755:$(BUILD)/srrpd:sbin/srrpd 755:$(BUILD)/srrpadm:sbin/srrpadm \
    755:$(BUILD)/srrp:bin/srrp 755:inetd/start-stunnel:libexec/srrpd/start-stunnel \
    $(foreach page,$(MANUALS),man:$(page):share/man/man$(subst .,,$(suffix $(page)))/$(page)) \
    $(foreach file,$(wildcard completion/*),644:$(file):share/bash-completion/completions/$(notdir $(file))) \
    $(foreach file,LICENSE $(wildcard README.md docs/*.md inetd/README.md docs/*.svg docs/*.png \
        examples/*.conf examples/requests/* examples/postgresql/*),644:$(file):share/doc/srrpd/$(file)) \
    $(foreach file,examples/openssl-request $(wildcard examples/clients/*.*),755:$(file):share/doc/srrpd/$(file)) \
    $(foreach file,$(READY_FILES),fit:$(file):share/srrpd/$(file:inetd/%=%))
# Uninstalling removes both modules, whether or not this build has them.
MODULE_PLACES = lib/srrpd/srrpd-postgresql.so lib/srrpd/srrpd-openpgp.so
INSTALLED_MODULES = $(foreach file,$(MODULES) $(OPENPGP_MODULE),644:$(file):lib/srrpd/$(notdir $(file)))
OWN_FOLDERS = lib/srrpd libexec/srrpd share/srrpd share/doc/srrpd

.PHONY: install uninstall
install: all
	@set -e; pages=$$(mktemp -d); trap 'rm -rf "$$pages"' EXIT; \
	scripts/make-manuals "$$pages" $(MANUAL_SOURCES); \
	printf '%s\n' $(INSTALLED) $(INSTALLED_MODULES) | \
	while IFS=: read -r mode source place; do \
	    target='$(DESTDIR)$(PREFIX)'/$$place; \
	    case $$mode in \
	    fit) $(FIT_PREFIX) "$$source" | install -D -m 644 /dev/stdin "$$target" ;; \
	    man) install -D -m 644 "$$pages/$$source" "$$target" ;; \
	    *) install -D -m "$$mode" "$$source" "$$target" ;; \
	    esac; \
	done
	@echo 'Installed under $(DESTDIR)$(PREFIX)'

uninstall:
	@for entry in $(INSTALLED) $(MODULE_PLACES); do \
	    rm -f '$(DESTDIR)$(PREFIX)'/"$${entry##*:}" || exit 1; \
	done
	@for folder in $(OWN_FOLDERS:%='$(DESTDIR)$(PREFIX)/%'); do \
	    [ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete || exit 1; \
	done
	@echo 'Removed from $(DESTDIR)$(PREFIX)'
