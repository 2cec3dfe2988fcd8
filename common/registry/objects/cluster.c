#include "common/registry/objects/cluster.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/redemption.h"

#include <inttypes.h>
#include <string.h>

const char *cluster_entry_name(struct arena *arena, const char *entry)
{
    return arena_copy(arena, entry, strcspn(entry, " "));
}

struct name_server cluster_parse_entry(struct arena *arena, const char *entry)
{
    return (struct name_server){cluster_entry_name(arena, entry),
                                list_split(arena, strchrnul(entry, ' '), " ")};
}

const char *cluster_format_entry(struct arena *arena, const struct name_server *server)
{
    if (server->addresses.count == 0)
        return server->name;
    return text_join(arena, server->name, " ", list_join(arena, &server->addresses, " "));
}

struct list cluster_names_of(struct call *call, const struct domain *domain)
{
    struct list names = {0};
    const struct cluster *cluster = cluster_of(call, domain);
    for (size_t i = 0; cluster && i < cluster->entries.count; i++)
        list_add(call->arena, &names, cluster_entry_name(call->arena, cluster->entries.items[i]));
    return names;
}

const char *cluster_parse_host_name(struct call *call, const char *what, const char *text)
{
    const char *name = call_parse_name(call, what, text);
    if (!name || strchr(name, '.'))
        return name;
    call_refuse(call, RESULT_INVALID, "%s is not a fully qualified host name", what);
    return NULL;
}

bool cluster_check_entries(struct call *call, const struct list *entries)
{
    const struct config *config = call->config;
    int64_t count = (int64_t)entries->count;
    struct list names = {0};
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        if (!list_add_new(call->arena, &names, server.name))
            return call_refuse(call, RESULT_NOT_UNIQUE, "the name server %s is given twice",
                               server.name);
        if (!glue_check_address_count(call, &server))
            return false;
    }
    if (count < config->minimum_ns)
        return call_refuse(call, RESULT_NAME_SERVER_COUNT,
                           "too few name servers: %" PRId64 ", and minimum-ns is %" PRId64, count,
                           config->minimum_ns);
    if (config->maximum_ns && count > config->maximum_ns)
        return call_refuse(call, RESULT_NAME_SERVER_COUNT,
                           "too many name servers: %" PRId64 ", and maximum-ns is %" PRId64, count,
                           config->maximum_ns);
    return true;
}

int64_t cluster_parse_id(struct call *call, const char *text)
{
    int64_t id = -1;
    if (!text_is_word(text, "-", WIRE_LINE_LIMIT))
        call_refuse(call, RESULT_INVALID, "a cluster-id is made of letters, digits and hyphens");
    return text_parse_number(text, 1, INT64_MAX, &id) ? id : -1;
}

static struct cluster *load(struct call *call, int64_t id)
{
    return record_load(call, &cluster_table, record_key_number(call->arena, id));
}

struct cluster *cluster_load(struct call *call, int64_t id)
{
    struct cluster *cluster = load(call, id);
    if (!cluster)
        call_refuse(call, RESULT_UNREADABLE, "the record of cluster %" PRId64 " is missing", id);
    return cluster;
}

struct cluster *cluster_of(struct call *call, const struct domain *domain)
{
    return domain->cluster ? cluster_load(call, domain->cluster) : NULL;
}

struct cluster *cluster_find_own(struct call *call, int64_t id)
{
    struct cluster *cluster = id > 0 ? load(call, id) : NULL;
    if (!cluster || cluster->deleted)
        call_refuse(call, RESULT_NO_CLUSTER, "there is no cluster with that cluster-id");
    else if (!registrar_may_act_for(call, cluster->registrar))
        call_refuse(call, RESULT_DENIED, "cluster %" PRId64 " belongs to another registrar", id);
    return call_ok(call) ? cluster : NULL;
}

int64_t cluster_add(struct call *call, struct cluster cluster)
{
    cluster.id = store_next_number(call->store, call->arena);
    record_save(call, &cluster_table, &cluster);
    return cluster.id;
}

int64_t cluster_create(struct call *call, const struct list *entries)
{
    if (!cluster_check_entries(call, entries) || !glue_check_entries(call, entries, NULL))
        return 0;
    return cluster_add(call, (struct cluster){.registrar = call->caller->id, .entries = *entries});
}

static const char *first_user(struct call *call, int64_t id, const char *use)
{
    const char *key = record_first_key(
        call, &domains_by_cluster, text_join(call->arena, record_key_number(call->arena, id), use));
    return key ? name_from_key(call->arena, key) : NULL;
}

bool cluster_may_change(struct call *call, int64_t id)
{
    const char *name = first_user(call, id, USE_LOCKED);
    const struct domain *domain = name ? domain_find(call, name) : NULL;
    return !domain || domain_may_change(call, domain);
}

bool cluster_set_entries(struct call *call, int64_t id, const struct list *entries)
{
    struct cluster *cluster = cluster_find_own(call, id);
    if (!cluster || !cluster_check_entries(call, entries) ||
        !glue_check_entries(call, entries, &cluster->entries))
        return false;
    bool differs = !list_same(&cluster->entries, entries);
    if (differs)
        redemption_leave_cluster(call, cluster);
    if (!cluster_may_change(call, id))
        return false;
    if (differs)
        cluster_note_change(call, id,
                            text_join(call->arena, "SET NAMESERVERS (to ",
                                      list_join(call->arena, entries, ", "), ")"),
                            CLUSTER_HISTORY_LIMIT);
    cluster->entries = *entries;
    cluster->automatic = cluster->unlisted = false;
    record_save(call, &cluster_table, cluster);
    return !cluster->in_use || glue_follow_cluster(call, cluster);
}

bool cluster_delete(struct call *call, int64_t id)
{
    struct cluster *cluster = cluster_find_own(call, id);
    if (!cluster)
        return false;
    const char *name = first_user(call, id, USE_ACTIVE);
    const struct domain *user = name ? domain_find(call, name) : NULL;
    /* A held domain is shown as inactive, so its hold is the cause to name. */
    if (user && !user->registry_hold)
        call_refuse(call, RESULT_CLUSTER_IN_USE,
                    "cluster %" PRId64 " is in use by the %s domain %s", id,
                    user->stage == STAGE_LAPSED ? "lapsed" : "active", name);
    if (!call_ok(call))
        return false;
    redemption_leave_cluster(call, cluster);
    if (!cluster_may_change(call, id))
        return false;
    cluster_note_change(call, id, "DELETE CLUSTER", CLUSTER_HISTORY_LIMIT);
    cluster->deleted = true;
    cluster->entries = (struct list){0};
    if (cluster->in_use)
        record_save(call, &cluster_table, cluster);
    else
        record_delete(call, &cluster_table, cluster);
    return true;
}

bool cluster_list_users(struct call *call, int64_t id, struct list *names, size_t limit)
{
    /* One domain has at most two rows. */
    struct store_range range = {.prefix =
                                    text_join(call->arena, record_key_number(call->arena, id), " "),
                                .limit = 2 * limit + 1};
    struct store_rows rows = store_scan(call->store, call->arena, &domains_by_cluster, range);
    for (size_t i = 0; i < rows.count; i++)
        list_add_new(call->arena, names,
                     name_from_key(call->arena, strrchr(rows.rows[i].key, ' ') + 1));
    return names->count <= limit;
}

const char *cluster_other_user(struct call *call, int64_t id, const char *except)
{
    struct list names = {0};
    cluster_list_users(call, id, &names, 1);
    if (except)
        list_remove(&names, except);
    return names.count ? names.items[0] : NULL;
}

void cluster_note_change(struct call *call, int64_t id, const char *what, size_t limit)
{
    struct list names = {0};
    if (!cluster_list_users(call, id, &names, limit))
        return;
    for (size_t i = 0; i < names.count; i++) {
        struct domain *domain = domain_find(call, names.items[i]);
        if (domain)
            domain_note_change(call, domain, what);
    }
}

void cluster_note_user(struct call *call, const struct domain *domain)
{
    struct cluster *cluster = cluster_of(call, domain);
    if (!cluster || (cluster->in_use && !cluster->unlisted))
        return;
    cluster->in_use = true;
    cluster->unlisted = false;
    record_save(call, &cluster_table, cluster);
}

void cluster_note_leaver(struct call *call, int64_t id)
{
    struct cluster *cluster = cluster_other_user(call, id, NULL) ? NULL : cluster_load(call, id);
    if (!cluster)
        return;
    cluster->in_use = false;
    (cluster->deleted || cluster->automatic ? record_delete : record_save)(call, &cluster_table,
                                                                           cluster);
}
