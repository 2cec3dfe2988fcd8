#include "srrpd/epp/extensions/fee.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/operations/agreement.h"
#include "common/registry/operations/quote.h"
#include "srrpd/epp/extensions/fee_check.h"
#include "srrpd/epp/extensions/fee_values.h"
#include "srrpd/epp/values.h"

#include <stdlib.h>
#include <string.h>

static const struct xml_rule fee_rule = {
    XML_TEXT, XML_ATTRIBUTES({.name = "description"}, {.name = "lang"}, {.name = "refundable"},
                             {.name = "grace-period"}, {.name = "applied"})};
static const struct xml_rule credit_rule = {
    XML_TEXT, XML_ATTRIBUTES({.name = "description"}, {.name = "lang"})};
static const struct xml_rule agreement_rule = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_OPTIONAL("fee:currency", epp_text_rule), EPP_ONE_OR_MORE("fee:fee", fee_rule),
                 EPP_ANY_NUMBER("fee:credit", credit_rule))};

/* The money side of one command that changes a domain. */
struct payment {
    struct agreement agreement;
    int64_t last_entry; /* of its ledger, before the command */
    struct spending spending;
    struct transfer_quote transfer;
};

/* XML Schema's decimal, which may be written .5 or 5. or 5.000. Past two decimals it is cut off. */
static bool parse_decimal(struct arena *arena, const char *text, int64_t *amount)
{
    const char *whole = text + (*text == '+' || *text == '-');
    size_t digits = strspn(whole, TEXT_DIGITS);
    const char *decimals = whole + digits + (whole[digits] == '.');
    if (decimals[strspn(decimals, TEXT_DIGITS)] || (digits == 0 && !*decimals))
        return false;
    return money_parse(arena_format(arena, "%s0%.*s.%.2s", *text == '-' ? "-" : "", (int)digits,
                                    whole, *decimals ? decimals : "0"),
                       amount);
}

static void add_amount(struct epp_request *request, const struct xml_element *element,
                       int64_t *total)
{
    bool is_credit = text_equal(element->name, "fee:credit");
    int64_t amount = 0;
    if (!parse_decimal(request->call->arena, epp_token(request, element), &amount))
        epp_refuse(request, 2005, element, "it must be an amount, such as 12.50");
    else if (is_credit ? amount > 0 : amount < 0)
        epp_refuse(request, 2004, element, "it cannot be %s", is_credit ? "positive" : "negative");
    else if (llabs(*total + amount) > MONEY_MAXIMUM)
        epp_refuse(request, 2004, element, "the sum of the amounts is too large");
    else
        *total += amount;
}

static void read_agreement(struct epp_request *request, const struct xml_element *agreement,
                           void *data)
{
    struct payment *payment = data;
    payment->agreement.total.given = true;
    epp_check_currency(request, agreement);
    for (const struct xml_element *element = xml_child(agreement, "fee:fee"); element;
         element = element->next)
        add_amount(request, element, &payment->agreement.total.amount);
}

/* The steps below run for every client. One that knows nothing of fees must not pay for them. */
static bool wants_fees(const struct epp_request *request)
{
    return epp_client_knows(request, EPP_FEE);
}

static void start_payment(struct call *call, struct epp_request *request, void *data)
{
    struct payment *payment = data;
    payment->agreement.form = AGREEMENT_BY_TOTAL;
    call->agreement = &payment->agreement;
    if (wants_fees(request))
        payment->last_entry = spending_last_entry(call);
}

/* The agreement is held against what was really charged. A refusal undoes the whole command. */
static void read_ledger(struct call *call, struct epp_request *request, void *data)
{
    struct payment *payment = data;
    if (wants_fees(request))
        payment->spending = spending_since(call, payment->last_entry);
    if (payment->agreement.total.given)
        quote_check_agreed(call, &payment->spending.fees, payment->agreement.total.amount);
}

static void quote_transfer(struct call *call, struct epp_request *request, void *data)
{
    struct payment *payment = data;
    if (wants_fees(request))
        payment->transfer = quote_pending_transfer(call, request->name);
}

static void quote_transfer_request(struct call *call, struct epp_request *request, void *data)
{
    struct payment *payment = data;
    read_ledger(call, request, data);
    quote_transfer(call, request, data);
    if (payment->agreement.total.given)
        quote_check_agreed(call, &payment->transfer.fees, payment->agreement.total.amount);
}

static void write_transfer_quote(struct xml_writer *writer, const struct transfer_quote *quote)
{
    if (quote->months)
        epp_write_fee_period(writer, quote->months, false);
    epp_write_fees(writer, &quote->fees);
}

static void write_payment(struct epp_request *request, const struct payment *payment,
                          const char *name)
{
    struct arena *arena = request->call->arena;
    const struct spending *spending = &payment->spending;
    if (!wants_fees(request))
        return;
    struct xml_writer *writer = epp_add_fee_part(request, name);
    write_transfer_quote(writer, &payment->transfer);
    epp_write_fees(writer, &spending->fees);
    xml_add_element(writer, "fee:balance", money_format(arena, spending->balance));
    if (spending->has_credit_limit)
        xml_add_element(writer, "fee:creditLimit", money_format(arena, spending->credit_limit));
}

static void write_create(struct epp_request *request, void *data)
{
    write_payment(request, data, "fee:creData");
}

static void write_renew(struct epp_request *request, void *data)
{
    write_payment(request, data, "fee:renData");
}

static void write_update(struct epp_request *request, void *data)
{
    write_payment(request, data, "fee:updData");
}

static void write_delete(struct epp_request *request, void *data)
{
    write_payment(request, data, "fee:delData");
}

static void write_transfer_request(struct epp_request *request, void *data)
{
    write_payment(request, data, "fee:trnData");
}

static void write_transfer_query(struct epp_request *request, void *data)
{
    const struct payment *payment = data;
    if (payment->transfer.fees.count)
        write_transfer_quote(epp_add_fee_part(request, "fee:trnData"), &payment->transfer);
}

/* RFC 8748 section 4: without <fee:check>, a name that a plain <create> cannot get is not free. */
static void hide_own_prices(struct call *call, struct epp_request *request, void *data)
{
    (void)data;
    if (xml_child(request->extension, "fee:check"))
        return;
    for (size_t i = 0; i < request->checked_count; i++) {
        struct epp_checked *checked = &request->checked[i];
        if (!checked->reason && agreement_is_needed_to_register(call, checked->name))
            checked->reason = "Needs the fee extension";
    }
}

static const struct epp_refusal refusals[] = {{RESULT_PRICE_NOT_AGREED, 0, "fee:fee"}, {0}};

#define PAYMENT .data_size = sizeof(struct payment), .before = start_payment
#define AGREEMENT(name)                                                                            \
    .element = (name), .always = true, .rule = &agreement_rule, .read = read_agreement,            \
    .refusals = refusals, PAYMENT

const struct epp_extension epp_fee_extensions[] = {
    {.command = "domain check",
     .element = "fee:check",
     .rule = &epp_fee_check_rule,
     .data_size = sizeof(struct epp_fee_check),
     .read = epp_read_fee_check,
     .after = epp_quote_fees,
     .write = epp_write_fee_check},
    {.command = "domain check", .after = hide_own_prices},
    {.command = "domain create",
     AGREEMENT("fee:create"),
     .after = read_ledger,
     .write = write_create},
    {.command = "domain renew", AGREEMENT("fee:renew"), .after = read_ledger, .write = write_renew},
    {.command = "domain update",
     AGREEMENT("fee:update"),
     .after = read_ledger,
     .write = write_update},
    {.command = "domain restore",
     AGREEMENT("fee:update"),
     .after = read_ledger,
     .write = write_update},
    {.command = "domain delete", PAYMENT, .after = read_ledger, .write = write_delete},
    {.command = "domain transfer request",
     AGREEMENT("fee:transfer"),
     .after = quote_transfer_request,
     .write = write_transfer_request},
    {.command = "domain transfer query",
     .data_size = sizeof(struct payment),
     .after = quote_transfer,
     .write = write_transfer_query},
    {0},
};
