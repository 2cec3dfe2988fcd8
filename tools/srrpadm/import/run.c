/* The objects go through the passes twice: once only to check them, and then to write them. */
#include "tools/srrpadm/import/run.h"

#include "common/base/escape.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/operations/import_cluster.h"
#include "tools/srrpadm/import/passes.h"
#include "tools/srrpadm/import/retire.h"
#include "tools/srrpadm/import/settle.h"
#include "tools/srrpadm/import/totals.h"

#include <string.h>

#define BATCH_OBJECTS 250

/* What a transaction has made of one object. It is told only once the store has been left. */
struct item_result {
    enum import_outcome outcome;
    const char *fault, *detail;
    struct list warnings;
    int64_t roid_number;
};

struct batch {
    struct arena arena;
    const struct import_pass *pass;
    struct import_item items[BATCH_OBJECTS];
    struct item_result results[BATCH_OBJECTS];
    size_t count;
    struct list told; /* the registrars that it has sent the one message of an import in bulk */
};

struct run {
    struct admin *admin;
    struct import_stage *stage;
    struct findings *findings;
    struct import_summary *summary;
    struct references references;
    struct hash_map clusters, told;
    struct import_terms terms;
    bool checking;
    struct batch batch;
    size_t totals[IMPORT_KINDS][IMPORT_OUTCOMES];
    size_t expired;
    struct list ended; /* the registrars to remove at the end */
    int64_t highest_roid_number;
};

static struct import_step start_step(const struct run *run, struct call *call, size_t file)
{
    enum import_form form = run->stage->files[file].form;
    struct import_step step = {.call = call, .terms = run->terms};
    step.terms.dry_run = run->checking;
    /* The check has judged each name's form, so the writing only looks for a name that is taken. */
    step.terms.keep_old_names |= !run->checking;
    step.terms.whole = form != IMPORT_FORM_TABLE;
    step.terms.differential = form == IMPORT_FORM_DIFFERENTIAL_DEPOSIT;
    if (import_is_in_bulk(&run->terms))
        call->rules |= RULE_CHANGES_IN_BULK;
    return step;
}

static void announce(struct run *run, struct call *call, const char *registrar)
{
    struct batch *batch = &run->batch;
    if (hash_map_get(&run->told, hash_map_hash(registrar)) || list_has(&batch->told, registrar))
        return;
    list_add(&batch->arena, &batch->told, arena_string(&batch->arena, registrar));
    import_announce(call, registrar, "your domains from the previous registry");
}

static struct item_result run_item(struct run *run, struct call *call, struct import_item *item)
{
    struct arena *lasting = &run->batch.arena;
    struct import_step step = start_step(run, call, item->entry->file);
    struct item_result result = {.outcome = run->batch.pass->run(&step, item)};
    call->rules = 0;
    /* Nothing has been written while the files are checked, so the next object can go on. */
    if (run->checking && call->result != RESULT_OK && !call_is_temporary(call->result))
        result.fault = arena_string(lasting, call_withdraw_refusal(call));
    const char *detail = import_step_detail(&step, result.outcome);
    result.detail = detail ? arena_string(lasting, detail) : NULL;
    /* A pass that is not counted comes back to objects, which it sees only once written. */
    bool warns = run->batch.pass->counted ? run->checking : run->checking == run->terms.dry_run;
    for (size_t i = 0; warns && i < step.warnings.count; i++)
        list_add(lasting, &result.warnings, arena_string(lasting, step.warnings.items[i]));
    result.roid_number = import_roid_number(call->arena, call->config, item->roid);
    bool is_changed = result.outcome == IMPORT_ADDED || step.changes.count > 0;
    if (!run->checking && is_changed && item->registrar && import_is_in_bulk(&run->terms))
        announce(run, call, item->registrar);
    return result;
}

static void run_batch(struct call *call, void *argument)
{
    struct run *run = argument;
    struct batch *batch = &run->batch;
    batch->told = (struct list){0};
    if (!run->checking)
        import_skip_roid_numbers(call, run->highest_roid_number);
    for (size_t i = 0; i < batch->count && call_ok(call); i++)
        batch->results[i] = run_item(run, call, &batch->items[i]);
}

static void tell_result(struct run *run, const struct import_item *item,
                        const struct item_result *result)
{
    struct arena *arena = &run->batch.arena;
    enum import_kind kind = run->batch.pass->kind;
    struct place place = stage_place(run->stage, item->entry);
    const char *object = kind == IMPORT_DOMAIN
                             ? item->name
                             : text_join(arena, "the ", import_kind_nouns[kind], " ", item->name);
    for (size_t i = 0; i < result->warnings.count; i++)
        findings_warn(run->findings, place, "%s: %s", object, result->warnings.items[i]);
    if (result->fault)
        findings_fault(run->findings, place, "%s", result->fault);
    /* To replace values is all that a differential deposit is for. */
    bool is_expected =
        result->outcome == IMPORT_UPDATED &&
        run->stage->files[item->entry->file].form == IMPORT_FORM_DIFFERENTIAL_DEPOSIT;
    const char *lead = totals_lead(result->outcome, run->terms.dry_run);
    if (!lead || result->fault || is_expected || run->checking != run->terms.dry_run)
        return;
    progress_clear();
    puts(escape_controls(arena, text_join(arena, lead, object, ": ", result->detail)));
}

static void count_result(struct run *run, const struct import_item *item,
                         const struct item_result *result)
{
    enum import_kind kind = run->batch.pass->kind;
    bool is_new = result->outcome == IMPORT_ADDED;
    run->totals[kind][result->outcome]++;
    if (item->expired && (is_new || result->outcome == IMPORT_FILLED))
        run->expired++;
    if (result->roid_number > run->highest_roid_number)
        run->highest_roid_number = result->roid_number;
    if (kind == IMPORT_DOMAIN && !item->entry->is_deletion)
        run->summary->domains++;
    if (item->has_ended && !run->checking && result->outcome != IMPORT_DIFFERENT)
        list_add(&run->admin->arena, &run->ended, arena_string(&run->admin->arena, item->name));
    if (kind == IMPORT_REGISTRAR && is_new && !item->has_ended)
        list_add(&run->admin->arena, &run->summary->new_registrars,
                 arena_string(&run->admin->arena, item->name));
}

static bool finish_batch(struct run *run)
{
    struct batch *batch = &run->batch;
    bool done = batch->count == 0 ||
                admin_call(run->admin, run->checking ? STORE_READ : STORE_WRITE, run_batch, run);
    for (size_t i = 0; done && i < batch->count; i++) {
        tell_result(run, &batch->items[i], &batch->results[i]);
        if (batch->pass->counted)
            count_result(run, &batch->items[i], &batch->results[i]);
    }
    for (size_t i = 0; done && i < batch->told.count; i++)
        hash_map_set(&run->told, hash_map_hash(batch->told.items[i]), true);
    progress_count(batch->pass->counted ? batch->count : 0);
    arena_free(&batch->arena);
    batch->count = 0;
    batch->told = (struct list){0};
    return done;
}

static bool run_pass(struct run *run, const struct import_pass *pass)
{
    const struct stage_entries *entries = &run->stage->entries[pass->kind];
    struct batch *batch = &run->batch;
    batch->pass = pass;
    for (size_t i = 0; i < entries->count; i++) {
        const struct stage_entry *entry = &entries->items[i];
        if (!pass->takes(&run->admin->config, entry))
            continue;
        struct import_item *item = &batch->items[batch->count++];
        *item = (struct import_item){.references = &run->references,
                                     .entry = entry,
                                     .name = stage_name(&batch->arena, pass->kind, entry),
                                     .bytes = stage_read(run->stage, &batch->arena, entry),
                                     .checking = run->checking};
        if (!item->bytes || (batch->count == BATCH_OBJECTS && !finish_batch(run)))
            return false;
    }
    return finish_batch(run);
}

static bool run_passes(struct run *run, bool checking)
{
    run->checking = checking;
    run->expired = 0;
    memset(run->totals, 0, sizeof run->totals);
    *run->summary = (struct import_summary){0};
    progress_start_bar(checking ? "checking" : "importing", run->terms.count);
    for (const struct import_pass *pass = import_passes; pass->run; pass++)
        if (!run_pass(run, pass))
            return false;
    return true;
}

static void rename_host(struct call *call, void *argument)
{
    const struct host_rename *rename = argument;
    import_host_rename(call, rename->from, rename->to);
}

static bool rename_hosts(struct run *run)
{
    const struct host_moves *moves = &run->references.host_moves;
    for (size_t i = 0; i < moves->count; i++)
        if (moves->renames[i].in_store &&
            !admin_call(run->admin, STORE_WRITE, rename_host, &moves->renames[i]))
            return false;
    return true;
}

static bool retire_registrars(struct run *run)
{
    for (size_t i = 0; i < run->ended.count; i++)
        if (!retire_registrar(run->admin, run->ended.items[i]))
            return false;
    return true;
}

static bool check_all(struct run *run)
{
    progress_start("sorting");
    bool checked = references_open(&run->references, run->admin, run->stage);
    for (size_t kind = 0; kind < IMPORT_KINDS; kind++)
        run->terms.count += run->stage->entries[kind].count;
    checked = checked && run_passes(run, true);
    size_t faults = run->findings->faults;
    if (faults)
        return admin_fail("%zu fault%s; nothing was imported", faults, faults == 1 ? "" : "s");
    return checked;
}

static bool write_all(struct run *run)
{
    if (admin_each(run->admin, range_whole(&cluster_table.store), import_cluster_note,
                   &run->clusters) &&
        rename_hosts(run) && run_passes(run, false) && retire_registrars(run))
        return true;
    return admin_fail("the import stopped part of the way; it is safe to run it again");
}

static void print_totals(const struct run *run)
{
    static const enum import_kind order[] = {IMPORT_REGISTRAR, IMPORT_CONTACT, IMPORT_HOST,
                                             IMPORT_BLOCK, IMPORT_DOMAIN};
    size_t different = 0;
    for (size_t i = 0; i < COUNT(order); i++) {
        if (order[i] == IMPORT_DOMAIN || run->stage->entries[order[i]].count)
            totals_print(import_kind_nouns[order[i]], run->totals[order[i]], run->terms.dry_run);
        different += run->totals[order[i]][IMPORT_DIFFERENT];
    }
    fflush(stdout);
    if (different && !run->terms.update)
        admin_say(
            "the values that differ from the file are left as they are; --update changes them");
    if (run->expired)
        admin_say("domains that are past their expiry: %zu; srrpadm maintain --dry-run shows what "
                  "will become of them",
                  run->expired);
}

bool import_run(struct admin *admin, struct import_stage *stage, struct findings *findings,
                struct import_summary *summary)
{
    struct run *run = arena_allocate(&admin->arena, sizeof *run);
    *run = (struct run){.admin = admin,
                        .stage = stage,
                        .findings = findings,
                        .summary = summary,
                        .terms = {.dry_run = admin_option(admin, OPTION_DRY_RUN),
                                  .update = admin_option(admin, OPTION_UPDATE),
                                  .keep_old_names = admin_option(admin, OPTION_KEEP_OLD_NAMES),
                                  .clusters = &run->clusters}};
    bool done = check_all(run) && (run->terms.dry_run || write_all(run));
    if (done)
        print_totals(run);
    arena_free(&run->batch.arena);
    references_close(&run->references);
    hash_map_free(&run->clusters);
    hash_map_free(&run->told);
    return done;
}
