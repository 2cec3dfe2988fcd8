#include "tools/srrpadm/import/sheet/command.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "tools/srrpadm/import/run.h"
#include "tools/srrpadm/import/sheet/columns.h"
#include "tools/srrpadm/import/sheet/reader.h"

static bool read_zone(struct admin *admin, struct sheet_options *options)
{
    const char *text = admin_option(admin, OPTION_ZONE);
    for (size_t i = 0; i < admin->config.zone_count; i++)
        if (!*admin->config.zones[i].name)
            options->has_root_zone = true;
    if (!text)
        return true;
    if (admin->options[OPTION_ZONE].count > 1)
        return admin_fail("import-csv takes one --zone; leave it out for a file of several zones");
    const struct config_zone *zone = admin_zone(admin, text);
    if (zone)
        options->zone = zone->name;
    return zone;
}

static bool read_date_order(const struct admin *admin, struct sheet_options *options)
{
    const char *text = admin_option(admin, OPTION_DATE_ORDER);
    if (!text)
        return true;
    int order = text_choice(text, date_order_words);
    if (order < 0)
        return admin_fail("--date-order must be dmy (day first), mdy (month first) or ymd");
    options->has_date_order = true;
    options->date_order = (enum date_order)order;
    return true;
}

static bool read_options(struct admin *admin, struct sheet_options *options)
{
    *options = (struct sheet_options){.path = admin->arguments.items[0],
                                      .registrar = admin_option(admin, OPTION_REGISTRAR),
                                      .columns = admin->options[OPTION_COLUMN]};
    for (size_t i = 0; i < options->columns.count; i++) {
        const char *fault = sheet_check_column_option(&admin->arena, options->columns.items[i]);
        if (fault)
            return admin_fail("%s", fault);
    }
    return read_zone(admin, options) && read_date_order(admin, options) &&
           (!options->registrar || admin_has_registrar(admin, options->registrar));
}

static void print_next_steps(const struct sheet_options *options, struct sheet_contents contents)
{
    const char *zone = options->zone ? name_show(options->zone) : "ZONE";
    puts("next:");
    if (!contents.has_name_servers)
        puts("  the file has no name servers; import-zone takes them from a zone file");
    if (!contents.has_expiry_dates)
        puts("  the file has no expiry dates, so each new domain has the default period");
    if (!contents.has_secrets)
        puts("  the file has no transfer secrets; tell the registrars to set new ones");
    puts("  `srrpadm maintain --dry-run` shows what would be renewed, lapse or be released");
    printf("  `srrpadm zone %s` writes the zone; compare it with the old one\n", zone);
}

bool command_import_csv(struct admin *admin)
{
    struct sheet_options options;
    if (!read_options(admin, &options))
        return false;
    struct findings findings = {.out = stderr};
    struct sheet_contents contents;
    struct import_summary summary;
    struct import_stage *stage = stage_open(&findings);
    bool is_read = stage && sheet_read(&options, stage, &findings, stdout, &contents);
    bool imported = is_read && import_run(admin, stage, &findings, &summary);
    if (stage)
        stage_close(stage);
    if (!is_read)
        return admin_fail("nothing was imported");
    if (imported && !admin_option(admin, OPTION_DRY_RUN))
        print_next_steps(&options, contents);
    return imported;
}
