#include "srrpd/whois/answer.h"

#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/dns/name.h"

static void add_line(struct buffer *out, const char *key, const char *value)
{
    if (value)
        buffer_join(out, key, ": ", escape_controls(out->arena, value), "\r\n");
}

static void add_lines(struct buffer *out, const char *key, struct list values)
{
    for (size_t i = 0; i < values.count; i++)
        add_line(out, key, values.items[i]);
}

/* `fields` are by enum contact_field, and `holder` starts each key. */
static void add_contact_fields(struct buffer *out, const char *holder, const struct list *fields)
{
    static const char *const keys[CONTACT_FIELDS] = {
        "Name",        "Organization", "Street", "City", "State/Province",
        "Postal Code", "Country",      "Phone",  "Fax",  "Email"};
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (fields[field].count)
            add_lines(out, text_join(out->arena, holder, " ", keys[field]), fields[field]);
}

static void add_registrar(struct buffer *out, const struct registrar_details *registrar)
{
    add_line(out, "Registrar", registrar->name);
    if (registrar->iana_id)
        add_line(out, "Registrar IANA ID", text_number(out->arena, registrar->iana_id, 1));
    add_line(out, "Registrar URL", registrar->url);
    add_contact_fields(out, "Registrar", registrar->contact);
    add_line(out, "Registrar Abuse Contact Email", registrar->abuse_email);
    add_line(out, "Registrar Abuse Contact Phone", registrar->abuse_phone);
}

void answer_describe_domain(struct buffer *out, const struct domain_view *domain)
{
    static const char *const roles[CONTACT_ROLES] = {"Registrant", "Admin", "Tech", "Billing"};
    struct arena *arena = out->arena;
    const struct view_dates *dates = &domain->dates;
    add_line(out, "Domain Name", domain->name);
    add_line(out, "Internationalized Domain Name", name_to_unicode(arena, domain->name));
    add_line(out, "Updated Date",
             date_format_time(arena, dates->updated ? dates->updated : dates->created));
    add_line(out, "Creation Date", date_format_time(arena, dates->created));
    add_line(out, "Registry Expiry Date", date_format_time(arena, domain->expiry_time));
    add_registrar(out, &domain->sponsor);
    add_lines(out, "Domain Status", status_words_for_public(arena, domain->statuses));
    for (size_t i = 0; i < domain->contact_count; i++)
        add_contact_fields(out, roles[domain->contacts[i].role], domain->contacts[i].fields);
    add_lines(out, "Name Server", domain->name_servers);
    add_line(out, "DNSSEC", domain->ds.count ? "signedDelegation" : "unsigned");
    add_lines(out, "DNSSEC DS Data", domain->ds);
}

void answer_describe_host(struct buffer *out, const struct host_view *host)
{
    add_line(out, "Server Name", host->name);
    add_lines(out, "IP Address", host->addresses);
    add_registrar(out, &host->sponsor);
}

void answer_add_terms(struct buffer *out, const struct config *config)
{
    if (config->terms_of_use.count > 0 || config->terms_url)
        buffer_add(out, "\r\n");
    add_lines(out, "Terms of Use", config->terms_of_use);
    add_line(out, "Terms of Use URL", config->terms_url);
}
