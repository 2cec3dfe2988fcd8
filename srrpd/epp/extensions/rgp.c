#include "srrpd/epp/extensions/rgp.h"

#include "common/base/text.h"
#include "common/registry/operations/lifecycle.h"
#include "srrpd/epp/commands/domain_data.h"
#include "srrpd/epp/commands/domain_values.h"
#include "srrpd/epp/values.h"

static const char *const ops[] = {"request", "report", NULL};

static const struct xml_rule report_rule = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ONE("rgp:preData", epp_any_rule), EPP_ONE("rgp:postData", epp_any_rule),
                 EPP_ONE("rgp:delTime", epp_text_rule), EPP_ONE("rgp:resTime", epp_text_rule),
                 EPP_ONE("rgp:resReason", epp_any_rule),
                 EPP_ONE_OR_MORE("rgp:statement", epp_any_rule),
                 EPP_OPTIONAL("rgp:other", epp_any_rule))};
static const struct xml_rule restore_rule = {XML_SEQUENCE, XML_ATTRIBUTES({"op", true, ops, 0}),
                                             XML_CHILDREN(EPP_OPTIONAL("rgp:report", report_rule))};
static const struct xml_rule update_rule = {XML_SEQUENCE,
                                            XML_CHILDREN(EPP_ONE("rgp:restore", restore_rule))};

static const struct xml_element *restore_of(const struct epp_request *request)
{
    return xml_child(xml_child(request->extension, "rgp:update"), "rgp:restore");
}

static bool is_report(const struct epp_request *request)
{
    return text_equal(xml_attribute(restore_of(request), "op"), "report");
}

/* Only the form of a report is checked. It has personal data, and none of it is kept. */
static void check_report(struct epp_request *request)
{
    const struct xml_element *restore = restore_of(request);
    const struct xml_element *report = xml_child(restore, "rgp:report");
    if (!report && is_report(request))
        epp_refuse(request, 2003, restore, "op=\"report\" needs <rgp:report>");
    if (!report)
        return;
    if (!is_report(request))
        epp_refuse(request, 2306, restore, "<rgp:report> needs op=\"report\"");
    epp_read_day(request, xml_child(report, "rgp:delTime"));
    epp_read_day(request, xml_child(report, "rgp:resTime"));
}

void epp_read_restore(struct epp_request *request)
{
    const struct xml_element *name = xml_child(request->element, "domain:name");
    request->name = epp_read_name(request, name);
    for (const struct xml_element *group = name->next; group; group = group->next)
        if (group->first_child)
            epp_refuse(request, 2306, group, "it must be empty in a restore; update afterwards");
    check_report(request);
}

void epp_restore(struct call *call, struct epp_request *request)
{
    if (is_report(request))
        lifecycle_report_restore(call, request->name);
    else
        lifecycle_restore(call, request->name);
}

/*
 * RFC 3915 allows only pendingRestore in the answer to a request, although the domain is back
 * already.
 */
static void write_restore(struct epp_request *request, void *data)
{
    (void)data;
    if (is_report(request))
        return;
    struct list words = {0};
    list_add(request->call->arena, &words, "pendingRestore");
    epp_write_statuses(epp_add_part(request, "rgp:upData"), "rgp:rgpStatus", &words);
}

static void write_info(struct epp_request *request, void *data)
{
    (void)data;
    unsigned statuses = request->domain ? request->domain->statuses & EPP_RGP_STATUSES : 0;
    if (statuses)
        epp_write_rgp_statuses(epp_add_part(request, "rgp:infData"), "rgp:rgpStatus", statuses);
}

const struct epp_extension epp_rgp_extensions[] = {
    {.command = "domain info", .write = write_info},
    {.command = "poll request", .write = write_info},
    {.command = "domain restore",
     .element = "rgp:update",
     .rule = &update_rule,
     .write = write_restore},
    {0},
};
