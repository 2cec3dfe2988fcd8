#include "common/registry/operations/history.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/billing.h"

#include <stdlib.h>
#include <string.h>

const char *history_prefix(struct arena *arena, const char *name)
{
    return text_join(arena, name_to_key(arena, name), " ");
}

static struct store_rows scan_newest(struct call *call, const char *name, size_t limit)
{
    struct store_range range = {
        .prefix = history_prefix(call->arena, name), .limit = limit, .backwards = true};
    return store_scan(call->store, call->arena, &history_table.store, range);
}

int64_t history_last_number(struct call *call, const char *name)
{
    struct store_rows rows = scan_newest(call, name, 1);
    return rows.count ? strtoll(strchrnul(rows.rows[0].key, ' '), NULL, 10) : 0;
}

static const char *who(struct call *call)
{
    return call->caller ? text_join(call->arena, "registrar ", call->caller->id) : call->actor;
}

void history_add(struct call *call, struct domain *domain, const char *what)
{
    struct change change = {.domain = domain->name,
                            .number = ++domain->last_change,
                            .time = call->now,
                            .what = what,
                            .by = who(call),
                            .note = call->note};
    record_save(call, &history_table, &change);
}

size_t history_latest(struct call *call, const struct domain *domain, struct change **changes,
                      size_t limit)
{
    int64_t own = domain->last_change - domain->first_change + 1;
    if (own < (int64_t)limit)
        limit = own > 1 ? (size_t)own : 1;
    struct store_rows rows = scan_newest(call, domain->name, limit);
    bool under_earlier_sponsor = false;
    for (size_t i = 0; i < rows.count; i++) {
        if (!(changes[i] = record_of_row(call, &history_table, rows.rows[i])))
            return 0;
        if (under_earlier_sponsor)
            changes[i]->note = NULL;
        under_earlier_sponsor |= text_starts(changes[i]->what, HISTORY_TRANSFER);
    }
    return rows.count;
}

size_t history_trim_messages(struct call *call, const char *registrar, size_t limit)
{
    struct store_range range = {.prefix = text_join(call->arena, registrar, " "), .limit = limit};
    struct store_rows rows = store_scan(call->store, call->arena, &message_table.store, range);
    size_t count = 0;
    for (; count < rows.count; count++) {
        struct message *message = record_of_row(call, &message_table, rows.rows[count]);
        if (!message || message->time + call->config->message_retention * DATE_DAY > call->now)
            break;
        record_delete(call, &message_table, message);
    }
    return count;
}

static void add_message(struct call *call, const char *registrar, const char *name,
                        const char *text)
{
    struct account *account = billing_account(call, registrar);
    if (!account)
        return;
    struct message message = {.registrar = registrar,
                              .number = ++account->last_message,
                              .time = call->now,
                              .name = name,
                              .text = text};
    /* Each new message clears away two old ones, so the table needs no cron job. */
    history_trim_messages(call, registrar, 2);
    record_save(call, &account_table, account);
    record_save(call, &message_table, &message);
}

void history_notify(struct call *call, const char *registrar, const char *name, const char *what)
{
    add_message(call, registrar, name, text_join(call->arena, what, " by ", who(call)));
}

void history_notify_sponsor(struct call *call, const char *sponsor, const char *name,
                            const char *what)
{
    const char *text = text_join(call->arena, what, " by ", who(call));
    if (call->note)
        text = text_join(call->arena, text, ": ", call->note);
    add_message(call, sponsor, name, text);
}
