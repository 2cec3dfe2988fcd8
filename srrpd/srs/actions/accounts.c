/* The actions on registrars' accounts: the query, extracts and invoices, and adjustments. */
#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/registry/operations/adjustment.h"
#include "common/registry/operations/invoice.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/actions/bill_xml.h"
#include "srrpd/srs/actions/income.h"

#include <string.h>

#define EXTRACT_ROWS 1000
#define LONGEST_ADJUSTMENT 1200 /* months */

/* The request is read only in the first step, since a range with no end stops at that moment. */
struct account_state {
    bool started;
    struct invoice_run run; /* without an id, only its search is used */
};

/* An attribute that must outlast the step. An empty one is as good as none. */
static const char *lasting_text(struct reading reading, const char *name)
{
    const char *text = values_text(reading, reading.action->element, name, VALUES_ID_LIMIT);
    return text && *text ? arena_string(reading.action->arena, text) : NULL;
}

static const char *read_domain_pattern(struct reading reading)
{
    const char *text = lasting_text(reading, "DomainName");
    if (!text)
        return NULL;
    if (wildcard_is_in(text))
        return arena_copy(reading.action->arena, text,
                          strlen(text) - (text[strlen(text) - 1] == '.'));
    const char *name = values_name(reading, reading.action->element, "DomainName");
    return name ? arena_string(reading.action->arena, name) : NULL;
}

static void add_step_to_page(struct call *call, struct action *action, struct bill_search *search)
{
    struct bill_lines lines = bill_search_step(call, search);
    for (size_t i = 0; i < lines.count; i++)
        if (!bill_xml_add_to_page(action, &lines.items[i]))
            return;
    action->progress.again = !search->over;
}

static bool read_query(struct reading reading, struct bill_filter *filter)
{
    const struct xml_element *element = reading.action->element;
    const char *status = xml_attribute(element, "TransStatus");
    if (status)
        filter->pending = text_equal(status, "Confirmed") ? CHOICE_NO : CHOICE_YES;
    filter->dates = values_range(reading, element, "TransDateRange");
    filter->invoice_dates = values_range(reading, element, "InvoiceDateRange");
    filter->domain = read_domain_pattern(reading);
    filter->registrant_ref = lasting_text(reading, "RegistrantRef");
    filter->invoice_id = lasting_text(reading, "InvoiceId");
    return call_ok(reading.call) && action_read_paging(reading.call, reading.action);
}

static void query_account(struct call *call, struct action *action)
{
    struct account_state *state = action->state;
    if (!state->started && !read_query((struct reading){call, action}, &state->run.search.filter))
        return;
    state->started = true;
    add_step_to_page(call, action, &state->run.search);
}

static bool read_invoice(struct reading reading, struct invoice_run *run)
{
    run->id = lasting_text(reading, "InvoiceId");
    bill_xml_read_time(reading, "InvoiceDate", &run->date);
    if (!call_ok(reading.call) || run->id)
        return call_ok(reading.call);
    action_blame(reading.action, "InvoiceId", NULL);
    return call_refuse(reading.call, RESULT_MISSING, "an InvoiceExtract needs an InvoiceId");
}

static bool read_extract(struct reading reading, struct invoice_run *run)
{
    const struct xml_element *element = reading.action->element;
    struct bill_filter *filter = &run->search.filter;
    action_limit_rows(reading.action, EXTRACT_ROWS);
    filter->registrar_number = reading.action->acts_for;
    values_number(reading, element, "RegistrarId", 1, INT32_MAX, &filter->registrar_number);
    filter->dates = values_range(reading, element, "TransDateRange");
    if (values_choice(element, "ConfirmedTrans") == CHOICE_YES ||
        values_choice(element, "InsideGracePeriod") == CHOICE_NO)
        filter->pending = CHOICE_NO;
    if (values_choice(element, "InvoiceExtract") == CHOICE_YES)
        return read_invoice(reading, run);
    return call_ok(reading.call);
}

static void extract(struct call *call, struct action *action)
{
    struct account_state *state = action->state;
    struct invoice_run *run = &state->run;
    if (!state->started && !read_extract((struct reading){call, action}, run))
        return;
    state->started = true;
    if (!run->id) {
        add_step_to_page(call, action, &run->search);
        return;
    }
    struct bill_lines lines = invoice_step(call, run, action->arena);
    for (size_t i = 0; i < lines.count; i++)
        bill_xml_add(action, &lines.items[i]);
    action->progress.rows = (int64_t)lines.count;
    action->progress.more = run->more;
    action->progress.again = !run->over;
}

static bool read_adjustment(struct reading reading, struct adjustment *adjustment)
{
    const struct xml_element *element = reading.action->element;
    adjustment->credit = text_equal(xml_attribute(element, "ActionType"), "Credit");
    adjustment->domain = values_domain_name(reading);
    return adjustment->domain &&
           values_number(reading, element, "RegistrarId", 1, INT32_MAX,
                         &adjustment->registrar_number) &&
           values_number(reading, element, "Months", 1, LONGEST_ADJUSTMENT, &adjustment->months) &&
           bill_xml_read_time(reading, "TransactionDate", &adjustment->date) &&
           bill_xml_read_time(reading, "BillPeriodStart", &adjustment->period_start) &&
           bill_xml_read_time(reading, "BillPeriodEnd", &adjustment->period_end);
}

static void adjust(struct call *call, struct action *action)
{
    struct adjustment adjustment = {0};
    struct bill_line line;
    if (!read_adjustment((struct reading){call, action}, &adjustment))
        return;
    if (adjustment_book(call, &adjustment, &line)) {
        bill_xml_add(action, &line);
        action->progress.rows = 1;
    } else if (call->result == RESULT_MISSING) {
        action_blame(action, "AuditText", NULL);
    } else if (call->result == RESULT_BAD_DATE) {
        action_blame(action, "TransactionDate", date_format_time(action->arena, adjustment.date));
    }
}

const struct action_kind account_actions[] = {
    {"RegistrarAccountQry", SRS_ROLE_QUERY, ACTION_READS, query_account,
     .state_size = sizeof(struct account_state)},
    {"BillingExtract", SRS_ROLE_REGISTRY, ACTION_WRITES, extract,
     .state_size = sizeof(struct account_state)},
    {"AdjustRegistrarAccount", SRS_ROLE_REGISTRY, ACTION_WRITES, .run = adjust},
    {"DeferredIncomeDetailQry", SRS_ROLE_REGISTRY, ACTION_READS, income_query_detail,
     .state_size = sizeof(struct income_state)},
    {"DeferredIncomeSummaryQry", SRS_ROLE_REGISTRY, ACTION_READS, income_query_summary,
     .state_size = sizeof(struct income_state)},
    {0},
};
