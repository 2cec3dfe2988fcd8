#include "common/registry/operations/import_domain.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/import_cluster.h"
#include "common/registry/operations/import_contact.h"
#include "common/registry/operations/import_host.h"
#include "common/registry/operations/import_merge.h"
#include "common/registry/operations/import_status.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/registration.h"

typedef bool name_check(struct call *call, const char *name, bool keep_old_names);

static void add_glue(struct import_step *step, struct incoming_domain *incoming,
                     struct name_server server)
{
    if (!name_within(server.name, incoming->values.name))
        return;
    server.addresses = import_host_usable_addresses(step, &server);
    if (server.addresses.count == 0)
        return;
    incoming->glue =
        arena_grow(step->call->arena, incoming->glue, incoming->glue_count, sizeof *incoming->glue);
    incoming->glue[incoming->glue_count++] = server;
}

/* Splits the file's name servers into their names, and the glue of those within the domain. */
static void read_name_servers(struct import_step *step, struct incoming_domain *incoming)
{
    struct arena *arena = step->call->arena;
    const struct import_domain *object = incoming->object;
    for (size_t i = 0; i < object->name_servers.count; i++) {
        struct name_server server = cluster_parse_entry(arena, object->name_servers.items[i]);
        list_add(arena, &incoming->name_servers, server.name);
        add_glue(step, incoming, server);
    }
    for (size_t i = 0; i < object->glue.count; i++)
        add_glue(step, incoming, cluster_parse_entry(arena, object->glue.items[i]));
    list_sort_unique(&incoming->name_servers);
}

static void check_dates(struct import_step *step, const struct domain *domain)
{
    struct arena *arena = step->call->arena;
    if (domain->created > step->call->now + DATE_DAY)
        import_step_warn(step, "its creation date, %s, is in the future",
                         date_format(arena, domain->created));
    if (!domain->expires || domain->expires >= date_of(domain->created))
        return;
    const char *fault =
        text_join(arena, "its expiry date, ", date_format(arena, domain->expires),
                  ", is before its creation, ", date_format(arena, domain->created));
    /* In a spreadsheet, it is a sign that two columns have been mixed up. */
    if (step->terms.whole)
        import_step_warn(step, "%s", fault);
    else
        call_refuse(step->call, RESULT_BAD_DATE, "%s: %s", domain->name, fault);
}

/* To drop a DS could leave a signed domain unprotected, so each is kept. */
static void check_algorithms(struct import_step *step, const struct domain *domain)
{
    for (size_t i = 0; i < domain->ds.count; i++) {
        const char *fault =
            dnssec_algorithm_fault(step->call->arena, step->call->config, domain->ds.items[i]);
        if (fault)
            import_step_warn(step, "a DS record is kept, although %s", fault);
    }
}

/* Takes what the file lacks from a domain that is registered today. */
static void assume_dates(struct call *call, struct domain *domain)
{
    const struct domain *usual = registration_start(call, domain->name, domain->registrar);
    if (!domain->created) {
        bool has_expired = domain->expires && domain->expires < usual->created;
        domain->created = has_expired ? domain->expires : usual->created;
        domain->assumed |= ASSUMED_CREATED;
    }
    if (!domain->expires) {
        domain->expires = usual->expires;
        domain->assumed |= ASSUMED_EXPIRY;
    }
    if (!domain->created_by)
        domain->created_by = usual->created_by;
    domain->paid_until = domain->expires;
}

static struct incoming_domain read_object(struct import_step *step,
                                          const struct import_domain *object)
{
    struct incoming_domain incoming = {.object = object, .values = object->values};
    struct domain *domain = &incoming.values;
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        domain->contacts[role] = (struct list){0};
    check_dates(step, domain);
    assume_dates(step->call, domain);
    import_status_of_domain(step, domain, (unsigned)object->statuses);
    read_name_servers(step, &incoming);
    return incoming;
}

static bool check_name(struct import_step *step, const char *name, name_check *check)
{
    struct call *call = step->call;
    if (check(call, name, step->terms.keep_old_names))
        return true;
    if (step->terms.keep_old_names || call_is_temporary(call->result))
        return false;
    struct refusal refusal = call_postpone_refusal(call);
    if (check(call, name, true))
        refusal.reason = text_join(call->arena, refusal.reason, "; --keep-old-names imports it");
    else if (!call_is_temporary(call->result))
        call_withdraw_refusal(call);
    return call_raise_refusal(call, refusal);
}

static enum import_outcome add(struct import_step *step, struct incoming_domain *incoming)
{
    struct call *call = step->call;
    struct domain *domain = &incoming->values;
    if (!domain->registrar)
        call_refuse(call, RESULT_MISSING,
                    "%s has no registrar; name one in its row, or with --registrar", domain->name);
    domain->roid = import_step_roid(step, OBJECT_DOMAIN, domain->name, NULL, domain->roid);
    domain->auth = value_hash_auth(call, incoming->object->secret);
    if (step->terms.dry_run) {
        import_record_is_valid(call, &domain_table, domain);
        return IMPORT_ADDED;
    }
    if (!call_ok(call))
        return IMPORT_SKIPPED;
    if (import_is_in_bulk(&step->terms))
        call->rules |= RULE_CHANGES_IN_BULK;
    for (size_t i = 0; i < incoming->glue_count; i++)
        glue_set_host(call, domain, &incoming->glue[i], false);
    import_cluster_share(step, domain, &incoming->name_servers);
    import_contact_set_roles(step, domain, incoming->object,
                             import_contact_compare_roles(step, domain, incoming->object));
    domain_save_as_given(call, domain, domain_start_event(call, domain, EVENT_IMPORT, NULL));
    return IMPORT_ADDED;
}

/* A change to a cluster changes its domains' name servers, and leaves no event of theirs. */
static bool has_changed_cluster(struct call *call, const struct domain *domain)
{
    const struct cluster *cluster = cluster_of(call, domain);
    if (!cluster || cluster->record.last_event <= domain->record.last_event)
        return false;
    return import_event_is_own_change(import_last_event(
        call, OBJECT_CLUSTER, text_number(call->arena, cluster->id, 1), &cluster->record));
}

static bool is_as_imported(const struct import_step *step, const struct domain *domain)
{
    const struct event *last =
        import_last_event(step->call, OBJECT_DOMAIN, domain->name, &domain->record);
    return last && (last->operation == EVENT_IMPORT || last->operation == EVENT_IMPORT_AGAIN) &&
           !has_changed_cluster(step->call, domain);
}

/*
 * Why the domain is not to be changed, or NULL. Among many domains, the operator must not override
 * one of these `locks` unawares.
 */
static const char *find_obstacle(struct call *call, const struct domain *domain, unsigned locks)
{
    if (domain->stage == STAGE_REDEMPTION)
        return "it is in its redemption period";
    return status_applies(call, domain, locks) ? "it is locked or on hold" : NULL;
}

static bool changes_locked_host(struct call *call, const struct incoming_domain *incoming)
{
    for (size_t i = 0; i < incoming->glue_count; i++) {
        const struct host *host = host_load(call, incoming->glue[i].name);
        if (host && host->lock && !list_same(&host->addresses, &incoming->glue[i].addresses))
            return true;
    }
    return false;
}

/* A lock that came with an earlier import is the file's to change. */
static enum import_outcome merge(struct import_step *step, struct domain *domain,
                                 const struct incoming_domain *incoming, unsigned locks)
{
    if (!step->obstacle && !step->as_imported)
        step->obstacle = find_obstacle(step->call, domain, locks);
    if (!step->obstacle && changes_locked_host(step->call, incoming))
        step->obstacle = "one of its hosts is locked";
    return import_merge(step, domain, incoming);
}

enum import_outcome import_domain(struct import_step *step, const struct import_domain *object)
{
    struct call *call = step->call;
    if (!actor_require_operator(call))
        return IMPORT_SKIPPED;
    struct incoming_domain incoming = read_object(step, object);
    check_algorithms(step, &incoming.values);
    struct domain *domain = domain_load(call, object->values.name);
    if (!domain)
        return check_name(step, object->values.name, availability_check_import)
                   ? add(step, &incoming)
                   : IMPORT_SKIPPED;
    step->as_imported = is_as_imported(step, domain);
    return merge(step, domain, &incoming, STATUS_OPERATOR_HOLD | STATUS_SERVER_LOCK);
}

enum import_outcome import_domain_delegation(struct import_step *step,
                                             const struct import_domain *object)
{
    struct call *call = step->call;
    const char *name = object->values.name;
    if (!actor_require_operator(call))
        return IMPORT_SKIPPED;
    struct incoming_domain incoming = read_object(step, object);
    incoming.values.assumed |= ASSUMED_REGISTRAR;
    incoming.is_delegation = true;
    struct domain *domain = domain_load(call, name);
    if (domain) {
        step->as_imported = is_as_imported(step, domain);
        bool has_known_sponsor = step->as_imported && !(domain->assumed & ASSUMED_REGISTRAR);
        if (has_known_sponsor || text_equal(domain->registrar, object->values.registrar)) {
            /* Only a file with sponsors can have left a delegation for this one to fill in. */
            step->as_imported = has_known_sponsor;
            return merge(step, domain, &incoming, STATUSES_OF_LOCKS);
        }
    }
    return check_name(step, name, availability_check_delegation) ? add(step, &incoming)
                                                                 : IMPORT_SKIPPED;
}

enum import_outcome import_domain_deletion(struct import_step *step, const char *name)
{
    struct call *call = step->call;
    const struct domain *domain = actor_require_operator(call) ? domain_load(call, name) : NULL;
    if (!domain)
        return IMPORT_SKIPPED;
    step->as_imported = is_as_imported(step, domain);
    if (!step->as_imported &&
        status_applies(call, domain, STATUS_OPERATOR_HOLD | STATUS_SERVER_LOCK))
        step->obstacle = "it is locked or on hold";
    if (!import_step_may_delete(step))
        return IMPORT_DIFFERENT;
    if (step->terms.dry_run)
        return IMPORT_DELETED;
    lifecycle_remove(call, name, true);
    if (step->as_imported)
        import_cluster_tidy(call, domain->cluster);
    return IMPORT_DELETED;
}
