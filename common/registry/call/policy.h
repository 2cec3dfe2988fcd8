/*
 * The [policy] in force: the file's settings, and stored values for those that the file leaves out.
 * Every call needs it before its work starts, so it is read here, below the schema.
 */
#ifndef CALL_POLICY_H
#define CALL_POLICY_H

#include "common/config/settings.h"
#include "common/store/store.h"

/* Its keys are the settings' names. schema/parameter_table.h has the whole record. */
#define POLICY_TABLE "parameter"
#define POLICY_VALUE "value"

/* The [policy] setting with this name, or NULL. */
const struct setting *policy_find_setting(const char *name);

/*
 * Sets a value in a copy of the configuration. An empty one is the default, unless the setting can
 * be empty. Returns NULL, or what was expected.
 */
const char *policy_assign(struct arena *arena, struct config *config, const struct setting *setting,
                          const char *text);

/*
 * A copy of the file's configuration with the stored values, which may conflict with it. A value
 * that cannot be read is left out, and `*fault` then says so.
 */
struct config *policy_merge(struct store *store, struct arena *arena, const struct config *file,
                            const char **fault);

/*
 * As policy_merge, but stored values that conflict are set aside. With none stored, it is `file`
 * itself, and the store is not read.
 */
const struct config *policy_in_force(struct store *store, struct arena *arena,
                                     const struct config *file, const char **fault);

/* The file's own configuration, from one that these functions have returned. */
const struct config *policy_file_of(const struct config *config);

#endif
