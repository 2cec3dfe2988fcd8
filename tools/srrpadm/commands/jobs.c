#include "tools/srrpadm/commands/jobs.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/duties.h"
#include "tools/srrpadm/commands/statistics.h"
#include "tools/srrpadm/commands/zone.h"
#include "tools/srrpadm/shared/output_folder.h"
#include "tools/srrpadm/shared/replace.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

static bool renew_domains(struct admin *admin, struct buffer *details)
{
    struct duty_totals totals = {0};
    bool done = duties_do(admin, DUTY_RENEWALS, &totals);
    buffer_format(details, "renewed: %zu\n", totals.steps[LIFECYCLE_RENEWED]);
    return done && duties_succeeded(&totals);
}

static bool release_domains(struct admin *admin, struct buffer *details)
{
    struct duty_totals totals = {0};
    bool done = duties_do(admin, DUTY_RELEASES, &totals);
    buffer_join(details, duties_describe_releases(&admin->arena, &totals), "\n");
    return done && duties_succeeded(&totals);
}

static bool make_folder(struct admin *admin)
{
    const char *folder = admin->config.srs_output;
    if (!folder)
        return admin_fail("output under [srs] in %s is empty", admin->config_path);
    return output_folder_make(&admin->arena, folder) ||
           admin_fail("cannot make the output folder %s: %s", folder, strerror(errno));
}

static bool build_zone(struct admin *admin, const struct config_zone *zone, struct buffer *details)
{
    /* No other zone's name has an underscore. */
    const char *path = text_join(&admin->arena, admin->config.srs_output, "/",
                                 *zone->name ? zone->name : "_root", ".zone");
    struct zone_written written;
    if (!zone_write(admin, zone, path, &written))
        return admin_fail("the zone %s was not written to %s", name_show(zone->name), path);
    buffer_format(details, "wrote %s, delegations: %" PRId64 ", serial: %" PRId64 "\n", path,
                  written.delegations, written.serial);
    return true;
}

static bool build_zones(struct admin *admin, struct buffer *details)
{
    if (!make_folder(admin))
        return false;
    bool done = true;
    for (size_t i = 0; i < admin->config.zone_count; i++)
        if (!build_zone(admin, &admin->config.zones[i], details))
            done = false;
    return done;
}

/* No value has a line break in it, so each line but the heading is a row. */
static bool count_rows(FILE *file, size_t *rows)
{
    size_t lines = 0;
    if (ferror(file) || fseek(file, 0, SEEK_SET) != 0)
        return false;
    for (int byte; (byte = getc_unlocked(file)) != EOF;)
        lines += byte == '\n';
    *rows = lines - 1;
    return !ferror(file) && fseek(file, 0, SEEK_END) == 0;
}

static bool write_report(struct admin *admin, const char *name, bool (*print)(struct admin *),
                         struct buffer *details)
{
    struct replacement replacement;
    size_t rows = 0;
    if (!make_folder(admin))
        return false;
    const char *path = text_join(&admin->arena, admin->config.srs_output, "/", name);
    if (!replace_begin(&admin->arena, &replacement, path, 0640))
        return false;
    admin->csv_file = replacement.file;
    admin->printed = false;
    bool done = print(admin) && (count_rows(replacement.file, &rows) ||
                                 admin_fail("cannot write %s: %s", path, strerror(errno)));
    admin->csv_file = NULL;
    if (!replace_end(&admin->arena, &replacement, done))
        return false;
    buffer_format(details, "wrote %s, rows: %zu\n", path, rows);
    return true;
}

static bool report_domains(struct admin *admin, struct buffer *details)
{
    return write_report(admin, "domains.csv", command_domain_list, details);
}

static bool report_statistics(struct admin *admin, struct buffer *details)
{
    return write_report(admin, "statistics.csv", statistics_print, details);
}

static const struct {
    enum actor_kind actor;
    bool (*perform)(struct admin *admin, struct buffer *details);
} jobs[JOBS] = {
    [JOB_RENEW_DOMAINS] = {ACTOR_LIFE_CYCLE, renew_domains},
    [JOB_RELEASE_DOMAINS] = {ACTOR_LIFE_CYCLE, release_domains},
    [JOB_BUILD_ZONES] = {ACTOR_OPERATOR, build_zones},
    [JOB_DOMAIN_REPORT] = {ACTOR_OPERATOR, report_domains},
    [JOB_STATISTICS] = {ACTOR_OPERATOR, report_statistics},
};

bool jobs_perform(struct admin *admin, enum job job, struct buffer *details)
{
    enum actor_kind before = admin->call.actor.kind;
    admin->call.actor.kind = jobs[job].actor;
    admin_copy_messages(details);
    bool done = jobs[job].perform(admin, details);
    admin_copy_messages(NULL);
    admin->call.actor.kind = before;
    return done;
}
