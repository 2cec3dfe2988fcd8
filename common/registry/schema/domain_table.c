#include "common/registry/schema/domain_table.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/dns/ds.h"
#include "common/dns/name.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/zone_fields.h"

#define LOCKED "locked"
#define UNLOCKED "unlocked"

const char *const stage_words[] = {"registered", "delete-notify", "lapsed", "redemption", NULL};
const char *const domain_contact_attributes[] = {"registrant", "admin-contact", "tech-contact",
                                                 "billing-contact", NULL};
static const char *const assumed_words[] = {"registrar", "created", "expiry", NULL};
static const char *const cluster_use_words[] = {"active", "inactive", LOCKED};

enum refundable_kind {
    FOR_RENEWAL,
    FOR_REGISTRATION,
    FOR_TRANSFER,
};
static const char *const refundable_words[] = {"renewal", "registration", "transfer", NULL};

bool refundable_parse(struct arena *arena, const char *text, struct refundable *charge)
{
    struct list words = list_split(arena, text, " ");
    charge->own_price = 0;
    bool is_whole =
        words.count == 5 || (words.count == 6 && money_parse(words.items[5], &charge->own_price));
    int kind = is_whole ? text_choice(words.items[0], refundable_words) : -1;
    charge->registration = kind == FOR_REGISTRATION;
    charge->transfer = kind == FOR_TRANSFER;
    return kind >= 0 && date_parse_time(words.items[1], &charge->until) &&
           money_parse(words.items[2], &charge->amount) &&
           date_parse(words.items[3], &charge->from) == DATE_VALID &&
           date_parse(words.items[4], &charge->to) == DATE_VALID;
}

static enum refundable_kind kind_of(const struct refundable *charge)
{
    if (charge->registration)
        return FOR_REGISTRATION;
    return charge->transfer ? FOR_TRANSFER : FOR_RENEWAL;
}

const char *refundable_format(struct arena *arena, const struct refundable *charge)
{
    const char *own_price =
        charge->own_price ? text_join(arena, " ", money_format(arena, charge->own_price)) : "";
    return text_join(arena, refundable_words[kind_of(charge)], " ",
                     date_format_time(arena, charge->until), " ",
                     money_format(arena, charge->amount), " ", date_format(arena, charge->from),
                     " ", date_format(arena, charge->to), own_price);
}

bool refundable_is_automatic(struct arena *arena, const struct domain *domain,
                             const struct refundable *charge)
{
    return !charge->transfer && list_has(&domain->auto_renewed_to, date_format(arena, charge->to));
}

int64_t domain_expiry_time(const struct domain *domain)
{
    return domain->expires + domain->expiry_second % DATE_DAY;
}

int64_t domain_deadline(const struct domain *domain)
{
    return domain->stage_ends ? domain->stage_ends : domain_expiry_time(domain);
}

bool domain_needs_cluster(const struct domain *domain)
{
    return !domain->inactive && domain->stage != STAGE_REDEMPTION;
}

struct list domain_contact_ids(struct arena *arena, const struct domain *domain)
{
    struct list ids = {0};
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        for (size_t i = 0; i < domain->contacts[role].count; i++)
            list_add_new(arena, &ids, domain->contacts[role].items[i]);
    return ids;
}

static bool is_date(struct arena *arena, const char *text)
{
    (void)arena;
    int64_t date;
    return date_parse(text, &date) == DATE_VALID;
}

static bool is_ds(struct arena *arena, const char *text)
{
    const char *fault;
    return text_equal(ds_parse(arena, text, &fault), text);
}

static bool is_refundable(struct arena *arena, const char *text)
{
    struct refundable charge;
    return refundable_parse(arena, text, &charge);
}

#define RECORD domain
#define CONTACT(role) AT(LIST, contacts[role]), .valid = field_is_contact_id
static const struct field fields[] = {
    {"domain-name", NAME(name)},
    {REGISTRAR(registrar)},
    {"status", AT(CHOICE, inactive), REQUIRED, .choices = config_status_words},
    {"cluster-id", AT(NUMBER, cluster)},
    {"expire-date", AT(DATE, expires), REQUIRED},
    {"expire-second", AT(NUMBER, expiry_second)},
    {"paid-until", AT(DATE, paid_until), REQUIRED},
    {"first-renewed-from", AT(DATE, first_renewed_from)},
    {"auth-hash", HASH(auth)},
    {"created", AT(TIME, created), REQUIRED},
    {"created-by", AT(TEXT, created_by), REQUIRED},
    {"updated", AT(TIME, updated)},
    {"updated-by", AT(TEXT, updated_by)},
    {"transferred", AT(TIME, transferred)},
    {"restored", AT(TIME, restored)},
    {"ds", AT(LIST, ds), .valid = is_ds},
    {KEYS},
    {TTLS},
    {"registrant", CONTACT(ROLE_REGISTRANT), .most = 1},
    {"admin-contact", CONTACT(ROLE_ADMIN)},
    {"tech-contact", CONTACT(ROLE_TECH)},
    {"billing-contact", CONTACT(ROLE_BILLING)},
    {BANS},
    {"registry-lock", AT(TEXT, registry_lock)},
    {"registry-hold", AT(TEXT, registry_hold)},
    {"stage", AT(CHOICE, stage), .choices = stage_words},
    {"stage-ends", AT(TIME, stage_ends)},
    {"refundable", AT(LIST, refundable), .valid = is_refundable},
    {"auto-renewed-to", AT(LIST, auto_renewed_to), .valid = is_date},
    {"transfer-to", AT(TEXT, transfer_to), .valid = field_is_registrar_id},
    {"transfer-requested", AT(TIME, transfer_requested)},
    TRANSFER_TERMS_FIELDS,
    LAST_TRANSFER_FIELDS,
    {"registrant-ref", AT(TEXT, registrant_ref)},
    {"term", AT(NUMBER, term)},
    {"zero-term", FLAG(zero_term)},
    {"no-auto-renew", FLAG(no_auto_renew)},
    {"assumed", AT(SET, assumed), .choices = assumed_words},
    {ROID},
    {LAST_EVENT},
    {0},
};

const char *domain_key(struct arena *arena, const char *name)
{
    return name_to_key(arena, name);
}

static const char *key_of_domain(struct arena *arena, const void *record)
{
    return domain_key(arena, ((const struct domain *)record)->name);
}

static bool is_locked_by_operator(const struct domain *domain)
{
    return domain->registry_hold || domain->registry_lock || (domain->bans & BAN_SERVER_UPDATE);
}

static void index_by_cluster(const struct domain *domain, const char *key,
                             struct index_entries *entries)
{
    struct arena *arena = entries->arena;
    const char *cluster = key_of_number(arena, domain->cluster);
    enum cluster_use use = domain_needs_cluster(domain) ? CLUSTER_USE_ACTIVE : CLUSTER_USE_INACTIVE;
    table_add_entry(entries, &domains_by_cluster,
                    key_join(arena, cluster, cluster_use_words[use], key));
    if (is_locked_by_operator(domain) || (domain->bans & BAN_CLIENT_UPDATE))
        table_add_entry(entries, &domains_by_cluster, key_join(arena, cluster, LOCKED, key));
    if (is_locked_by_operator(domain))
        table_add_entry(entries, &domains_by_operator_lock, key_join(arena, cluster, key));
    if (domain->stage == STAGE_REDEMPTION)
        table_add_entry(entries, &domains_by_redemption, key_join(arena, cluster, key));
}

static void index_domain(const void *record, struct index_entries *entries)
{
    const struct domain *domain = record;
    struct arena *arena = entries->arena;
    const char *key = key_of_domain(arena, domain);
    table_add_entry(entries, &domains_by_registrar, key_join(arena, domain->registrar, key));
    table_add_entry(entries, &domains_by_deadline,
                    key_join(arena, key_of_number(arena, domain_deadline(domain)), key));
    if (domain->cluster)
        index_by_cluster(domain, key, entries);
    if (domain->transfer_to)
        table_add_entry(entries, &domains_by_transfer,
                        key_join(arena, key_of_number(arena, domain->transfer_requested), key));
    struct list contacts = domain_contact_ids(arena, domain);
    const char *use = is_locked_by_operator(domain) ? LOCKED : UNLOCKED;
    for (size_t i = 0; i < contacts.count; i++)
        table_add_entry(entries, &domains_by_contact, key_join(arena, contacts.items[i], use, key));
}

const struct table domain_table = {
    {"domain", STORE_STATE}, sizeof(struct domain), fields, key_of_domain, index_domain};

#define INDEX(name, added)                                                                         \
    {                                                                                              \
        {name, STORE_STATE}, &domain_table, 0, added                                               \
    }
const struct index domains_by_registrar = INDEX("domain-by-registrar", 1);
const struct index domains_by_cluster = INDEX("domain-by-cluster", 2);
const struct index domains_by_redemption = INDEX("domain-by-redemption", 1);
const struct index domains_by_operator_lock = INDEX("domain-by-operator-lock", 1);
const struct index domains_by_contact = INDEX("domain-by-contact", 2);
const struct index domains_by_deadline = INDEX("domain-by-deadline", 1);
const struct index domains_by_transfer = INDEX("domain-by-transfer", 1);

struct range domains_within(struct arena *arena, const char *name)
{
    return range_within(arena, &domain_table.store, name);
}

struct range domains_of_registrar(struct arena *arena, const char *registrar)
{
    return range_under(arena, &domains_by_registrar.store, registrar);
}

struct range domains_of_registrar_within(struct arena *arena, const char *registrar,
                                         const char *name)
{
    return (struct range){&domains_by_registrar.store,
                          key_join(arena, registrar, domain_key(arena, name))};
}

struct range domains_of_cluster(struct arena *arena, int64_t cluster)
{
    return range_under(arena, &domains_by_cluster.store, key_of_number(arena, cluster));
}

struct range domains_of_cluster_by_use(struct arena *arena, int64_t cluster, enum cluster_use use)
{
    return range_under(arena, &domains_by_cluster.store,
                       key_join(arena, key_of_number(arena, cluster), cluster_use_words[use]));
}

struct range domains_of_cluster_in_redemption(struct arena *arena, int64_t cluster)
{
    return range_under(arena, &domains_by_redemption.store, key_of_number(arena, cluster));
}

struct range domains_of_cluster_locked_by_operator(struct arena *arena, int64_t cluster)
{
    return range_under(arena, &domains_by_operator_lock.store, key_of_number(arena, cluster));
}

struct range domains_of_contact(struct arena *arena, const char *contact)
{
    return range_under(arena, &domains_by_contact.store, contact);
}

struct range domains_of_contact_locked_by_operator(struct arena *arena, const char *contact)
{
    return range_under(arena, &domains_by_contact.store, key_join(arena, contact, LOCKED));
}
