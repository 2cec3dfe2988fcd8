#include "tools/srrpadm/escrow/elements.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "common/dns/name.h"
#include "common/epp/contact_elements.h"
#include "common/epp/contact_writer.h"
#include "common/epp/domain_writer.h"
#include "common/epp/value_writer.h"
#include "common/registry/call/alias.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/transfer_view.h"
#include "common/xml/reader.h"
#include "tools/srrpadm/deposit/words.h"

#define REGISTRAR_NAME_LIMIT 255

static const char *join(const struct element_writer *writer, const char *prefix, const char *name)
{
    return text_join(writer->call->arena, prefix, name);
}

static bool is_registrar(const struct element_writer *writer, const char *id)
{
    return id && list_find_sorted(writer->registrars, id);
}

static void write_roid(struct element_writer *writer, const char *prefix, const char *object,
                       const char *roid)
{
    if (!roid)
        call_refuse(writer->call, RESULT_UNREADABLE, "the record of %s has no roid", object);
    xml_add_element(&writer->xml, join(writer, prefix, "roid"), roid);
}

static void write_idn(struct element_writer *writer, const char *prefix, const char *name)
{
    const char *unicode = name_to_unicode(writer->call->arena, name);
    if (!unicode)
        return;
    xml_add_element(&writer->xml, join(writer, prefix, "uName"), unicode);
    xml_add_element(&writer->xml, join(writer, prefix, "idnTableId"),
                    idn_tables_id_for(writer->call, writer->zone, name));
}

/* The element must refer to a registrar, so the operator and the life cycle are left out. */
static void write_author(struct element_writer *writer, const char *name, const char *author)
{
    if (is_registrar(writer, author))
        epp_write_registrar(&writer->xml, name, author);
}

/* The elements from <clID> to <upDate>. `expires` is 0 for all but a domain. */
static void write_sponsor_and_dates(struct element_writer *writer, const char *prefix,
                                    const char *sponsor, const struct view_dates *dates,
                                    int64_t expires)
{
    epp_write_registrar(&writer->xml, join(writer, prefix, "clID"), sponsor);
    write_author(writer, join(writer, prefix, "crRr"), dates->created_by);
    epp_write_time(&writer->xml, join(writer, prefix, "crDate"), dates->created);
    epp_write_time(&writer->xml, join(writer, prefix, "exDate"), expires);
    write_author(writer, join(writer, prefix, "upRr"), dates->updated_by);
    epp_write_time(&writer->xml, join(writer, prefix, "upDate"), dates->updated);
}

/* `view` may be NULL. */
static void write_transfer(struct element_writer *writer, const char *prefix,
                           const struct transfer_view *view)
{
    if (!view)
        return;
    const struct transfer_outcome *transfer = &view->transfer;
    const char *acting = epp_acting_registrar(transfer);
    if (!is_registrar(writer, transfer->gaining) || !is_registrar(writer, acting) ||
        !transfer->requested || !transfer->settled)
        return;
    struct xml_writer *xml = &writer->xml;
    xml_open(xml, join(writer, prefix, "trnData"));
    xml_add_element(xml, join(writer, prefix, "trStatus"), view->status_word);
    epp_write_registrar(xml, join(writer, prefix, "reRr"), transfer->gaining);
    epp_write_time(xml, join(writer, prefix, "reDate"), transfer->requested);
    epp_write_registrar(xml, join(writer, prefix, "acRr"), acting);
    epp_write_time(xml, join(writer, prefix, "acDate"), transfer->settled);
    if (view->type == OBJECT_DOMAIN)
        epp_write_time(xml, "rdeDomain:exDate", transfer->expires);
    xml_close(xml, join(writer, prefix, "trnData"));
}

static void write_domain_statuses(struct xml_writer *xml, const struct domain_view *view,
                                  const struct transfer_terms *terms)
{
    struct deposit_hold hold = {.lapsed = view->statuses & STATUS_LAPSED,
                                .reason = view->hold_reason};
    struct epp_status_texts causes = {
        .hold = deposit_format_hold(xml->out->arena, hold),
        .lock = view->lock_reason,
        .deletion = view->statuses & STATUS_DELETE_NOTIFY ? DEPOSIT_DELETE_NOTIFY : NULL,
        .transfer = terms->has_auth ? NULL : DEPOSIT_WITHOUT_SECRET};
    epp_write_statuses_with_texts(xml, "rdeDomain:status", view->statuses, causes);
    epp_write_rgp_statuses(xml, "rdeDomain:rgpStatus", view->statuses);
}

/* Their order means nothing, so one delegation always gives the same XML. */
static void write_name_servers(struct xml_writer *xml, struct list *names)
{
    if (names->count == 0)
        return;
    list_sort(names);
    xml_open(xml, "rdeDomain:ns");
    epp_write_each(xml, "domain:hostObj", names);
    xml_close(xml, "rdeDomain:ns");
}

static void write_dnssec(struct xml_writer *xml, const struct domain_view *view)
{
    if (view->ds.count == 0)
        return;
    xml_open(xml, "rdeDomain:secDNS");
    for (size_t i = 0; i < view->ds.count; i++)
        epp_write_ds(xml, view, view->ds.items[i]);
    xml_close(xml, "rdeDomain:secDNS");
}

void element_write_domain(struct element_writer *writer, const struct domain *domain)
{
    struct call *call = writer->call;
    struct xml_writer *xml = &writer->xml;
    struct domain_view *view = view_domain(call, domain, VIEW_DELEGATION);
    xml_open(xml, "rdeDomain:domain");
    xml_add_element(xml, "rdeDomain:name", view->name);
    write_roid(writer, "rdeDomain:", view->name, view->roid);
    write_idn(writer, "rdeDomain:", view->name);
    write_domain_statuses(xml, view, &domain->transfer_terms);
    epp_write_domain_contacts(xml, "rdeDomain:", view);
    write_name_servers(xml, &view->name_servers);
    write_sponsor_and_dates(writer, "rdeDomain:", view->registrar, &view->dates, view->expiry_time);
    write_dnssec(xml, view);
    epp_write_time(xml, "rdeDomain:trDate", view->dates.transferred);
    write_transfer(writer, "rdeDomain:", transfer_view_of_domain(call, domain));
    xml_close(xml, "rdeDomain:domain");
}

static unsigned with_link(unsigned statuses, bool linked)
{
    return linked ? statuses | STATUS_LINKED : statuses & ~(unsigned)STATUS_LINKED;
}

void element_write_host(struct element_writer *writer, const struct host *host, bool linked)
{
    struct call *call = writer->call;
    struct xml_writer *xml = &writer->xml;
    const struct host_view *view =
        view_host(call, host, domain_load_enclosing(call, host->name), 0);
    xml_open(xml, "rdeHost:host");
    xml_add_element(xml, "rdeHost:name", view->name);
    write_roid(writer, "rdeHost:", view->name, view->roid);
    epp_write_statuses_with_texts(xml, "rdeHost:status", with_link(view->statuses, linked),
                                  (struct epp_status_texts){.lock = host->lock});
    epp_write_addresses(xml, "rdeHost:addr", &view->addresses);
    write_sponsor_and_dates(writer, "rdeHost:", view->registrar, &view->dates, 0);
    epp_write_time(xml, "rdeHost:trDate", view->dates.transferred);
    xml_close(xml, "rdeHost:host");
}

void element_write_contact(struct element_writer *writer, const struct contact *contact,
                           bool linked)
{
    struct call *call = writer->call;
    struct xml_writer *xml = &writer->xml;
    struct contact_view view = view_contact(call, contact);
    struct list words = status_words(call->arena, with_link(status_shown(view.statuses), linked));
    xml_open(xml, "rdeContact:contact");
    xml_add_element(xml, "rdeContact:id", view.id);
    write_roid(writer, "rdeContact:", view.id, view.roid);
    epp_write_statuses(xml, "rdeContact:status", &words);
    epp_write_contact_fields(xml, "rdeContact:", &view);
    write_sponsor_and_dates(writer, "rdeContact:", view.registrar, &view.dates, 0);
    epp_write_time(xml, "rdeContact:trDate", view.dates.transferred);
    write_transfer(writer, "rdeContact:", transfer_view_of_contact(call, contact));
    epp_write_disclosure(xml, "rdeContact:disclose", &view);
    xml_close(xml, "rdeContact:contact");
}

static const char *registrar_name(struct arena *arena, const struct registrar *registrar)
{
    const char *name = registrar->details.name;
    if (!name || !*xml_collapse(arena, name))
        return registrar->id;
    return unicode_cut(arena, name, REGISTRAR_NAME_LIMIT);
}

static const char *registrar_status(const struct registrar *registrar)
{
    if (registrar->removed)
        return DEPOSIT_REMOVED;
    return registrar->suspended ? DEPOSIT_SUSPENDED : "ok";
}

static void write_registrar_address(struct xml_writer *xml, const struct list *fields)
{
    bool has_any = false, is_ascii = true;
    for (enum contact_field field = CONTACT_STREET; field < CONTACT_POSTAL_FIELDS; field++) {
        has_any |= fields[field].count > 0;
        is_ascii &= contact_value_is_ascii(&fields[field]);
    }
    if (!has_any)
        return;
    xml_open(xml, "rdeRegistrar:postalInfo");
    xml_set(xml, "type", epp_postal_types[is_ascii ? POSTAL_INTERNATIONAL : POSTAL_LOCAL]);
    epp_write_postal_address(xml, "rdeRegistrar:", fields);
    xml_close(xml, "rdeRegistrar:postalInfo");
}

static void write_registrar_details(struct xml_writer *xml, const struct registrar_details *details)
{
    write_registrar_address(xml, details->contact);
    epp_write_phone_number(xml, "rdeRegistrar:", details->contact, CONTACT_PHONE);
    epp_write_phone_number(xml, "rdeRegistrar:", details->contact, CONTACT_FAX);
    if (details->contact[CONTACT_EMAIL].count)
        epp_write_contact_field(xml, "rdeRegistrar:", details->contact, CONTACT_EMAIL);
    if (details->url)
        xml_add_element(xml, "rdeRegistrar:url", url_normalize(xml->out->arena, details->url));
}

void element_write_registrar(struct element_writer *writer, const struct registrar *registrar)
{
    struct arena *arena = writer->call->arena;
    struct xml_writer *xml = &writer->xml;
    xml_open(xml, "rdeRegistrar:registrar");
    if (!text_equal(alias_of_registrar(arena, registrar->id), registrar->id))
        xml_add_written(
            xml, text_join(arena, "<?" DEPOSIT_REGISTRAR_ID_INSTRUCTION " ", registrar->id, "?>"));
    epp_write_registrar(xml, "rdeRegistrar:id", registrar->id);
    xml_add_element(xml, "rdeRegistrar:name", registrar_name(arena, registrar));
    if (registrar->details.iana_id)
        xml_add_element(xml, "rdeRegistrar:gurid",
                        text_number(arena, registrar->details.iana_id, 1));
    xml_add_element(xml, "rdeRegistrar:status", registrar_status(registrar));
    write_registrar_details(xml, &registrar->details);
    epp_write_time(xml, "rdeRegistrar:crDate", registrar->created);
    xml_close(xml, "rdeRegistrar:registrar");
}

void element_write_blocked_name(struct element_writer *writer, const char *name)
{
    struct xml_writer *xml = &writer->xml;
    xml_open(xml, "rdeNNDN:NNDN");
    xml_add_element(xml, "rdeNNDN:aName", name);
    write_idn(writer, "rdeNNDN:", name);
    xml_add_element(xml, "rdeNNDN:nameState", "blocked");
    xml_close(xml, "rdeNNDN:NNDN");
}

void element_write_idn_table(struct element_writer *writer, struct idn_reference table)
{
    struct xml_writer *xml = &writer->xml;
    xml_open(xml, "rdeIDN:idnTableRef");
    xml_set(xml, "id", table.id);
    xml_add_element(xml, "rdeIDN:url", table.url);
    xml_add_element(xml, "rdeIDN:urlPolicy", table.policy_url);
    xml_close(xml, "rdeIDN:idnTableRef");
}

void element_write_deletion(struct xml_writer *xml, enum escrow_kind kind, const char *key)
{
    static const struct {
        const char *deletion, *identifier;
        const char *(*identify)(struct arena *arena, const char *key); /* NULL for the key itself */
    } forms[] = {
        [ESCROW_DOMAIN] = {"rdeDomain:delete", "rdeDomain:name", key_last_name},
        [ESCROW_HOST] = {"rdeHost:delete", "rdeHost:name", key_last_name},
        [ESCROW_CONTACT] = {"rdeContact:delete", "rdeContact:id", NULL},
        [ESCROW_REGISTRAR] = {"rdeRegistrar:delete", "rdeRegistrar:id", alias_of_registrar},
        [ESCROW_BLOCKED_NAME] = {"rdeNNDN:delete", "rdeNNDN:aName", NULL},
        [ESCROW_IDN_TABLE] = {"rdeIDN:delete", "rdeIDN:id", NULL},
    };
    xml_open(xml, forms[kind].deletion);
    xml_add_element(xml, forms[kind].identifier,
                    forms[kind].identify ? forms[kind].identify(xml->out->arena, key) : key);
    xml_close(xml, forms[kind].deletion);
}
