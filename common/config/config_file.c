#include "common/config/config_file.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/config/setting_order.h"
#include "common/config/settings.h"
#include "common/dns/name.h"

#include <ini.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#define LINE_LIMIT 4096

struct reader {
    struct config *config;
    char *rest;
    int line;
    const char *section;
    int *set_on, *zone_set_on; /* those of the config, and of the latest zone */
    const char *fault;         /* the first */
};

static PRINTF(3, 4) void fail(struct reader *reader, int line, const char *format, ...)
{
    struct arena *arena = &reader->config->arena;
    va_list arguments;
    va_start(arguments, format);
    if (!reader->fault)
        reader->fault = arena_format(arena, "%s:%d: %s", reader->config->path, line,
                                     arena_vformat(arena, format, arguments));
    va_end(arguments);
}

static bool is_comment_mark(char character)
{
    return character == ';' || character == '#';
}

/*
 * A line copied from a web page may have no-break spaces. Each becomes two blanks, as in version
 * 1.0.0, which may have named a registry's folder so.
 */
static char *with_plain_blanks(struct arena *arena, const char *text)
{
    char *copy = arena_string(arena, text);
    for (char *blank = copy; (blank = strstr(blank, "\u00a0"));)
        memset(blank, ' ', strlen("\u00a0"));
    return copy;
}

static bool is_zone(const char *section)
{
    return text_equal(section, "zone");
}

/* Returns the target's `set_on`, in which nothing is set yet. */
static int *assign_defaults(struct config *config, void *target, bool zone)
{
    size_t count = 0;
    for (; settings[count].name; count++)
        if (setting_is_of_zone(&settings[count]) == zone)
            setting_assign(&config->arena, config->path, &settings[count], target,
                           settings[count].initial);
    return arena_allocate(&config->arena, count * sizeof(int));
}

static void start_zone(struct reader *reader, const char *text)
{
    struct config *config = reader->config;
    struct name_fault fault;
    const char *name = name_parse_zone(&config->arena, text, &fault);
    if (!name) {
        fail(reader, reader->line, "\"%s\" is not a zone's name: %s", text, fault.why);
    } else if (config_find_zone(config, name)) {
        fail(reader, reader->line, "zone %s has a section already", name_show(name));
    } else {
        config->zones =
            arena_grow(&config->arena, config->zones, config->zone_count, sizeof *config->zones);
        struct config_zone *zone = &config->zones[config->zone_count++];
        *zone = (struct config_zone){.name = name};
        zone->set_on = reader->zone_set_on = assign_defaults(config, zone, true);
    }
}

static void start_section(struct reader *reader, char *line)
{
    static const char *const sections[] = {"registry", "policy", "server", "epp", "rdap",
                                           "srs",      "escrow", "zone",   NULL};
    char *end = strchr(line, ']');
    if (!end || !strchr(";#", end[1 + strspn(end + 1, TEXT_BLANKS)])) {
        fail(reader, reader->line, "a section's line must end with ]");
        return;
    }
    *end = '\0';
    struct list words = list_split(&reader->config->arena, line + 1, TEXT_BLANKS "\"");
    int choice = words.count ? text_choice(words.items[0], sections) : -1;
    reader->section = choice < 0 ? NULL : sections[choice];
    if (choice < 0 || words.count != (is_zone(reader->section) ? 2 : 1))
        fail(
            reader, reader->line,
            "unknown section [%s]; there are [registry], [policy], [server], [epp], [rdap], [srs], "
            "[escrow] and [zone NAME]",
            line + 1);
    else if (is_zone(reader->section))
        start_zone(reader, words.items[1]);
}

/* Sections are read here: inih cuts their names at 50 bytes, and does not report an empty one. */
static char *feed_line(char *out, int size, void *argument)
{
    struct reader *reader = argument;
    char *line = reader->fault ? NULL : text_next_line(&reader->rest);
    if (!line)
        return NULL;
    reader->line++;
    line = unicode_trim(line);
    bool comment = is_comment_mark(*line);
    *out = '\0';
    if (*line == '[')
        start_section(reader, with_plain_blanks(&reader->config->arena, line));
    else if (!comment && strlen(line) >= (size_t)size)
        fail(reader, reader->line, "the line is longer than %d bytes", size - 1);
    else if (!comment)
        memcpy(out, line, strlen(line) + 1);
    return out;
}

static bool is_quote(char character)
{
    return character == '"' || character == '\'';
}

/* The text before its comment: a # or ; that comes first or after a blank, even in quotes. */
static const char *without_comment(struct arena *arena, const char *text)
{
    const char *end = text;
    while (*end && !(is_comment_mark(*end) && (end == text || strchr(TEXT_BLANKS, end[-1]))))
        end++;
    return unicode_trim(arena_copy(arena, text, (size_t)(end - text)));
}

/* What is inside the quotes, if only a comment follows them; otherwise NULL. */
static const char *inside_quotes(struct arena *arena, const char *text)
{
    if (!is_quote(*text))
        return NULL;
    for (const char *end = text; (end = strchr(end + 1, *text));) {
        const char *rest = unicode_trim(arena_string(arena, end + 1));
        if (!*rest || is_comment_mark(*rest))
            return arena_copy(arena, text + 1, (size_t)(end - text - 1));
        /* In `"Alpha" Registry ; or "AR"` the later quotes are the comment's. */
        if (!strchr(without_comment(arena, rest), *text))
            break;
    }
    return NULL;
}

/* Word processors and web pages put typographic quotes around a value. */
static const char *straighten_quotes(struct arena *arena, const char *text)
{
    const char *const opening = "\u201c", *const closing = "\u201d";
    const char *end = text_starts(text, opening) ? strstr(text, closing) : NULL;
    if (!end)
        return text;
    const char *start = text + strlen(opening);
    return text_join(arena, "\"", arena_copy(arena, start, (size_t)(end - start)), "\"",
                     end + strlen(closing));
}

/* Version 1.0.0 read `database = "data #2"` as the folder `"data`. A registry there is kept. */
static bool is_folder_of_first_release(struct config *config, const char *name)
{
    struct arena *arena = &config->arena;
    if (!is_quote(*straighten_quotes(arena, name)) || inside_quotes(arena, name))
        return false;
    const char *folder = file_resolve(arena, file_folder(arena, config->path), name);
    return access(folder, F_OK) == 0;
}

/* Prose has semicolons, number signs and quotes of its own, so it runs to the end of the line. */
static const char *read_paragraph(struct arena *arena, const char *text)
{
    const char *quoted = inside_quotes(arena, text);
    if (quoted && !strchr(quoted, *text))
        return quoted;
    return is_comment_mark(*text) ? "" : text;
}

/* The value, from all that follows the equals sign; or NULL if its quote is not closed. */
static const char *read_value(struct config *config, const struct setting *setting,
                              const char *text)
{
    struct arena *arena = &config->arena;
    text = unicode_trim(arena_string(arena, text));
    if (setting->type == SETTING_PARAGRAPHS)
        return read_paragraph(arena, text);
    text = with_plain_blanks(arena, text);
    if (setting->type == SETTING_PATHS)
        return text;
    const char *plain = without_comment(arena, text);
    if (setting->type != SETTING_TEXT)
        text = straighten_quotes(arena, text);
    const char *quoted = inside_quotes(arena, text);
    if (setting->type == SETTING_DATABASE && is_folder_of_first_release(config, plain))
        return plain;
    if (quoted)
        return quoted;
    /* Only free text may start with a quote that does not enclose all of it. */
    return is_quote(*text) && setting->type != SETTING_TEXT ? NULL : plain;
}

static int take_setting(void *argument, const char *section, const char *name, const char *value)
{
    (void)section;
    struct reader *reader = argument;
    struct config *config = reader->config;
    name = text_lower(unicode_trim(arena_string(&config->arena, name)));
    const struct setting *setting = setting_find(name);
    int *set_on = is_zone(reader->section) ? reader->zone_set_on : reader->set_on;
    if (!setting) {
        fail(reader, reader->line, "unknown setting \"%s\"", name);
    } else if (!text_equal(setting->section, reader->section)) {
        fail(reader, reader->line, "%s belongs in [%s%s]", name, setting->section,
             setting_is_of_zone(setting) ? " NAME" : "");
    } else if (set_on[setting - settings] && setting->type != SETTING_PARAGRAPHS) {
        fail(reader, reader->line, "%s is set already, on line %d", name,
             set_on[setting - settings]);
    } else if (!(value = read_value(config, setting, value))) {
        fail(reader, reader->line, "the value of %s starts with a quote, and must end with one",
             name);
    } else {
        void *target = config;
        if (is_zone(reader->section)) {
            struct config_zone *zone = target = &config->zones[config->zone_count - 1];
            zone->has_price |= text_equal(name, "price");
        }
        const char *expected = setting_assign(&config->arena, config->path, setting, target, value);
        /* A URI can hold a password, so it is not repeated. */
        bool hidden = (setting->type == SETTING_DATABASE && *value) || strstr(value, "://");
        if (expected)
            fail(reader, reader->line, "%s must be %s, not \"%s\"", name, expected,
                 hidden ? "..." : value);
        set_on[setting - settings] = reader->line;
    }
    return 1;
}

/* Fails if one setting is above another, at the later of their lines. */
static void check_order(struct reader *reader, const struct setting_order *order)
{
    const char *fault = setting_order_fault(&reader->config->arena, reader->config, order);
    if (!fault)
        return;
    int low_line = reader->set_on[setting_find(order->low) - settings];
    int high_line = reader->set_on[setting_find(order->high) - settings];
    fail(reader, low_line > high_line ? low_line : high_line, "%s", fault);
}

/* The same for two settings of a zone, which have the values `low` and `high`. */
static void check_zone_order(struct reader *reader, const struct config_zone *zone,
                             const char *low_name, int64_t low, const char *high_name, int64_t high)
{
    if (low <= high)
        return;
    int low_line = zone->set_on[setting_find(low_name) - settings];
    int high_line = zone->set_on[setting_find(high_name) - settings];
    fail(reader, low_line > high_line ? low_line : high_line, "%s (%d) is more than %s (%d)",
         low_name, (int)low, high_name, (int)high);
}

static void check_zone(struct reader *reader, const struct config_zone *zone)
{
    check_zone_order(reader, zone, "minimum-length", zone->minimum_length, "maximum-length",
                     zone->maximum_length);
    check_zone_order(reader, zone, "minimum-ttl", zone->minimum_ttl, "maximum-ttl",
                     zone->maximum_ttl);
}

const char *config_parse(struct config *config, const char *path, char *text)
{
    config->path = arena_string(&config->arena, path);
    struct reader reader = {.config = config, .rest = text};
    config->set_on = reader.set_on = assign_defaults(config, config, false);

    ini_max_line = LINE_LIMIT;
    ini_stop_on_first_error = true;
    ini_allow_inline_comments = false; /* inih would find them inside quotes too */
    if (ini_parse_stream(feed_line, &reader, take_setting, &reader) != 0)
        fail(&reader, reader.line, "expected NAME = VALUE, a [section] or a comment");
    for (const struct setting_order *order = setting_orders; order->low; order++)
        check_order(&reader, order);
    for (size_t i = 0; i < config->zone_count; i++)
        check_zone(&reader, &config->zones[i]);
    if (config->zone_count == 0)
        fail(&reader, reader.line ? reader.line : 1, "no zone; add a line such as [zone example]");
    return reader.fault;
}

const char *config_load(struct config *config, const char *path)
{
    char folder[PATH_MAX];
    const char *error = NULL;
    *config = (struct config){0};
    if (*path != '/' && getcwd(folder, sizeof folder))
        path = file_resolve(&config->arena, folder, path);
    char *text = file_read_text(&config->arena, path, &error);
    return text ? config_parse(config, path, text) : error;
}

static void write_settings(struct buffer *out, bool zone)
{
    const char *section = NULL;
    for (const struct setting *setting = settings; setting->name; setting++) {
        if (setting_is_of_zone(setting) != zone)
            continue;
        if (!zone && !text_equal(section, setting->section)) {
            section = setting->section;
            buffer_join(out, "\n[", section, "]\n");
        }
        buffer_join(out, "; ", setting->help, "\n;", setting->name, " =",
                    *setting->initial ? " " : "", setting->initial, "\n");
    }
}

void config_write_template(struct buffer *out, const struct list *zones)
{
    buffer_add(out, "; srrpd's configuration; see srrpd.conf(5). Each setting shows its default.\n"
                    "; A relative path starts at this file's folder.\n");
    write_settings(out, false);
    for (size_t i = 0; i < zones->count; i++) {
        buffer_join(out, "\n[zone ", name_show(zones->items[i]), "]\n");
        write_settings(out, true);
    }
}
