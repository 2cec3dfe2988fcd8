#include "common/registry/operations/import_step.h"

#include "common/base/text.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/objects/version.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"
#include "common/registry/schema/tables.h"

#include <string.h>

/* The counter will never come this far, and to skip past it would leave too few numbers. */
#define ROID_NUMBER_LIMIT (KEY_NUMBER_LIMIT / 10)

void import_step_warn(struct import_step *step, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list_add(step->call->arena, &step->warnings,
             arena_vformat(step->call->arena, format, arguments));
    va_end(arguments);
}

static bool may_take(const struct import_step *step, bool lacking)
{
    if (step->obstacle)
        return false;
    return step->terms.update || (step->as_imported && (lacking || step->terms.differential));
}

bool import_step_takes_hidden(struct import_step *step, const char *what, bool lacking)
{
    bool takes = may_take(step, lacking);
    list_add_new(step->call->arena, takes ? &step->changes : &step->differences, what);
    if (takes && !(lacking && step->as_imported))
        step->replaces = true;
    return takes;
}

static const char *show(const char *value)
{
    return value && *value ? value : "none";
}

bool import_step_takes(struct import_step *step, const char *what, const char *ours,
                       const char *theirs, bool lacking)
{
    if (text_equal(ours, theirs))
        return false;
    return import_step_takes_hidden(
        step, text_join(step->call->arena, what, " from ", show(ours), " to ", show(theirs)),
        lacking);
}

bool import_step_takes_list(struct import_step *step, const char *what, const struct list *ours,
                            const struct list *theirs)
{
    struct arena *arena = step->call->arena;
    return !list_same(ours, theirs) &&
           import_step_takes(step, what, list_join(arena, ours, ", "),
                             list_join(arena, theirs, ", "), ours->count == 0);
}

bool import_step_takes_history(struct import_step *step, bool lacking)
{
    return may_take(step, lacking) &&
           import_step_takes_hidden(step, "the ROID, dates or authors", lacking);
}

bool import_step_may_delete(struct import_step *step)
{
    return import_step_takes_hidden(step, "the file deletes it", false);
}

enum import_outcome import_step_outcome(const struct import_step *step)
{
    if (step->differences.count)
        return IMPORT_DIFFERENT;
    if (step->changes.count == 0)
        return IMPORT_PRESENT;
    return step->replaces ? IMPORT_UPDATED : IMPORT_FILLED;
}

const char *import_step_detail(const struct import_step *step, enum import_outcome outcome)
{
    struct arena *arena = step->call->arena;
    if (outcome == IMPORT_FILLED || outcome == IMPORT_UPDATED)
        return list_join(arena, &step->changes, "; ");
    if (outcome != IMPORT_DIFFERENT)
        return NULL;
    const char *detail = list_join(arena, &step->differences, "; ");
    if (step->obstacle && step->terms.update)
        return text_join(arena, detail, "; not updated, because ", step->obstacle);
    return detail;
}

bool import_step_writes(const struct import_step *step)
{
    return step->changes.count > 0 && !step->terms.dry_run;
}

const struct event *import_last_event(struct call *call, enum object_type type, const char *name,
                                      const struct record *record)
{
    if (!record->last_event)
        return NULL;
    return record_load(call, &event_table, event_key(call->arena, type, name, record->last_event));
}

bool import_event_is_own_change(const struct event *last)
{
    return !last || last->actor == ACTOR_REGISTRAR || last->agent ||
           last->operation == EVENT_LOCK || last->operation == EVENT_UNLOCK;
}

int64_t import_roid_number(struct arena *arena, const struct config *config, const char *roid)
{
    const char *hyphen = roid ? strchr(roid, '-') : NULL;
    if (!hyphen || hyphen == roid || !text_equal(hyphen + 1, config->repository_id))
        return 0;
    int64_t number = roid_number(arena_copy(arena, roid, (size_t)(hyphen - roid)));
    return number <= ROID_NUMBER_LIMIT ? number : 0;
}

static const char *roid_of(enum object_type type, const void *record)
{
    if (type == OBJECT_DOMAIN)
        return ((const struct domain *)record)->roid;
    return type == OBJECT_HOST ? ((const struct host *)record)->roid
                               : ((const struct contact *)record)->roid;
}

/* Returns whether the event left its object with this ROID. */
static bool leaves_roid(struct call *call, const struct event *event, const char *roid)
{
    enum object_type type = (enum object_type)event->type;
    const struct event *next = version_event_after(call, type, event->name, event->number);
    const void *record =
        next ? version_before(call, next) : version_load(call, type, event->name, VERSION_PRESENT);
    return record && text_equal(roid_of(type, record), roid);
}

/* An imported domain makes a host for its own name server, which the file's host then replaces. */
static bool was_placeholder(struct call *call, const struct event *event, const char *roid)
{
    if (event->type != OBJECT_HOST || event->actor != ACTOR_OPERATOR)
        return false;
    const struct event *next = version_event_after(call, OBJECT_HOST, event->name, event->number);
    return next && next->operation == EVENT_CREATE && !leaves_roid(call, next, roid);
}

/* A ROID that this registry makes has the number of the event that made its object. */
static bool is_given_to_another(struct call *call, enum object_type type, const char *name,
                                const char *roid)
{
    int64_t number = import_roid_number(call->arena, call->config, roid);
    const struct event *event = number ? version_event_with_number(call, number) : NULL;
    if (!event || event->type != type || text_equal(event->name, name))
        return false;
    const char *own = roid_make(call->arena, type, number);
    return leaves_roid(call, event, own) && !was_placeholder(call, event, own);
}

const char *import_step_roid(struct import_step *step, enum object_type type, const char *name,
                             const char *ours, const char *theirs)
{
    struct call *call = step->call;
    if (!theirs || text_equal(roid_show(call->arena, call->config, ours), theirs))
        return ours;
    /* Without a suffix it would be shown with this registry's, as the ROID of another object. */
    if (!roid_is_imported(theirs) || !field_is_word(call->arena, theirs)) {
        import_step_warn(step, "its ROID does not have the form ID-REPOSITORY, so it is not kept");
        return ours;
    }
    if (!is_given_to_another(call, type, name, theirs))
        return theirs;
    import_step_warn(step, "this registry has given out the ROID %s itself, so it is not kept",
                     theirs);
    return ours;
}

void import_skip_roid_numbers(struct call *call, int64_t highest)
{
    if (highest)
        store_skip_serials(call->store, call->arena, &events_by_number.store, highest);
}

bool import_record_is_valid(struct call *call, const struct table *table, const void *record)
{
    struct record_fault fault;
    record_encode(call->arena, table, record, &fault);
    if (fault.why)
        call_refuse(call, RESULT_INVALID, "the %s cannot be stored: %s", table->store.name,
                    fault.why);
    return call_ok(call);
}

bool import_record_differs(struct arena *arena, const struct table *table, const void *one,
                           const void *other)
{
    struct record_fault fault;
    return !text_equal(record_encode(arena, table, one, &fault),
                       record_encode(arena, table, other, &fault));
}

bool import_is_in_bulk(const struct import_terms *terms)
{
    return terms->count > IMPORT_MESSAGE_LIMIT;
}

void import_announce(struct call *call, const char *registrar, const char *what)
{
    poll_queue_tell_text(call, registrar,
                         text_join(call->arena, "IMPORT (", what,
                                   ", which have no messages of their own) by operator"));
}
