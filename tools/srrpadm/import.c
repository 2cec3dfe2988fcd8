/* srrpadm import-zone. The whole file is read before anything is written. */
#include "common/base/file.h"
#include "common/base/name.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/zone.h"
#include "tools/srrpadm/commands.h"
#include "tools/srrpadm/import_plan.h"

#include <stdio.h>
#include <string.h>

#define BATCH_DOMAINS 250

struct importing {
    struct admin *admin;
    const struct config_zone *zone;
    const char *registrar;
    bool dry_run;
    struct import_plan plan;
    size_t done;
    size_t batch[IMPORT_OUTCOMES], total[IMPORT_OUTCOMES];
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
    else if ((error = import_plan_read(plan, text)))
        admin_fail("%s:%s; nothing was imported", path, error);
    arena_free(&arena);
    if (error)
        return false;
    progress_clear();
    if (plan->unended_line)
        admin_say("%s:%zu: the last record has no line end; check that the file is whole", path,
                  plan->unended_line);
    for (size_t i = 0; i < plan->notes.count; i++)
        printf("%s:%s\n", path, plan->notes.items[i]);
    if (plan->signature_records)
        printf("skipped %zu records of the zone's own signing: the zone must be signed anew\n",
               plan->signature_records);
    return plan->count > 0 ||
           admin_fail("%s has no delegation in the zone %s", path, name_show(plan->zone));
}

/* So that a second run shares the clusters of the first. */
static void find_cluster(struct call *call, struct store_row row, void *argument)
{
    const struct importing *importing = argument;
    const struct cluster *cluster = record_load(call, &cluster_table, strrchr(row.key, ' ') + 1);
    const char *names = cluster ? import_cluster_names(call, cluster) : NULL;
    struct import_set *set = names ? import_plan_find_set(&importing->plan, names) : NULL;
    if (set)
        set->cluster = cluster->id;
}

static void import_batch(struct call *call, void *argument)
{
    struct importing *importing = argument;
    const struct import_plan *plan = &importing->plan;
    memset(importing->batch, 0, sizeof importing->batch);
    if (importing->done == 0 && plan->serial >= 0 && !importing->dry_run)
        zone_adopt_serial(call, importing->zone, plan->serial);
    for (size_t i = importing->done; i < plan->count && i < importing->done + BATCH_DOMAINS; i++) {
        const char *reason = "";
        enum import_outcome outcome = import_delegation(
            call, importing->registrar, &plan->delegations[i], importing->dry_run, &reason);
        importing->batch[outcome]++;
        if (outcome == IMPORT_SKIPPED)
            buffer_join(&importing->admin->out, "skipped the delegation: ", reason, "\n");
    }
}

bool command_import_zone(struct admin *admin)
{
    struct importing importing = {.admin = admin,
                                  .registrar = admin_option(admin, OPTION_REGISTRAR),
                                  .dry_run = admin_option(admin, OPTION_DRY_RUN),
                                  .zone = admin_zone(admin, admin_option(admin, OPTION_ZONE))};
    const char *prefix = importing.zone ? admin_registrar_prefix(admin, importing.registrar) : NULL;
    if (!prefix)
        return false;
    importing.plan = (struct import_plan){.arena = &admin->arena, .zone = importing.zone->name};
    if (!read_plan(&importing, admin->arguments.items[0]) ||
        !admin_each(admin, &clusters_by_registrar, prefix, find_cluster, &importing))
        return false;
    progress_start("importing domains");
    for (; importing.done < importing.plan.count; importing.done += BATCH_DOMAINS) {
        if (!admin_call(admin, importing.dry_run ? STORE_READ : STORE_WRITE, import_batch,
                        &importing))
            return admin_fail("the import stopped after %zu domains; it is safe to run it again",
                              importing.done);
        for (int i = 0; i < IMPORT_OUTCOMES; i++) {
            importing.total[i] += importing.batch[i];
            progress_count(importing.batch[i]);
        }
    }
    progress_clear();
    printf("domains %s: %zu, there already: %zu, skipped: %zu\n",
           importing.dry_run ? "to import" : "imported", importing.total[IMPORT_ADDED],
           importing.total[IMPORT_PRESENT],
           importing.total[IMPORT_SKIPPED] + importing.plan.left_out.count);
    return true;
}
