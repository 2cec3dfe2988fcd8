#include "tools/srrpadm/import/deposit/command.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/last_deposit.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/import/deposit/advice.h"
#include "tools/srrpadm/import/deposit/chain.h"
#include "tools/srrpadm/import/deposit/contents.h"
#include "tools/srrpadm/import/run.h"

#include <inttypes.h>

/* What the import has for one zone. */
struct zone_import {
    struct deposit_chain chain;
    struct deposit_count domains; /* by the header of its last deposit */
};

struct importing {
    struct admin *admin;
    const struct config_zone *given_zone; /* by --zone; or NULL */
    struct findings findings;
    struct deposit_import import;
    struct deposit_file *files; /* one for each argument */
    struct zone_import *zones;
    size_t zone_count;
    struct list without_secret; /* the ids of such registrars of the deposits */
};

/* A deposit of a top-level domain may have its names in zones below that, such as co.example. */
static bool is_served(const struct config *config, const char *zone)
{
    for (size_t i = 0; i < config->zone_count; i++)
        if (name_within(config->zones[i].name, zone))
            return true;
    return false;
}

static void take_given_zone(struct importing *importing, struct deposit_file *file)
{
    const char *given = importing->given_zone->name;
    if (file->zone && !text_equal(file->zone, given))
        findings_warn(&importing->findings, (struct place){file->path, file->zone_line},
                      "the header names the zone %s, and --zone puts %s in its place",
                      name_show(file->zone), name_show(given));
    file->zone = given;
}

static bool settle_zone(struct importing *importing, struct deposit_file *file)
{
    const struct admin *admin = importing->admin;
    struct place place = {file->path, file->zone_line};
    if (importing->given_zone)
        take_given_zone(importing, file);
    if (!file->zone)
        return findings_fault(&importing->findings, place,
                              "the deposit has no header with a valid <rdeHeader:tld>; name its "
                              "zone with --zone");
    return is_served(&admin->config, file->zone) ||
           findings_fault(&importing->findings, place,
                          "the deposit is of the zone %s, which is not configured; add [zone %s] "
                          "to %s, or give --zone if its names are in another",
                          name_show(file->zone), name_show(file->zone), admin->config_path);
}

static void add_to_chain(struct importing *importing, const struct deposit_file *file)
{
    struct zone_import *zone = importing->zones, *end = zone + importing->zone_count;
    while (zone < end && !text_equal(zone->chain.zone, file->zone))
        zone++;
    if (zone == end)
        importing->zone_count++;
    struct deposit_chain *chain = &zone->chain;
    chain->zone = file->zone;
    chain->files = arena_grow(&importing->admin->arena, chain->files, chain->count, sizeof *file);
    chain->files[chain->count++] = *file;
}

/*
 * Reads a deposit that cannot be imported only for its own faults, so that one run names them all.
 * Its names are not held against any zone.
 */
static void read_for_faults(struct importing *importing, struct deposit_file file)
{
    struct deposit_count domains;
    file.zone = "";
    deposit_read_contents(&importing->import, &file, &domains);
}

static void identify_files(struct importing *importing)
{
    struct admin *admin = importing->admin;
    for (size_t i = 0; i < admin->arguments.count; i++) {
        struct deposit_file *file = &importing->files[i];
        file->path = admin->arguments.items[i];
        if (!deposit_file_open(file, &importing->findings) ||
            !deposit_file_identify(&admin->arena, file, &importing->findings))
            continue;
        if (settle_zone(importing, file))
            add_to_chain(importing, file);
        else if (!file->zone)
            read_for_faults(importing, *file);
    }
}

static void load_earlier_deposits(struct call *call, void *argument)
{
    struct importing *importing = argument;
    for (size_t i = 0; i < importing->zone_count; i++) {
        struct deposit_chain *chain = &importing->zones[i].chain;
        const struct imported_deposit *earlier = last_deposit_load(call, chain->zone);
        chain->earlier =
            earlier ? record_as_stored(&importing->admin->arena, &imported_deposit_table, earlier)
                    : NULL;
    }
}

static void order_chain(struct importing *importing, struct deposit_chain *chain)
{
    struct admin *admin = importing->admin;
    if (deposit_chain_order(&admin->arena, chain, admin_option(admin, OPTION_UPDATE),
                            &importing->findings))
        return;
    for (size_t i = 0; i < chain->count; i++)
        if (chain->files[i].type != DEPOSIT_FULL)
            read_for_faults(importing, chain->files[i]);
}

/* Returns whether each file has been read to its end. */
static bool read_chain(struct importing *importing, struct zone_import *zone)
{
    const struct deposit_chain *chain = &zone->chain;
    bool is_whole = true;
    for (size_t i = 0; i < chain->count; i++) {
        const struct deposit_file *file = &chain->files[i];
        if (i < chain->done)
            findings_warn(&importing->findings, (struct place){file->path, 0},
                          "the deposit %s has been imported already, and is passed over", file->id);
        else
            is_whole &= deposit_read_contents(&importing->import, file, &zone->domains);
    }
    return is_whole;
}

static bool read_files(struct importing *importing)
{
    identify_files(importing);
    if (importing->findings.faults ||
        !admin_call(importing->admin, STORE_READ, load_earlier_deposits, importing))
        return false;
    for (size_t i = 0; i < importing->zone_count; i++)
        order_chain(importing, &importing->zones[i].chain);
    if (importing->findings.faults)
        return false;
    bool is_whole = true;
    for (size_t i = 0; i < importing->zone_count; i++)
        is_whole &= read_chain(importing, &importing->zones[i]);
    return is_whole;
}

static void note_last_deposits(struct call *call, void *argument)
{
    const struct importing *importing = argument;
    for (size_t i = 0; i < importing->zone_count; i++) {
        const struct deposit_chain *chain = &importing->zones[i].chain;
        last_deposit_note(call, chain->zone, &chain->last);
    }
}

static void count_row(struct call *call, struct store_row row, void *count)
{
    (void)call, (void)row;
    ++*(int64_t *)count;
}

/* The header of a differential deposit counts the whole zone, which only the registry can show. */
static bool check_domain_count(struct importing *importing, const struct zone_import *zone)
{
    const struct deposit_file *last = &zone->chain.files[zone->chain.count - 1];
    struct admin *admin = importing->admin;
    int64_t count = 0;
    if (last->type == DEPOSIT_FULL || !zone->domains.line)
        return true;
    if (!admin_each(admin, domains_within(&admin->arena, last->zone), count_row, &count))
        return false;
    if (count != zone->domains.number)
        findings_warn(&importing->findings, (struct place){last->path, zone->domains.line},
                      "the header's count of domains is %" PRId64 ", but %s now has %" PRId64,
                      zone->domains.number, name_show(last->zone), count);
    return true;
}

/* Not only those that this run has added, since an earlier one may have been cut short. */
static void find_registrars_without_secret(struct call *call, void *argument)
{
    struct importing *importing = argument;
    const struct list *ids = &importing->import.registrar_ids;
    importing->without_secret = (struct list){0};
    for (size_t i = 0; i < ids->count; i++) {
        const struct registrar *registrar = registrar_load(call, ids->items[i]);
        if (registrar && !registrar->auth && !registrar->suspended)
            list_add(&importing->admin->arena, &importing->without_secret, ids->items[i]);
    }
    list_sort(&importing->without_secret);
}

static bool finish(struct importing *importing)
{
    struct admin *admin = importing->admin;
    if (!admin_call(admin, STORE_READ, find_registrars_without_secret, importing))
        return false;
    struct deposit_advice advice = {.without_secret = importing->without_secret,
                                    .idn_tables = importing->import.idn_tables};
    if (!admin_call(admin, STORE_WRITE, note_last_deposits, importing))
        return admin_fail("the objects are imported, but the deposit is not noted; run it again");
    for (size_t i = 0; i < importing->zone_count; i++) {
        const struct deposit_chain *chain = &importing->zones[i].chain;
        if (!check_domain_count(importing, &importing->zones[i]))
            return false;
        printf("the last deposit imported for %s is %s, of %s\n", name_show(chain->zone),
               chain->last.id, date_format_time(&admin->arena, chain->last.watermark));
        if (chain->files[0].type == DEPOSIT_FULL)
            list_add(&admin->arena, &advice.zones, name_show(chain->zone));
    }
    deposit_print_advice(&admin->arena, &advice);
    return true;
}

static bool import_files(struct importing *importing)
{
    struct admin *admin = importing->admin;
    struct import_summary summary = {0};
    if (!read_files(importing))
        return admin_fail("nothing was imported");
    return import_run(admin, importing->import.stage, &importing->findings, &summary) &&
           (admin_option(admin, OPTION_DRY_RUN) || finish(importing));
}

bool command_import_escrow(struct admin *admin)
{
    struct arena *arena = &admin->arena;
    const char *zone = admin_option(admin, OPTION_ZONE);
    size_t count = admin->arguments.count;
    struct importing importing = {.admin = admin,
                                  .given_zone = zone ? admin_zone(admin, zone) : NULL,
                                  .findings = {.out = stderr},
                                  .files = arena_allocate(arena, count * sizeof *importing.files),
                                  .zones = arena_allocate(arena, count * sizeof *importing.zones)};
    if (zone && !importing.given_zone)
        return false;
    struct import_stage *stage = stage_open(&importing.findings);
    if (!stage)
        return false;
    importing.import =
        (struct deposit_import){.arena = arena, .findings = &importing.findings, .stage = stage};
    bool succeeded = import_files(&importing);
    for (size_t i = 0; i < count; i++)
        if (importing.files[i].stream)
            fclose(importing.files[i].stream);
    stage_close(stage);
    return succeeded;
}
