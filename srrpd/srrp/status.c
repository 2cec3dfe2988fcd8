/* STATUS DEFAULTS, SERVER and ACCOUNT. */
#include "srrpd/srrp/srrp.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/billing.h"

void srrp_status_defaults(struct srrp_request *request)
{
    const struct config *config = request->call.config;
    srrp_reply(request, "default-status", config_status_words[config->default_inactive]);
    srrp_reply_number(request, "default-period", config->default_period);
    srrp_reply_number(request, "maximum-period", config->maximum_period);
    srrp_reply(request, "transfer-default", config_transfer_words[config->transfer_default]);
    srrp_reply_number(request, "transfer-timeout", config->transfer_timeout);
    srrp_reply_number(request, "minimum-ns", config->minimum_ns);
    srrp_reply_number(request, "maximum-ns", config->maximum_ns);
}

void srrp_status_server(struct srrp_request *request)
{
    const struct config *config = request->call.config;
    struct arena *arena = request->call.arena;
    srrp_reply(request, "text", "srrpd " SRRPD_VERSION);
    srrp_reply(request, "text", text_join(arena, "Registry: ", config->name));
    for (size_t i = 0; i < config->zone_count; i++)
        srrp_reply(request, "text",
                   text_join(arena, "Zone: ", name_show(config->zones[i].name), ", ",
                             money_format(arena, config->zones[i].price), " a year"));
}

void srrp_status_account(struct srrp_request *request)
{
    struct arena *arena = request->call.arena;
    const struct registrar *registrar = request->call.caller;
    const struct account *account = billing_account(&request->call, registrar->id);
    if (!account)
        return;
    srrp_reply(request, "registrar-id", registrar->id);
    srrp_reply(request, "balance", money_format(arena, account->balance));
    srrp_reply(request, "credit-limit", billing_format_credit(arena, registrar, 0));
    srrp_reply(request, "available-credit",
               billing_format_credit(arena, registrar, account->balance));
}
