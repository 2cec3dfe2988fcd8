#include "tools/srrpadm/commands/name_prices.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/config/settings.h"
#include "common/dns/name.h"
#include "common/registry/operations/price_request.h"

static const char *parse_name(struct call *call, const char *text)
{
    struct name_fault fault;
    const char *name = name_parse_old(call->arena, text, &fault);
    if (!name)
        call_refuse(call, RESULT_INVALID, "\"%.300s\" is not a valid name: %s", text, fault.why);
    return name;
}

static void print_prices(struct call *call, struct admin *admin, const char *name)
{
    struct arena *arena = call->arena;
    struct prices prices;
    if (!price_of_name(call, name, call->now, &prices))
        return;
    struct list own = {0};
    admin_print(admin, "name", name);
    admin_print(admin, "currency", call->config->currency);
    for (size_t kind = 0; kind < PRICE_KINDS; kind++) {
        admin_print(admin, text_join(arena, price_kind_words[kind], "-price"),
                    money_format(arena, prices.amounts[kind]));
        if (prices.is_own[kind])
            list_add(arena, &own, price_kind_words[kind]);
    }
    admin_print(admin, "own-prices", own.count ? list_join(arena, &own, " ") : "none");
}

void command_price_show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *name = parse_name(call, admin->arguments.items[0]);
    if (name && (price_load_own(call, name) || price_request_check_name(call, name)))
        print_prices(call, admin, name);
}

static bool read_price(struct call *call, enum price_kind kind, const char *text,
                       struct prices *prices)
{
    prices->is_own[kind] = !text_equal(text, PRICE_STANDARD);
    return !prices->is_own[kind] || price_parse(text, &prices->amounts[kind]) ||
           call_refuse(call, RESULT_INVALID,
                       "the %s price must be like 1234.50, from 0.00 to %s, or " PRICE_STANDARD
                       ", not \"%.100s\"",
                       price_kind_words[kind], money_format(call->arena, SETTING_PRICE_MAXIMUM),
                       text);
}

void command_price_set(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *texts[PRICE_KINDS] = {[PRICE_REGISTRATION] = admin->arguments.items[1],
                                      [PRICE_RENEWAL] = admin_option(admin, OPTION_RENEWAL_PRICE),
                                      [PRICE_TRANSFER] = admin_option(admin, OPTION_TRANSFER_PRICE),
                                      [PRICE_RESTORE] = admin_option(admin, OPTION_RESTORE_PRICE)};
    const char *name = parse_name(call, admin->arguments.items[0]);
    struct prices prices = {0};
    bool given[PRICE_KINDS] = {0};
    for (enum price_kind kind = 0; kind < PRICE_KINDS; kind++)
        given[kind] = texts[kind] && read_price(call, kind, texts[kind], &prices);
    price_request_complete(&prices, given);
    if (call_ok(call) && price_request_set_own(call, name, &prices))
        print_prices(call, admin, name);
}

void command_price_remove(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    struct list names = {0};
    for (size_t i = 0; i < admin->arguments.count; i++) {
        const char *name = parse_name(call, admin->arguments.items[i]);
        if (!name)
            return;
        list_add(call->arena, &names, name);
    }
    list_sort_unique(&names);
    for (size_t i = 0; i < names.count && call_ok(call); i++) {
        if (price_load_own(call, names.items[i]))
            price_request_set_own(call, names.items[i], &(struct prices){0});
        else
            call_refuse(call, RESULT_NO_SUCH_VALUE,
                        "%s has no price of its own; nothing was removed", names.items[i]);
    }
}
