/* srrpadm domain create, renew, redate and restore: what the operator does for a registrar. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/old_name.h"
#include "common/registry/operations/registration.h"
#include "tools/srrpadm/commands/daily_work.h"

#define MOST_YEARS 99

/* Makes the call free unless --charge is given. Returns the sponsor's balance before the change. */
static int64_t start_billing(struct call *call, const struct admin *admin, const char *sponsor)
{
    if (!admin_option(admin, OPTION_CHARGE))
        call->rules |= RULE_FREE_OF_CHARGE;
    const struct account *account = account_find(call, sponsor);
    return account ? account->balance : 0;
}

/* `domain` is NULL if the change was refused. */
static void print_outcome(struct call *call, struct admin *admin, const struct domain *domain,
                          int64_t old_balance)
{
    const struct account *account = domain ? account_find(call, domain->registrar) : NULL;
    const struct registrar *sponsor = account ? registrar_find(call, domain->registrar) : NULL;
    if (!sponsor)
        return;
    admin_print(admin, "domain-name", domain->name);
    admin_print(admin, "registrar-id", domain->registrar);
    admin_print(admin, "expire-date", date_format(call->arena, domain->expires));
    admin_print(admin, "charged", money_format(call->arena, old_balance - account->balance));
    if (account->balance < old_balance && !sponsor->unlimited_credit &&
        account->balance < -sponsor->credit_limit)
        admin_warn(admin, "%s is now past its credit limit, with a balance of %s", sponsor->id,
                   money_format(call->arena, account->balance));
}

/* The months of --years, or 0 without it. */
static int64_t read_months(struct call *call, const struct admin *admin)
{
    const char *text = admin_option(admin, OPTION_YEARS);
    int64_t years = 0;
    if (text && !text_parse_number(text, 1, MOST_YEARS, &years))
        call_refuse(call, RESULT_INVALID, "--years must be a number from 1 to %d", MOST_YEARS);
    return years * 12;
}

/* A name, and then any addresses. */
static void read_name_server(struct call *call, const char *text, struct list *entries)
{
    struct arena *arena = call->arena;
    struct list words = list_split(arena, text, ",=" TEXT_BLANKS);
    const char *what = arena_format(arena, "the name server \"%.300s\"", text);
    struct name_server server = {
        .name = old_name_parse_host(call, what, words.count ? words.items[0] : "")};
    for (size_t i = 1; i < words.count && call_ok(call); i++) {
        what = arena_format(arena, "give each name server its own --name-server: \"%.300s\"",
                            words.items[i]);
        const char *address = value_parse_address(call, what, words.items[i]);
        if (address)
            list_add_new(arena, &server.addresses, address);
    }
    if (call_ok(call))
        list_add(arena, entries, cluster_format_entry(arena, &server));
}

static bool read_registration(struct call *call, const struct admin *admin,
                              struct registration *wanted)
{
    const char *date = admin_option(admin, OPTION_EXPIRES);
    const char *registrant = admin_option(admin, OPTION_REGISTRANT);
    const struct list *servers = &admin->options[OPTION_NAME_SERVER];
    wanted->name = admin_name(call, admin);
    wanted->months = read_months(call, admin);
    wanted->has_date = date && value_parse_expiry(call, date, &wanted->expires);
    if (date && wanted->months)
        return call_refuse(call, RESULT_INVALID, "give --years or --expires, not both");
    for (size_t i = 0; i < servers->count; i++)
        read_name_server(call, servers->items[i], &wanted->entries);
    if (registrant && contact_value_parse_id(call, "--registrant", registrant)) {
        wanted->contacts.given[ROLE_REGISTRANT] = true;
        list_add(call->arena, &wanted->contacts.ids[ROLE_REGISTRANT], registrant);
    }
    return call_ok(call);
}

/* To a registrar the refusal says "to you" or "to another". The operator may know who it is. */
static bool check_not_registered(struct call *call, const char *name)
{
    const struct domain *domain = domain_load(call, name);
    if (!domain)
        return call_ok(call);
    return call_refuse(call, RESULT_TAKEN, "%s is already registered to %s%s", name,
                       domain->registrar,
                       domain->stage == STAGE_REDEMPTION ? ", in its redemption period" : "");
}

/* Only the sponsor of a host's parent domain gives it glue, and only where it has none yet. */
static void warn_of_glue(struct call *call, struct admin *admin, const struct list *entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        const struct host *host = host_load(call, server.name);
        if (server.addresses.count && !(host && list_same(&host->addresses, &server.addresses)))
            admin_warn(admin, "the addresses given for %s do not become its glue", server.name);
        if (config_zone_of(call->config, server.name) &&
            !domain_load_enclosing(call, server.name) && !dependant_zone_of_host(call, server.name))
            admin_warn(admin, "the name server %s lies in no registered domain", server.name);
    }
}

void command_domain_create(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct registrar *sponsor = registrar_find(call, admin_option(admin, OPTION_REGISTRAR));
    struct registration wanted = {0};
    if (!sponsor || !read_registration(call, admin, &wanted) ||
        !check_not_registered(call, wanted.name))
        return;
    int64_t balance = start_billing(call, admin, sponsor->id);
    const struct domain *domain = registration_create_for(call, sponsor->id, &wanted);
    if (!domain)
        return;
    print_outcome(call, admin, domain, balance);
    warn_of_glue(call, admin, &wanted.entries);
    if (!registrar_has_zone(call, sponsor, wanted.name))
        admin_warn(admin, "%s could not have registered in that zone itself; see --allow-zone",
                   sponsor->id);
}

static const struct domain *find_named(struct call *call, const struct admin *admin)
{
    const char *name = admin_name(call, admin);
    return name ? domain_find(call, name) : NULL;
}

void command_domain_renew(struct call *call, void *argument)
{
    int64_t months = read_months(call, argument);
    const struct domain *domain = find_named(call, argument);
    if (!domain)
        return;
    int64_t balance = start_billing(call, argument, domain->registrar);
    print_outcome(call, argument, registration_renew_for(call, domain->name, months), balance);
}

void command_domain_redate(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct domain *domain = find_named(call, admin);
    int64_t date;
    if (!domain || !value_parse_expiry(call, admin->arguments.items[1], &date))
        return;
    int64_t balance = start_billing(call, admin, domain->registrar);
    bool force = admin_option(admin, OPTION_FORCE);
    const struct domain *redated = registration_redate(call, domain->name, date, force);
    print_outcome(call, admin, redated, balance);
    if (redated && redated->paid_until < domain->paid_until)
        admin_warn(admin, "%s counted as paid until %s; to refund that time, use registrar credit",
                   domain->name, date_format(call->arena, domain->paid_until));
    bool needs_force = call->result == RESULT_BAD_DATE || call->result == RESULT_PERIOD_TOO_LONG;
    if (needs_force && !force) {
        struct refusal refusal = call_postpone_refusal(call);
        call_refuse(call, refusal.result, "%s; --force sets it all the same", refusal.reason);
    }
}

void command_domain_restore(struct call *call, void *argument)
{
    const struct domain *domain = find_named(call, argument);
    if (!domain)
        return;
    int64_t balance = start_billing(call, argument, domain->registrar);
    if (domain->stage == STAGE_LAPSED)
        call_refuse(call, RESULT_INVALID, "%s has only lapsed; domain renew brings it back",
                    domain->name);
    else
        print_outcome(call, argument, lifecycle_restore(call, domain->name), balance);
}
