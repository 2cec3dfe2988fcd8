/* The actions on dated prices. */
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/operations/price_request.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/stamp.h"
#include "srrpd/srs/values.h"

#include <string.h>

#define PRICE_ROWS 1000

static void list_prices(struct call *call, struct action *action)
{
    struct price_list list = price_request_list(call, PRICE_ROWS);
    for (size_t i = 0; i < list.count; i++) {
        xml_open(action->xml, "BillingAmount");
        xml_set(action->xml, "Amount", money_format(call->arena, list.items[i].month_price));
        stamp_add(action->xml, "EffectiveDate", list.items[i].effective);
        xml_close(action->xml, "BillingAmount");
    }
    action_limit_rows(action, PRICE_ROWS);
    action->progress.rows = (int64_t)list.count;
    action->progress.more = list.more;
}

/* Accounting systems also write 1.5000 and .50. */
static bool parse_amount(struct arena *arena, const char *text, int64_t *amount)
{
    char *plain = text_join(arena, *text == '.' ? "0" : "", text), *point = strchr(plain, '.');
    if (point && strlen(point) > strlen(".00") &&
        text_made_of(point + strlen(".00"), "0", VALUES_ID_LIMIT))
        point[strlen(".00")] = '\0';
    return money_parse(plain, amount);
}

static void set_price(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const struct xml_element *element = xml_child(action->element, "BillingAmount");
    const char *text = values_text(reading, element, "Amount", VALUES_ID_LIMIT);
    int64_t amount = 0, effective = call->now;
    if (text && !parse_amount(call->arena, text, &amount))
        values_refuse(reading, "Amount", text, "must be like 1.50, in whole cents");
    values_time(reading, element, "EffectiveDate", &effective);
    if (!call_ok(call))
        return;
    if (price_request_set(call, effective, amount))
        list_prices(call, action);
    else if (call->result == RESULT_INVALID)
        action_blame(action, "Amount", xml_attribute(element, "Amount"));
}

static const struct action_error errors[] = {{RESULT_BAD_DATE, "PAST_EFFECTIVE_DATE"}, {0}};

const struct action_kind price_actions[] = {
    {"SetBillingAmount", SRS_ROLE_REGISTRY, ACTION_WRITES, set_price, .errors = errors},
    {"BillingAmountUpdate", SRS_ROLE_REGISTRY, ACTION_WRITES, set_price, .errors = errors,
     .draft_name = "SetBillingAmount"},
    {"QryBillingAmount", SRS_ROLE_REGISTRY, ACTION_READS, .run = list_prices},
    {"BillingAmountQry", SRS_ROLE_REGISTRY, ACTION_READS, list_prices,
     .draft_name = "QryBillingAmount"},
    {0},
};
