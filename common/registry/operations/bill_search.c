#include "common/registry/operations/bill_search.h"

#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/schema/page.h"

/* A pattern that is not ASCII is tried on the name's Unicode form. */
static bool fits_pattern(struct arena *arena, const char *pattern, const char *name)
{
    bool in_unicode = pattern && !text_is_ascii(pattern);
    const char *unicode = in_unicode ? name_to_unicode(arena, name) : NULL;
    return wildcard_match_name(pattern, unicode ? unicode : name);
}

static bool matches(struct arena *arena, const struct bill_filter *filter,
                    const struct bill_line *line)
{
    if (filter->pending != CHOICE_NOT_GIVEN && line->pending != (filter->pending == CHOICE_YES))
        return false;
    if (filter->invoice_id && !text_equal(filter->invoice_id, line->invoice_id))
        return false;
    if (filter->invoice_dates.given &&
        (!line->invoice_date || !date_in_range(filter->invoice_dates, line->invoice_date)))
        return false;
    return fits_pattern(arena, filter->domain, line->domain) &&
           wildcard_match(filter->registrant_ref, line->registrant_ref);
}

static bool is_of_one_registrar(const struct call *call, const struct bill_search *search)
{
    return call->actor.kind == ACTOR_REGISTRAR || search->filter.registrar_number;
}

static const struct registrar *registrar_after(struct call *call, int64_t number)
{
    struct range range = range_whole(&registrars_by_number.store);
    struct page page = page_read(call, range, key_of_number(call->arena, number + 1), 1);
    return page.count ? registrar_find_any(call, key_last_word(page.rows[0].key)) : NULL;
}

/* NULL if none is left. */
static const struct registrar *next_registrar(struct call *call, const struct bill_search *search)
{
    if (call->actor.kind == ACTOR_REGISTRAR)
        return call->actor.registrar;
    if (!actor_require_operator(call))
        return NULL;
    if (search->filter.registrar_number)
        return registrar_find_by_number(call, search->filter.registrar_number);
    return registrar_after(call, search->registrar_number);
}

struct bill_lines bill_search_step(struct call *call, struct bill_search *search)
{
    const struct bill_filter *filter = &search->filter;
    struct bill_lines lines = {0};
    search->ledger_ended = false;
    if (ledger_walk_is_over(&search->walk)) {
        const struct registrar *registrar = next_registrar(call, search);
        search->over = !registrar;
        if (!registrar)
            return lines;
        search->registrar_number = registrar->details.number;
        search->walk = ledger_walk_start(call, registrar->id, filter->dates, filter->not_invoiced);
    }
    struct marked_entries entries = ledger_walk_step(call, &search->walk);
    for (size_t i = 0; i < entries.count; i++) {
        if (!entries.items[i].entry->domain)
            continue;
        struct bill_line line = bill_line_of(call, entries.items[i], search->registrar_number);
        if (matches(call->arena, filter, &line))
            bill_lines_add(call->arena, &lines, line);
    }
    search->ledger_ended = ledger_walk_is_over(&search->walk);
    search->over = search->ledger_ended && is_of_one_registrar(call, search);
    return lines;
}
