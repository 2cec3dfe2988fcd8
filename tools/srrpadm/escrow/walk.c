#include "tools/srrpadm/escrow/walk.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/tables.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_ELEMENT_BYTES 1800

/* Reads an index once, in step with a table that is in the same order. */
struct cursor {
    struct range range;
    struct arena arena; /* of the page */
    struct page page;
    size_t place;
    bool started;
};

struct walk {
    const struct config_zone *zone;
    escrow_visitor *visit;
    void *argument;
    struct arena arena;
    struct list registrars, blocked_names;
    int64_t *clusters; /* those of the zone's domains */
    size_t cluster_count;
    struct cursor users; /* of the hosts, and then of the contacts */
};

enum use {
    UNUSED,
    USED_ELSEWHERE, /* only by domains of other zones */
    USED_HERE,
};

static void cursor_start(struct cursor *cursor, const struct index *index)
{
    arena_free(&cursor->arena);
    *cursor = (struct cursor){.range = range_whole(&index->store)};
}

/* The key at the cursor; NULL at the end. */
static const char *cursor_key(struct call *call, struct cursor *cursor)
{
    if (cursor->place == cursor->page.count && (cursor->page.next || !cursor->started)) {
        struct arena *own = call->arena, previous = cursor->arena;
        cursor->arena = (struct arena){0};
        call->arena = &cursor->arena;
        cursor->page = page_read(call, cursor->range, cursor->page.next, PAGE_ROWS);
        call->arena = own;
        arena_free(&previous);
        cursor->place = 0;
        cursor->started = true;
    }
    return cursor->place < cursor->page.count ? cursor->page.rows[cursor->place].key : NULL;
}

/* Takes the next key in `wanted`, and passes over all before that range. NULL if it has no more. */
static const char *cursor_take(struct call *call, struct cursor *cursor, struct range wanted)
{
    const char *key;
    while ((key = cursor_key(call, cursor)) && strcmp(key, wanted.prefix) < 0)
        cursor->place++;
    if (!key || !text_starts(key, wanted.prefix))
        return NULL;
    cursor->place++;
    return key;
}

static bool is_this_zone(const struct walk *walk, const struct config_zone *zone)
{
    return zone && text_equal(zone->name, walk->zone->name);
}

/* A name below a zone that lies within this one belongs to that zone. */
static bool is_name_of_zone(const struct call *call, const struct walk *walk, const char *name)
{
    return is_this_zone(walk, config_zone_of(call->config, name_parent(name)));
}

static struct element_writer start_element(struct call *call, const struct walk *walk)
{
    struct buffer *out = arena_allocate(call->arena, sizeof *out);
    out->arena = call->arena;
    buffer_reserve(out, USUAL_ELEMENT_BYTES);
    return (struct element_writer){
        .xml.out = out, .call = call, .zone = walk->zone, .registrars = &walk->registrars};
}

static void end_element(const struct walk *walk, struct element_writer *writer,
                        enum escrow_kind kind, const char *key)
{
    buffer_add_byte(writer->xml.out, '\n');
    if (call_ok(writer->call))
        walk->visit(writer->call, (struct escrow_object){kind, key, writer->xml.out},
                    walk->argument);
}

static void note_registrar(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    struct walk *walk = argument;
    list_add(&walk->arena, &walk->registrars, arena_string(&walk->arena, row.key));
}

static void note_cluster(struct walk *walk, int64_t id)
{
    if (!id || (walk->cluster_count && walk->clusters[walk->cluster_count - 1] == id))
        return;
    walk->clusters = arena_grow(&walk->arena, walk->clusters, walk->cluster_count, sizeof id);
    walk->clusters[walk->cluster_count++] = id;
}

static int compare_ids(const void *one, const void *other)
{
    int64_t first = *(const int64_t *)one, second = *(const int64_t *)other;
    return (first > second) - (first < second);
}

static bool has_cluster(const struct walk *walk, int64_t id)
{
    return walk->cluster_count &&
           bsearch(&id, walk->clusters, walk->cluster_count, sizeof id, compare_ids);
}

static void visit_domain(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    if (!is_name_of_zone(call, walk, key_last_name(call->arena, row.key)))
        return;
    struct domain *domain = record_of_row(call, &domain_table, row);
    if (!domain)
        return;
    /* The view reads the cluster by this, as it does for a domain that domain_load has read. */
    domain->stored_cluster = domain->cluster;
    note_cluster(walk, domain->cluster);
    struct element_writer writer = start_element(call, walk);
    element_write_domain(&writer, domain);
    end_element(walk, &writer, ESCROW_DOMAIN, row.key);
}

static enum use use_of_host(struct call *call, struct walk *walk, const char *name)
{
    struct range clusters = clusters_naming(call->arena, name);
    enum use use = UNUSED;
    for (const char *key; use != USED_HERE && (key = cursor_take(call, &walk->users, clusters));)
        use = has_cluster(walk, key_last_number(key)) ? USED_HERE : USED_ELSEWHERE;
    return use;
}

static void visit_host(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    const char *name = key_last_name(call->arena, row.key);
    const struct config_zone *home = config_zone_of(call->config, name);
    enum use use = use_of_host(call, walk, name);
    if (use != USED_HERE && !is_this_zone(walk, home) && (home || use != UNUSED))
        return;
    const struct host *host = record_of_row(call, &host_table, row);
    if (!host)
        return;
    struct element_writer writer = start_element(call, walk);
    element_write_host(&writer, host, use == USED_HERE);
    end_element(walk, &writer, ESCROW_HOST, row.key);
}

static enum use use_of_contact(struct call *call, struct walk *walk, const char *id)
{
    struct range domains = domains_of_contact(call->arena, id);
    enum use use = UNUSED;
    for (const char *key; use != USED_HERE && (key = cursor_take(call, &walk->users, domains));) {
        /* One contact may have very many domains. */
        struct arena arena = {0};
        use = is_name_of_zone(call, walk, key_last_name(&arena, key)) ? USED_HERE : USED_ELSEWHERE;
        arena_free(&arena);
    }
    return use;
}

static void visit_contact(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    enum use use = use_of_contact(call, walk, row.key);
    if (use == USED_ELSEWHERE || (use == UNUSED && walk->zone->contacts == CONFIG_CONTACTS_NONE))
        return;
    const struct contact *contact = record_of_row(call, &contact_table, row);
    if (!contact)
        return;
    struct element_writer writer = start_element(call, walk);
    element_write_contact(&writer, contact, use == USED_HERE);
    end_element(walk, &writer, ESCROW_CONTACT, row.key);
}

static void visit_registrar(struct call *call, struct store_row row, void *argument)
{
    const struct walk *walk = argument;
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    if (!registrar)
        return;
    struct element_writer writer = start_element(call, walk);
    element_write_registrar(&writer, registrar);
    end_element(walk, &writer, ESCROW_REGISTRAR, row.key);
}

/* A bare label is blocked in every zone. RFC 9022 lets no name be both an NNDN and a domain. */
static void note_block(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    const char *name = row.key;
    if (!strchr(name, '.') && *walk->zone->name)
        name = text_join(call->arena, name, ".", walk->zone->name);
    if (is_name_of_zone(call, walk, name) &&
        !record_exists(call, &domain_table.store, domain_key(call->arena, name)))
        list_add(&walk->arena, &walk->blocked_names, arena_string(&walk->arena, name));
}

static void visit_blocked_names(struct call *call, struct walk *walk)
{
    page_visit_all(call, range_whole(&block_table.store), note_block, walk);
    list_sort_unique(&walk->blocked_names);
    struct arena *lasting = call->arena, arena = {0};
    call->arena = &arena;
    for (size_t i = 0; i < walk->blocked_names.count && call_ok(call); i++) {
        struct element_writer writer = start_element(call, walk);
        element_write_blocked_name(&writer, walk->blocked_names.items[i]);
        end_element(walk, &writer, ESCROW_BLOCKED_NAME, walk->blocked_names.items[i]);
        arena_free(&arena);
    }
    call->arena = lasting;
}

/* Of tables whose files have the same name, the first stands for all. */
static void visit_idn_tables(struct call *call, const struct walk *walk)
{
    struct list paths = idn_tables_to_name(call->config, walk->zone), ids = {0};
    for (size_t i = 0; i < paths.count; i++)
        list_add(call->arena, &ids, idn_tables_reference(call, paths.items[i]).id);
    list_sort_unique(&ids);
    for (size_t i = 0; i < ids.count; i++) {
        const char **path = paths.items;
        while (!text_equal(idn_tables_reference(call, *path).id, ids.items[i]))
            path++;
        struct element_writer writer = start_element(call, walk);
        element_write_idn_table(&writer, idn_tables_reference(call, *path));
        end_element(walk, &writer, ESCROW_IDN_TABLE, ids.items[i]);
    }
}

void escrow_walk(struct call *call, const struct config_zone *zone, escrow_visitor *visit,
                 void *argument)
{
    struct walk walk = {.zone = zone, .visit = visit, .argument = argument};
    page_visit_all(call, range_whole(&registrar_table.store), note_registrar, &walk);
    page_visit_all(call, domains_within(call->arena, zone->name), visit_domain, &walk);
    if (walk.cluster_count)
        qsort(walk.clusters, walk.cluster_count, sizeof *walk.clusters, compare_ids);
    cursor_start(&walk.users, &clusters_by_host);
    page_visit_all(call, range_whole(&host_table.store), visit_host, &walk);
    cursor_start(&walk.users, &domains_by_contact);
    page_visit_all(call, range_whole(&contact_table.store), visit_contact, &walk);
    page_visit_all(call, range_whole(&registrar_table.store), visit_registrar, &walk);
    visit_blocked_names(call, &walk);
    visit_idn_tables(call, &walk);
    arena_free(&walk.users.arena);
    arena_free(&walk.arena);
}
