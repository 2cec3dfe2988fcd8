#include "srrpd/epp/extensions/change_poll.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/call/actor.h"
#include "srrpd/epp/values.h"

/* The schema's limit on a reason, in characters. */
#define REASON_MOST 32
#define CUT_MARK "..."

struct change_operation {
    const char *name, *op;
};

static bool has_status(const struct event_view *change, unsigned status)
{
    return change->domain && (change->domain->statuses & status);
}

static struct change_operation operation_of_removal(const struct event_view *change)
{
    if (change->actor != ACTOR_LIFE_CYCLE)
        return (struct change_operation){"delete", "purge"};
    if (has_status(change, STATUS_PENDING_DELETE))
        return (struct change_operation){"autoPurge", NULL};
    return (struct change_operation){"autoDelete", "purge"};
}

static struct change_operation operation_of(const struct event_view *change)
{
    if (change->is_removal)
        return operation_of_removal(change);
    switch (change->operation) {
    case EVENT_CREATE:
    case EVENT_IMPORT:
        return (struct change_operation){"create", NULL};
    case EVENT_SET_EXPIRY:
        return (struct change_operation){change->extends_term ? "renew" : "update", NULL};
    case EVENT_AUTO_RENEW:
        return (struct change_operation){"autoRenew", NULL};
    case EVENT_EXPIRE:
        if (has_status(change, STATUS_REDEMPTION_PERIOD))
            return (struct change_operation){"autoDelete", NULL};
        return (struct change_operation){"custom", "expire"};
    case EVENT_DELETE:
        return (struct change_operation){"delete", NULL};
    case EVENT_RESTORE:
        return (struct change_operation){"restore", "request"};
    case EVENT_ERASE:
        return (struct change_operation){"custom", "erase"};
    default:
        return (struct change_operation){"update", NULL};
    }
}

/* Only EPP and the SRS give a transaction an id. */
static const char *transaction_id(struct arena *arena, const struct event_view *change)
{
    if (change->server_transaction)
        return change->server_transaction;
    return text_join(arena, "event-", text_number(arena, change->number, 1));
}

/* NULL if there is none. */
static const char *short_reason(struct arena *arena, const char *reason)
{
    const char *text = reason ? xml_collapse(arena, reason) : "";
    if (unicode_length(text) <= REASON_MOST)
        return *text ? text : NULL;
    size_t room = REASON_MOST - unicode_length(CUT_MARK);
    return text_join(arena, unicode_cut(arena, text, room), CUT_MARK);
}

void epp_write_change(struct epp_request *request, const struct event_view *change)
{
    struct arena *arena = request->call->arena;
    struct change_operation operation = operation_of(change);
    struct xml_writer *writer = epp_add_part(request, "changePoll:changeData");
    xml_set(writer, "state", change->is_removal ? "before" : "after");
    xml_open(writer, "changePoll:operation");
    xml_set(writer, "op", operation.op);
    xml_add_text(writer, operation.name);
    xml_close(writer, "changePoll:operation");
    epp_write_time(writer, "changePoll:date", change->time);
    xml_add_element(writer, "changePoll:svTRID", transaction_id(arena, change));
    if (change->registrar)
        epp_write_registrar(writer, "changePoll:who", change->registrar);
    else
        xml_add_element(writer, "changePoll:who", actor_words[change->actor]);
    xml_add_element(writer, "changePoll:reason", short_reason(arena, change->reason));
}
