#include "srrpd/srs/actions/income.h"

#include "common/base/money.h"
#include "common/registry/operations/deferred_income.h"
#include "srrpd/srs/actions/bill_xml.h"
#include "srrpd/srs/grammar.h"

#define DETAIL_ROWS 1000

static bool read_month(struct reading reading, const char *year, const char *month,
                       struct income_month *result)
{
    const struct xml_element *element = reading.action->element;
    return values_number(reading, element, year, 1970, 9998, &result->year) &&
           values_number(reading, element, month, 1, 12, &result->month);
}

static int64_t first_day_of(struct income_month month)
{
    return date_add_months(0, (month.year - 1970) * 12 + month.month - 1);
}

/* NULL if the request has a bad value. */
static struct income_state *start_or_resume(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    struct income_state *state = action->state;
    if (state->started)
        return state;
    if (!read_month(reading, "BaseYear", "BaseMonth", &state->base) ||
        !read_month(reading, "IncomeYear", "IncomeMonth", &state->income))
        return NULL;
    state->income_start = first_day_of(state->income);
    state->search = deferred_income_search(first_day_of(state->base));
    state->search.filter.registrar_number = action->acts_for;
    state->started = true;
    return state;
}

void income_query_detail(struct call *call, struct action *action)
{
    struct income_state *state = start_or_resume(call, action);
    int64_t share;
    if (!state)
        return;
    action_limit_rows(action, DETAIL_ROWS);
    struct bill_lines lines = bill_search_step(call, &state->search);
    for (size_t i = 0; i < lines.count; i++)
        if (deferred_income_share(&lines.items[i], state->income_start, &share) &&
            !bill_xml_add_to_page(action, &lines.items[i]))
            return;
    action->progress.again = !state->search.over;
}

/* The draft has an element for each, and later versions an attribute. */
static void add_part(struct action *action, const char *name, const char *attribute, int64_t number)
{
    if (action->version > SRS_DRAFT_VERSION) {
        xml_set_number(action->xml, name, number);
        return;
    }
    xml_open(action->xml, name);
    xml_set_number(action->xml, attribute, number);
    xml_close(action->xml, name);
}

static void add_summary(struct action *action, const struct income_state *state)
{
    struct xml_writer *xml = action->xml;
    xml_open(xml, "DeferredRegistrarIncome");
    xml_set_number(xml, "RegistrarId", state->search.registrar_number);
    xml_set(xml, "BilledAmount", money_format(action->arena, state->sum));
    xml_set_number(xml, "BilledCount", state->count);
    add_part(action, "BaseMonth", "Month", state->base.month);
    add_part(action, "BaseYear", "Year", state->base.year);
    add_part(action, "IncomeMonth", "Month", state->income.month);
    add_part(action, "IncomeYear", "Year", state->income.year);
    xml_close(xml, "DeferredRegistrarIncome");
    action->progress.rows++;
}

void income_query_summary(struct call *call, struct action *action)
{
    struct income_state *state = start_or_resume(call, action);
    int64_t share;
    if (!state)
        return;
    struct bill_lines lines = bill_search_step(call, &state->search);
    for (size_t i = 0; i < lines.count; i++) {
        if (deferred_income_share(&lines.items[i], state->income_start, &share)) {
            state->sum += share;
            state->count++;
        }
    }
    if (state->search.ledger_ended) {
        add_summary(action, state);
        state->sum = state->count = 0;
    }
    action->progress.again = !state->search.over;
}
