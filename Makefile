# `make` builds the programs into $(BUILD) and installs nothing. The other targets are in make/.

BUILD ?= build
CFLAGS ?= -O2 -g

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wformat=2 -Wstrict-prototypes \
           -Wmissing-prototypes -Wwrite-strings -Wvla -Wundef $(if $(WERROR),-Werror)
HARDENING = -fPIC -fstack-protector-strong -fstack-clash-protection \
            $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS))$(SANITIZE),,-D_FORTIFY_SOURCE=2)
SANITIZERS = $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)

COMPILE = $(CC) -std=c11 -D_GNU_SOURCE -I. -fvisibility=hidden $(WARNINGS) $(HARDENING) \
          $(SANITIZERS) $(CPPFLAGS) $(CFLAGS)
LINK_FLAGS = $(SANITIZERS) $(CFLAGS) -Wl,-z,relro,-z,now,-z,noexecstack,--as-needed $(LDFLAGS)
LINK = $(CC) -pie $(LINK_FLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(addsuffix /*.c,$(1))))

COMMON = $(BUILD)/libcommon.a
COMMON_LIBS = -ldb -lsodium -lidn2 -lunistring -linih -lexpat
# srrpd is started for every connection, and loading shared libraries would be a third of its work.
# So it has its own copies where they are installed, unless STATIC=no. The C library stays shared.
SERVER_LIBS = db sodium idn2 unistring inih expat ev
STATIC ?= $(if $(SANITIZE)$(filter lib%,$(foreach lib,$(SERVER_LIBS),$(shell \
          $(CC) -print-file-name=lib$(lib).a 2>/dev/null))),no,yes)
SERVER_LINK_yes = -Wl,-Bstatic $(SERVER_LIBS:%=-l%) -Wl,-Bdynamic
SERVER_LINK_no = $(COMMON_LIBS) -lev
PROGRAMS = $(BUILD)/srrpd $(BUILD)/srrpadm $(BUILD)/srrp

# PostgreSQL support is built if libpq's headers are there, unless POSTGRESQL=no.
LIBPQ_INCLUDE ?= /usr/include/postgresql
POSTGRESQL ?= $(if $(wildcard $(LIBPQ_INCLUDE)/libpq-fe.h),yes,no)
MODULES = $(if $(filter yes,$(POSTGRESQL)),$(BUILD)/srrpd-postgresql.so)

# OpenPGP support, which the SRS and packed deposits need, is built if librnp's headers are there,
# unless OPENPGP=no.
OPENPGP ?= $(if $(wildcard /usr/include/rnp/rnp.h /usr/local/include/rnp/rnp.h),yes,no)
OPENPGP_MODULE = $(if $(filter yes,$(OPENPGP)),$(BUILD)/srrpd-openpgp.so)

.PHONY: all clean
all: $(PROGRAMS) $(MODULES) $(OPENPGP_MODULE)

$(COMMON): $(call objects,$(addprefix common/,base wire dns xml epp idn openpgp config store \
           store/berkeley registry/*))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/srrpd: $(call objects,srrpd srrpd/* srrpd/*/*) $(COMMON)
	$(LINK) -o $@ $^ $(SERVER_LINK_$(STATIC))

$(BUILD)/srrpadm: $(call objects,tools/srrpadm tools/srrpadm/* tools/srrpadm/*/*) $(COMMON)
	$(LINK) -o $@ $^ $(COMMON_LIBS) -lldns

$(BUILD)/srrp: $(call objects,tools/srrp common/wire) \
               $(patsubst %,$(BUILD)/obj/common/base/%.o,arena buffer command_line date endpoint \
                 escape file json list text unicode)
	$(LINK) -o $@ $^ -lssl -lcrypto

$(BUILD)/srrpd-postgresql.so: $(call objects,common/store/postgresql) $(COMMON)
	$(CC) -shared $(LINK_FLAGS) -o $@ $^ -lpq

$(BUILD)/srrpd-openpgp.so: $(call objects,common/openpgp/rnp) $(COMMON)
	$(CC) -shared $(LINK_FLAGS) -o $@ $^ -lrnp

$(BUILD)/obj/common/store/postgresql/%.o: COMPILE += -isystem $(LIBPQ_INCLUDE)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

include $(wildcard make/*.mk)
-include $(wildcard $(addprefix $(BUILD)/obj/,*/*.d */*/*.d */*/*/*.d */*/*/*/*.d))
