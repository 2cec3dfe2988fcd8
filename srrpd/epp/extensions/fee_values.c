#include "srrpd/epp/extensions/fee_values.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "srrpd/epp/values.h"

#define LONGEST_PERIOD 99 /* in either unit, by the schema */

bool epp_check_currency(struct epp_request *request, const struct xml_element *parent)
{
    const struct xml_element *element = xml_child(parent, "fee:currency");
    const char *currency = request->call->config->currency;
    return !element || text_equal(epp_token(request, element), currency) ||
           epp_refuse(request, 2004, element, "the registry's currency is %s", currency);
}

struct xml_writer *epp_add_fee_part(struct epp_request *request, const char *name)
{
    struct xml_writer *writer = epp_add_part(request, name);
    xml_add_element(writer, "fee:currency", request->call->config->currency);
    return writer;
}

void epp_write_fee_period(struct xml_writer *writer, int64_t months, bool in_months)
{
    bool in_years = !in_months && months % 12 == 0;
    int64_t count = in_years ? months / 12 : months;
    if (count > LONGEST_PERIOD)
        return;
    xml_open(writer, "fee:period");
    xml_set(writer, "unit", in_years ? "y" : "m");
    xml_add_text(writer, text_number(writer->out->arena, count, 1));
    xml_close(writer, "fee:period");
}

static void write_fee(struct xml_writer *writer, const struct fee *fee, bool delayed)
{
    struct arena *arena = writer->out->arena;
    xml_open(writer, "fee:fee");
    xml_set(writer, "description", fee->description);
    xml_set(writer, "refundable", fee->grace_days ? "1" : "0");
    if (fee->grace_days)
        xml_set(writer, "grace-period", arena_format(arena, "P%dD", (int)fee->grace_days));
    if (delayed)
        xml_set(writer, "applied", "delayed");
    xml_add_text(writer, money_format(arena, fee->amount));
    xml_close(writer, "fee:fee");
}

static void write_credit(struct xml_writer *writer, const struct fee *refund)
{
    xml_open(writer, "fee:credit");
    xml_set(writer, "description", refund->description);
    xml_add_text(writer, money_format(writer->out->arena, refund->amount));
    xml_close(writer, "fee:credit");
}

void epp_write_fees(struct xml_writer *writer, const struct fees *fees)
{
    for (size_t i = 0; i < fees->count; i++)
        if (fees->items[i].amount >= 0)
            write_fee(writer, &fees->items[i], fees->delayed);
    for (size_t i = 0; i < fees->count; i++)
        if (fees->items[i].amount < 0)
            write_credit(writer, &fees->items[i]);
}
