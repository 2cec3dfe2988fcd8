/* Writes a setting's value as the file would have it. */
#ifndef CONFIG_SETTING_TEXT_H
#define CONFIG_SETTING_TEXT_H

#include "common/config/settings.h"

/* `source` is a config or a zone. Of a URI only the scheme is given, since it may hold a password.
 */
const char *setting_format(struct arena *arena, const struct setting *setting, const void *source);

#endif
