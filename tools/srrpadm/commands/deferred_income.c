/* srrpadm deferred-income. */
#include "common/registry/operations/deferred_income.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

#include <stdio.h>
#include <stdlib.h>

struct income_report {
    struct report report;
    int64_t income_month;
    struct bill_search search;
    struct bill_search if_committed; /* after the transaction that is running */
};

static void add_step(struct call *call, void *argument)
{
    struct income_report *income = argument;
    struct arena *arena = call->arena;
    income->if_committed = income->search;
    struct bill_lines lines = bill_search_step(call, &income->if_committed);
    for (size_t i = 0; i < lines.count; i++) {
        const struct bill_line *line = &lines.items[i];
        int64_t share;
        if (deferred_income_share(line, income->income_month, &share))
            report_add_row(&income->report,
                           REPORT_ROW(line->registrar, text_number(arena, line->entry_number, 1),
                                      date_format_time(arena, line->date),
                                      date_format(arena, line->period_start),
                                      text_number(arena, llabs(line->months), 1),
                                      money_format(arena, line->amount), money_format(arena, share),
                                      line->domain));
    }
}

static bool read_month(struct admin *admin, const char *text, int64_t *first_day)
{
    return date_parse(text_join(&admin->arena, text, "-01"), first_day) == DATE_VALID ||
           admin_fail("\"%s\" is not a month; write YYYY-MM", text);
}

bool command_deferred_income(struct admin *admin)
{
    static const struct column columns[] = {
        {"registrar-id", 16, false}, {"number", 6, true},       {"time", 20, false},
        {"from", 10, false},         {"months", 6, true},       {"amount", 10, true},
        {"share", 10, true},         {"domain-name", 0, false}, {0}};
    struct income_report income = {.report = {.admin = admin, .columns = columns}};
    int64_t base_month;
    if (!read_month(admin, admin->arguments.items[0], &base_month) ||
        !read_month(admin, admin->arguments.items[1], &income.income_month))
        return false;
    income.search = deferred_income_search(base_month);
    while (!income.search.over && !ferror(stdout)) {
        if (!admin_call(admin, STORE_READ, add_step, &income))
            return false;
        income.search = income.if_committed;
    }
    report_finish(&income.report);
    return true;
}
