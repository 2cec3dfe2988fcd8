#include "common/registry/schema/check_record.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/policy.h"
#include "common/registry/schema/check_money.h"
#include "common/registry/schema/check_poll.h"
#include "common/registry/schema/check_transfer.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* The number of the object's latest event, or 0. */
static int64_t latest_event(struct call *call, enum object_type type, const char *name)
{
    struct page page = page_read_backwards(call, events_of(call->arena, type, name), NULL, 1);
    return page.count ? key_last_number(page.rows[0].key) : 0;
}

/* A domain that has not changed since format 1 has events, but no last-event. */
static void check_last_event(struct checker *checker, enum object_type type, const char *name,
                             const struct record *record)
{
    int64_t latest = latest_event(checker->call, type, name);
    if (!latest)
        checker_fault(checker, "it has no event");
    else if (record->last_event && record->last_event != latest)
        checker_fault(checker, "its last-event is %" PRId64 ", but its latest event is %" PRId64,
                      record->last_event, latest);
}

static void check_roid(struct checker *checker, const char *roid)
{
    if (!roid) {
        checker_fault(checker, "it has no roid");
        return;
    }
    int64_t number = roid_number(roid);
    if (!number)
        return;
    if (number > checker->last_event)
        checker_fault(checker, "its roid is past the last event, and would be given out again");
    checker->roids =
        arena_grow(checker->lasting, checker->roids, checker->roid_count, sizeof *checker->roids);
    checker->roids[checker->roid_count++] = number;
}

static int compare_numbers(const void *one, const void *other)
{
    int64_t first = *(const int64_t *)one, second = *(const int64_t *)other;
    return (first > second) - (first < second);
}

void check_record_roids(struct checker *checker)
{
    if (checker->roid_count > 1)
        qsort(checker->roids, checker->roid_count, sizeof *checker->roids, compare_numbers);
    checker->table = "roid";
    for (size_t i = 1; i < checker->roid_count; i++) {
        if (checker->roids[i] != checker->roids[i - 1])
            continue;
        checker->key = text_number(checker->lasting, checker->roids[i], 1);
        checker_fault(checker, "two objects have this number");
    }
}

static void check_registrar(struct checker *checker, const void *record)
{
    const struct registrar *registrar = record;
    const char *holder = registrar_with_number(checker->call, registrar->details.number);
    if (!record_exists(checker->call, &account_table.store, registrar->id))
        checker_fault(checker, "its account is missing");
    if (!registrar->details.number)
        checker_fault(checker, "it has no number");
    else if (holder && !text_equal(holder, registrar->id))
        checker_fault(checker, "registrar %s has its number too", holder);
    if (registrar->removed)
        list_add(checker->lasting, &checker->removed_registrars,
                 arena_string(checker->lasting, registrar->id));
    check_last_event(checker, OBJECT_REGISTRAR, registrar->id, &registrar->record);
}

static void check_cluster(struct checker *checker, const void *record)
{
    const struct cluster *cluster = record;
    struct call *call = checker->call;
    bool used = page_first_key(call, domains_of_cluster(call->arena, cluster->id)) != NULL;
    if (cluster->deleted)
        checker_need_registrar(checker, cluster->registrar);
    else
        checker_need_sponsor(checker, cluster->registrar);
    if (used && !cluster->in_use)
        checker_fault(checker, "it is in use, but not marked so");
    if (!used && cluster->in_use)
        checker_fault(checker, "it is marked in-use, but is not");
    if (cluster->id > checker->last_cluster)
        checker_fault(checker, "its id is past the counter, %" PRId64, checker->last_cluster);
    struct list hosts = cluster_names(call->arena, cluster);
    for (size_t i = 0; cluster->in_use && i < hosts.count; i++)
        if (!record_exists(call, &host_table.store, host_key(call->arena, hosts.items[i])))
            checker_fault(checker, "there is no host %s", hosts.items[i]);
    /* A cluster that was made along with a domain has no event until it changes. */
    if (cluster->record.last_event)
        check_last_event(checker, OBJECT_CLUSTER, text_number(call->arena, cluster->id, 1),
                         &cluster->record);
}

static bool has_personal_data(const struct person *person)
{
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (person->fields[field].count ||
            (field < CONTACT_POSTAL_FIELDS && person->international[field].count))
            return true;
    return false;
}

static void check_contact(struct checker *checker, const void *record)
{
    const struct contact *contact = record;
    struct call *call = checker->call;
    bool used = page_first_key(call, domains_of_contact(call->arena, contact->id)) != NULL;
    checker_need_sponsor(checker, contact->registrar);
    check_transfers_of_contact(checker, contact);
    if (used && contact->unused_since)
        checker_fault(checker, "it is in use, but has unused-since");
    if (!used && !contact->unused_since)
        checker_fault(checker, "it is not in use, but has no unused-since");
    if (contact->erased && has_personal_data(&contact->person))
        checker_fault(checker, "it is marked as erased, but has personal data");
    check_roid(checker, contact->roid);
    check_last_event(checker, OBJECT_CONTACT, contact->id, &contact->record);
}

static void check_cluster_of(struct checker *checker, const struct domain *domain)
{
    struct call *call = checker->call;
    const char *key = key_of_number(call->arena, domain->cluster);
    const struct cluster *cluster = record_load(call, &cluster_table, key);
    if (call->result != RESULT_OK)
        return;
    if (!cluster || (cluster->deleted && domain_needs_cluster(domain)))
        checker_fault(checker, "there is no cluster %" PRId64, domain->cluster);
    else if (!text_equal(cluster->registrar, domain->registrar))
        checker_fault(checker, "its cluster %" PRId64 " belongs to %s", cluster->id,
                      cluster->registrar);
}

static void check_contact_of(struct checker *checker, const struct domain *domain, const char *id)
{
    const struct contact *contact = record_load(checker->call, &contact_table, id);
    if (checker->call->result != RESULT_OK)
        return;
    if (!contact)
        checker_fault(checker, "there is no contact %s", id);
    else if (!text_equal(contact->registrar, domain->registrar))
        checker_fault(checker, "its contact %s belongs to %s", id, contact->registrar);
}

static void check_domain(struct checker *checker, const void *record)
{
    const struct domain *domain = record;
    struct arena *arena = checker->call->arena;
    checker->domains++;
    checker_need_sponsor(checker, domain->registrar);
    check_transfers_of_domain(checker, domain);
    if (domain->cluster)
        check_cluster_of(checker, domain);
    struct list contacts = domain_contact_ids(arena, domain);
    for (size_t i = 0; i < contacts.count; i++)
        check_contact_of(checker, domain, contacts.items[i]);
    if (domain->expires > domain->paid_until)
        checker_fault(checker, "its expire-date is past paid-until");
    check_roid(checker, domain->roid);
    check_last_event(checker, OBJECT_DOMAIN, domain->name, &domain->record);
    /* A domain's key comes just before those of all names below it. */
    if (*checker->previous && name_within(domain->name, checker->previous))
        checker_fault(checker, "it lies below the domain %s", checker->previous);
    else
        checker_starts_anew(checker, domain->name);
}

static void check_host(struct checker *checker, const void *record)
{
    const struct host *host = record;
    struct call *call = checker->call;
    const char *parent = host->name;
    while (*parent && !record_exists(call, &domain_table.store, domain_key(call->arena, parent)))
        parent = name_parent(parent);
    checker_need_sponsor(checker, host->registrar);
    if (!*parent && !host->registrar)
        checker_fault(checker, "its parent domain is not registered");
    if (host->automatic && !host->lock &&
        !page_first_key(call, clusters_naming(call->arena, host->name)))
        checker_fault(checker, "it is automatic, but no delegation uses it");
    check_roid(checker, host->roid);
    check_last_event(checker, OBJECT_HOST, host->name, &host->record);
}

/*
 * Finds a lost registration: a domain that is gone, although its latest event did not remove it.
 * The events from format 1 have no protocol, and are not relied on for this.
 */
static void check_domain_is_left(struct checker *checker, const struct event *event)
{
    struct call *call = checker->call;
    if (event->type != OBJECT_DOMAIN || !event->protocol || event->operation == EVENT_DELETE ||
        event->operation == EVENT_RELEASE)
        return;
    if (!record_exists(call, &domain_table.store, domain_key(call->arena, event->name)) &&
        latest_event(call, OBJECT_DOMAIN, event->name) == event->number)
        checker_fault(checker, "its domain is missing, and no later event removed it");
}

static void check_version(struct checker *checker, const struct event *event)
{
    struct arena *arena = checker->call->arena;
    struct record_fault fault;
    if (event->before.count == 0)
        return;
    if (!record_decode(arena, table_of_type((enum object_type)event->type),
                       list_join(arena, &event->before, "\n"), &fault))
        checker_fault(checker, "in the version before it, %s", fault.why);
}

static void check_event(struct checker *checker, const void *record)
{
    const struct event *event = record;
    if (checker_starts_anew(
            checker,
            events_of(checker->call->arena, (enum object_type)event->type, event->name).prefix))
        checker->previous_number = 0;
    int64_t predecessor = event_number_before(event, "last-event");
    if (predecessor && predecessor != checker->previous_number)
        checker_fault(checker, "the event before it, %" PRId64 ", is missing", predecessor);
    checker->previous_number = event->number;
    check_version(checker, event);
    check_domain_is_left(checker, event);
}

static void check_message(struct checker *checker, const void *record)
{
    const struct message *message = record;
    struct call *call = checker->call;
    const struct account *account = record_load(call, &account_table, message->registrar);
    checker_need_registrar(checker, message->registrar);
    if (account && message->number > account->last_message)
        checker_fault(checker, "its number is past the account's last-message");
    check_event_of_message(checker, message);
}

static void check_receipt(struct checker *checker, const void *record)
{
    checker_need_registrar(checker, ((const struct receipt *)record)->registrar);
}

static void check_action(struct checker *checker, const void *record)
{
    const struct action_record *action = record;
    const struct account *account = record_load(checker->call, &account_table, action->registrar);
    checker_need_registrar(checker, action->registrar);
    if (account && action->number > account->last_action)
        checker_fault(checker, "its number is past the account's last-action");
}

static void check_action_reply(struct checker *checker, const void *record)
{
    const struct action_reply *reply = record;
    struct call *call = checker->call;
    const struct action_record *action =
        record_load(call, &action_table, action_key(call->arena, reply->registrar, reply->id));
    if (call->result == RESULT_OK && (!action || action->number != reply->number))
        checker_fault(checker, "its action is missing, and so could be run again");
    if (reply->document &&
        !record_exists(call, &action_document_table.store,
                       action_key_of_number(call->arena, reply->registrar, reply->document)))
        checker_fault(checker, "there is no action-document %" PRId64, reply->document);
}

static void check_guesses(struct checker *checker, const void *record)
{
    checker_need_registrar(checker, ((const struct guesses *)record)->registrar);
}

/* A name that this release does not know may be a later one's, and does no harm. */
static void check_parameter(struct checker *checker, const void *record)
{
    const struct parameter *parameter = record;
    const struct setting *setting = policy_find_setting(parameter->name);
    struct config scratch = {0};
    const char *expected =
        setting ? policy_assign(checker->call->arena, &scratch, setting, parameter->value.items[0])
                : NULL;
    if (expected)
        checker_fault(checker, "its value must be %s", expected);
}

static const struct {
    const struct table *table;
    void (*check)(struct checker *checker, const void *record);
} checks[] = {
    {&registrar_table, check_registrar},
    {&account_table, check_account},
    {&ledger_table, check_ledger_entry},
    {&cluster_table, check_cluster},
    {&contact_table, check_contact},
    {&domain_table, check_domain},
    {&host_table, check_host},
    {&event_table, check_event},
    {&message_table, check_message},
    {&poll_queue_table, check_poll_queue},
    {&poll_message_table, check_poll_message},
    {&receipt_table, check_receipt},
    {&guesses_table, check_guesses},
    {&action_table, check_action},
    {&action_reply_table, check_action_reply},
    {&parameter_table, check_parameter},
    {&price_table, check_price},
    {&invoice_mark_table, check_invoice_mark},
};

void check_record(struct checker *checker, const struct table *table, const void *record)
{
    for (size_t i = 0; i < COUNT(checks); i++)
        if (checks[i].table == table)
            checks[i].check(checker, record);
}
