/* srrpadm import-zone. The whole file is read before anything is written. */
#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/import_cluster.h"
#include "common/registry/operations/import_domain.h"
#include "common/registry/operations/parameter_request.h"
#include "common/registry/operations/zone.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/import/review.h"
#include "tools/srrpadm/import/totals.h"

#include <stdio.h>
#include <string.h>

#define BATCH_DOMAINS 250

struct importing {
    struct admin *admin;
    const struct config_zone *zone;
    const char *registrar;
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

static struct import_domain object_of(struct arena *arena, const char *registrar,
                                      const struct import_delegation *delegation)
{
    struct import_domain object = {
        .values = {.name = delegation->name, .registrar = registrar, .ds = delegation->ds},
        .name_servers = list_split(arena, delegation->set->names, " ")};
    for (size_t i = 0; i < delegation->host_count; i++)
        list_add(arena, &object.glue, cluster_format_entry(arena, &delegation->hosts[i]));
    return object;
}

/* A delegation that the rules refuse is skipped, which does not refuse the call. */
static enum import_outcome import_delegation(struct call *call, struct importing *importing,
                                             const struct import_delegation *delegation)
{
    struct buffer *out = &importing->admin->out;
    struct import_step step = {.call = call, .terms = importing->terms};
    struct import_domain object = object_of(call->arena, importing->registrar, delegation);
    if (delegation->incomplete)
        step.obstacle = "one of its records was skipped";
    enum import_outcome outcome = import_domain_delegation(&step, &object);
    call->rules = 0;
    const char *lead = totals_lead(outcome, importing->terms.dry_run);
    if (lead)
        buffer_join(out, lead, delegation->name, ": ", import_step_detail(&step, outcome), "\n");
    if (outcome == IMPORT_SKIPPED && !call_is_temporary(call->result))
        buffer_join(out, "skipped the delegation: ", call_withdraw_refusal(call), "\n");
    return outcome;
}

static void import_batch(struct call *call, void *argument)
{
    struct importing *importing = argument;
    const struct import_plan *plan = &importing->plan;
    const struct import_terms *terms = &importing->terms;
    if (importing->done == 0 && plan->serial >= 0 && !terms->dry_run)
        zone_adopt_serial(call, importing->zone, plan->serial);
    for (size_t i = importing->done; i < end_of_batch(importing) && call_ok(call); i++)
        importing->outcomes[i] = import_delegation(call, importing, &plan->delegations[i]);
    if (!importing->has_added && batch_has_added(importing) && import_is_in_bulk(terms) &&
        !terms->dry_run)
        import_announce(call, importing->registrar,
                        arena_format(call->arena, "up to %zu domains in the zone %s", terms->count,
                                     name_show(plan->zone)));
}

static bool import_all(struct importing *importing)
{
    enum store_mode mode = importing->terms.dry_run ? STORE_READ : STORE_WRITE;
    size_t count = importing->terms.count = importing->plan.count;
    importing->outcomes =
        arena_allocate(&importing->admin->arena, count * sizeof *importing->outcomes);
    progress_start_bar("importing domains", count);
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
    size_t totals[IMPORT_OUTCOMES] = {[IMPORT_SKIPPED] = importing->plan.left_out.count};
    for (size_t i = 0; i < importing->plan.count; i++)
        totals[importing->outcomes[i]]++;
    if (totals[IMPORT_DIFFERENT] && !importing->terms.update)
        admin_say(
            "the domains that differ from the file are left as they are; --update changes them");
    totals_print("domain", totals, importing->terms.dry_run);
}

static void read_policy(struct call *call, void *argument)
{
    struct import_plan *plan = argument;
    plan->config = parameter_request_copy_policy(call, plan->arena);
}

bool command_import_zone(struct admin *admin)
{
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    struct hash_map clusters = {0};
    struct importing importing = {
        .admin = admin,
        .registrar = registrar,
        .terms = {.update = admin_option(admin, OPTION_UPDATE),
                  .dry_run = admin_option(admin, OPTION_DRY_RUN),
                  .keep_old_names = admin_option(admin, OPTION_KEEP_OLD_NAMES),
                  .clusters = &clusters},
        .zone = admin_zone(admin, admin_option(admin, OPTION_ZONE))};
    if (!importing.zone || !admin_has_registrar(admin, registrar))
        return false;
    importing.plan = (struct import_plan){.arena = &admin->arena,
                                          .zone = importing.zone->name,
                                          .keep_old_names = importing.terms.keep_old_names};
    bool imported =
        admin_call(admin, STORE_READ, read_policy, &importing.plan) &&
        read_plan(&importing, admin->arguments.items[0]) &&
        admin_each(admin, range_whole(&cluster_table.store), import_cluster_note, &clusters) &&
        import_all(&importing);
    hash_map_free(&clusters);
    if (!imported)
        return false;
    bool reviewed = import_review(admin, &importing.plan, registrar, importing.outcomes);
    print_totals(&importing);
    return reviewed;
}
