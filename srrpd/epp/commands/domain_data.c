#include "srrpd/epp/commands/domain_data.h"

#include "common/base/text.h"
#include "srrpd/epp/values.h"

unsigned epp_domain_view_parts(const struct config *config)
{
    return VIEW_DELEGATION | (config->epp_host_form == CONFIG_HOST_ATTRIBUTES ? VIEW_GLUE : 0);
}

/* The operator's reason for a status, if the view has one. */
static const char *reason_for(const struct domain_view *view, const char *status)
{
    if (text_equal(status, "serverHold"))
        return view->hold_reason;
    return text_equal(status, "serverUpdateProhibited") ? view->lock_reason : NULL;
}

static void write_statuses(struct xml_writer *writer, const struct domain_view *view)
{
    struct list words = status_words(writer->out->arena, view->statuses & ~EPP_RGP_STATUSES);
    for (size_t i = 0; i < words.count; i++) {
        const char *reason = reason_for(view, words.items[i]);
        xml_open(writer, "domain:status");
        xml_set(writer, "s", words.items[i]);
        if (reason)
            xml_add_text(writer, reason);
        xml_close(writer, "domain:status");
    }
}

static void write_each(struct xml_writer *writer, const char *name, const struct list *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        xml_add_element(writer, name, texts->items[i]);
}

static void write_contacts(struct xml_writer *writer, const struct domain_view *view)
{
    write_each(writer, "domain:registrant", &view->contact_ids[ROLE_REGISTRANT]);
    for (size_t role = ROLE_ADMIN; role < CONTACT_ROLES; role++) {
        for (size_t i = 0; i < view->contact_ids[role].count; i++) {
            xml_open(writer, "domain:contact");
            xml_set(writer, "type", contact_role_words[role]);
            xml_add_text(writer, view->contact_ids[role].items[i]);
            xml_close(writer, "domain:contact");
        }
    }
}

static void write_host_attributes(struct xml_writer *writer, const struct domain_view *view)
{
    for (size_t i = 0; i < view->name_servers.count; i++) {
        xml_open(writer, "domain:hostAttr");
        xml_add_element(writer, "domain:hostName", view->name_servers.items[i]);
        if (view->glue)
            epp_write_addresses(writer, "domain:hostAddr", &view->glue[i]);
        xml_close(writer, "domain:hostAttr");
    }
}

static void write_name_servers(struct xml_writer *writer, const struct domain_view *view,
                               const struct config *config)
{
    if (view->name_servers.count == 0)
        return;
    xml_open(writer, "domain:ns");
    if (config->epp_host_form == CONFIG_HOST_ATTRIBUTES)
        write_host_attributes(writer, view);
    else
        write_each(writer, "domain:hostObj", &view->name_servers);
    xml_close(writer, "domain:ns");
}

void epp_write_domain_info(struct epp_request *request, const struct domain_view *view)
{
    struct xml_writer *writer = epp_add_part(request, "domain:infData");
    xml_add_element(writer, "domain:name", view->name);
    xml_add_element(writer, "domain:roid", view->roid);
    write_statuses(writer, view);
    write_contacts(writer, view);
    write_name_servers(writer, view, request->call->config);
    write_each(writer, "domain:host", &view->subordinate_hosts);
    epp_write_sponsor_and_dates(writer, "domain:", view->registrar, &view->dates,
                                view->expiry_time);
    if (view->has_secret)
        epp_write_secret_mark(writer, "domain:");
}
