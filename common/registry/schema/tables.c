#include "common/registry/schema/tables.h"

#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/dnssec.h"

#include <string.h>

const char *const stage_words[] = {"registered", "delete-notify", "lapsed", "redemption", NULL};
const char *const ledger_kind_words[] = {"charge", "refund", "payment", "correction", NULL};
static const char *const flag_words[] = {"no", "yes", NULL};

const struct store_table domains_by_registrar = {"domain-by-registrar", STORE_STATE};
const struct store_table domains_by_cluster = {"domain-by-cluster", STORE_STATE};
const struct store_table domains_by_deadline = {"domain-by-deadline", STORE_STATE};
const struct store_table domains_by_transfer = {"domain-by-transfer", STORE_STATE};
const struct store_table domains_by_redemption = {"domain-by-redemption", STORE_STATE};
const struct store_table clusters_by_registrar = {"cluster-by-registrar", STORE_STATE};
const struct store_table clusters_by_host = {"cluster-by-host", STORE_STATE};
const struct store_table hosts_by_address = {"host-by-address", STORE_STATE};
const struct store_table zones_by_own_name = {"zone-by-own-name", STORE_STATE};
const struct store_table receipts_by_time = {"receipt-by-time", STORE_JOURNAL};

/* Not name_parse: a stored name must stay readable whatever a later Unicode thinks of it. */
static bool is_name(struct arena *arena, const char *text)
{
    (void)arena;
    for (const char *at = text; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            return false;
    return text_is_word(text, "-.", 253);
}

/* A name as a zone file writes it, which may have any printable character but a space. */
static bool is_owner(struct arena *arena, const char *text)
{
    (void)arena;
    const char *end = text;
    while (*end > ' ' && *end <= '~')
        end++;
    return end > text && !*end;
}

static bool is_date(struct arena *arena, const char *text)
{
    (void)arena;
    int64_t date;
    return date_parse(text, &date) == DATE_VALID;
}

static bool is_id(struct arena *arena, const char *text)
{
    (void)arena;
    return registrar_is_id(text);
}

static bool is_request_id(struct arena *arena, const char *text)
{
    (void)arena;
    return !wire_check_request_id(text);
}

static bool is_hash(struct arena *arena, const char *text)
{
    (void)arena;
    return secret_is_hash(text);
}

static bool is_address(struct arena *arena, const char *text)
{
    return text_equal(address_parse(arena, text), text);
}

static bool is_range(struct arena *arena, const char *text)
{
    return address_parse_range(arena, text);
}

static bool is_ds(struct arena *arena, const char *text)
{
    const char *fault;
    return text_equal(dnssec_parse(arena, text, &fault), text);
}

static bool is_refundable(struct arena *arena, const char *text)
{
    struct refundable refundable;
    return billing_parse_refundable(arena, text, &refundable);
}

static bool is_entry(struct arena *arena, const char *text)
{
    struct name_server server = cluster_parse_entry(arena, text);
    for (size_t i = 0; i < server.addresses.count; i++)
        if (!is_address(arena, server.addresses.items[i]))
            return false;
    return is_name(arena, server.name);
}

/* Each list of fields defines RECORD as its struct. */
#define AT(kind, member) .type = FIELD_##kind, .offset = offsetof(struct RECORD, member)
#define FLAG(member) AT(CHOICE, member), .choices = flag_words
#define REQUIRED .required = true
#define NAME(member) AT(TEXT, member), REQUIRED, .valid = is_name
#define REGISTRAR(member) "registrar-id", AT(TEXT, member), REQUIRED, .valid = is_id

/* These records start with the text that is their key, and the logs go on with their number. */
struct keyed {
    struct record record;
    const char *text;
    int64_t number;
};

static const char *first_text(const void *record)
{
    return *(const char *const *)((const char *)record + offsetof(struct keyed, text));
}

static const char *key_by_text(struct arena *arena, const void *record)
{
    (void)arena;
    return first_text(record);
}

static const char *key_by_name(struct arena *arena, const void *record)
{
    return name_to_key(arena, first_text(record));
}

static const char *numbered(struct arena *arena, const char *owner, const void *record)
{
    int64_t number = *(const int64_t *)((const char *)record + offsetof(struct keyed, number));
    return text_join(arena, owner, " ", record_key_number(arena, number));
}

static const char *key_by_text_and_number(struct arena *arena, const void *record)
{
    return numbered(arena, first_text(record), record);
}

static const char *key_by_name_and_number(struct arena *arena, const void *record)
{
    return numbered(arena, key_by_name(arena, record), record);
}

#define RECORD registrar
static const struct field registrar_fields[] = {
    {REGISTRAR(id)},
    {"name", AT(TEXT, name)},
    {"created", AT(TIME, created), REQUIRED},
    {"auth-hash", AT(TEXT, auth), REQUIRED, .valid = is_hash},
    {"old-auth-hash", AT(TEXT, old_auth), .valid = is_hash},
    {"suspended", FLAG(suspended)},
    {"credit-limit", AT(MONEY, credit_limit)},
    {"unlimited-credit", FLAG(unlimited_credit)},
    {"allow-from", AT(LIST, addresses), .valid = is_range},
    {"certificate-subject", AT(LIST, subjects)},
    {0},
};
const struct table registrar_table = {
    {"registrar", STORE_STATE}, sizeof(struct registrar), registrar_fields, key_by_text, NULL};
#undef RECORD

#define RECORD account
static const struct field account_fields[] = {
    {REGISTRAR(registrar)},
    {"balance", AT(MONEY, balance), REQUIRED},
    {"last-entry", AT(NUMBER, last_entry)},
    {"last-message", AT(NUMBER, last_message)},
    {0},
};
const struct table account_table = {
    {"account", STORE_STATE}, sizeof(struct account), account_fields, key_by_text, NULL};
#undef RECORD

#define RECORD domain
static const struct field domain_fields[] = {
    {"domain-name", NAME(name)},
    {REGISTRAR(registrar)},
    {"status", AT(CHOICE, inactive), REQUIRED, .choices = config_status_words},
    {"cluster-id", AT(NUMBER, cluster)},
    {"expire-date", AT(DATE, expires), REQUIRED},
    {"paid-until", AT(DATE, paid_until), REQUIRED},
    {"first-renewed-from", AT(DATE, first_renewed_from)},
    {"auth-hash", AT(TEXT, auth), .valid = is_hash},
    {"created", AT(TIME, created), REQUIRED},
    {"created-by", AT(TEXT, created_by), REQUIRED},
    {"updated", AT(TIME, updated)},
    {"updated-by", AT(TEXT, updated_by)},
    {"transferred", AT(TIME, transferred)},
    {"first-change", AT(NUMBER, first_change), REQUIRED},
    {"last-change", AT(NUMBER, last_change), REQUIRED},
    {"ds", AT(LIST, ds), .valid = is_ds},
    {"registrar-lock", FLAG(registrar_lock)},
    {"registry-lock", AT(TEXT, registry_lock)},
    {"registry-hold", AT(TEXT, registry_hold)},
    {"stage", AT(CHOICE, stage), .choices = stage_words},
    {"stage-ends", AT(TIME, stage_ends)},
    {"redemption-began", AT(TIME, redemption_began)},
    {"refundable", AT(LIST, refundable), .valid = is_refundable},
    {"auto-renewed-to", AT(LIST, auto_renewed_to), .valid = is_date},
    {"transfer-to", AT(TEXT, transfer_to), .valid = is_id},
    {"transfer-requested", AT(TIME, transfer_requested)},
    {0},
};

static void index_domain(struct arena *arena, const void *record, struct index_entries *entries)
{
    const struct domain *domain = record;
    const char *key = name_to_key(arena, domain->name);
    const char *cluster = record_key_number(arena, domain->cluster);
    const char *use = domain_needs_cluster(domain) ? USE_ACTIVE : USE_INACTIVE;
    int64_t deadline = domain_deadline(domain);
    record_index(arena, entries, &domains_by_registrar,
                 text_join(arena, domain->registrar, " ", key));
    record_index(arena, entries, &domains_by_deadline,
                 text_join(arena, record_key_number(arena, deadline), " ", key));
    if (domain->cluster)
        record_index(arena, entries, &domains_by_cluster, text_join(arena, cluster, use, key));
    if (domain->cluster && domain_is_locked(domain))
        record_index(arena, entries, &domains_by_cluster,
                     text_join(arena, cluster, USE_LOCKED, key));
    if (domain->cluster && domain->redemption_began)
        record_index(arena, entries, &domains_by_redemption, text_join(arena, cluster, " ", key));
    if (domain->transfer_to)
        record_index(
            arena, entries, &domains_by_transfer,
            text_join(arena, record_key_number(arena, domain->transfer_requested), " ", key));
}

const struct table domain_table = {
    {"domain", STORE_STATE}, sizeof(struct domain), domain_fields, key_by_name, index_domain};
#undef RECORD

#define RECORD cluster
static const struct field cluster_fields[] = {
    {"cluster-id", AT(NUMBER, id), REQUIRED},
    {REGISTRAR(registrar)},
    {"name-server", AT(LIST, entries), .valid = is_entry},
    {"in-use", FLAG(in_use)},
    {"automatic", FLAG(automatic)},
    {"unlisted", FLAG(unlisted)},
    {"deleted", FLAG(deleted)},
    {0},
};

static const char *key_cluster(struct arena *arena, const void *record)
{
    return record_key_number(arena, ((const struct cluster *)record)->id);
}

/* Only a cluster in use is found by its hosts, so the first row found is always an answer. */
static void index_cluster(struct arena *arena, const void *record, struct index_entries *entries)
{
    const struct cluster *cluster = record;
    const char *key = key_cluster(arena, cluster);
    if (cluster->deleted)
        return;
    if (!cluster->unlisted)
        record_index(arena, entries, &clusters_by_registrar,
                     text_join(arena, cluster->registrar, " ", key));
    for (size_t i = 0; cluster->in_use && i < cluster->entries.count; i++) {
        const char *host = cluster_entry_name(arena, cluster->entries.items[i]);
        record_index(arena, entries, &clusters_by_host,
                     text_join(arena, name_to_key(arena, host), " ", key));
    }
}

const struct table cluster_table = {
    {"cluster", STORE_STATE}, sizeof(struct cluster), cluster_fields, key_cluster, index_cluster};
#undef RECORD

#define RECORD host
static const struct field host_fields[] = {
    {"host-name", NAME(name)},
    {"address", AT(LIST, addresses), .valid = is_address},
    {"registrar-id", AT(TEXT, registrar), .valid = is_id},
    {"created", AT(TIME, created), REQUIRED},
    {"created-by", AT(TEXT, created_by), REQUIRED},
    {"updated", AT(TIME, updated)},
    {"updated-by", AT(TEXT, updated_by)},
    {"registry-lock", AT(TEXT, lock)},
    {0},
};

static void index_host(struct arena *arena, const void *record, struct index_entries *entries)
{
    const struct host *host = record;
    for (size_t i = 0; i < host->addresses.count; i++)
        record_index(arena, entries, &hosts_by_address,
                     text_join(arena, host->addresses.items[i], " ", key_by_name(arena, host)));
}

const struct table host_table = {
    {"host", STORE_STATE}, sizeof(struct host), host_fields, key_by_name, index_host};
#undef RECORD

#define RECORD block
static const struct field block_fields[] = {{"name", NAME(name)}, {0}};
const struct table block_table = {
    {"block", STORE_STATE}, sizeof(struct block), block_fields, key_by_text, NULL};
#undef RECORD

#define RECORD zone_state
static const struct field zone_fields[] = {
    {"zone", NAME(name)},
    {"serial", AT(NUMBER, serial), REQUIRED},
    {"fingerprint", AT(TEXT, fingerprint)},
    {"delegations", AT(NUMBER, delegations)},
    {"own-name", AT(LIST, own_names), .valid = is_owner},
    {"own-subtree", AT(LIST, own_subtrees), .valid = is_owner},
    {"own-ds", AT(LIST, own_ds), .valid = is_owner},
    {0},
};

static void index_own_names(struct arena *arena, const struct zone_state *zone,
                            const struct list *names, const char *kind,
                            struct index_entries *entries)
{
    for (size_t i = 0; i < names->count; i++)
        record_index(arena, entries, &zones_by_own_name,
                     text_join(arena, name_to_key(arena, names->items[i]), kind, zone->name));
}

static void index_zone(struct arena *arena, const void *record, struct index_entries *entries)
{
    const struct zone_state *zone = record;
    index_own_names(arena, zone, &zone->own_names, OWN_NAME, entries);
    index_own_names(arena, zone, &zone->own_subtrees, OWN_SUBTREE, entries);
    index_own_names(arena, zone, &zone->own_ds, OWN_DS, entries);
}

const struct table zone_table = {
    {"zone", STORE_STATE}, sizeof(struct zone_state), zone_fields, key_by_text, index_zone};
#undef RECORD

#define RECORD guesses
static const struct field guesses_fields[] = {
    {REGISTRAR(registrar)},
    {"failure", AT(LIST, failures)},
    {0},
};
const struct table guesses_table = {
    {"guesses", STORE_STATE}, sizeof(struct guesses), guesses_fields, key_by_text, NULL};
#undef RECORD

#define RECORD change
static const struct field history_fields[] = {
    {"domain-name", NAME(domain)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"change", AT(TEXT, what), REQUIRED},
    {"by", AT(TEXT, by), REQUIRED},
    {"reason", AT(TEXT, note)},
    {0},
};
const struct table history_table = {{"history", STORE_JOURNAL},
                                    sizeof(struct change),
                                    history_fields,
                                    key_by_name_and_number,
                                    NULL};
#undef RECORD

#define RECORD ledger_entry
static const struct field ledger_fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"kind", AT(CHOICE, kind), REQUIRED, .choices = ledger_kind_words},
    {"amount", AT(MONEY, amount), REQUIRED},
    {"balance", AT(MONEY, balance), REQUIRED},
    {"domain-name", AT(TEXT, domain), .valid = is_name},
    {"reason", AT(TEXT, reason), REQUIRED},
    {0},
};
const struct table ledger_table = {{"ledger", STORE_JOURNAL},
                                   sizeof(struct ledger_entry),
                                   ledger_fields,
                                   key_by_text_and_number,
                                   NULL};
#undef RECORD

#define RECORD message
static const struct field message_fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"name", NAME(name)},
    {"text", AT(TEXT, text), REQUIRED},
    {0},
};
const struct table message_table = {{"message", STORE_JOURNAL},
                                    sizeof(struct message),
                                    message_fields,
                                    key_by_text_and_number,
                                    NULL};
#undef RECORD

#define RECORD receipt
static const struct field receipt_fields[] = {
    {REGISTRAR(registrar)},
    {"request-id", AT(TEXT, id), REQUIRED, .valid = is_request_id},
    {"time", AT(TIME, time), REQUIRED},
    {"fingerprint", AT(TEXT, fingerprint), REQUIRED},
    {"key-id", AT(TEXT, key_id)},
    {"secret-fingerprint", AT(TEXT, secret_fingerprint)},
    {"reply", AT(LIST, reply), REQUIRED},
    {0},
};

static const char *key_receipt(struct arena *arena, const void *record)
{
    const struct receipt *receipt = record;
    return text_join(arena, receipt->registrar, " ", receipt->id);
}

static void index_receipt(struct arena *arena, const void *record, struct index_entries *entries)
{
    const struct receipt *receipt = record;
    record_index(arena, entries, &receipts_by_time,
                 text_join(arena, receipt->registrar, " ", record_key_number(arena, receipt->time),
                           " ", receipt->id));
}

const struct table receipt_table = {
    {"receipt", STORE_JOURNAL}, sizeof(struct receipt), receipt_fields, key_receipt, index_receipt};
#undef RECORD

const struct table *const all_tables[] = {
    &registrar_table, &account_table, &block_table,   &cluster_table, &domain_table,
    &host_table,      &zone_table,    &guesses_table, &history_table, &ledger_table,
    &message_table,   &receipt_table, NULL,
};

const struct store_table *const all_indexes[] = {
    &domains_by_registrar,
    &domains_by_cluster,
    &domains_by_deadline,
    &domains_by_transfer,
    &domains_by_redemption,
    &clusters_by_registrar,
    &clusters_by_host,
    &hosts_by_address,
    &zones_by_own_name,
    &receipts_by_time,
    NULL,
};
