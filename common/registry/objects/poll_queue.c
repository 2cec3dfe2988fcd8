#include "common/registry/objects/poll_queue.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"
#include "common/registry/schema/tables.h"

/* Every so many new messages clear away twice as many old ones, so a queue needs no cron job. */
#define TRIM_INTERVAL 10

void poll_queue_remove(struct call *call, struct poll_queue *queue, const char *key)
{
    store_delete(call->store, call->arena, &poll_message_table.store, key);
    if (queue->count > 0)
        queue->count--;
    record_save(call, &poll_queue_table, queue);
}

/* A message that cannot be read has no known age, and goes with the next one that can. */
static size_t count_expired(struct call *call, struct page page)
{
    size_t count = 0;
    for (size_t i = 0; i < page.count; i++) {
        struct record_fault fault;
        const struct message *message =
            record_decode(call->arena, &poll_message_table, page.rows[i].value, &fault);
        if (message && !message_is_expired(call, message))
            break;
        if (message)
            count = i + 1;
    }
    return count;
}

size_t poll_queue_trim(struct call *call, const char *registrar, size_t limit)
{
    struct page page = page_read(call, poll_messages_of(call->arena, registrar), NULL, limit);
    size_t count = count_expired(call, page);
    struct poll_queue *queue = count ? poll_queue_load(call, registrar) : NULL;
    if (!queue)
        return 0;
    for (size_t i = 0; i < count; i++)
        poll_queue_remove(call, queue, page.rows[i].key);
    return count;
}

static void add(struct call *call, struct message message)
{
    if (!message.registrar || text_equal(actor_login_id(call), message.registrar))
        return;
    if (poll_queue_append(call, message) % TRIM_INTERVAL == 0)
        poll_queue_trim(call, message.registrar, (size_t)2 * TRIM_INTERVAL);
}

void poll_queue_tell(struct call *call, const char *registrar, const struct event *event,
                     enum notice notice)
{
    add(call, message_of_event(registrar, event, notice));
}

void poll_queue_tell_text(struct call *call, const char *registrar, const char *text)
{
    add(call, (struct message){.registrar = registrar,
                               .time = call->now,
                               .name = registrar,
                               .type = OBJECT_REGISTRAR,
                               .text = text});
}

/* The sponsor of the registered domain that the event's host lies within; or NULL. */
static const char *sponsor_of_parent(struct call *call, const struct event *event)
{
    for (const char *name = event->name; *name && config_zone_of(call->config, name_parent(name));
         name = name_parent(name)) {
        const struct domain *parent =
            record_load(call, &domain_table, domain_key(call->arena, name));
        if (parent)
            return parent->registrar;
    }
    return NULL;
}

struct sponsors {
    const char *before, *after; /* each may be NULL */
};

static struct sponsors sponsors_of_host(struct call *call, const struct event *event,
                                        const struct host *host)
{
    /* Apart from its lock, an automatic host only follows the delegations that name it. */
    if (host->automatic && event->operation != EVENT_LOCK && event->operation != EVENT_UNLOCK)
        return (struct sponsors){0};
    const char *sponsor = sponsor_of_parent(call, event);
    if (sponsor)
        return (struct sponsors){sponsor, sponsor};
    /*
     * The glue of a new domain is made as a part of that domain's creation. Of the hosts that go
     * with a domain, glue_delete_hosts tells.
     */
    if ((event->operation == EVENT_CREATE || event->operation == EVENT_DELETE) &&
        config_zone_of(call->config, event->name))
        return (struct sponsors){0};
    return (struct sponsors){event_text_before(event, "registrar-id"), host->registrar};
}

static struct sponsors sponsors_of_contact(const struct event *event, const struct contact *contact)
{
    /* A copy, or a contact that is given inline, is made as a part of its domain's change. */
    if (event->operation == EVENT_CREATE && (contact->original || contact->automatic))
        return (struct sponsors){0};
    return (struct sponsors){event_text_before(event, "registrar-id"), contact->registrar};
}

/* Others change a cluster only by way of one of its domains or hosts, which has its own message. */
static struct sponsors sponsors_of(struct call *call, const struct event *event, const void *record)
{
    switch (event->type) {
    case OBJECT_DOMAIN:
        return (struct sponsors){event_text_before(event, "registrar-id"),
                                 ((const struct domain *)record)->registrar};
    case OBJECT_HOST:
        return sponsors_of_host(call, event, record);
    case OBJECT_CONTACT:
        return sponsors_of_contact(event, record);
    case OBJECT_REGISTRAR:
        return (struct sponsors){.before = event_text_before(event, "registrar-id")};
    default:
        return (struct sponsors){0};
    }
}

void poll_queue_tell_sponsors(struct call *call, const struct event *event, const void *record)
{
    if (call->rules & RULE_CHANGES_IN_BULK)
        return;
    struct sponsors sponsors = sponsors_of(call, event, record);
    poll_queue_tell(call, sponsors.before, event, NOTICE_SPONSOR);
    if (!text_equal(sponsors.after, sponsors.before))
        poll_queue_tell(call, sponsors.after, event, NOTICE_SPONSOR);
}
