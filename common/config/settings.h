/* The table of settings. A row drives parsing, the default, the range check and the template. */
#ifndef CONFIG_SETTINGS_H
#define CONFIG_SETTINGS_H

#include "common/config/config.h"

enum setting_type {
    SETTING_TEXT,
    SETTING_PARAGRAPHS, /* a list, to which each line adds all that follows its equals sign */
    SETTING_URL,
    SETTING_BASE_URL, /* one that paths are added to */
    SETTING_PATH,
    SETTING_PATHS, /* a list, read from all that follows the equals sign; each may be in quotes */
    SETTING_DATABASE, /* a path or a URI */
    SETTING_LOG,      /* a path, or "syslog", which is stored as NULL */
    SETTING_NUMBER,
    SETTING_NUMBERS, /* a list of them, as text */
    SETTING_SPAN,
    SETTING_MONEY,
    SETTING_OPTIONAL_MONEY, /* CONFIG_NO_AMOUNT if it is empty */
    SETTING_CHOICE,
    SETTING_CHOICES, /* any number of them, as bits */
    SETTING_REPOSITORY_ID,
    SETTING_CURRENCY,
    SETTING_NAMES,
    SETTING_MAILBOX,
    SETTING_RANGES,
};

struct setting {
    const char *section, *name;
    enum setting_type type;
    size_t offset; /* in struct config, or in struct config_zone for the section "zone" */
    int64_t minimum, maximum;
    const char *const *choices;
    const char *initial, *help;
};

/* Ends with a row whose name is NULL. */
extern const struct setting settings[];

/* The highest price of a year. */
#define SETTING_PRICE_MAXIMUM INT64_C(100000000000)

/* The setting with this name, or NULL. */
const struct setting *setting_find(const char *name);

bool setting_is_of_zone(const struct setting *setting);

/*
 * Stores `text` in `target`, a config or a zone. A relative path starts at the folder of `file`.
 * Returns NULL, or what was expected.
 */
const char *setting_assign(struct arena *arena, const char *file, const struct setting *setting,
                           void *target, const char *text);

#endif
