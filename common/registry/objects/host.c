#include "common/registry/objects/host.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/event.h"
#include "common/registry/schema/cluster_table.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

struct host *host_load(struct call *call, const char *name)
{
    return record_load(call, &host_table, host_key(call->arena, name));
}

struct host *host_load_registered(struct call *call, const char *name)
{
    struct host *host = host_load(call, name);
    if (!host || !host->automatic || host->lock)
        return host;
    if ((call->rules & RULE_ONLY_ADDED_HOSTS) || config_zone_of(call->config, name))
        return NULL;
    return host;
}

const char *host_sponsor(const struct host *host, const struct domain *parent)
{
    return parent ? parent->registrar : host->registrar;
}

const char *host_phrase(const struct call *call, const char *name)
{
    const char *noun = (call->rules & RULE_REASONS_IN_EPP_WORDS) ? "the host " : "the name server ";
    return text_join(call->arena, noun, name);
}

bool host_is_linked(struct call *call, const char *name)
{
    return page_first_key(call, clusters_naming(call->arena, name)) != NULL;
}

struct event *host_save(struct call *call, struct host *host, enum event_operation operation,
                        const char *detail)
{
    struct event *event = event_start(call, OBJECT_HOST, host->name, operation, detail);
    if (host->created_by) {
        host->updated = call->now;
        host->updated_by = actor_name(call);
    } else {
        host->created = call->now;
        host->created_by = actor_name(call);
    }
    if (!host->roid)
        host->roid = roid_make(call->arena, OBJECT_HOST, event->number);
    event_save_object(call, event, host);
    return event;
}

struct event *host_remove(struct call *call, struct host *host, enum event_operation operation,
                          const char *detail)
{
    struct event *event = event_start(call, OBJECT_HOST, host->name, operation, detail);
    event_delete_object(call, event, host);
    return event;
}

static void clear_bans(struct call *call, struct store_row row, void *argument)
{
    (void)argument;
    struct host *host = record_load(call, &host_table, row.key);
    if (!host)
        return;
    host->bans &= ~(int64_t)BANS_OF_CLIENT;
    host_save(call, host, EVENT_UPDATE, "statuses cleared by its domain's transfer");
}

void host_clear_bans_within(struct call *call, const char *domain_name)
{
    page_visit_all(call, hosts_with_bans_within(call->arena, domain_name), clear_bans, NULL);
}

void host_take_over(struct host *host, const struct host *automatic)
{
    if (!automatic)
        return;
    host->record.stored = automatic->record.stored;
    host->lock = automatic->lock;
    if (!host->roid)
        host->roid = automatic->roid;
}

void host_note_user(struct call *call, const char *name, const char *registrar)
{
    if (record_exists(call, &host_table.store, host_key(call->arena, name)))
        return;
    host_save(call, &(struct host){.name = name, .registrar = registrar, .automatic = true},
              EVENT_CREATE, NULL);
}

void host_note_leaver(struct call *call, const char *name, const char *registrar)
{
    struct arena *arena = call->arena;
    struct host *host = host_load(call, name);
    if (!host || !host->automatic)
        return;
    const char *entry = page_first_key(call, clusters_naming(arena, name));
    if (!entry && !host->lock)
        host_remove(call, host, EVENT_RELEASE, NULL);
    if (!entry || !text_equal(host->registrar, registrar))
        return;
    const struct cluster *oldest_user =
        record_load(call, &cluster_table, record_key_of_entry(arena, &clusters_by_host, entry));
    if (!oldest_user || text_equal(oldest_user->registrar, registrar))
        return;
    host->registrar = oldest_user->registrar;
    host_save(call, host, EVENT_TRANSFER, text_join(arena, "from registrar ", registrar));
}
