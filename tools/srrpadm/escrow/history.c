#include "tools/srrpadm/escrow/history.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/deposit/words.h"

#include <sodium.h>

#define DEPOSITS_TO_NAME 10
#define RUN_BYTES 8

/* An id has 13 digits: the watermark's date, and its second of that day. */
#define ID_DIGITS 13
#define ID_LIMIT INT64_C(9999999999999)
#define SECOND_DIGITS 5

struct reading {
    struct arena *arena;
    struct deposit_history *history;
};

static void read_deposits(struct call *call, void *argument)
{
    const struct reading *reading = argument;
    struct deposit_history *history = reading->history;
    call->arena = reading->arena;
    struct page page = page_read_backwards(call, deposits_of_zone(call->arena, history->zone), NULL,
                                           DEPOSIT_HISTORY_LIMIT);
    history->deposits = arena_allocate(call->arena, (page.count + 1) * sizeof *history->deposits);
    history->count = 0;
    for (size_t i = 0; i < page.count; i++) {
        const struct deposit_record *deposit = record_of_row(call, &deposit_table, page.rows[i]);
        if (deposit)
            history->deposits[history->count++] = *deposit;
    }
}

bool deposit_history_read(struct admin *admin, const struct config_zone *zone,
                          struct deposit_history *history)
{
    *history = (struct deposit_history){.zone = name_show(zone->name)};
    return admin_call(admin, STORE_READ, read_deposits, &(struct reading){&admin->arena, history});
}

const struct deposit_record *deposit_history_latest(const struct deposit_history *history)
{
    return history->count ? history->deposits : NULL;
}

const struct deposit_record *deposit_history_find(const struct deposit_history *history,
                                                  const char *id)
{
    for (size_t i = 0; i < history->count; i++)
        if (text_equal(history->deposits[i].id, id))
            return &history->deposits[i];
    return NULL;
}

bool deposit_history_refuse(const struct deposit_history *history, const char *id)
{
    if (history->count == 0)
        return admin_fail("no deposit of %s has been made here, so none has the id %.100s; leave "
                          "out --since for a full one",
                          history->zone, id);
    struct arena arena = {0};
    admin_say("no deposit of %s has the id %.100s; these are known:", history->zone, id);
    for (size_t i = 0; i < history->count && i < DEPOSITS_TO_NAME; i++) {
        const struct deposit_record *deposit = &history->deposits[i];
        admin_say("  %s %s %s", deposit->id,
                  deposit_type_words[deposit->previous_id ? DEPOSIT_DIFFERENTIAL : DEPOSIT_FULL],
                  date_format_time(&arena, deposit->watermark));
    }
    if (history->count > DEPOSITS_TO_NAME)
        admin_say("  and %zu more, back to %s", history->count - DEPOSITS_TO_NAME,
                  history->deposits[history->count - 1].id);
    arena_free(&arena);
    return false;
}

/* Ids follow the clock, so that one is not used again after a backup has been restored. */
static const char *make_id(struct arena *arena, const struct deposit_record *latest,
                           int64_t watermark)
{
    const char *date = date_format(arena, watermark);
    const char *id =
        arena_format(arena, "%.4s%.2s%.2s%s", date, date + 5, date + 8,
                     text_number(arena, watermark - date_of(watermark), SECOND_DIGITS));
    int64_t own, earlier;
    if (latest && text_parse_number(latest->id, 0, ID_LIMIT - 1, &earlier) &&
        text_parse_number(id, 0, ID_LIMIT, &own) && own <= earlier)
        return text_number(arena, earlier + 1, ID_DIGITS);
    return id;
}

static const char *make_run(struct arena *arena)
{
    unsigned char bytes[RUN_BYTES];
    size_t size = 2 * sizeof bytes + 1;
    randombytes_buf(bytes, sizeof bytes);
    return sodium_bin2hex(arena_allocate(arena, size), size, bytes, sizeof bytes);
}

struct deposit_record deposit_history_next(struct arena *arena,
                                           const struct deposit_history *history, int64_t watermark)
{
    const struct deposit_record *latest = deposit_history_latest(history);
    return (struct deposit_record){.zone = history->zone,
                                   .number = latest ? latest->number + 1 : 1,
                                   .id = make_id(arena, latest, watermark),
                                   .watermark = watermark,
                                   .run = make_run(arena)};
}

struct addition {
    const struct deposit_record *deposit;
    int64_t oldest;
};

static void add_deposit(struct call *call, void *argument)
{
    const struct addition *addition = argument;
    struct deposit_record deposit = *addition->deposit;
    struct page page =
        page_read(call, deposits_of_zone(call->arena, deposit.zone), NULL, PAGE_ROWS);
    for (size_t i = 0; i < page.count; i++) {
        int64_t number = key_last_number(page.rows[i].key);
        if (number >= deposit.number)
            call_refuse(call, RESULT_FAILED, "another deposit of %s was made at the same time",
                        deposit.zone);
        else if (number < addition->oldest)
            store_delete(call->store, call->arena, &deposit_table.store, page.rows[i].key);
    }
    record_save(call, &deposit_table, &deposit);
}

bool deposit_history_add(struct admin *admin, const struct deposit_record *deposit, int64_t oldest)
{
    return admin_call(admin, STORE_WRITE, add_deposit, &(struct addition){deposit, oldest});
}
