#include "common/registry/objects/version.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/history.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"
#include "common/registry/schema/tables.h"

/* How far to look back for the start of a lock. Hardly anything can happen to a locked domain. */
#define LOOK_BACK_LIMIT 200

struct event *version_event_after(struct call *call, enum object_type type, const char *name,
                                  int64_t number)
{
    struct range events = events_of(call->arena, type, name);
    struct page page = page_read(call, events, range_key_of_number(call->arena, events, number), 1);
    return page.count ? record_of_row(call, &event_table, page.rows[0]) : NULL;
}

struct event *version_event_up_to(struct call *call, enum object_type type, const char *name,
                                  int64_t number)
{
    struct range events = events_of(call->arena, type, name);
    const char *end =
        number == VERSION_PRESENT ? NULL : range_key_of_number(call->arena, events, number + 1);
    struct page page = page_read_backwards(call, events, end, 1);
    return page.count ? record_of_row(call, &event_table, page.rows[0]) : NULL;
}

struct event *version_event_with_number(struct call *call, int64_t number)
{
    const char *entry = page_first_key(call, events_with_number(call->arena, number));
    return entry ? record_load(call, &event_table,
                               record_key_of_entry(call->arena, &events_by_number, entry))
                 : NULL;
}

void *version_before(struct call *call, const struct event *event)
{
    struct record_fault fault;
    if (event->before.count == 0)
        return NULL;
    void *record = record_decode(call->arena, table_of_type((enum object_type)event->type),
                                 list_join(call->arena, &event->before, "\n"), &fault);
    if (record && event->type == OBJECT_DOMAIN)
        ((struct domain *)record)->stored_cluster = ((struct domain *)record)->cluster;
    return record;
}

static void *load_present(struct call *call, enum object_type type, const char *name)
{
    int64_t id;
    if (type == OBJECT_DOMAIN)
        return domain_load(call, name);
    if (type == OBJECT_HOST)
        name = host_key(call->arena, name);
    if (type == OBJECT_CLUSTER && text_parse_number(name, 1, KEY_NUMBER_LIMIT, &id))
        name = key_of_number(call->arena, id);
    return record_load(call, table_of_type(type), name);
}

void *version_load(struct call *call, enum object_type type, const char *name, int64_t number)
{
    const struct event *next =
        number == VERSION_PRESENT ? NULL : version_event_after(call, type, name, number);
    /* A transfer copies the contacts after its own event has taken its number. */
    if (next && type == OBJECT_CONTACT && next->operation == EVENT_CREATE)
        next = version_event_after(call, type, name, next->number);
    return next ? version_before(call, next) : load_present(call, type, name);
}

bool version_ends_object(struct call *call, const struct event *event)
{
    if (event->operation != EVENT_DELETE && event->operation != EVENT_RELEASE)
        return false;
    enum object_type type = (enum object_type)event->type;
    const struct event *next = version_event_after(call, type, event->name, event->number);
    return next ? next->before.count == 0 : !load_present(call, type, event->name);
}

/* The name servers whose addresses a version shows: those that lie within the domain. */
static struct list glued_hosts(struct call *call, const struct domain *domain, int64_t number)
{
    const char *id = text_number(call->arena, domain->stored_cluster, 1);
    struct list names = cluster_names(
                    call->arena,
                    domain->stored_cluster ? version_load(call, OBJECT_CLUSTER, id, number) : NULL),
                hosts = {0};
    for (size_t i = 0; i < names.count; i++)
        if (name_within(names.items[i], domain->name))
            list_add(call->arena, &hosts, names.items[i]);
    return hosts;
}

/* Other events of clusters, hosts and contacts change nothing that shows, or come with the domain's
 * own. */
static bool starts_version(const struct event *event)
{
    return event->type == OBJECT_CLUSTER ? history_takes_in(event->operation)
                                         : event->operation == EVENT_UPDATE;
}

/* The object's first change after `number` if that comes before `earliest`; otherwise `earliest`.
 */
static struct event *earlier_change(struct call *call, enum object_type type, const char *name,
                                    int64_t number, struct event *earliest)
{
    for (struct event *event; (event = version_event_after(call, type, name, number));
         number = event->number) {
        if (earliest && event->number > earliest->number)
            break;
        if (starts_version(event))
            return event;
    }
    return earliest;
}

struct event *version_next_change(struct call *call, const char *name, const struct domain *domain,
                                  int64_t number)
{
    struct event *next = version_event_after(call, OBJECT_DOMAIN, name, number);
    if (!domain)
        return next;
    if (domain->stored_cluster)
        next = earlier_change(call, OBJECT_CLUSTER,
                              text_number(call->arena, domain->stored_cluster, 1), number, next);
    struct list contacts = domain_contact_ids(call->arena, domain);
    for (size_t i = 0; i < contacts.count; i++)
        next = earlier_change(call, OBJECT_CONTACT, contacts.items[i], number, next);
    struct list hosts = glued_hosts(call, domain, number);
    for (size_t i = 0; i < hosts.count; i++)
        next = earlier_change(call, OBJECT_HOST, hosts.items[i], number, next);
    return next;
}

/* The object's last change if that came after `latest`; otherwise `latest`. */
static struct event *later_change(struct call *call, enum object_type type, const char *name,
                                  struct event *latest)
{
    int64_t number = VERSION_PRESENT;
    for (struct event *event;
         (event = version_event_up_to(call, type, name, number)) && event->number > latest->number;
         number = event->number - 1)
        if (starts_version(event))
            return event;
    return latest;
}

struct event *version_latest_change(struct call *call, const struct domain *domain)
{
    struct history history = history_start(domain->name, domain, true);
    struct event *latest = NULL;
    if (history_read(call, &history, &latest, 1) == 0)
        return NULL;
    struct list contacts = domain_contact_ids(call->arena, domain),
                hosts = glued_hosts(call, domain, VERSION_PRESENT);
    for (size_t i = 0; i < contacts.count; i++)
        latest = later_change(call, OBJECT_CONTACT, contacts.items[i], latest);
    for (size_t i = 0; i < hosts.count; i++)
        latest = later_change(call, OBJECT_HOST, hosts.items[i], latest);
    return latest;
}

static bool is_locked(const struct domain *domain)
{
    return domain->registry_lock || domain->registry_hold;
}

static bool is_cancelled(const struct domain *domain)
{
    return domain->stage >= STAGE_LAPSED;
}

/* An event from format 1 does not tell what was before it, and is taken as the start. */
static int64_t holds_since(struct call *call, const struct domain *domain, int64_t number,
                           bool (*holds)(const struct domain *))
{
    if (!holds(domain))
        return 0;
    int64_t since = domain->created;
    for (int i = 0; i < LOOK_BACK_LIMIT; i++) {
        const struct event *event = version_event_up_to(call, OBJECT_DOMAIN, domain->name, number);
        if (!event)
            break;
        since = event->time;
        number = event->number - 1;
        const struct domain *before = version_before(call, event);
        if (!before || !holds(before) || number == VERSION_PRESENT)
            break;
    }
    return since;
}

int64_t version_locked_since(struct call *call, const struct domain *domain, int64_t number)
{
    return holds_since(call, domain, number, is_locked);
}

int64_t version_cancelled_since(struct call *call, const struct domain *domain, int64_t number)
{
    return holds_since(call, domain, number, is_cancelled);
}
