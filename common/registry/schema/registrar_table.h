/* The records of a registrar: itself, its account, and its wrong guesses at transfer secrets. */
#ifndef SCHEMA_REGISTRAR_TABLE_H
#define SCHEMA_REGISTRAR_TABLE_H

#include "common/registry/call/call.h"
#include "common/registry/call/role.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/table.h"

/* Every author has a number. These two are kept for the authors that are not registrars. */
#define REGISTRAR_NUMBER_OF_OPERATOR INT64_C(2147483647)
#define REGISTRAR_NUMBER_OF_LIFE_CYCLE (REGISTRAR_NUMBER_OF_OPERATOR - 1)
#define REGISTRAR_NUMBER_LIMIT (REGISTRAR_NUMBER_OF_LIFE_CYCLE - 1)

/* What anyone may know of a registrar. */
struct registrar_details {
    const char *name, *url, *abuse_email, *abuse_phone;
    const char *rdap_url; /* the base of its own RDAP service, which ends with a slash */
    int64_t number, iana_id;
    struct list contact[CONTACT_FIELDS]; /* its public contact */
    struct area_codes area_digits;
};

struct registrar {
    struct record record;
    const char *id, *auth, *old_auth;
    int64_t created, suspended, credit_limit, unlimited_credit;
    int64_t removed; /* when; the record stays, since its ledger and the events name it */
    struct list addresses, subjects;
    struct registrar_details details;

    int64_t zones_limited; /* it may have new domains only in `zones` */
    struct list zones;     /* as people write them, with "." for the root */

    /* For the SRS. */
    struct list openpgp_keys;
    int64_t roles_chosen; /* without this it has SRS_ROLES_BY_DEFAULT */
    int64_t roles;
    const char *account_ref;               /* its name in the operator's accounts */
    struct list srs_contact, tech_contact; /* as registrar_format_contact gives them */
};

/* Of enum srs_role. */
int64_t registrar_roles(const struct registrar *registrar);

/* A contact that only a registrar's record has is a line for each value: its field, a space, the
 * value. */
struct list registrar_format_contact(struct arena *arena, const struct person *person);
struct person registrar_parse_contact(struct arena *arena, const struct list *lines);

/* Apart from the registrar, which every request reads, because it changes with every charge. */
struct account {
    struct record record;
    const char *registrar;
    int64_t balance, last_entry, last_message, last_action;
    int64_t latest_time;        /* the latest time of any entry in its ledger */
    const char *credit_warning; /* an amount or "none", in place of the setting; or NULL */
    int64_t credit_is_low;      /* it has been warned, and its credit has not recovered since */
};

struct guesses {
    struct record record;
    const char *registrar;
    struct list failures; /* each is a time and a domain */
};

/* The key of each is the registrar's id. */
extern const struct table registrar_table, account_table, guesses_table;
extern const struct index registrars_by_number, registrars_by_iana_id, registrars_by_name;

/* The id of the registrar that has this number, or NULL. */
const char *registrar_with_number(struct call *call, int64_t number);

/*
 * The id of the registrar that has this IANA id, or this name; or NULL. Of several, it is the first
 * by id. A name may be any text, and the case of its ASCII letters does not count.
 */
const char *registrar_with_iana_id(struct call *call, int64_t iana_id);
const char *registrar_with_name(struct call *call, const char *name);

/* The id of the registrar that has this alias; or NULL. `alias` may be any text. */
const char *registrar_with_alias(struct call *call, const char *alias);

/* The number that the id spells, if it is all digits and that number is free; otherwise 0. */
int64_t registrar_number_of_id(struct call *call, const char *id);

/* The first free one among the numbers that are given out to the other registrars. */
int64_t registrar_free_number(struct call *call);

#endif
