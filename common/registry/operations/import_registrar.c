#include "common/registry/operations/import_registrar.h"

#include "common/base/text.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/block.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/zone_table.h"

static enum import_outcome add(struct import_step *step, const struct registrar *theirs)
{
    struct call *call = step->call;
    struct registrar *registrar = registrar_request_start(call, theirs->id, NULL);
    if (!registrar)
        return IMPORT_SKIPPED;
    registrar->details = theirs->details;
    registrar->suspended = theirs->suspended;
    if (theirs->created)
        registrar->created = theirs->created;
    if (import_record_is_valid(call, &registrar_table, registrar) && !step->terms.dry_run)
        registrar_request_save(call, registrar);
    return IMPORT_ADDED;
}

/* The operator may have entered details that a deposit lacks, and only a later deposit clears one.
 */
static bool takes(struct import_step *step, const char *what, const char *ours, const char *theirs)
{
    return (theirs || step->terms.differential) &&
           import_step_takes(step, what, ours, theirs, !ours);
}

static const char *show_number(struct arena *arena, int64_t number)
{
    return number ? text_number(arena, number, 1) : NULL;
}

static const char *show_list(struct arena *arena, const struct list *values)
{
    return values->count ? list_join(arena, values, ", ") : NULL;
}

static void merge_details(struct import_step *step, struct registrar_details *ours,
                          const struct registrar_details *theirs)
{
    struct arena *arena = step->call->arena;
    if (takes(step, "the name", ours->name, theirs->name))
        ours->name = theirs->name;
    if (takes(step, "the url", ours->url, theirs->url))
        ours->url = theirs->url;
    if (takes(step, "the iana-id", show_number(arena, ours->iana_id),
              show_number(arena, theirs->iana_id)))
        ours->iana_id = theirs->iana_id;
    /* A deposit has no place for the name of the person to ask for. */
    for (enum contact_field field = CONTACT_STREET; field < CONTACT_FIELDS; field++) {
        if (!takes(step, text_join(arena, "the ", contact_field_words[field]),
                   show_list(arena, &ours->contact[field]),
                   show_list(arena, &theirs->contact[field])))
            continue;
        ours->contact[field] = theirs->contact[field];
        if (field == CONTACT_PHONE)
            ours->area_digits.phone = 0;
        if (field == CONTACT_FAX)
            ours->area_digits.fax = 0;
    }
}

/* Returns whether the operator has suspended or resumed it here, and that still holds. */
static bool has_own_status(struct call *call, const struct registrar *registrar)
{
    struct page page = page_read_backwards(
        call, events_of(call->arena, OBJECT_REGISTRAR, registrar->id), NULL, PAGE_ROWS);
    for (size_t i = 0; i < page.count; i++) {
        const struct event *event = record_of_row(call, &event_table, page.rows[i]);
        if (event && (event->operation == EVENT_SUSPEND || event->operation == EVENT_RESUME))
            return (event->operation == EVENT_SUSPEND) == (registrar->suspended != 0);
    }
    return false;
}

enum import_outcome import_registrar(struct import_step *step,
                                     const struct import_registrar *object)
{
    static const char *const states[] = {"active", "suspended"};
    const struct registrar *theirs = &object->values;
    struct registrar *ours = registrar_load(step->call, theirs->id);
    if (ours && ours->removed && theirs->removed)
        return IMPORT_PRESENT;
    if (!ours || ours->removed)
        return add(step, theirs);
    step->as_imported = true;
    merge_details(step, &ours->details, &theirs->details);
    step->as_imported = !has_own_status(step->call, ours);
    if (import_step_takes(step, "the status", states[ours->suspended != 0],
                          states[theirs->suspended != 0], false))
        ours->suspended = theirs->suspended;
    if (import_record_is_valid(step->call, &registrar_table, ours) && import_step_writes(step))
        registrar_request_save(step->call, ours);
    return import_step_outcome(step);
}

enum import_outcome import_registrar_deletion(struct import_step *step, const char *id)
{
    const struct registrar *registrar = registrar_load(step->call, id);
    if (!registrar || registrar->removed)
        return IMPORT_SKIPPED;
    if (!step->terms.dry_run)
        registrar_request_set_suspended(step->call, id, true);
    return IMPORT_DELETED;
}

enum import_outcome import_block(struct import_step *step, const char *name)
{
    if (record_exists(step->call, &block_table.store, name))
        return IMPORT_PRESENT;
    if (!step->terms.dry_run)
        block_add(step->call, name);
    return IMPORT_ADDED;
}

enum import_outcome import_block_deletion(struct import_step *step, const char *name)
{
    if (!record_exists(step->call, &block_table.store, name))
        return IMPORT_SKIPPED;
    if (!step->terms.dry_run)
        block_remove(step->call, name);
    return IMPORT_DELETED;
}
