#include "common/registry/objects/permit.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/host.h"

#define CHANGES (OPERATION_UPDATE | OPERATION_DELETE | OPERATION_TRANSFER)
#define ALL_BUT_RENEWAL                                                                            \
    (CHANGES | OPERATION_RESTORE | OPERATION_SET_OWN_STATUSES | OPERATION_CHANGE_HOSTS)
#define BY_REGISTRY "is locked by the registry"
#define BY_REGISTRAR "is locked by its registrar"

/* The first row that applies gives the refusal. */
static const struct prohibition {
    unsigned status, operations;
    unsigned rule; /* the row applies only under this rule; 0 for always */
    enum result result;
    const char *cause;
} prohibitions[] = {
    {STATUS_OPERATOR_HOLD, ALL_BUT_RENEWAL, 0, RESULT_HELD, "is on hold by the registry"},
    {STATUS_OPERATOR_LOCK, ALL_BUT_RENEWAL, 0, RESULT_LOCKED, BY_REGISTRY},
    {BAN_SERVER_UPDATE, ALL_BUT_RENEWAL & ~(OPERATION_DELETE | OPERATION_TRANSFER), 0,
     RESULT_LOCKED, BY_REGISTRY},
    {BAN_SERVER_DELETE, OPERATION_DELETE, 0, RESULT_LOCKED, BY_REGISTRY},
    {BAN_SERVER_TRANSFER, OPERATION_TRANSFER, 0, RESULT_LOCKED, BY_REGISTRY},
    {STATUS_REDEMPTION_PERIOD, OPERATION_RENEW, 0, RESULT_NOT_RENEWABLE,
     "is in its redemption period, and must be restored first"},
    {STATUS_REDEMPTION_PERIOD, ALL_BUT_RENEWAL & ~OPERATION_RESTORE, 0, RESULT_LOCKED,
     "is in its redemption period, and can only be restored"},
    {BAN_SERVER_RENEW, OPERATION_RENEW, 0, RESULT_NOT_RENEWABLE,
     "cannot be renewed: the registry forbids it"},
    {BAN_CLIENT_RENEW, OPERATION_RENEW, 0, RESULT_NOT_RENEWABLE,
     "cannot be renewed: its registrar forbids it"},
    /* The sponsor's bans never stop a restore, since they cannot be lifted in redemption. */
    {BAN_CLIENT_UPDATE, OPERATION_UPDATE | OPERATION_CHANGE_HOSTS, 0, RESULT_LOCKED, BY_REGISTRAR},
    {BAN_CLIENT_DELETE, OPERATION_DELETE, 0, RESULT_LOCKED, BY_REGISTRAR},
    {BAN_CLIENT_TRANSFER, OPERATION_TRANSFER, 0, RESULT_LOCKED, BY_REGISTRAR},
    {STATUS_ADD_PERIOD, OPERATION_TRANSFER, RULE_NO_TRANSFER_IN_ADD_GRACE, RESULT_IN_ADD_GRACE,
     "is in the grace period of its registration, and cannot be transferred yet"},
    {STATUS_LAPSED, OPERATION_UPDATE, RULE_NO_UPDATES_WHEN_LAPSED, RESULT_HELD,
     "has lapsed, and must be renewed first"},
    {STATUS_LAPSED, ALL_BUT_RENEWAL, RULE_NO_CHANGES_ON_HOLD, RESULT_HELD,
     "has lapsed, and must be renewed first"},
    {STATUS_CLIENT_HOLD, CHANGES | OPERATION_CHANGE_HOSTS, RULE_NO_CHANGES_ON_HOLD, RESULT_HELD,
     "is on hold by its registrar"},
    {STATUS_PENDING_TRANSFER, CHANGES | OPERATION_SET_OWN_STATUSES, RULE_NO_CHANGES_IN_TRANSFER,
     RESULT_TRANSFER_PENDING, "is pending"},
    {STATUS_PENDING_TRANSFER, OPERATION_CHANGE_HOSTS, RULE_NO_HOST_CHANGES_IN_TRANSFER,
     RESULT_TRANSFER_PENDING, "is pending"},
    {STATUS_PENDING_TRANSFER, OPERATION_RENEW, RULE_NO_RENEWAL_IN_TRANSFER, RESULT_TRANSFER_PENDING,
     "is pending"},
};

/* NULL if the operation is permitted. */
static const struct prohibition *find_prohibition(struct call *call, unsigned statuses,
                                                  enum operation operation)
{
    if (actor_is_registry(call))
        return NULL;
    if (operation == OPERATION_APPROVE_TRANSFER) {
        operation = OPERATION_TRANSFER;
        statuses &= ~(unsigned)STATUS_PENDING_TRANSFER;
    }
    if (operation == OPERATION_TRANSFER && (call->rules & RULE_TRANSFER_IN_REDEMPTION))
        statuses &= ~(unsigned)STATUS_REDEMPTION_PERIOD;
    for (size_t i = 0; i < COUNT(prohibitions); i++) {
        const struct prohibition *row = &prohibitions[i];
        if ((statuses & row->status) && (operation & row->operations) &&
            (!row->rule || (call->rules & row->rule)))
            return row;
    }
    return NULL;
}

/* `reason` may be NULL. */
static bool refuse(struct call *call, const struct prohibition *row, enum result result,
                   enum object_type type, const char *subject, const char *reason)
{
    if (call->result == RESULT_OK) {
        call->refusing_status = row->status;
        call->refused_by_domain = type == OBJECT_DOMAIN;
    }
    return call_refuse(call, result, "%s %s%s%s", subject, row->cause, reason ? ": " : "",
                       reason ? reason : "");
}

/* The operator's reason is for the sponsor alone. */
static const char *reason_to_give(struct call *call, const struct domain *domain, unsigned status)
{
    if (!actor_speaks_for(call, domain->registrar))
        return NULL;
    if (status == STATUS_OPERATOR_HOLD)
        return domain->registry_hold;
    return status == STATUS_OPERATOR_LOCK ? domain->registry_lock : NULL;
}

bool domain_permits(struct call *call, const struct domain *domain, enum operation operation)
{
    const struct prohibition *row =
        find_prohibition(call, status_of_domain(call, domain, true), operation);
    if (!row)
        return true;
    const char *subject = domain->name;
    if (row->status == STATUS_PENDING_TRANSFER)
        subject = text_join(call->arena, "a transfer of ", domain->name);
    enum result result = operation == OPERATION_CHANGE_HOSTS ? RESULT_PARENT_LOCKED : row->result;
    return refuse(call, row, result, OBJECT_DOMAIN, subject,
                  reason_to_give(call, domain, row->status));
}

bool host_permits(struct call *call, const struct host *host, enum operation operation)
{
    const struct prohibition *row = find_prohibition(call, status_of_host(host, false), operation);
    if (!row)
        return true;
    return refuse(call, row, RESULT_HOST_LOCKED, OBJECT_HOST, host_phrase(call, host->name),
                  host->lock);
}

bool contact_permits(struct call *call, const struct contact *contact, enum operation operation)
{
    /* Unlike a domain's, a contact's pending transfer binds every protocol. */
    if (contact->transfer_to && !actor_is_registry(call))
        return call_refuse(call, RESULT_LOCKED, "a transfer of the contact is pending");
    const struct prohibition *row = find_prohibition(call, status_of_contact(contact), operation);
    if (!row)
        return true;
    return refuse(call, row, row->result, OBJECT_CONTACT, "the contact", NULL);
}
