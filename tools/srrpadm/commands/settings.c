/* srrpadm settings. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/config/setting_text.h"
#include "common/dns/name.h"
#include "common/registry/objects/price.h"
#include "common/registry/operations/parameter_request.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

static const char *const source_words[] = {
    [PARAMETER_DEFAULT] = "default", [PARAMETER_FILE] = "file", [PARAMETER_STORED] = "stored"};

static void add_setting(struct call *call, struct report *report, const struct setting *setting)
{
    struct parameter_view view = parameter_request_show(call, setting);
    if (!call_ok(call))
        return;
    if (view.set_aside)
        admin_warn(report->admin, "the stored value of %s, \"%s\", is not in force: %s", view.name,
                   view.set_aside,
                   view.source == PARAMETER_FILE ? "the file sets it"
                                                 : "it does not go with the file's other settings");

    report_add_row(report,
                   REPORT_ROW(setting->section, view.name, source_words[view.source], view.author,
                              view.changed ? date_format_time(call->arena, view.changed) : NULL,
                              view.value));
}

static void add_zone(struct call *call, struct report *report, const struct config_zone *zone)
{
    const char *section = text_join(call->arena, "zone ", name_show(zone->name));
    for (const struct setting *setting = settings; setting->name; setting++) {
        if (!setting_is_of_zone(setting))
            continue;
        const char *value = setting_format(call->arena, setting, zone), *changed = NULL,
                   *author = NULL;
        enum parameter_source source =
            zone->set_on[setting - settings] ? PARAMETER_FILE : PARAMETER_DEFAULT;
        const struct price *dated =
            text_equal(setting->name, "price") ? price_dated(call, zone, call->now) : NULL;
        if (dated) {
            source = PARAMETER_STORED;
            value = money_format(call->arena, price_of_year(call, zone, call->now));
            author = dated->author.agent;
            changed = date_format_time(call->arena, dated->author.time);
        }
        report_add_row(report, REPORT_ROW(section, setting->name, source_words[source], author,
                                          changed, value));
    }
}

static void add_all(struct call *call, void *report)
{
    for (const struct setting *setting = settings; setting->name; setting++)
        if (!setting_is_of_zone(setting))
            add_setting(call, report, setting);
    for (size_t i = 0; i < call->config->zone_count; i++)
        add_zone(call, report, &call->config->zones[i]);
}

bool command_settings(struct admin *admin)
{
    static const struct column columns[] = {{"section", 14, false},
                                            {"name", 23, false},
                                            {"source", 7, false},
                                            {"changed-by", 10, false},
                                            {"changed", 20, false},
                                            {"value", 0, false},
                                            {0}};
    struct report report = {.admin = admin, .columns = columns};
    if (!admin_call(admin, STORE_READ, add_all, &report))
        return false;
    report_finish(&report);
    return true;
}
