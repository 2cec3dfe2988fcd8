#include "srrpd/srs/domain_xml.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "srrpd/srs/grammar.h"
#include "srrpd/srs/stamp.h"

unsigned domain_xml_read_fields(const struct xml_element *list)
{
    /* In the order of the bits. */
    static const char *const names[] = {"Status",
                                        "NameServers",
                                        "DNSSEC",
                                        "RegistrantContact",
                                        "AdminContact",
                                        "TechnicalContact",
                                        "RegisteredDate",
                                        "LockedDate",
                                        "CancelledDate",
                                        "BilledUntil",
                                        "Delegate",
                                        "RegistrarId",
                                        "RegistrarName",
                                        "RegistrantRef",
                                        "Term",
                                        "LastActionId",
                                        "ChangedByRegistrarId",
                                        "AuditText",
                                        "EffectiveFrom"};
    unsigned fields = 0;
    for (unsigned place = 0; place < COUNT(names); place++)
        if (values_choice(list, names[place]) == CHOICE_YES)
            fields |= 1U << place;
    return fields;
}

unsigned domain_xml_parts(unsigned fields)
{
    unsigned parts = 0;
    if (fields & DOMAIN_NAME_SERVERS)
        parts |= VIEW_DELEGATION | VIEW_GLUE;
    if (fields & (DOMAIN_REGISTRANT | DOMAIN_ADMIN_CONTACT | DOMAIN_TECH_CONTACT))
        parts |= VIEW_CONTACTS;
    if (fields & (DOMAIN_LOCKED | DOMAIN_CANCELLED))
        parts |= VIEW_STATUS_DATES;
    if (fields & (DOMAIN_REGISTRAR_ID | DOMAIN_REGISTRAR_NAME | DOMAIN_REGISTRAR_CONTACT))
        parts |= VIEW_SPONSOR;
    if (fields & DOMAIN_AUDIT)
        parts |= VIEW_AUDIT;
    return parts;
}

const char *domain_xml_status(const struct domain_view *view)
{
    if (!view)
        return "Available";
    return view->statuses & (STATUS_LAPSED | STATUS_REDEMPTION_PERIOD) ? "PendingRelease"
                                                                       : "Active";
}

struct contact_parts domain_xml_contact(struct arena *arena, const struct domain_view *view,
                                        enum contact_role role)
{
    for (size_t i = 0; i < view->contact_count; i++)
        if (view->contacts[i].role == role)
            return contact_xml_split(arena, view->contacts[i].fields,
                                     view->contacts[i].area_digits);
    return (struct contact_parts){0};
}

/* A Server has room for one address of each family. */
static void add_name_servers(struct xml_writer *xml, const struct domain_view *view)
{
    xml_open(xml, "NameServers");
    for (size_t i = 0; i < view->name_servers.count; i++) {
        xml_open(xml, "Server");
        xml_set(xml, "FQDN", view->name_servers.items[i]);
        xml_set(xml, "IP4Addr", address_first_of_family(&view->glue[i], false));
        xml_set(xml, "IP6Addr", address_first_of_family(&view->glue[i], true));
        xml_close(xml, "Server");
    }
    xml_close(xml, "NameServers");
}

static void add_ds_records(struct arena *arena, struct xml_writer *xml, const struct list *records)
{
    xml_open(xml, "DNSSEC");
    for (size_t i = 0; i < records->count; i++) {
        struct list words = list_split(arena, records->items[i], " ");
        xml_open(xml, "DS");
        xml_set(xml, "KeyTag", words.items[0]);
        xml_set(xml, "Algorithm", words.items[1]);
        xml_set(xml, "DigestType", words.items[2]);
        xml_add_element(xml, "Digest", words.items[3]);
        xml_close(xml, "DS");
    }
    xml_close(xml, "DNSSEC");
}

static void add_contact(struct xml_writer *xml, const char *name, struct contact_parts parts)
{
    if (!contact_xml_is_empty(&parts))
        contact_xml_write(xml, name, &parts);
}

static void add_contacts(struct arena *arena, struct xml_writer *xml,
                         const struct domain_view *view, unsigned fields)
{
    if (fields & DOMAIN_REGISTRANT)
        add_contact(xml, "RegistrantContact", domain_xml_contact(arena, view, ROLE_REGISTRANT));
    if (fields & DOMAIN_REGISTRAR_CONTACT)
        add_contact(xml, "RegistrarPublicContact",
                    contact_xml_split(arena, view->sponsor.contact, view->sponsor.area_digits));
    if (fields & DOMAIN_ADMIN_CONTACT)
        add_contact(xml, "AdminContact", domain_xml_contact(arena, view, ROLE_ADMIN));
    if (fields & DOMAIN_TECH_CONTACT)
        add_contact(xml, "TechnicalContact", domain_xml_contact(arena, view, ROLE_TECH));
}

static void add_dates(struct xml_writer *xml, const struct domain_view *view, unsigned fields)
{
    if (fields & DOMAIN_BILLED_UNTIL)
        stamp_add(xml, "BilledUntil", view->expires);
    if (fields & DOMAIN_REGISTERED)
        stamp_add(xml, "RegisteredDate", view->dates.created);
    if ((fields & DOMAIN_CANCELLED) && view->cancelled)
        stamp_add(xml, "CancelledDate", view->cancelled);
    if ((fields & DOMAIN_LOCKED) && view->locked)
        stamp_add(xml, "LockedDate", view->locked);
}

static void add_registered(struct arena *arena, struct xml_writer *xml,
                           const struct domain_view *view, struct domain_form form)
{
    unsigned fields = form.fields;
    if (fields & DOMAIN_DELEGATE)
        xml_set_number(xml, "Delegate", !(view->statuses & STATUS_CLIENT_HOLD));
    if ((fields & DOMAIN_TERM) && view->is_whole)
        xml_set_number(xml, "Term", view->term);
    if (fields & DOMAIN_REGISTRANT_REF)
        xml_set(xml, "RegistrantRef", view->registrant_ref);
    if (fields & DOMAIN_REGISTRAR_ID)
        xml_set_number(xml, "RegistrarId", view->sponsor.number);
    if (fields & DOMAIN_REGISTRAR_NAME)
        xml_set(xml, "RegistrarName", view->sponsor.name);
    xml_set(xml, "UDAI", form.udai);

    if ((fields & DOMAIN_NAME_SERVERS) && view->name_servers.count)
        add_name_servers(xml, view);
    if ((fields & DOMAIN_DNSSEC) && view->ds.count && form.version > SRS_DRAFT_VERSION)
        add_ds_records(arena, xml, &view->ds);
    add_contacts(arena, xml, view, fields);
    add_dates(xml, view, fields);
}

static void add_audit(struct xml_writer *xml, const struct domain_version *version, unsigned fields)
{
    stamp_add_audit(xml,
                    (struct stamp_audit){
                        .registrar_number = fields & DOMAIN_AUTHOR ? version->audit.author : 0,
                        .action_id = fields & DOMAIN_ACTION_ID ? version->audit.action_id : NULL,
                        .text = fields & DOMAIN_AUDIT_TEXT ? version->audit.text : NULL,
                        .from = fields & DOMAIN_AUDIT_TIME ? version->from : 0,
                        .to = version->until});
}

void domain_xml_write(struct arena *arena, struct xml_writer *xml,
                      const struct domain_version *version, struct domain_form form)
{
    xml_open(xml, "Domain");
    xml_set(xml, "DomainName", version->name);
    if (form.version > SRS_DRAFT_VERSION)
        xml_set(xml, "DomainNameUnicode", name_to_unicode(arena, version->name));
    if (form.fields & DOMAIN_STATUS)
        xml_set(xml, "Status", domain_xml_status(version->view));
    if (version->view)
        add_registered(arena, xml, version->view, form);
    add_audit(xml, version, form.fields);
    xml_close(xml, "Domain");
}

static const char *text_of_field(struct arena *arena, const struct domain_version *version,
                                 unsigned field)
{
    struct buffer text = {.arena = arena};
    domain_xml_write(arena, &(struct xml_writer){.out = &text}, version,
                     (struct domain_form){.fields = field, .version = SRS_LATEST_VERSION});
    return text.data;
}

unsigned domain_xml_differences(struct arena *arena, const struct domain_version *one,
                                const struct domain_version *other)
{
    unsigned fields = 0;
    for (unsigned field = 1; field & DOMAIN_EVERY_FIELD; field <<= 1)
        if (!text_equal(text_of_field(arena, one, field), text_of_field(arena, other, field)))
            fields |= field;
    return fields;
}
