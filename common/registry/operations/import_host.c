#include "common/registry/operations/import_host.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/host_rename.h"
#include "common/registry/operations/import_status.h"

struct list import_host_usable_addresses(struct import_step *step, const struct name_server *server)
{
    struct arena *arena = step->call->arena;
    struct list usable = {0};
    for (size_t i = 0; i < server->addresses.count; i++) {
        const char *fault = glue_address_fault(arena, server->addresses.items[i]);
        if (fault)
            import_step_warn(step, "an address of %s is dropped: %s", server->name, fault);
        else
            list_add_new(arena, &usable, server->addresses.items[i]);
    }
    return usable;
}

static bool is_changed_here(struct call *call, const struct host *host)
{
    return !host->automatic && import_event_is_own_change(
                                   import_last_event(call, OBJECT_HOST, host->name, &host->record));
}

/* A lock that came with an earlier import is the file's to change. */
static bool is_locked_here(struct call *call, const struct host *host)
{
    return host->lock && import_event_is_own_change(
                             import_last_event(call, OBJECT_HOST, host->name, &host->record));
}

static void note_changes_here(struct import_step *step, const struct host *host)
{
    step->as_imported = !is_changed_here(step->call, host);
    if (is_locked_here(step->call, host))
        step->obstacle = "it is locked";
}

bool import_host_takes_glue(struct import_step *step, const struct name_server *server)
{
    const struct host *host = host_load(step->call, server->name);
    struct list addresses = host ? host->addresses : (struct list){0};
    bool domain_is_as_imported = step->as_imported;
    if (host && addresses.count && is_changed_here(step->call, host))
        step->as_imported = false;
    bool takes =
        import_step_takes_list(step, text_join(step->call->arena, "the glue of ", server->name),
                               &addresses, &server->addresses);
    step->as_imported = domain_is_as_imported;
    return takes;
}

void import_host_fill_glue(struct import_step *step, const struct name_server *server)
{
    struct call *call = step->call;
    const struct host *host = host_load(call, server->name);
    const struct domain *parent = domain_load_enclosing(call, server->name);
    if (!parent || server->addresses.count == 0)
        return;
    if (host && host->addresses.count) {
        if (!list_same(&host->addresses, &server->addresses))
            import_step_warn(step, "its name server %s has other addresses, %s, and keeps them",
                             server->name, list_join(call->arena, &host->addresses, ", "));
    } else if (!step->terms.dry_run) {
        glue_set_host(call, parent, server, false);
    }
}

/* Only a host within a domain has addresses, and only one without has a sponsor of its own. */
static void fit_to_place(struct import_step *step, struct host *host, enum import_host_place place)
{
    if (place == IMPORT_HOST_IN_DOMAIN) {
        host->registrar = NULL;
        host->addresses =
            import_host_usable_addresses(step, &(struct name_server){host->name, host->addresses});
        return;
    }
    if (place == IMPORT_HOST_ORPHAN && host->addresses.count)
        import_step_warn(step, "it lies in no registered domain, so its addresses are dropped; to "
                               "publish them, put them in the zone's records file");
    if (place == IMPORT_HOST_OUTSIDE && host->addresses.count)
        import_step_warn(step, "it lies outside the zones, so its addresses are dropped");
    host->addresses = (struct list){0};
    host->automatic = place != IMPORT_HOST_OUTSIDE;
}

static void save(struct call *call, struct host *host, enum event_operation operation)
{
    struct event *event = event_start(call, OBJECT_HOST, host->name, operation,
                                      operation == EVENT_UPDATE ? "by an import" : NULL);
    if (!host->roid)
        host->roid = roid_make(call->arena, OBJECT_HOST, event->number);
    event_save_object(call, event, host);
}

/* `automatic` is the host that a delegation has made for the name, or NULL. */
static enum import_outcome add(struct import_step *step, struct host *host,
                               const struct host *automatic)
{
    struct call *call = step->call;
    host->roid = import_step_roid(step, OBJECT_HOST, host->name, automatic ? automatic->roid : NULL,
                                  host->roid);
    if (!host->created)
        host->created = call->now;
    if (automatic)
        host->record.stored = automatic->record.stored;
    if (!import_record_is_valid(call, &host_table, host) || step->terms.dry_run)
        return IMPORT_ADDED;
    if (host->automatic && !host_is_linked(call, host->name))
        return IMPORT_SKIPPED;
    /* It comes as a part of its domains, with no message. */
    call->rules |= RULE_CHANGES_IN_BULK;
    save(call, host, EVENT_CREATE);
    return IMPORT_ADDED;
}

static void merge_statuses(struct import_step *step, struct host *ours, const struct host *theirs)
{
    struct arena *arena = step->call->arena;
    const char *words = import_status_describe(arena, status_of_host(ours, false), NULL);
    const char *wanted = import_status_describe(arena, status_of_host(theirs, false), NULL);
    bool takes = text_equal(words, wanted)
                     ? !text_equal(ours->lock, theirs->lock) &&
                           import_step_takes_hidden(step, "the operator's reason", false)
                     : import_step_takes(step, "the statuses", words, wanted, !words);
    if (!takes)
        return;
    ours->bans = theirs->bans;
    ours->lock = theirs->lock;
}

static void merge_history(struct import_step *step, struct host *ours, const struct host *theirs)
{
    struct host merged = *ours;
    merged.roid = import_step_roid(step, OBJECT_HOST, ours->name, ours->roid, theirs->roid);
    merged.created = theirs->created ? theirs->created : ours->created;
    merged.created_by = theirs->created_by;
    merged.updated = theirs->updated;
    merged.updated_by = theirs->updated_by;
    if (import_record_differs(step->call->arena, &host_table, ours, &merged) &&
        import_step_takes_history(step, !roid_is_imported(ours->roid)))
        *ours = merged;
}

static enum import_outcome merge(struct import_step *step, struct host *ours,
                                 const struct host *theirs)
{
    struct call *call = step->call;
    note_changes_here(step, ours);
    if (import_step_takes_list(step, "the addresses", &ours->addresses, &theirs->addresses))
        ours->addresses = theirs->addresses;
    if (import_step_takes(step, "the registrar", ours->registrar, theirs->registrar,
                          ours->automatic)) {
        ours->registrar = theirs->registrar;
        ours->automatic = theirs->automatic && host_is_linked(call, ours->name);
    }
    merge_statuses(step, ours, theirs);
    merge_history(step, ours, theirs);
    if (import_record_is_valid(call, &host_table, ours) && import_step_writes(step))
        save(call, ours, EVENT_UPDATE);
    return import_step_outcome(step);
}

enum import_outcome import_host(struct import_step *step, const struct import_host *object,
                                enum import_host_place place)
{
    struct host theirs = object->values;
    if (!actor_require_operator(step->call))
        return IMPORT_SKIPPED;
    import_status_of_host(&theirs, (unsigned)object->statuses);
    fit_to_place(step, &theirs, place);
    struct host *ours = host_load(step->call, theirs.name);
    bool is_placeholder = ours && ours->automatic && !ours->lock &&
                          (!theirs.automatic || !roid_is_imported(ours->roid));
    if (!ours || is_placeholder)
        return add(step, &theirs, ours);
    if (place == IMPORT_HOST_OTHER_ZONE && !ours->automatic)
        return IMPORT_PRESENT;
    return merge(step, ours, &theirs);
}

enum import_outcome import_host_deletion(struct import_step *step, const char *name)
{
    struct call *call = step->call;
    struct host *host = actor_require_operator(call) ? host_load(call, name) : NULL;
    if (!host || dependant_zone_of_host(call, name))
        return IMPORT_SKIPPED;
    note_changes_here(step, host);
    if (!import_step_may_delete(step))
        return IMPORT_DIFFERENT;
    /* A dry run has not yet taken it from the domains that the file changes. */
    if (step->terms.dry_run)
        return IMPORT_DELETED;
    if (host_is_linked(call, name))
        return IMPORT_SKIPPED;
    host_remove(call, host, EVENT_DELETE, NULL);
    return IMPORT_DELETED;
}

static const char *rename_obstacle(struct call *call, const char *name, bool update)
{
    const struct host *host = host_load(call, name);
    if (!host)
        return NULL;
    if (dependant_zone_of_host(call, name))
        return text_join(call->arena, name, " is in a zone's name-servers setting");
    if (is_locked_here(call, host))
        return text_join(call->arena, name, " is locked here; see: srrpadm host unlock");
    if (!update && is_changed_here(call, host))
        return text_join(call->arena, name, " has been changed here; --update overrides that");
    return NULL;
}

const char *import_host_rename_obstacle(struct call *call, const char *from, const char *to,
                                        bool update)
{
    const char *obstacle = rename_obstacle(call, from, update);
    return obstacle ? obstacle : rename_obstacle(call, to, update);
}

void import_host_rename(struct call *call, const char *from, const char *to)
{
    struct host *old = actor_require_operator(call) ? host_load(call, from) : NULL;
    if (!old)
        return;
    struct host *replaced = host_load(call, to);
    if (replaced)
        host_remove(call, replaced, EVENT_DELETE, NULL);
    /* The file's own values follow, with the other hosts. */
    struct host renamed = *old;
    renamed.record = (struct record){0};
    renamed.name = to;
    /* It keeps its glue meanwhile, unless its new parent is not here yet. */
    if (old->registrar || !domain_load_enclosing(call, to)) {
        renamed.addresses = (struct list){0};
        renamed.registrar = host_sponsor(old, domain_load_enclosing(call, from));
    }
    host_rename_save(call, old, true, &renamed, NULL);
}
