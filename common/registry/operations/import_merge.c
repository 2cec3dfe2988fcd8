#include "common/registry/operations/import_merge.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/import_cluster.h"
#include "common/registry/operations/import_contact.h"
#include "common/registry/operations/import_host.h"
#include "common/registry/operations/import_status.h"

/* For the three values that an import may have had to make up, each of which has an `assumed` bit.
 */
static bool takes_assumable(struct import_step *step, struct domain *ours, enum assumed bit,
                            const char *what, const char *old, const char *new)
{
    bool assumed = (ours->assumed & bit) != 0;
    if (assumed)
        old = text_join(step->call->arena, "an assumed ", old);
    if (!import_step_takes(step, what, old, new, assumed))
        return false;
    ours->assumed &= ~(int64_t)bit;
    return true;
}

/* Its charges were for another payer or another time, and could not be taken back rightly. */
static void end_grace_periods(struct domain *domain)
{
    domain->refundable = domain->auto_renewed_to = (struct list){0};
}

static void merge_registrar(struct import_step *step, struct domain *ours,
                            const struct domain *theirs)
{
    bool assumed = (ours->assumed & ASSUMED_REGISTRAR) != 0;
    if (!takes_assumable(step, ours, ASSUMED_REGISTRAR, "the registrar", ours->registrar,
                         theirs->registrar)) {
        /* The row may be about someone else's domain, so nothing of it is filled in. */
        if (!text_equal(ours->registrar, theirs->registrar))
            step->as_imported = false;
        return;
    }
    ours->registrar = theirs->registrar;
    end_grace_periods(ours);
    if (assumed)
        ours->created_by = theirs->created_by;
    else
        ours->auth = NULL;
    if (text_equal(ours->transfer_to, ours->registrar)) {
        ours->transfer_to = NULL;
        ours->transfer_requested = 0;
        ours->transfer_terms = (struct transfer_terms){0};
    }
}

/* A file that has only the day agrees with any time of that day. */
static const char *show_time(struct arena *arena, int64_t time, int64_t time_in_file)
{
    bool is_day = time_in_file == date_of(time_in_file) || time == date_of(time);
    return is_day ? date_format(arena, time) : date_format_time(arena, time);
}

static bool takes_time(struct import_step *step, struct domain *ours, enum assumed bit,
                       const char *what, int64_t old, int64_t new)
{
    struct arena *arena = step->call->arena;
    return takes_assumable(step, ours, bit, what, show_time(arena, old, new),
                           show_time(arena, new, new));
}

static void merge_dates(struct import_step *step, struct domain *ours, const struct domain *theirs)
{
    if (!(theirs->assumed & ASSUMED_CREATED) &&
        takes_time(step, ours, ASSUMED_CREATED, "the creation", ours->created, theirs->created))
        ours->created = theirs->created;
    if ((theirs->assumed & ASSUMED_EXPIRY) ||
        !takes_time(step, ours, ASSUMED_EXPIRY, "the expiry", domain_expiry_time(ours),
                    domain_expiry_time(theirs)))
        return;
    ours->expires = ours->paid_until = theirs->expires;
    ours->expiry_second = theirs->expiry_second;
    if ((ours->assumed & ASSUMED_CREATED) && ours->created > ours->expires)
        ours->created = ours->expires;
    end_grace_periods(ours);
}

static bool takes_statuses(struct import_step *step, const struct domain *ours,
                           const struct domain *theirs)
{
    struct call *call = step->call;
    /* Only a deposit has the dates from which the grace periods run. */
    unsigned compared = step->terms.whole ? ~0U : ~(unsigned)STATUSES_OF_GRACE;
    const char *old = import_status_describe(
        call->arena, status_of_domain(call, ours, true) & compared, ours->transfer_to);
    const char *new = import_status_describe(
        call->arena, status_of_domain(call, theirs, true) & compared, theirs->transfer_to);
    if (!text_equal(old, new))
        return import_step_takes(step, "the statuses", old, new, !old);
    bool same_details = text_equal(ours->registry_lock, theirs->registry_lock) &&
                        text_equal(ours->registry_hold, theirs->registry_hold) &&
                        ours->transfer_terms.months == theirs->transfer_terms.months &&
                        ours->transfer_terms.has_auth == theirs->transfer_terms.has_auth;
    return step->terms.whole && !same_details &&
           import_step_takes_hidden(step, "the details of its statuses", false);
}

static void merge_statuses(struct import_step *step, struct domain *ours,
                           const struct domain *theirs)
{
    if (!takes_statuses(step, ours, theirs))
        return;
    ours->bans = theirs->bans;
    ours->inactive = theirs->inactive;
    ours->registry_lock = theirs->registry_lock;
    ours->registry_hold = theirs->registry_hold;
    if (ours->stage != theirs->stage)
        ours->stage_ends = theirs->stage_ends;
    ours->stage = theirs->stage;
    ours->transfer_to = theirs->transfer_to;
    ours->transfer_requested = theirs->transfer_requested;
    ours->transfer_terms = theirs->transfer_terms;
    if (step->terms.whole) {
        ours->refundable = theirs->refundable;
        ours->auto_renewed_to = theirs->auto_renewed_to;
    }
}

static void merge_history(struct import_step *step, struct domain *ours,
                          const struct domain *theirs)
{
    struct domain merged = *ours;
    merged.roid = import_step_roid(step, OBJECT_DOMAIN, ours->name, ours->roid, theirs->roid);
    merged.created_by = theirs->created_by;
    merged.updated = theirs->updated;
    merged.updated_by = theirs->updated_by;
    merged.transferred = theirs->transferred;
    merged.last_transfer = theirs->last_transfer;
    if (text_equal(ours->transfer_to, theirs->transfer_to))
        merged.transfer_requested = theirs->transfer_requested;
    /* With another ROID it is another registration, to which the old secret must not lead. */
    if (roid_is_imported(ours->roid) && !text_equal(ours->roid, merged.roid))
        merged.auth = NULL;
    if (import_record_differs(step->call->arena, &domain_table, ours, &merged) &&
        import_step_takes_history(step, !roid_is_imported(ours->roid)))
        *ours = merged;
}

/* A table may have only some of these, and a zone file has none. */
static void fill_in_history(struct import_step *step, struct domain *ours,
                            const struct domain *theirs)
{
    struct domain filled = *ours;
    if (!roid_is_imported(ours->roid))
        filled.roid = import_step_roid(step, OBJECT_DOMAIN, ours->name, ours->roid, theirs->roid);
    if (!ours->updated) {
        filled.updated = theirs->updated;
        filled.updated_by = theirs->updated_by;
    }
    if (!ours->transferred)
        filled.transferred = theirs->transferred;
    if (import_record_differs(step->call->arena, &domain_table, ours, &filled) &&
        import_step_takes_history(step, true))
        *ours = filled;
}

static void merge_dnssec(struct import_step *step, struct domain *ours, const struct domain *theirs)
{
    if (import_step_takes_list(step, "DS", &ours->ds, &theirs->ds))
        dnssec_store(step->call->arena, ours, &theirs->ds);
    if (step->terms.whole && list_same(&ours->ds, &theirs->ds) && theirs->keys.count &&
        !list_same(&ours->keys, &theirs->keys) &&
        import_step_takes_hidden(step, "the keys", ours->keys.count == 0))
        ours->keys = theirs->keys;
}

static void merge_secret(struct import_step *step, struct domain *ours, const char *secret)
{
    struct arena *arena = step->call->arena;
    struct secret_derived derived;
    if (secret_check(arena, &(struct secret_work){0}, ours->auth, secret, &derived) != SECRET_YES &&
        import_step_takes_hidden(step, "the transfer secret", !ours->auth))
        ours->auth = secret_hash(arena, secret);
}

/* All but the name servers, the DS records and the contacts. */
static void merge_registration(struct import_step *step, struct domain *ours,
                               const struct incoming_domain *incoming)
{
    const struct import_domain *object = incoming->object;
    const struct domain *theirs = &incoming->values;
    if (theirs->registrar)
        merge_registrar(step, ours, theirs);
    merge_dates(step, ours, theirs);
    if (step->terms.whole || object->statuses)
        merge_statuses(step, ours, theirs);
    if (step->terms.whole)
        merge_history(step, ours, theirs);
    else if (step->as_imported)
        fill_in_history(step, ours, theirs);
    if (object->secret && *object->secret)
        merge_secret(step, ours, object->secret);
}

static void save(struct import_step *step, struct domain *domain)
{
    struct call *call = step->call;
    int64_t old_cluster = domain->stored_cluster;
    /* A deposit has its own date of the last update, and to fill in values is no update. */
    if (step->replaces && !step->terms.whole) {
        domain->updated = call->now;
        domain->updated_by = actor_name(call);
    }
    const char *changes = list_join(call->arena, &step->changes, "; ");
    domain_save_as_given(call, domain,
                         domain_start_event(call, domain, EVENT_IMPORT_AGAIN, changes));
    if (step->as_imported)
        import_cluster_tidy(call, old_cluster);
}

enum import_outcome import_merge(struct import_step *step, struct domain *domain,
                                 const struct incoming_domain *incoming)
{
    struct call *call = step->call;
    bool has_all = step->terms.whole || incoming->is_delegation;
    if (!incoming->is_delegation)
        merge_registration(step, domain, incoming);
    struct list names = cluster_names_of(call, domain);
    bool takes_names = (has_all || incoming->name_servers.count) &&
                       import_step_takes_list(step, "NS", &names, &incoming->name_servers);
    if (has_all || incoming->values.ds.count)
        merge_dnssec(step, domain, &incoming->values);
    bool *takes_glue = arena_allocate(call->arena, incoming->glue_count);
    for (size_t i = 0; i < incoming->glue_count; i++)
        takes_glue[i] = import_host_takes_glue(step, &incoming->glue[i]);
    unsigned roles = import_contact_compare_roles(step, domain, incoming->object);
    if (!import_record_is_valid(call, &domain_table, domain) || !import_step_writes(step))
        return import_step_outcome(step);

    if (import_is_in_bulk(&step->terms) && !(incoming->is_delegation && step->replaces))
        call->rules |= RULE_CHANGES_IN_BULK;
    for (size_t i = 0; i < incoming->glue_count; i++)
        if (takes_glue[i])
            glue_set_host(call, domain, &incoming->glue[i], false);
    if (takes_names)
        names = incoming->name_servers;
    if (takes_names || !text_equal(domain->registrar, domain->stored_registrar)) {
        list_sort(&names);
        import_cluster_share(step, domain, &names);
    }
    import_contact_set_roles(step, domain, incoming->object, roles);
    save(step, domain);
    return import_step_outcome(step);
}
