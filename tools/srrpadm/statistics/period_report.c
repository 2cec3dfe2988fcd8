#include "tools/srrpadm/statistics/period_report.h"

#include "common/base/date.h"
#include "tools/srrpadm/shared/report.h"
#include "tools/srrpadm/statistics/formats.h"
#include "tools/srrpadm/statistics/gather.h"
#include "tools/srrpadm/statistics/output.h"
#include "tools/srrpadm/statistics/page/page.h"

#include <time.h>

#define DEFAULT_MONTHS 12

static bool read_period(struct admin *admin, struct summary *summary)
{
    struct report dates = {.admin = admin};
    int64_t today = date_of(summary->now);
    if (!report_read_dates(&dates))
        return false;
    if (dates.to < 0)
        return admin_fail("--to must be in 1970 or later");
    summary->to = dates.to < today ? dates.to : today;
    summary->from = dates.from > 0 ? dates.from : 0;
    if (!admin_option(admin, OPTION_FROM) && date_months_between(0, summary->to) >= DEFAULT_MONTHS)
        summary->from = date_add_months(summary_month_of(summary->to), 1 - DEFAULT_MONTHS);
    if (summary->from > summary->to)
        return admin_fail("--from %s is after %s %s", date_format(&admin->arena, summary->from),
                          dates.to > today ? "today," : "--to",
                          date_format(&admin->arena, summary->to));
    return true;
}

static bool read_filters(struct admin *admin, struct summary *summary)
{
    const char *zone = admin_option(admin, OPTION_ZONE);
    if (admin->options[OPTION_ZONE].count > 1)
        return admin_fail("report takes one --zone; without any it has all zones");
    summary->only_registrar = admin_option(admin, OPTION_REGISTRAR);
    summary->only_zone = zone ? admin_zone(admin, zone) : NULL;
    return !zone || summary->only_zone;
}

bool command_report(struct admin *admin)
{
    struct summary summary = {.arena = &admin->arena, .config = &admin->config, .now = time(NULL)};
    struct buffer text = {.arena = &admin->arena};
    if (!read_period(admin, &summary) || !read_filters(admin, &summary) ||
        !gather_summary(admin, &summary))
        return false;
    if (admin_option(admin, OPTION_HTML))
        page_write(&text, &summary);
    else if (admin_option(admin, OPTION_JSON))
        format_as_json(&text, &summary);
    else if (admin_option(admin, OPTION_CSV))
        format_as_csv(&text, &summary);
    else
        format_as_text(&text, &summary);
    return output_write(admin, &text, 0640);
}
