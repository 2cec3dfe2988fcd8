#include "common/registry/objects/bill_line.h"

#include "common/base/text.h"

#include <string.h>

static enum bill_type type_of(const struct ledger_entry *entry)
{
    if (entry->amount > 0)
        return BILL_CREDIT;
    switch (entry->item) {
    case ITEM_REGISTRATION:
        return BILL_REGISTRATION;
    case ITEM_RENEWAL:
    case ITEM_AUTO_RENEWAL:
    case ITEM_RENEWAL_ON_RESTORE:
    case ITEM_TRANSFER:
        return BILL_RENEWAL;
    case ITEM_RESTORE:
        return BILL_RESTORE;
    default:
        return BILL_DEBIT;
    }
}

/* The date that follows `word` in the text, or 0. */
static int64_t date_after(struct arena *arena, const char *text, const char *word)
{
    const char *found = strstr(text, word);
    int64_t date;
    if (!found)
        return 0;
    const char *start = found + strlen(word);
    return date_parse(arena_copy(arena, start, strspn(start, TEXT_DIGITS "-")), &date) == DATE_VALID
               ? date
               : 0;
}

/* An entry of format 1 that was not converted has its period only in its words, if at all. */
static void set_period(struct arena *arena, struct bill_line *line,
                       const struct ledger_entry *entry)
{
    int64_t from = entry->from, to = entry->to;
    if (!to && entry->reason) {
        from = date_after(arena, entry->reason, " from ");
        to = date_after(arena, entry->reason, " to ");
    }
    line->period_start = line->period_end = line->date;
    if (!from || to <= from)
        return;
    line->period_start = from;
    line->period_end = to;
    line->months = date_months_between(from, to);
    if (date_add_months(from, line->months) < to)
        line->months++;
}

struct bill_line bill_line_of(const struct call *call, struct marked_entry item,
                              int64_t registrar_number)
{
    const struct ledger_entry *entry = item.entry;
    struct bill_line line = {.registrar = entry->registrar,
                             .registrar_number = registrar_number,
                             .entry_number = entry->number,
                             .type = type_of(entry),
                             .pending = call->now < entry->grace_ends,
                             .domain = entry->domain,
                             .registrant_ref = entry->registrant_ref,
                             .amount = -entry->amount,
                             .months = entry->months,
                             .date = ledger_date(entry),
                             .period_start = entry->period_start,
                             .period_end = entry->period_end};
    if (entry->item != ITEM_ADJUSTMENT)
        set_period(call->arena, &line, entry);
    if (line.type == BILL_CREDIT)
        line.months = -line.months;
    if (item.mark) {
        line.invoice_id = item.mark->invoice_id;
        line.invoice_date = item.mark->invoice_date;
    }
    return line;
}

void bill_lines_add(struct arena *arena, struct bill_lines *lines, struct bill_line line)
{
    lines->items = arena_grow(arena, lines->items, lines->count, sizeof *lines->items);
    lines->items[lines->count++] = line;
}
