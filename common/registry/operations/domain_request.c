#include "common/registry/operations/domain_request.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/lock.h"
#include "common/registry/operations/login.h"
#include "common/registry/operations/registration.h"
#include "common/registry/operations/transfer.h"
#include "common/registry/schema/registrar_table.h"

/* The role Registrar is asked of the sponsor. All other roles are asked of the one that has signed.
 */
static bool may_sponsor(struct call *call)
{
    if (!actor_require_registrar(call))
        return false;
    int64_t own_roles = call->actor.roles;
    call->actor.roles = registrar_roles(call->actor.registrar);
    bool allowed = actor_require_roles(call, SRS_ROLE_REGISTRAR);
    call->actor.roles = own_roles;
    return allowed;
}

const char *domain_request_create(struct call *call, const char *name,
                                  const struct domain_details *details)
{
    if (!may_sponsor(call) || !domain_details_check_term(call, details->term))
        return NULL;
    const char *udai = secret_generate(call->arena);
    struct registration wanted = {.name = name,
                                  .auth_hash = value_hash_auth(call, udai),
                                  .months = details->term,
                                  .details = details};
    return registration_create(call, &wanted) ? udai : NULL;
}

bool domain_request_check_update(struct call *call, const struct domain_update *update,
                                 bool is_for_one_name)
{
    int64_t roles = 0;
    if (update->cancel != CHOICE_NOT_GIVEN)
        roles |= update->cancel == CHOICE_YES ? SRS_ROLE_CANCEL_DOMAIN : SRS_ROLE_UNCANCEL_DOMAIN;
    if (update->release)
        roles |= SRS_ROLE_RELEASE_DOMAIN;
    if (update->no_auto_renew != CHOICE_NOT_GIVEN)
        roles |= SRS_ROLE_REGISTRY;
    if (update->lock != CHOICE_NOT_GIVEN && !(call->actor.roles & SRS_ROLE_REGISTRY))
        return call_refuse(call, RESULT_NOT_SETTABLE,
                           "only the registry locks and unlocks a domain");
    if (update->udai && !is_for_one_name)
        return call_refuse(call, RESULT_MANY_TO_TRANSFER,
                           "an update with a UDAI must name exactly one domain");
    if (update->renew && update->cancel == CHOICE_YES)
        return call_refuse(call, RESULT_CANCEL_AND_RENEW,
                           "a domain cannot be renewed and cancelled at once");
    return actor_require_roles(call, roles);
}

bool domain_request_applies_to(struct call *call, const char *name, bool is_exact,
                               const struct domain_update *update)
{
    const struct domain *domain = domain_load(call, name);
    if (!domain)
        return false;
    if (update->udai || actor_is_registrar(call, domain->registrar))
        return true;
    /* It has changed hands since the pattern found it. */
    if (!is_exact)
        return false;
    if ((call->actor.roles & SRS_ROLE_REGISTRY) && !call->actor.agent)
        return login_act_for(call, domain->registrar);
    return call_refuse(call, RESULT_MISSING,
                       "%s belongs to another registrar, so its UDAI is needed", name);
}

static bool set_lock(struct call *call, const char *name, bool locked)
{
    const struct domain *domain = domain_load(call, name);
    if (!domain || (domain->registry_lock != NULL) == locked)
        return call_ok(call);
    struct actor actor = call->actor;
    call->operator_reason = value_parse_text(
        call, "the reason for a lock", call->audit_text ? call->audit_text : "no reason was given");
    if (call->operator_reason && login_act_as_operator(call))
        lock_set(call, name, locked);
    call->actor = actor;
    call->operator_reason = NULL;
    return call_ok(call);
}

static bool transfer(struct call *call, const char *name, const struct domain_update *update,
                     const char **udai)
{
    const struct domain *domain = domain_find(call, name);
    if (!domain || !update->udai || actor_is_registrar(call, domain->registrar))
        return call_ok(call);
    *udai = secret_generate(call->arena);
    return actor_require_roles(call, SRS_ROLE_TRANSFER_DOMAIN) && may_sponsor(call) &&
           transfer_by_auth(call, name, update->udai, value_hash_auth(call, *udai));
}

/* A lock leaves renewal, and so also the term that comes with it. It does not bind NoAutoRenew. */
static bool set_details(struct call *call, const char *name, const struct domain_update *update)
{
    struct domain *domain = domain_find_own(call, name);
    const struct domain_details *details = &update->details;
    bool is_update =
        domain_details_go_beyond_term(details) || (details->term_given && !update->renew);
    struct list changed = {0};
    if (!domain || (is_update && !domain_permits(call, domain, OPERATION_UPDATE)) ||
        !domain_details_apply(call, domain, details, &changed))
        return false;
    if (update->no_auto_renew != CHOICE_NOT_GIVEN &&
        domain->no_auto_renew != (update->no_auto_renew == CHOICE_YES)) {
        domain->no_auto_renew = !domain->no_auto_renew;
        list_add(call->arena, &changed, "no-auto-renew");
    }
    return changed.count == 0 ||
           domain_save(call, domain, EVENT_UPDATE, list_join(call->arena, &changed, ", "));
}

static bool renew(struct call *call, const char *name)
{
    const struct domain *domain = domain_find_own(call, name);
    if (!domain)
        return false;
    if (domain->zero_term)
        return call_refuse(call, RESULT_ZERO_TERM,
                           "the term of %s is 0, so a renewal must give one", name);
    return registration_renew(call, name, domain_term(call, domain), 0) != NULL;
}

static bool replace_udai(struct call *call, const char *name, const char **udai)
{
    *udai = secret_generate(call->arena);
    return registration_set_auth(call, name, value_hash_auth(call, *udai));
}

static bool cancel(struct call *call, const char *name)
{
    const struct domain *domain = domain_find_own(call, name);
    return domain && (domain->stage >= STAGE_LAPSED || lifecycle_delete(call, name));
}

/*
 * A wrong UDAI commits the transaction, so that the guess is counted. An unlock must not be
 * committed with it, so the UDAI is tested before that.
 */
static bool unlock_and_transfer(struct call *call, const char *name,
                                const struct domain_update *update, const char **udai)
{
    if (update->lock == CHOICE_NO && update->udai && !transfer_test_auth(call, name, update->udai))
        return call_refuse(call, RESULT_WRONG_SECRET, "the UDAI of %s is wrong", name);
    return (update->lock != CHOICE_NO || set_lock(call, name, false)) &&
           transfer(call, name, update, udai);
}

bool domain_request_update(struct call *call, const char *name, const struct domain_update *update,
                           const char **udai)
{
    *udai = NULL;
    if (unlock_and_transfer(call, name, update, udai) && update->cancel == CHOICE_NO)
        lifecycle_uncancel(call, name);
    if (call_ok(call) && set_details(call, name, update) && update->renew)
        renew(call, name);
    if (call_ok(call) && update->new_udai && !*udai)
        replace_udai(call, name, udai);
    if (call_ok(call) && update->cancel == CHOICE_YES)
        cancel(call, name);
    /* The cancellation may have freed the name already. */
    if (call_ok(call) && update->release && domain_load(call, name))
        lifecycle_release(call, name);
    if (call_ok(call) && update->lock == CHOICE_YES)
        set_lock(call, name, true);
    return call_ok(call);
}
