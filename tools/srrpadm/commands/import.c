/* srrpadm import-zone. The whole file is read before anything is written. */
#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/operations/parameter_request.h"
#include "common/registry/operations/zone.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/import/review.h"

#include <stdio.h>
#include <string.h>

#define BATCH_DOMAINS 250

struct importing {
    struct admin *admin;
    const struct config_zone *zone;
    struct import_terms terms;
    struct import_plan plan;
    size_t done;
    bool has_added;                /* in a batch that is done */
    enum import_outcome *outcomes; /* one for each delegation */
};

static bool read_plan(struct importing *importing, const char *path)
{
    struct import_plan *plan = &importing->plan;
    struct arena arena = {0};
    const char *error = NULL;
    progress_start("reading records");
    char *text = file_read_text(&arena, path, &error);
    if (!text)
        admin_fail("%s", error);
    else if ((error = import_plan_read(plan, path, text)))
        admin_fail("%s; nothing was imported", error);
    arena_free(&arena);
    if (error)
        return false;
    progress_clear();
    for (size_t i = 0; i < plan->unended.count; i++)
        admin_say("%s: the last record has no line end; check that the file is whole",
                  plan->unended.items[i]);
    for (size_t i = 0; i < plan->notes.count; i++)
        puts(escape_controls(plan->arena, plan->notes.items[i]));
    if (plan->signature_records)
        printf("skipped %zu records of the zone's own signing: the zone must be signed anew\n",
               plan->signature_records);
    return plan->count > 0 ||
           admin_fail("%s has no delegation in the zone %s", path, name_show(plan->zone));
}

/*
 * Notes a cluster that has one of the file's sets of name servers, so that a second run shares it.
 */
static void find_cluster(struct call *call, struct store_row row, void *argument)
{
    const struct importing *importing = argument;
    const struct cluster *cluster = cluster_load(call, key_last_number(row.key));
    const char *names = cluster ? import_cluster_names(call, cluster) : NULL;
    struct import_set *set = names ? import_plan_find_set(&importing->plan, names) : NULL;
    if (set)
        set->cluster = cluster->id;
}

static size_t end_of_batch(const struct importing *importing)
{
    size_t end = importing->done + BATCH_DOMAINS;
    return end < importing->plan.count ? end : importing->plan.count;
}

static bool batch_has_added(const struct importing *importing)
{
    for (size_t i = importing->done; i < end_of_batch(importing); i++)
        if (importing->outcomes[i] == IMPORT_ADDED)
            return true;
    return false;
}

static void import_batch(struct call *call, void *argument)
{
    struct importing *importing = argument;
    const struct import_plan *plan = &importing->plan;
    const char *const leads[IMPORT_OUTCOMES] = {
        [IMPORT_DIFFERENT] = "the file would change ",
        [IMPORT_UPDATED] = importing->terms.dry_run ? "to update " : "updated ",
        [IMPORT_SKIPPED] = "skipped the delegation: "};
    if (importing->done == 0 && plan->serial >= 0 && !importing->terms.dry_run)
        zone_adopt_serial(call, importing->zone, plan->serial);
    for (size_t i = importing->done; i < end_of_batch(importing); i++) {
        const char *detail = "";
        enum import_outcome outcome =
            import_delegation(call, &importing->terms, &plan->delegations[i], &detail);
        importing->outcomes[i] = outcome;
        if (leads[outcome])
            buffer_join(&importing->admin->out, leads[outcome], detail, "\n");
    }
    if (!importing->has_added && batch_has_added(importing))
        import_announce(call, &importing->terms, plan->zone);
}

static bool import_all(struct importing *importing)
{
    enum store_mode mode = importing->terms.dry_run ? STORE_READ : STORE_WRITE;
    size_t count = importing->terms.count = importing->plan.count;
    importing->outcomes =
        arena_allocate(&importing->admin->arena, count * sizeof *importing->outcomes);
    progress_start("importing domains");
    for (; importing->done < count; importing->done += BATCH_DOMAINS) {
        if (!admin_call(importing->admin, mode, import_batch, importing))
            return admin_fail("the import stopped after %zu domains; it is safe to run it again",
                              importing->done);
        importing->has_added |= batch_has_added(importing);
        progress_count(end_of_batch(importing) - importing->done);
    }
    return true;
}

static void print_totals(const struct importing *importing)
{
    bool dry_run = importing->terms.dry_run;
    size_t totals[IMPORT_OUTCOMES] = {[IMPORT_SKIPPED] = importing->plan.left_out.count};
    for (size_t i = 0; i < importing->plan.count; i++)
        totals[importing->outcomes[i]]++;
    progress_clear();
    if (totals[IMPORT_DIFFERENT] && !importing->terms.update)
        admin_say(
            "the domains that differ from the file are left as they are; --update changes them");
    printf("domains %s: %zu, there already: %zu, skipped: %zu", dry_run ? "to import" : "imported",
           totals[IMPORT_ADDED], totals[IMPORT_PRESENT], totals[IMPORT_SKIPPED]);
    if (totals[IMPORT_UPDATED])
        printf(", %s: %zu", dry_run ? "to update" : "updated", totals[IMPORT_UPDATED]);
    if (totals[IMPORT_DIFFERENT])
        printf(", different: %zu", totals[IMPORT_DIFFERENT]);
    putchar('\n');
}

static void read_policy(struct call *call, void *argument)
{
    struct import_plan *plan = argument;
    plan->config = parameter_request_copy_policy(call, plan->arena);
}

bool command_import_zone(struct admin *admin)
{
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    struct importing importing = {.admin = admin,
                                  .terms = {.registrar = registrar,
                                            .update = admin_option(admin, OPTION_UPDATE),
                                            .dry_run = admin_option(admin, OPTION_DRY_RUN)},
                                  .zone = admin_zone(admin, admin_option(admin, OPTION_ZONE))};
    if (!importing.zone || !admin_has_registrar(admin, registrar))
        return false;
    importing.plan = (struct import_plan){.arena = &admin->arena, .zone = importing.zone->name};
    if (!admin_call(admin, STORE_READ, read_policy, &importing.plan) ||
        !read_plan(&importing, admin->arguments.items[0]) ||
        !admin_each(admin, clusters_of_registrar(&admin->arena, registrar), find_cluster,
                    &importing) ||
        !import_all(&importing))
        return false;
    bool reviewed = import_review(admin, &importing.plan, registrar, importing.outcomes);
    print_totals(&importing);
    return reviewed;
}
