#include "tools/srrpadm/import/references.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/availability.h"
#include "common/registry/schema/fields.h"
#include "tools/srrpadm/import/settle.h"

#include <string.h>

static void index_rows(struct references *references)
{
    const struct import_stage *stage = references->stage;
    const struct stage_entries *domains = &stage->entries[IMPORT_DOMAIN];
    for (size_t i = 0; stage->entries[IMPORT_CONTACT].count && i < domains->count; i++)
        if (stage->files[domains->items[i].file].form == IMPORT_FORM_TABLE)
            hash_map_set(&references->domains_by_line, domains->items[i].line, (int64_t)i + 1);
}

bool references_open(struct references *references, struct admin *admin, struct import_stage *stage)
{
    *references = (struct references){.stage = stage};
    if (!host_moves_find(&references->host_moves, admin, stage))
        return false;
    stage_settle(stage);
    index_rows(references);
    return registrar_names_read(&references->registrars, admin, stage);
}

void references_close(struct references *references)
{
    registrar_names_free(&references->registrars);
    host_moves_free(&references->host_moves);
    hash_map_free(&references->domains_by_line);
}

/* For a row that names no registrar: that of the row's domain, if the registry has it. */
static const char *sponsor_of_row(const struct references *references, struct call *call,
                                  const struct stage_entry *entry)
{
    int64_t place = hash_map_get(&references->domains_by_line, entry->line);
    if (!place)
        return NULL;
    const struct stage_entry *row = &references->stage->entries[IMPORT_DOMAIN].items[place - 1];
    const struct domain *domain = domain_load(call, stage_name(call->arena, IMPORT_DOMAIN, row));
    return domain ? domain->registrar : NULL;
}

static const char *find_registrar(const struct references *references,
                                  const struct import_step *step, const char *name)
{
    return registrar_names_find(&references->registrars, step->call->arena, name,
                                !step->terms.whole);
}

static const char *quote(struct arena *arena, const char *value, bool is_hidden)
{
    return is_hidden ? "that the row gives" : arena_format(arena, "\"%.100s\"", value);
}

static bool resolve_sponsor(const struct references *references, struct import_step *step,
                            const char *object, const char **sponsor, bool is_hidden)
{
    const char *id = find_registrar(references, step, *sponsor);
    if (!*sponsor)
        return call_refuse(step->call, RESULT_MISSING, "%s has no registrar", object);
    if (!id)
        return call_refuse(step->call, RESULT_NO_REGISTRAR,
                           step->terms.whole
                               ? "%s: its registrar %s is neither in the deposit nor in the "
                                 "registry; add it with: srrpadm registrar add"
                               : "%s: no one registrar has the id, name or IANA id %s; add "
                                 "it with: srrpadm registrar add",
                           object, quote(step->call->arena, *sponsor, is_hidden));
    *sponsor = id;
    return true;
}

/* A registrar that is long gone stays the author by name. A deposit leaves out any other author. */
static void resolve_author(const struct references *references, const struct import_step *step,
                           const char **author)
{
    const char *id = find_registrar(references, step, *author);
    if (id)
        *author = id;
    else if (!*author || !field_is_registrar_id(step->call->arena, *author))
        *author = actor_name(step->call);
}

static void resolve_transfers(const struct references *references, struct import_step *step,
                              int64_t *statuses, const char **gaining,
                              struct transfer_outcome *last)
{
    const char *id = find_registrar(references, step, *gaining);
    if (*gaining && !id) {
        import_step_warn(step,
                         "its pending transfer is dropped: there is no registrar \"%.100s\"; "
                         "add that first to keep it",
                         *gaining);
        *statuses &= ~(int64_t)STATUS_PENDING_TRANSFER;
    }
    *gaining = id;
    last->losing = find_registrar(references, step, last->losing);
    last->gaining = find_registrar(references, step, last->gaining);
}

static void drop_repeated_roid(struct import_step *step, const struct stage_entry *entry,
                               const char **roid)
{
    if (!entry->repeats_roid)
        return;
    import_step_warn(step, "another object has its ROID, %s, so it gets a new one", *roid);
    *roid = NULL;
}

bool references_resolve_contact(const struct references *references, struct import_step *step,
                                const struct stage_entry *entry, struct import_contact *object)
{
    struct contact *contact = &object->values;
    if (!contact->registrar)
        contact->registrar = sponsor_of_row(references, step->call, entry);
    drop_repeated_roid(step, entry, &contact->roid);
    resolve_transfers(references, step, &object->statuses, &contact->transfer_to,
                      &contact->last_transfer);
    resolve_author(references, step, &contact->created_by);
    if (contact->updated)
        resolve_author(references, step, &contact->updated_by);
    /* In a table, the row's domain has the same fault, and reports it. */
    if (!step->terms.whole && step->terms.dry_run &&
        !find_registrar(references, step, contact->registrar))
        return false;
    return resolve_sponsor(references, step,
                           text_join(step->call->arena, "the contact ", contact->id),
                           &contact->registrar, false);
}

/* Returns whether the name will be at or below a registered domain, once the import is done. */
static bool has_parent(const struct references *references, struct call *call, const char *name)
{
    for (; *name && config_zone_of(call->config, name_parent(name)); name = name_parent(name)) {
        const struct stage_entry *entry =
            stage_find(references->stage, call->arena, IMPORT_DOMAIN, name);
        if (entry ? !entry->is_deletion : domain_load(call, name) != NULL)
            return true;
    }
    return false;
}

enum import_host_place references_place_of_host(const struct references *references,
                                                struct call *call, const struct stage_entry *entry,
                                                const char *name)
{
    const struct config_zone *zone = config_zone_of(call->config, name);
    const char *zone_of_file = references->stage->files[entry->file].zone;
    if (!zone)
        return IMPORT_HOST_OUTSIDE;
    if (zone_of_file && !name_within(name, zone_of_file))
        return IMPORT_HOST_OTHER_ZONE;
    if (has_parent(references, call, name))
        return IMPORT_HOST_IN_DOMAIN;
    return !zone_of_file || text_equal(zone->name, zone_of_file) ? IMPORT_HOST_ORPHAN
                                                                 : IMPORT_HOST_OTHER_ZONE;
}

bool references_resolve_host(const struct references *references, struct import_step *step,
                             const struct stage_entry *entry, struct import_host *object,
                             enum import_host_place *place)
{
    struct host *host = &object->values;
    drop_repeated_roid(step, entry, &host->roid);
    resolve_author(references, step, &host->created_by);
    if (host->updated)
        resolve_author(references, step, &host->updated_by);
    *place = references_place_of_host(references, step->call, entry, host->name);
    /* Within a domain, it has that domain's sponsor, whatever the file says. */
    return *place == IMPORT_HOST_IN_DOMAIN ||
           resolve_sponsor(references, step, text_join(step->call->arena, "the host ", host->name),
                           &host->registrar, false);
}

static bool has_contact(const struct references *references, struct call *call, const char *id)
{
    return stage_has(references->stage, call->arena, IMPORT_CONTACT, id) || contact_load(call, id);
}

/* A deposit may well have lost a contact, and nothing can be done about it. A table can be mended.
 */
static void resolve_contacts(const struct references *references, struct import_step *step,
                             struct import_domain *object)
{
    struct domain *domain = &object->values;
    for (size_t role = 0; role < CONTACT_ROLES; role++) {
        struct list ids = domain->contacts[role];
        domain->contacts[role] = (struct list){0};
        for (size_t i = 0; i < ids.count; i++) {
            if (has_contact(references, step->call, ids.items[i]))
                list_add_new(step->call->arena, &domain->contacts[role], ids.items[i]);
            else if (step->terms.whole)
                import_step_warn(step, "its %s contact %s is absent, and is left out",
                                 contact_role_words[role], ids.items[i]);
            else
                call_refuse(step->call, RESULT_NO_CONTACT,
                            "%s: there is no contact %s, and no row has its details", domain->name,
                            object->hides_values ? "with the id that the row gives" : ids.items[i]);
        }
    }
}

static void follow_renamed_hosts(const struct references *references, struct arena *arena,
                                 const struct stage_entry *entry, struct list *name_servers)
{
    for (size_t i = 0; references->host_moves.count && i < name_servers->count; i++)
        if (!strchr(name_servers->items[i], ' '))
            name_servers->items[i] =
                arena_string(arena, host_moves_follow(&references->host_moves, references->stage,
                                                      name_servers->items[i], entry->file));
}

bool references_resolve_domain(const struct references *references, struct import_step *step,
                               const struct stage_entry *entry, struct import_domain *object)
{
    struct domain *domain = &object->values;
    drop_repeated_roid(step, entry, &domain->roid);
    resolve_transfers(references, step, &object->statuses, &domain->transfer_to,
                      &domain->last_transfer);
    if (domain->created_by || step->terms.whole)
        resolve_author(references, step, &domain->created_by);
    if (domain->updated)
        resolve_author(references, step, &domain->updated_by);
    follow_renamed_hosts(references, step->call->arena, entry, &object->name_servers);
    if (domain->registrar || step->terms.whole)
        resolve_sponsor(references, step, domain->name, &domain->registrar, object->hides_values);
    resolve_contacts(references, step, object);
    return call_ok(step->call);
}

static void review_server_in_zones(const struct references *references, struct import_step *step,
                                   const char *domain, const struct name_server *server)
{
    struct call *call = step->call;
    if (!has_parent(references, call, server->name)) {
        const char *parent = availability_find_free_parent(call, server->name);
        if (parent && !stage_has(references->stage, call->arena, IMPORT_BLOCK, parent))
            import_step_warn(step,
                             "anyone can register %s and take over its name server %s; to prevent "
                             "it, run: srrpadm block add %s",
                             parent, server->name, parent);
        return;
    }
    if (server->addresses.count || !name_within(server->name, domain) ||
        stage_has(references->stage, call->arena, IMPORT_HOST, server->name))
        return;
    const struct host *host = host_load(call, server->name);
    if (!host || host->addresses.count == 0)
        import_step_warn(step, "its name server %s has no address yet, and needs one as glue",
                         server->name);
}

void references_review_name_servers(const struct references *references, struct import_step *step,
                                    const struct import_domain *object)
{
    struct call *call = step->call;
    bool has_host_objects = references->stage->entries[IMPORT_HOST].count > 0;
    for (size_t i = 0; i < object->name_servers.count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, object->name_servers.items[i]);
        if (has_host_objects && server.addresses.count == 0 &&
            !stage_has(references->stage, call->arena, IMPORT_HOST, server.name) &&
            !host_load(call, server.name))
            import_step_warn(step, "its host %s is absent, and is made for it", server.name);
        if (config_zone_of(call->config, server.name))
            review_server_in_zones(references, step, object->values.name, &server);
        else if (server.addresses.count)
            import_step_warn(step,
                             "its name server %s lies outside the zones, so the addresses "
                             "are dropped",
                             server.name);
    }
}
