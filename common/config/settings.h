/* The table of settings. A row drives parsing, the default, the range check and the template. */
#ifndef CONFIG_SETTINGS_H
#define CONFIG_SETTINGS_H

#include "common/config/config.h"

enum setting_type {
    SETTING_TEXT,
    SETTING_PATH,
    SETTING_DATABASE, /* a path or a URI */
    SETTING_LOG,      /* a path, or "syslog", which is stored as NULL */
    SETTING_NUMBER,
    SETTING_NUMBERS, /* a list of them, as text */
    SETTING_SPAN,
    SETTING_MONEY,
    SETTING_CHOICE,
    SETTING_CHOICES, /* any number of them, as bits */
    SETTING_REPOSITORY_ID,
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

/* Stores `text` in `target`, the config or one of its zones. Returns NULL, or what was expected. */
const char *setting_assign(struct config *config, const struct setting *setting, void *target,
                           const char *text);

#endif
