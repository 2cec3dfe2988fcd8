/* What srrpadm's commands share. */
#ifndef SHARED_ADMIN_H
#define SHARED_ADMIN_H

#include "common/registry/schema/page.h"
#include "common/registry/schema/tables.h"

#include <stdio.h>

enum option {
    OPTION_CONFIG,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_ZONE,
    OPTION_NAME,
    OPTION_AUTH_STDIN,
    OPTION_SHORT_AUTH,
    OPTION_CREDIT_LIMIT,
    OPTION_ALLOW_FROM,
    OPTION_CERTIFICATE_SUBJECT,
    OPTION_NUMBER,
    OPTION_IANA_ID,
    OPTION_URL,
    OPTION_RDAP_URL,
    OPTION_STREET,
    OPTION_CITY,
    OPTION_PROVINCE,
    OPTION_POSTAL_CODE,
    OPTION_COUNTRY,
    OPTION_PHONE,
    OPTION_EMAIL,
    OPTION_ABUSE_EMAIL,
    OPTION_ABUSE_PHONE,
    OPTION_CONTACT_NAME,
    OPTION_FAX,
    OPTION_ROLE,
    OPTION_OPENPGP_KEY,
    OPTION_ALLOW_ZONE,
    OPTION_ACCOUNT_REF,
    OPTION_SRS_CONTACT,
    OPTION_TECH_CONTACT,
    OPTION_KEEP_OLD_AUTH,
    OPTION_DROP_OLD_AUTH,
    OPTION_DROP_NEW_AUTH,
    OPTION_REGISTRAR,
    OPTION_REASON,
    OPTION_CORRECTION,
    OPTION_FROM,
    OPTION_TO,
    OPTION_CSV,
    OPTION_JSON,
    OPTION_OUTPUT,
    OPTION_LAST_SERIAL,
    OPTION_FORCE,
    OPTION_UPDATE,
    OPTION_DRY_RUN,
    OPTION_EDITED,
    OPTION_BACKUP,
    OPTION_KEEP_OLD_NAMES,
    OPTION_SINCE,
    OPTION_COLUMN,
    OPTION_DATE_ORDER,
    OPTION_HTML,
    OPTION_RENEWAL_PRICE,
    OPTION_TRANSFER_PRICE,
    OPTION_RESTORE_PRICE,
    OPTION_CREDIT_WARNING,
    OPTION_PACK,
    OPTION_RESEND,
    OPTION_AGENT_KEY,
    OPTION_SIGNING_KEY,
    OPTION_CHARGE,
    OPTION_YEARS,
    OPTION_EXPIRES,
    OPTION_NAME_SERVER,
    OPTION_REGISTRANT,
    OPTION_EXPIRES_FROM,
    OPTION_EXPIRES_TO,
    OPTION_STATUS,
    OPTION_MATCH,
    OPTION_COUNT,
};

/* A list of options, which ends with OPTION_COUNT. */
#define OPTIONS(...) ((const enum option[]){__VA_ARGS__, OPTION_COUNT})

/* One run of srrpadm. */
struct admin {
    struct arena arena;
    struct list arguments; /* after the command's words */
    struct list options[OPTION_COUNT];
    const char *config_path;
    struct config config;
    struct store *store;
    struct call call;
    struct buffer out; /* a transaction's output, which is printed once the store has been left */
    struct buffer warnings;   /* its lines for standard error, which are printed then too */
    FILE *csv_file;           /* while it is set, reports are CSV, and output goes there */
    bool printed;             /* some output has been printed */
    bool changed;             /* a write has been committed */
    const char *hash;         /* a registrar's new secret, hashed before the transaction */
    struct list openpgp_keys; /* a registrar's keys, which are read outside the transaction too */
};

/*
 * A command is either one transaction, `work`, whose argument is the struct admin; or `run`, which
 * returns whether it succeeded and has said why if not.
 */
struct command {
    const char *words, *synopsis, *summary;
    size_t least_arguments, most_arguments;
    const enum option *required, *optional; /* each is made by OPTIONS, or is NULL */
    call_work *work;
    bool (*run)(struct admin *admin);
    enum store_mode mode;
    unsigned store_flags;
};

/* The option's value, "" for one that takes none, or NULL if it was not given. */
const char *admin_option(const struct admin *admin, enum option option);

/* Both write a line to standard error. admin_fail always returns false. */
bool admin_fail(const char *format, ...) PRINTF(1, 2);
void admin_say(const char *format, ...) PRINTF(1, 2);

/* From now on their lines are added to `copy` too, until this is called with NULL. */
void admin_copy_messages(struct buffer *copy);

/* Standard output, or admin->csv_file. */
FILE *admin_output(const struct admin *admin);

/* Reads the configuration and opens its store. */
bool admin_open(struct admin *admin, unsigned store_flags);

/* One transaction, with memory of its own. Then prints admin->out, or the refusal. */
bool admin_call(struct admin *admin, enum store_mode mode, call_work *work, void *argument);

/* As admin_call, on another store, such as a snapshot. */
bool admin_call_on(struct admin *admin, struct store *store, enum store_mode mode, call_work *work,
                   void *argument);

/* A snapshot of the registry, as snapshot_take; or NULL, after saying why. */
struct store *admin_snapshot(struct admin *admin, bool whole);

/* Visits the rows in many short transactions, for output of any length. */
bool admin_each(struct admin *admin, struct range range, row_visitor *visit, void *argument);

/* The first argument, as a name. */
const char *admin_name(struct call *call, const struct admin *admin);

/* The configured zone that `text` names; or NULL, after saying why. */
const struct config_zone *admin_zone(struct admin *admin, const char *text);

/* Returns whether there is such a registrar, and says so if not. */
bool admin_has_registrar(struct admin *admin, const char *id);

/* Adds an attribute=value line to admin->out, unless the value is NULL. */
void admin_print(struct admin *admin, const char *name, const char *value);

/* Adds a line to admin->warnings. */
void admin_warn(struct admin *admin, const char *format, ...) PRINTF(2, 3);

/* Adds a record's lines to admin->out, with each hash as the name of its scheme. */
void admin_print_record(struct admin *admin, const struct table *table, const void *record);

#endif
