#include "srrpd/epp/commands/domain_data.h"

#include "common/base/text.h"
#include "srrpd/epp/values.h"

unsigned epp_domain_view_parts(const struct config *config)
{
    return VIEW_DELEGATION | (config->epp_host_form == CONFIG_HOST_ATTRIBUTES ? VIEW_GLUE : 0);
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
        epp_write_each(writer, "domain:hostObj", &view->name_servers);
    xml_close(writer, "domain:ns");
}

void epp_write_domain_info(struct epp_request *request, const struct domain_view *view)
{
    struct xml_writer *writer = epp_add_part(request, "domain:infData");
    xml_add_element(writer, "domain:name", view->name);
    xml_add_element(writer, "domain:roid", view->roid);
    struct epp_status_texts reasons = {.hold = view->hold_reason, .lock = view->lock_reason};
    epp_write_statuses_with_texts(writer, "domain:status", view->statuses, reasons);
    epp_write_domain_contacts(writer, "domain:", view);
    write_name_servers(writer, view, request->call->config);
    epp_write_each(writer, "domain:host", &view->subordinate_hosts);
    epp_write_sponsor_and_dates(writer, "domain:", view->registrar, &view->dates,
                                view->expiry_time);
    if (view->has_secret)
        epp_write_secret_mark(writer, "domain:");
}
