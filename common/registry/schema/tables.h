/* Every record that the registry stores. docs/storage.md describes them for readers of a dump. */
#ifndef SCHEMA_TABLES_H
#define SCHEMA_TABLES_H

#include "common/registry/schema/record.h"

struct registrar {
    struct record record;
    const char *id, *name, *auth, *old_auth;
    int64_t created, suspended, credit_limit, unlimited_credit;
    struct list addresses, subjects;
};

/* Apart from the registrar, which every request reads, because it changes with every charge. */
struct account {
    struct record record;
    const char *registrar;
    int64_t balance, last_entry, last_message;
};

enum {
    STAGE_REGISTERED,
    STAGE_DELETE_NOTIFY, /* expired, but other domains depend on its hosts */
    STAGE_LAPSED,
    STAGE_REDEMPTION,
};

struct domain {
    struct record record;
    const char *name, *registrar, *auth;
    int64_t inactive, cluster, expires, paid_until;
    int64_t first_renewed_from; /* the earliest expiry date that a registrar has extended */
    int64_t created, updated, transferred;
    const char *created_by, *updated_by;
    int64_t first_change, last_change; /* this registration's part of the name's history */
    struct list ds;
    int64_t registrar_lock;
    const char *registry_lock, *registry_hold; /* the operator's reasons */
    int64_t stage, stage_ends;
    int64_t redemption_began; /* 0 outside redemption. Version 1.0.0 never set it */
    struct list refundable;
    struct list auto_renewed_to; /* the last dates of the refundable charges that were automatic */
    const char *transfer_to;
    int64_t transfer_requested;

    /* Not fields: what the store had when the domain was loaded. */
    int64_t stored_cluster;
    const char *stored_registrar;
};

struct cluster {
    struct record record;
    int64_t id;
    const char *registrar;
    struct list entries; /* each is a name and its addresses, with spaces between */
    int64_t in_use;
    int64_t automatic; /* no registrar asked for it, so it is removed with its last domain */
    int64_t unlisted;  /* a copy that only domains in redemption use */
    int64_t deleted;   /* kept only because inactive domains still name it */
};

struct host {
    struct record record;
    const char *name;
    struct list addresses;
    const char *registrar; /* only if the host has no parent domain here */
    int64_t created, updated;
    const char *created_by, *updated_by, *lock;
};

struct block {
    struct record record;
    const char *name;
};

struct zone_state {
    struct record record;
    const char *name, *fingerprint; /* the root's name is "." here */
    int64_t serial, delegations;
    struct list own_names, own_subtrees, own_ds; /* see own_names.h */
};

struct guesses {
    struct record record;
    const char *registrar;
    struct list failures; /* each is a time and a domain */
};

struct change {
    struct record record;
    const char *domain;
    int64_t number, time;
    const char *what, *by, *note;
};

enum {
    LEDGER_CHARGE,
    LEDGER_REFUND,
    LEDGER_PAYMENT,
    LEDGER_CORRECTION,
};

struct ledger_entry {
    struct record record;
    const char *registrar;
    int64_t number, time, kind, amount, balance;
    const char *domain, *reason;
};

struct message {
    struct record record;
    const char *registrar;
    int64_t number, time;
    const char *name, *text;
};

struct receipt {
    struct record record;
    const char *registrar, *id;
    int64_t time;
    const char *fingerprint, *key_id, *secret_fingerprint;
    struct list reply;
};

extern const struct table registrar_table, account_table, domain_table, cluster_table, host_table,
    block_table, zone_table, guesses_table, history_table, ledger_table, message_table,
    receipt_table;

/* An index's name starts with that of its table. Its keys are made in tables.c. */
extern const struct store_table domains_by_registrar, domains_by_cluster, domains_by_deadline,
    domains_by_transfer, domains_by_redemption, clusters_by_registrar, clusters_by_host,
    hosts_by_address, zones_by_own_name, receipts_by_time;

/* How a domain uses its cluster, in domains_by_cluster. A locked one is active or inactive too. */
#define USE_ACTIVE " active "
#define USE_INACTIVE " inactive "
#define USE_LOCKED " locked "

/* What the operator's records take, in zones_by_own_name: one name, a subtree, or a DS. */
#define OWN_NAME " name "
#define OWN_SUBTREE " subtree "
#define OWN_DS " ds "

/* Both end with NULL. */
extern const struct table *const all_tables[];
extern const struct store_table *const all_indexes[];

extern const char *const stage_words[];
extern const char *const ledger_kind_words[];

#endif
