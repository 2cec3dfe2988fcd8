#include "common/registry/operations/receipt.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

static bool has_expired(const struct call *call, int64_t time)
{
    return time + call->config->request_id_retention * DATE_DAY <= call->now;
}

static struct receipt *load(struct call *call, const char *registrar, const char *id)
{
    return record_load(call, &receipt_table, receipt_key(call->arena, registrar, id));
}

/* Under the other secret of a rotation the key differs, and only the rest can be compared. */
static bool is_same_request(const struct receipt *one, const struct receipt *other)
{
    return text_equal(one->fingerprint, other->fingerprint) &&
           (!text_equal(one->key_id, other->key_id) ||
            text_equal(one->secret_fingerprint, other->secret_fingerprint));
}

struct receipt *receipt_find(struct call *call, const struct receipt_request *request)
{
    struct arena *arena = call->arena;
    const char *fault = wire_check_request_id(request->id);
    if (fault) {
        call_refuse(call, RESULT_INVALID, "%s", fault);
        return NULL;
    }
    struct receipt *receipt = arena_allocate(arena, sizeof *receipt);
    *receipt = (struct receipt){.registrar = call->actor.id,
                                .id = request->id,
                                .time = call->now,
                                .fingerprint = request->fingerprint};
    /* The key comes from the registrar's secret, so the store alone cannot test a guess. */
    if (request->secret) {
        const unsigned char *key = request->login->derived.key;
        receipt->key_id = secret_fingerprint(arena, key, "");
        receipt->secret_fingerprint =
            secret_fingerprint(arena, key, text_join(arena, request->id, " ", request->secret));
    }
    struct receipt *first = load(call, receipt->registrar, receipt->id);
    if (!first || has_expired(call, first->time)) {
        receipt->record.stored = first ? first->record.stored : NULL;
        return call_ok(call) ? receipt : NULL;
    }
    if (is_same_request(first, receipt))
        return first;
    call_refuse(call, RESULT_INVALID, "request-id %s was used at %s for another request",
                request->id, date_format_time(arena, first->time));
    return NULL;
}

void receipt_keep(struct call *call, struct receipt *receipt)
{
    if (call->result != RESULT_OK && !call->keep) {
        store_restart(call->store);
        const struct receipt *twin = load(call, receipt->registrar, receipt->id);
        if (twin && !has_expired(call, twin->time)) {
            if (is_same_request(twin, receipt))
                receipt->reply = twin->reply;
            return;
        }
        receipt->record.stored = twin ? twin->record.stored : NULL;
    }
    call->keep = true;
    record_save(call, &receipt_table, receipt);
    /* Each new receipt clears away two old ones, so the table needs no cron job. */
    receipt_trim(call, receipt->registrar, 2);
}

size_t receipt_trim(struct call *call, const char *registrar, size_t limit)
{
    struct arena *arena = call->arena;
    struct page page = page_read(call, receipts_of(arena, registrar), NULL, limit);
    size_t count = 0;
    for (; count < page.count; count++) {
        const char *entry = page.rows[count].key;
        if (!has_expired(call, receipt_time_of_entry(arena, entry)))
            break;
        /* By its keys alone, so that an old receipt that is damaged stops no new request. */
        store_delete(call->store, arena, &receipt_table.store,
                     record_key_of_entry(arena, &receipts_by_time, entry));
        store_delete(call->store, arena, &receipts_by_time.store, entry);
    }
    return count;
}
