/* The operator's small files. The first byte is C for a configuration, or B for a block list. */
#include "common/base/text.h"
#include "common/base/url.h"
#include "common/config/config_file.h"
#include "common/config/settings.h"
#include "common/dns/name.h"
#include "tests/fuzz/fuzz.h"
#include "tools/srrpadm/import/block_file.h"

#include <string.h>

#define PATH "/etc/srrpd.conf"

static void check_setting(struct arena *arena, const struct setting *setting, const void *target)
{
    const void *member = (const char *)target + setting->offset;
    const int64_t *number = member;
    const struct config_span *span = member;
    const char *const *text = member;
    if (setting->type == SETTING_NUMBER)
        REQUIRE(*number >= setting->minimum && *number <= setting->maximum);
    if (setting->type == SETTING_MONEY)
        REQUIRE(*number >= 0);
    if (setting->type == SETTING_CHOICE)
        REQUIRE(*number >= 0 && setting->choices[*number]);
    if (setting->type == SETTING_SPAN)
        REQUIRE(setting->minimum <= span->least && span->least <= span->most &&
                span->most <= setting->maximum);
    if (setting->type == SETTING_PATH || setting->type == SETTING_LOG)
        REQUIRE(!*text || **text == '/');
    if (setting->type == SETTING_TEXT && *text)
        REQUIRE(!strpbrk(*text, "\r\n"));
    if (setting->type == SETTING_URL && *text)
        REQUIRE(text_equal(url_normalize(arena, *text), *text));
    if (setting->type == SETTING_BASE_URL && *text)
        REQUIRE(text_equal(url_normalize_base(arena, *text), *text));
}

static void check_config(struct arena *arena, const struct config *config)
{
    REQUIRE(config->zone_count > 0 && config->database && config->name && config->contact);
    REQUIRE(config->maximum_ns == 0 || config->minimum_ns <= config->maximum_ns);
    for (const struct setting *setting = settings; setting->name; setting++) {
        bool of_zone = text_equal(setting->section, "zone");
        for (size_t i = 0; i < (of_zone ? config->zone_count : 1); i++)
            check_setting(arena, setting, of_zone ? (const void *)&config->zones[i] : config);
    }
    for (size_t i = 0; i < config->zone_count; i++) {
        const struct config_zone *zone = &config->zones[i];
        REQUIRE(!*zone->name || fuzz_is_stored_name(arena, zone->name));
        REQUIRE(config_zone_of(config, zone->name) == zone && zone->name_servers.count > 0);
    }
}

static void fuzz_config(struct arena *arena, char *text, size_t line_count)
{
    struct config config = {0};
    const char *fault = config_parse(&config, PATH, text);
    if (fault)
        REQUIRE(text_starts(fault, PATH ":") && fuzz_names_line(fault + sizeof PATH, line_count));
    else
        check_config(arena, &config);
    config_free(&config);
}

static void fuzz_block_file(struct fuzz_input input, size_t line_count)
{
    struct arena *arena = input.arena;
    struct block_file file, again;
    const char *path = fuzz_save(input), *fault = block_file_read(arena, path, &file);
    if (fault)
        REQUIRE(text_starts(fault, path));
    if (fault && fault[strlen(path) + 1] != ' ')
        REQUIRE(fuzz_names_line(fault + strlen(path) + 1, line_count));
    if (!fault)
        REQUIRE(file.names.count <= line_count);
    for (size_t i = 0; i < file.warnings.count; i++)
        REQUIRE(fuzz_names_line(file.warnings.items[i], line_count));
    /* The first line keeps the second from being taken for a heading. */
    const char *names = text_join(arena, "first\n", list_join(arena, &file.names, "\n"));
    path = fuzz_save((struct fuzz_input){arena, names, strlen(names)});
    REQUIRE(!block_file_read(arena, path, &again));
    REQUIRE(again.names.count == file.names.count + 1 && again.warnings.count == 0);
    for (size_t i = 0; i < file.names.count; i++)
        REQUIRE(text_equal(file.names.items[i], again.names.items[i + 1]));
}

void fuzz_one(struct fuzz_input input)
{
    bool is_config = fuzz_select(&input, "CB") == 0;
    char *text = fuzz_file(input);
    if (!text)
        return;
    size_t line_count = fuzz_count(text, '\n') + 1;
    if (is_config)
        fuzz_config(input.arena, text, line_count);
    else
        fuzz_block_file((struct fuzz_input){input.arena, text, strlen(text)}, line_count);
}
