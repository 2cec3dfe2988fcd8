#include "srrpd/rdap/page/cards.h"

#include "common/base/phone.h"
#include "common/base/text.h"
#include "common/base/url.h"
#include "common/dns/name.h"
#include "srrpd/rdap/page/html.h"
#include "srrpd/rdap/page/status_meaning.h"

#include <string.h>

const char *cards_name_for_people(struct arena *arena, const char *name)
{
    const char *unicode = name_to_unicode(arena, name);
    return unicode ? unicode : name;
}

static const char *link_to(const struct query *query, enum query_kind kind, const char *subject)
{
    return text_join(query->arena, query->base_path, query_path_of(query->arena, kind, subject));
}

/* A record may hold text that is no number, and that gets no link. */
static void add_phone_row(struct buffer *out, const char *number)
{
    if (number)
        html_add_row(out, "Phone", number, phone_to_uri(out->arena, number));
}

/* Each side of the @ is encoded, so that an address cannot add a subject or a recipient. */
static void add_email_row(struct buffer *out, const char *address)
{
    struct arena *arena = out->arena;
    const char *at = address ? strrchr(address, '@') : NULL;
    const char *url = NULL;
    if (at)
        url = text_join(arena, "mailto:",
                        url_encode_part(arena, arena_copy(arena, address, (size_t)(at - address))),
                        "@", url_encode_part(arena, at + 1));
    html_add_row(out, "E-mail", address, url);
}

/* Each line of the street has a line, and the city, province and postal code share one. */
static void add_address_row(struct buffer *out, const struct list *fields)
{
    const char *separator = NULL;
    for (enum contact_field field = CONTACT_STREET; field < CONTACT_COUNTRY; field++) {
        for (size_t i = 0; i < fields[field].count; i++) {
            buffer_add(out, separator ? separator : "<dt>Address</dt><dd>");
            html_add_isolated(out, fields[field].items[i]);
            separator = field == CONTACT_STREET ? "<br>" : ", ";
        }
    }
    if (separator)
        buffer_add(out, "</dd>\n");
}

/* `fields` are by enum contact_field. */
static void add_contact_rows(struct buffer *out, const char *term_for_name,
                             const struct list *fields)
{
    html_add_row(out, term_for_name, list_first(&fields[CONTACT_NAME]), NULL);
    html_add_row(out, "Organization", list_first(&fields[CONTACT_ORGANIZATION]), NULL);
    add_address_row(out, fields);
    html_add_row(out, "Country", list_first(&fields[CONTACT_COUNTRY]), NULL);
    add_phone_row(out, list_first(&fields[CONTACT_PHONE]));
    html_add_row(out, "Fax", list_first(&fields[CONTACT_FAX]), NULL);
    add_email_row(out, list_first(&fields[CONTACT_EMAIL]));
}

static void add_registrar(struct buffer *out, const struct registrar_details *registrar)
{
    struct arena *arena = out->arena;
    html_begin_card(out, "Registrar");
    buffer_add(out, "<p class=\"quiet\">A registrar sells and manages domain names.</p><dl>");
    html_add_row(out, "Name", registrar->name, NULL);
    if (registrar->url)
        html_add_row(out, "Website", registrar->url, url_normalize(arena, registrar->url));
    add_contact_rows(out, "Contact", registrar->contact);
    if (registrar->iana_id)
        html_add_row(out, "IANA ID", text_number(arena, registrar->iana_id, 1), NULL);
    buffer_add(out, "</dl>");
    html_end_card(out);
}

static void add_abuse_contact(struct buffer *out, const struct registrar_details *registrar)
{
    html_begin_card(out, "Report abuse");
    if (registrar->abuse_email || registrar->abuse_phone) {
        buffer_add(out,
                   "<p class=\"quiet\">Tell the registrar about scams, malware or spam.</p><dl>");
        add_email_row(out, registrar->abuse_email);
        add_phone_row(out, registrar->abuse_phone);
        buffer_add(out, "</dl>");
    } else {
        buffer_add(out, "<p>The registrar has no abuse contact on record.</p>");
    }
    html_end_card(out);
}

static void add_statuses(struct buffer *out, unsigned statuses)
{
    struct list words = status_words_for_public(out->arena, statuses);
    html_begin_card(out, "Status");
    buffer_add(out, "<ul>");
    for (size_t i = 0; i < words.count; i++) {
        html_add(out, "<li>", status_meaning(words.items[i]), " ");
        html_add(out, "<code>", words.items[i], "</code></li>\n");
    }
    buffer_add(out, "</ul>");
    html_end_card(out);
}

static void add_dates(struct buffer *out, const struct domain_view *domain, int64_t now)
{
    html_begin_card(out, "Dates");
    buffer_add(out, "<dl>");
    html_add_time_row(out, "Registered", domain->dates.created);
    html_add_time_row(out, "Last changed", domain->dates.updated);
    html_add_time_row(out, "Transferred", domain->dates.transferred);
    html_add_time_row(out, domain->expiry_time > now ? "Expires" : "Expired", domain->expiry_time);
    buffer_add(out, "</dl>");
    html_end_card(out);
}

/* A card of links to the look-ups of name servers, or of addresses. */
static void add_links(struct buffer *out, const struct query *query, const char *heading,
                      enum query_kind kind, const struct list *subjects)
{
    html_begin_card(out, heading);
    buffer_add(out, subjects->count > 0 ? "<ul>" : "<p>None on record.</p>");
    for (size_t i = 0; i < subjects->count; i++) {
        buffer_add(out, "<li>");
        html_add_link(out, link_to(query, kind, subjects->items[i]),
                      cards_name_for_people(query->arena, subjects->items[i]));
        buffer_add(out, "</li>\n");
    }
    buffer_add(out, subjects->count > 0 ? "</ul>" : "");
    html_end_card(out);
}

static void add_dnssec(struct buffer *out, const struct list *records)
{
    html_begin_card(out, "DNSSEC");
    if (records->count > 0)
        buffer_add(out, "<p>Signed. Forged DNS answers for this name can be detected with these DS "
                        "records:</p><ul>");
    else
        buffer_add(out,
                   "<p>Not signed. DNS answers for this name cannot be checked for forgery.</p>");
    for (size_t i = 0; i < records->count; i++)
        html_add(out, "<li><code>", records->items[i], "</code></li>\n");
    buffer_add(out, records->count > 0 ? "</ul>" : "");
    html_end_card(out);
}

static void add_contact(struct buffer *out, const struct contact_view *contact)
{
    static const char headings[CONTACT_ROLES][24] = {
        "Holder (registrant)", "Administrative contact", "Technical contact", "Billing contact"};
    html_begin_card(out, headings[contact->role]);
    buffer_add(out, "<dl>");
    add_contact_rows(out, "Name", contact->fields);
    buffer_add(out, "</dl>");
    if (contact->redacted)
        buffer_add(out, "<p class=\"quiet\">Any other details are private.</p>");
    html_end_card(out);
}

/* Most readers want to know who holds the name, so the page says so when it cannot tell them. */
static void add_contacts(struct buffer *out, const struct domain_view *domain)
{
    bool shows_holder = false;
    for (size_t i = 0; i < domain->contact_count; i++) {
        const struct contact_view *contact = &domain->contacts[i];
        if (!contact->has_public_value)
            continue;
        add_contact(out, contact);
        if (contact->role == ROLE_REGISTRANT)
            shows_holder = true;
    }
    if (shows_holder)
        return;
    html_begin_card(out, "Holder (registrant)");
    buffer_add(out, "<p>No details are public here. To reach the holder, ask the registrar.</p>");
    html_end_card(out);
}

static void add_domain(struct buffer *out, const struct query *query,
                       const struct domain_view *domain)
{
    add_statuses(out, domain->statuses);
    add_dates(out, domain, query->now);
    add_registrar(out, &domain->sponsor);
    add_abuse_contact(out, &domain->sponsor);
    add_contacts(out, domain);
    add_links(out, query, "Name servers", QUERY_HOST, &domain->name_servers);
    add_dnssec(out, &domain->ds);
}

static void add_host(struct buffer *out, const struct query *query, const struct host_view *host)
{
    add_links(out, query, "IP addresses", QUERY_ADDRESS, &host->addresses);
    add_statuses(out, host->statuses);
    if (host->registrar) {
        add_registrar(out, &host->sponsor);
        add_abuse_contact(out, &host->sponsor);
    }
}

static void add_found_hosts(struct buffer *out, const struct query *query)
{
    struct list names = {0};
    for (size_t i = 0; i < query->hosts->count; i++)
        list_add(query->arena, &names, query->hosts->views[i]->name);
    add_links(out, query,
              query->hosts->has_more ? "Some of the name servers at this address"
                                     : "Name servers at this address",
              QUERY_HOST, &names);
}

void cards_write(struct buffer *out, const struct query *query)
{
    buffer_add(out, "<div class=\"cards\">\n");
    if (query->domain) {
        add_domain(out, query, query->domain);
    } else if (query->host) {
        add_host(out, query, query->host);
    } else if (query->registrar) {
        add_registrar(out, &query->registrar->details);
        add_abuse_contact(out, &query->registrar->details);
    } else {
        add_found_hosts(out, query);
    }
    buffer_add(out, "</div>\n");
}
