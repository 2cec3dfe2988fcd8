#include "tools/srrpadm/shared/gtld.h"

#include "common/registry/schema/record.h"

void gtld_warn_of_registrar(struct admin *admin, const struct registrar *registrar)
{
    const struct registrar_details *details = &registrar->details;
    const struct {
        const char *option;
        bool is_set;
    } needs[] = {
        {"--iana-id", details->iana_id != 0},
        {"--url", details->url != NULL},
        {"--rdap-url", details->rdap_url != NULL},
        {"--street", details->contact[CONTACT_STREET].count > 0},
        {"--city", details->contact[CONTACT_CITY].count > 0},
        {"--country", details->contact[CONTACT_COUNTRY].count > 0},
        {"--phone", details->contact[CONTACT_PHONE].count > 0},
        {"--email", details->contact[CONTACT_EMAIL].count > 0},
        {"--abuse-email", details->abuse_email != NULL},
        {"--abuse-phone", details->abuse_phone != NULL},
    };
    struct arena *arena = admin->call.arena;
    struct list missing = {0};
    for (size_t i = 0; i < COUNT(needs); i++)
        if (!needs[i].is_set)
            list_add(arena, &missing, needs[i].option);
    if (admin->config.gtld_profile && missing.count > 0)
        admin_warn(admin, "for gtld-profile, the registrar %s still needs %s", registrar->id,
                   list_join(arena, &missing, " "));
}

static void warn_of_row(struct call *call, struct store_row row, void *argument)
{
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    if (registrar && !registrar->removed)
        gtld_warn_of_registrar(argument, registrar);
}

bool gtld_warn_of_all(struct admin *admin)
{
    const struct config *config = &admin->config;
    if (!config->gtld_profile)
        return true;
    if (config->terms_of_use.count == 0 && !config->terms_url)
        admin_say("for gtld-profile, set terms-of-use or terms-url");
    return admin_each(admin, range_whole(&registrar_table.store), warn_of_row, admin);
}
