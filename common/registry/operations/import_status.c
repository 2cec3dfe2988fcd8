#include "common/registry/operations/import_status.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/objects/status.h"
#include "common/registry/operations/billing.h"

#define BANS_OF_ALL (BANS_OF_CLIENT | BANS_OF_SERVER_LOCK | BAN_SERVER_RENEW)
#define BANS_ON_RENEWAL (BAN_CLIENT_RENEW | BAN_SERVER_RENEW)
#define BANS_ON_TRANSFER (BAN_CLIENT_TRANSFER | BAN_SERVER_TRANSFER)
#define BANS_ON_DELETION (BAN_CLIENT_DELETE | BAN_SERVER_DELETE)
#define BANS_OF_HOST_LOCK (BAN_SERVER_DELETE | BAN_SERVER_UPDATE)

#define DEFAULT_REASON "set by the previous registry"

static bool has_all(unsigned statuses, unsigned wanted)
{
    return (statuses & wanted) == wanted;
}

static const char *first_word(struct arena *arena, unsigned statuses)
{
    return status_words(arena, statuses).items[0];
}

/* The operator's lock and hold each stand for the three server bans, which are then not stored. */
static void set_lock_and_hold(struct import_step *step, struct domain *domain, unsigned statuses)
{
    bool has_bans = has_all(statuses, BANS_OF_SERVER_LOCK);
    bool held = (statuses & STATUS_OPERATOR_HOLD) ||
                ((statuses & STATUS_SERVER_HOLD) && !(statuses & STATUS_LAPSED));
    if (held && !has_bans && !(statuses & STATUS_OPERATOR_HOLD))
        import_step_warn(step,
                         "serverHold becomes the operator's hold, which also forbids updates, "
                         "transfers and deletion");
    if (held && !domain->registry_hold)
        domain->registry_hold = DEFAULT_REASON;
    bool locked = (statuses & STATUS_OPERATOR_LOCK) || (has_bans && !domain->registry_hold);
    if (locked && !domain->registry_lock)
        domain->registry_lock = DEFAULT_REASON;
    if (domain->registry_lock || domain->registry_hold)
        domain->bans &= ~(int64_t)BANS_OF_SERVER_LOCK;
}

/* A file does not tell when a lapse or a redemption began, so each runs in full from now. */
static void set_stage(struct import_step *step, struct domain *domain, unsigned statuses)
{
    const struct call *call = step->call;
    int64_t days = call->config->redemption_period;
    if (statuses & STATUS_DELETE_NOTIFY) {
        domain->stage = STAGE_DELETE_NOTIFY;
    } else if (statuses & (STATUS_PENDING_DELETE | STATUS_REDEMPTION_PERIOD)) {
        domain->stage = STAGE_REDEMPTION;
        domain->stage_ends = call->now + (days ? days : IMPORT_REDEMPTION_DAYS) * DATE_DAY;
    } else if (statuses & STATUS_LAPSED) {
        domain->stage = STAGE_LAPSED;
        domain->stage_ends = call->now + call->config->lapse_period * DATE_DAY;
    }
    if ((statuses & STATUS_PENDING_DELETE) && (domain->bans & BANS_ON_DELETION)) {
        import_step_warn(step, "EPP forbids pendingDelete together with %s, which is dropped",
                         first_word(call->arena, (unsigned)domain->bans & BANS_ON_DELETION));
        domain->bans &= ~(int64_t)BANS_ON_DELETION;
    }
}

/* The previous registry took the money, so a deletion in this grace period refunds nothing. */
static void start_grace(const struct call *call, struct domain *domain, enum ledger_item item,
                        int64_t start)
{
    int64_t day = item == ITEM_AUTO_RENEWAL ? domain->expires : date_of(domain->created);
    struct refundable charge = {.until =
                                    start + billing_days_of_grace(call->config, item) * DATE_DAY,
                                .from = day,
                                .to = day,
                                .registration = item == ITEM_REGISTRATION,
                                .transfer = item == ITEM_TRANSFER};
    if (charge.until <= call->now || charge.until > DATE_LAST)
        return;
    list_add(call->arena, &domain->refundable, refundable_format(call->arena, &charge));
    if (item == ITEM_AUTO_RENEWAL)
        list_add(call->arena, &domain->auto_renewed_to, date_format(call->arena, day));
}

/* A renewal has no date of its own, and was no later than the domain's last update. */
static void start_grace_periods(const struct call *call, struct domain *domain, unsigned statuses)
{
    if (statuses & STATUS_ADD_PERIOD)
        start_grace(call, domain, ITEM_REGISTRATION, domain->created);
    if (statuses & STATUS_RENEW_PERIOD)
        start_grace(call, domain, ITEM_RENEWAL, domain->updated);
    if (statuses & STATUS_AUTO_RENEW_PERIOD)
        start_grace(call, domain, ITEM_AUTO_RENEWAL, domain->updated);
    if (statuses & STATUS_TRANSFER_PERIOD)
        start_grace(call, domain, ITEM_TRANSFER, domain->transferred);
}

/* Returns whether the object has a pending transfer that can stay so. `statuses` are its own. */
static bool keeps_transfer(struct import_step *step, unsigned statuses, const char *sponsor,
                           const char *gaining)
{
    unsigned forbidding = statuses & (BANS_ON_TRANSFER | STATUS_REDEMPTION_PERIOD);
    const char *why = NULL;
    if (!gaining && !(statuses & STATUS_PENDING_TRANSFER))
        return false;
    if (!gaining)
        why = "the file does not say who asked for it";
    else if (text_equal(gaining, sponsor))
        why = "it is to the sponsor itself";
    else if (forbidding & STATUS_REDEMPTION_PERIOD)
        why = "EPP forbids it together with pendingDelete";
    else if (forbidding)
        why = text_join(step->call->arena, "EPP forbids it together with ",
                        first_word(step->call->arena, forbidding));
    if (why)
        import_step_warn(step, "its pending transfer is dropped: %s", why);
    return !why;
}

static void mend_last_transfer(struct import_step *step, struct transfer_outcome *last)
{
    if (!transfer_is_approved((enum transfer_status)last->status))
        last->expires = 0;
    if (last->status != TRANSFER_PENDING && last->losing && last->gaining && last->requested &&
        last->settled && last->status != TRANSFER_NONE)
        return;
    if (last->status != TRANSFER_NONE)
        import_step_warn(step, "its last transfer lacks a known registrar or a date, so only the "
                               "date of the move is kept");
    *last = (struct transfer_outcome){0};
}

static void set_transfer(struct import_step *step, struct domain *domain, unsigned statuses)
{
    unsigned own =
        status_of_domain(step->call, domain, true) | (statuses & STATUS_PENDING_TRANSFER);
    mend_last_transfer(step, &domain->last_transfer);
    if (!keeps_transfer(step, own, domain->registrar, domain->transfer_to)) {
        domain->transfer_to = NULL;
        domain->transfer_requested = 0;
        domain->transfer_terms = (struct transfer_terms){0};
        return;
    }
    struct transfer_terms *terms = &domain->transfer_terms;
    if (terms->months)
        terms->price = billing_quote(step->call, domain, ITEM_TRANSFER,
                                     date_add_months(domain->expires, terms->months));
    if (!domain->transfer_requested)
        domain->transfer_requested = step->call->now;
}

void import_status_of_domain(struct import_step *step, struct domain *domain, unsigned statuses)
{
    domain->bans = statuses & BANS_OF_ALL;
    domain->inactive = (statuses & STATUS_CLIENT_HOLD) != 0;
    set_lock_and_hold(step, domain, statuses);
    set_stage(step, domain, statuses);
    start_grace_periods(step->call, domain, statuses);
    set_transfer(step, domain, statuses);
}

void import_status_of_host(struct host *host, unsigned statuses)
{
    host->bans = statuses & BANS_OF_ALL & ~(unsigned)(BANS_ON_RENEWAL | BANS_ON_TRANSFER);
    if (!host->lock && has_all(statuses, BANS_OF_HOST_LOCK))
        host->lock = DEFAULT_REASON;
    if (host->lock)
        host->bans &= ~(int64_t)BANS_OF_HOST_LOCK;
}

void import_status_of_contact(struct import_step *step, struct contact *contact, unsigned statuses)
{
    contact->bans = statuses & BANS_OF_ALL & ~(unsigned)BANS_ON_RENEWAL;
    mend_last_transfer(step, &contact->last_transfer);
    if (!keeps_transfer(step, statuses, contact->registrar, contact->transfer_to)) {
        contact->transfer_to = NULL;
        contact->transfer_requested = 0;
    } else if (!contact->transfer_requested) {
        contact->transfer_requested = step->call->now;
    }
}

const char *import_status_describe(struct arena *arena, unsigned statuses, const char *transfer_to)
{
    struct list words =
        status_words(arena, statuses & ~(unsigned)(STATUS_INACTIVE | STATUS_LINKED));
    list_remove(&words, "ok");
    if (statuses & STATUS_LAPSED)
        list_add(arena, &words, "lapsed");
    if (transfer_to)
        list_add(arena, &words, text_join(arena, "a transfer to ", transfer_to));
    return words.count ? list_join(arena, &words, ", ") : NULL;
}
