#include "tools/srrpadm/import/passes.h"

#include "common/dns/name.h"
#include "common/registry/objects/status.h"
#include "common/registry/operations/import_contact.h"
#include "common/registry/operations/import_domain.h"
#include "common/registry/operations/import_registrar.h"
#include "tools/srrpadm/import/packing.h"
#include "tools/srrpadm/import/settle.h"

static bool is_object(const struct config *config, const struct stage_entry *entry)
{
    (void)config;
    return !entry->is_deletion;
}

static bool is_deletion(const struct config *config, const struct stage_entry *entry)
{
    return !is_object(config, entry);
}

static bool is_host_inside(const struct config *config, const struct stage_entry *entry)
{
    struct arena arena = {0};
    bool inside = config_zone_of(config, stage_name(&arena, IMPORT_HOST, entry)) != NULL;
    arena_free(&arena);
    return inside && !entry->is_deletion;
}

static bool is_host_outside(const struct config *config, const struct stage_entry *entry)
{
    return !entry->is_deletion && !is_host_inside(config, entry);
}

static bool has_glue_for_others(const struct config *config, const struct stage_entry *entry)
{
    (void)config;
    return entry->has_glue_for_others;
}

static enum import_outcome take_registrar(struct import_step *step, struct import_item *item)
{
    const struct import_registrar *object = unpack_registrar(step->call->arena, item->bytes);
    item->has_ended = object->values.removed != 0;
    return import_registrar(step, object);
}

static enum import_outcome take_contact(struct import_step *step, struct import_item *item)
{
    struct import_contact *object = unpack_contact(step->call->arena, item->bytes);
    item->roid = object->values.roid;
    if (!references_resolve_contact(item->references, step, item->entry, object))
        return IMPORT_SKIPPED;
    return import_contact(step, object);
}

static enum import_outcome take_host(struct import_step *step, struct import_item *item)
{
    struct import_host *object = unpack_host(step->call->arena, item->bytes);
    enum import_host_place place;
    item->roid = object->values.roid;
    if (!references_resolve_host(item->references, step, item->entry, object, &place))
        return IMPORT_SKIPPED;
    enum import_outcome outcome = import_host(step, object, place);
    /* The hosts are renamed after they have been checked, and before they are written. */
    if (!host_moves_occupy(&item->references->host_moves, item->name))
        return outcome;
    step->changes = step->differences = (struct list){0};
    list_add(step->call->arena, &step->changes, "its name");
    return IMPORT_UPDATED;
}

static enum import_outcome take_domain(struct import_step *step, struct import_item *item)
{
    struct call *call = step->call;
    struct import_domain *object = unpack_domain(call->arena, item->bytes);
    const struct domain *domain = &object->values;
    item->roid = domain->roid;
    if (!references_resolve_domain(item->references, step, item->entry, object))
        return IMPORT_SKIPPED;
    item->registrar = domain->registrar;
    item->expired = domain->expires && domain_expiry_time(domain) <= call->now &&
                    !(object->statuses & (STATUS_PENDING_DELETE | STATUS_LAPSED));
    /* A block that the files lift stays until the domain has taken its place. */
    const struct stage_entry *block =
        stage_find(item->references->stage, call->arena, IMPORT_BLOCK, item->name);
    if (block && block->is_deletion)
        step->terms.keep_old_names = true;
    enum import_outcome outcome = import_domain(step, object);
    if (item->checking && call_ok(call))
        references_review_name_servers(item->references, step, object);
    return outcome;
}

static enum import_outcome take_glue(struct import_step *step, struct import_item *item)
{
    struct arena *arena = step->call->arena;
    const struct list *entries = &unpack_domain(arena, item->bytes)->name_servers;
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(arena, entries->items[i]);
        if (name_within(server.name, item->name) ||
            !config_zone_of(step->call->config, server.name))
            continue;
        server.addresses = import_host_usable_addresses(step, &server);
        import_host_fill_glue(step, &server);
    }
    return IMPORT_PRESENT;
}

static enum import_outcome take_block(struct import_step *step, struct import_item *item)
{
    return import_block(step, item->name);
}

static enum import_outcome delete_block(struct import_step *step, struct import_item *item)
{
    return import_block_deletion(step, item->name);
}

static enum import_outcome delete_domain(struct import_step *step, struct import_item *item)
{
    return import_domain_deletion(step, item->name);
}

static enum import_outcome delete_host(struct import_step *step, struct import_item *item)
{
    const struct references *references = item->references;
    /* A zone's deposit drops a host of another zone as soon as its own domains stop using it. */
    if (host_moves_vacate(&references->host_moves, item->name) ||
        references_place_of_host(references, step->call, item->entry, item->name) ==
            IMPORT_HOST_OTHER_ZONE)
        return IMPORT_SKIPPED;
    return import_host_deletion(step, item->name);
}

static enum import_outcome delete_contact(struct import_step *step, struct import_item *item)
{
    return import_contact_deletion(step, item->name);
}

static enum import_outcome delete_registrar(struct import_step *step, struct import_item *item)
{
    item->has_ended = true;
    return import_registrar_deletion(step, item->name);
}

/* Reserved names come after the domains, since a deposit may have a name as both. */
const struct import_pass import_passes[] = {
    {IMPORT_REGISTRAR, true, is_object, take_registrar},
    {IMPORT_CONTACT, true, is_object, take_contact},
    {IMPORT_HOST, true, is_host_outside, take_host},
    {IMPORT_DOMAIN, true, is_deletion, delete_domain},
    {IMPORT_DOMAIN, true, is_object, take_domain},
    {IMPORT_DOMAIN, false, has_glue_for_others, take_glue},
    {IMPORT_HOST, true, is_host_inside, take_host},
    {IMPORT_BLOCK, true, is_object, take_block},
    {IMPORT_BLOCK, true, is_deletion, delete_block},
    {IMPORT_HOST, true, is_deletion, delete_host},
    {IMPORT_CONTACT, true, is_deletion, delete_contact},
    {IMPORT_REGISTRAR, true, is_deletion, delete_registrar},
    {0},
};
