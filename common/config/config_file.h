/* Reads and writes the configuration file. settings.c has the table of what it may hold. */
#ifndef CONFIG_CONFIG_FILE_H
#define CONFIG_CONFIG_FILE_H

#include "common/config/config.h"

/*
 * Both return NULL, or a fault that names the file and line. Either way, config_free follows.
 * config_parse cuts `text` up in place; `path` is where it came from.
 */
const char *config_load(struct config *config, const char *path);
const char *config_parse(struct config *config, const char *path, char *text);

/* Writes a configuration for these zones, with every setting explained and at its default. */
void config_write_template(struct buffer *out, const struct list *zones);

#endif
