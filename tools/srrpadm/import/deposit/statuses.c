#include "tools/srrpadm/import/deposit/statuses.h"

#include "common/base/text.h"
#include "tools/srrpadm/deposit/words.h"
#include "tools/srrpadm/import/deposit/values.h"

/* Here such a request is carried out or refused at once, so none can be waiting. */
static const char *const pending_actions[] = {"pendingCreate", "pendingRenew", "pendingRestore",
                                              "pendingUpdate", NULL};

static void read_hold(const char *text, struct deposit_statuses *statuses)
{
    struct deposit_hold hold = deposit_parse_hold(text);
    statuses->hold_reason = hold.reason && *hold.reason ? hold.reason : NULL;
    if (statuses->hold_reason)
        statuses->bits |= STATUS_OPERATOR_HOLD;
    if (hold.lapsed)
        statuses->bits |= STATUS_LAPSED;
}

static void read_cause(const struct deposit_object *object, const struct xml_element *element,
                       unsigned status, unsigned possible, struct deposit_statuses *statuses)
{
    const char *text = deposit_read_text(object, element);
    if (!*text)
        return;
    if (status == STATUS_SERVER_HOLD) {
        read_hold(text, statuses);
    } else if (status == BAN_SERVER_UPDATE && (possible & STATUS_OPERATOR_LOCK)) {
        statuses->bits |= STATUS_OPERATOR_LOCK;
        statuses->lock_reason = text;
    } else if (status == STATUS_PENDING_DELETE && text_equal(text, DEPOSIT_DELETE_NOTIFY)) {
        statuses->bits |= STATUS_DELETE_NOTIFY;
    } else if (status == STATUS_PENDING_TRANSFER && text_equal(text, DEPOSIT_WITHOUT_SECRET)) {
        statuses->transfer_lacks_secret = true;
    } else {
        deposit_leave_out_of(object, "the text of ", element);
    }
}

static void read_status(const struct deposit_object *object, const struct xml_element *element,
                        unsigned possible, struct deposit_statuses *statuses)
{
    const char *word = xml_attribute(element, "s");
    if (!word) {
        deposit_fault(object, element, "<%s> lacks the attribute s", element->name);
        return;
    }
    unsigned status = status_of_word(word);
    if (!status && !text_equal(word, "ok") && text_choice(word, pending_actions) < 0)
        deposit_fault(object, element, "%s is not a status of EPP",
                      deposit_quote(object->arena, word));
    else if (!(status & possible) && !text_equal(word, "ok"))
        deposit_warn(object, element, "the status %s is left out, since no %s has it here", word,
                     object->kind);
    /* A domain whose restore has not been completed is still in redemption. */
    if (text_equal(word, "pendingRestore"))
        status = STATUS_REDEMPTION_PERIOD;
    statuses->bits |= status & possible;
    read_cause(object, element, status & possible, possible, statuses);
}

static void check_ok_is_alone(const struct deposit_object *object, const struct xml_element *ok,
                              unsigned statuses)
{
    struct list words = status_words(object->arena, statuses & ~(unsigned)STATUS_LINKED);
    if (!list_has(&words, "ok"))
        deposit_warn(object, ok, "EPP forbids the status ok beside %s, so ok is left out",
                     list_first(&words));
}

struct deposit_statuses deposit_read_statuses(const struct deposit_object *object,
                                              unsigned possible)
{
    struct deposit_statuses statuses = {0};
    const struct xml_element *ok = NULL;
    for (const struct xml_element *at = deposit_child(object->element, "status"); at;
         at = xml_next_of_name(at)) {
        read_status(object, at, possible, &statuses);
        if (text_equal(xml_attribute(at, "s"), "ok"))
            ok = at;
    }
    if (ok)
        check_ok_is_alone(object, ok, statuses.bits);
    for (const struct xml_element *at = xml_child(object->element, "rdeDomain:rgpStatus"); at;
         at = xml_next_of_name(at))
        read_status(object, at, possible, &statuses);
    return statuses;
}

struct deposit_transfer deposit_read_transfer(const struct deposit_object *object,
                                              const char *sponsor)
{
    const struct xml_element *data = deposit_child(object->element, "trnData");
    if (!data)
        return (struct deposit_transfer){0};
    const char *word = deposit_token(object->arena, deposit_child(data, "trStatus"));
    struct transfer_outcome transfer = {.status =
                                            word ? text_choice(word, transfer_status_words) : -1};
    transfer.gaining = deposit_read_registrar(object, deposit_child(data, "reRr"));
    transfer.requested = deposit_read_time(object, deposit_child(data, "reDate"));
    transfer.losing = deposit_read_registrar(object, deposit_child(data, "acRr"));
    transfer.settled = deposit_read_time(object, deposit_child(data, "acDate"));
    transfer.expires = deposit_read_time(object, deposit_child(data, "exDate"));

    if (transfer.status == TRANSFER_PENDING)
        return (struct deposit_transfer){
            .to = transfer.gaining, .requested = transfer.requested, .expires = transfer.expires};
    if (transfer.status <= TRANSFER_NONE || !transfer.gaining || !transfer.losing ||
        !transfer.requested || !transfer.settled) {
        deposit_warn(object, data, "<%s> lacks a valid status, registrar or date, and is left out",
                     data->name);
        return (struct deposit_transfer){0};
    }
    /* acRr is the registrar that acted, which for a cancellation is the one that had asked. */
    if (transfer.status == TRANSFER_CLIENT_CANCELLED &&
        text_equal(transfer.losing, transfer.gaining))
        transfer.losing = sponsor;
    return (struct deposit_transfer){.last = transfer};
}
