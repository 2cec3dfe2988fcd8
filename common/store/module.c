/* Chooses the back end. PostgreSQL's is a module, so that only its users need and load libpq. */
#include "common/store/backend.h"

#include "common/base/module.h"

const struct store_backend *store_find_backend(struct store *store)
{
    static const struct module postgresql = {.package = "srrpd-postgresql",
                                             .symbol = "store_module",
                                             .feature = "PostgreSQL",
                                             .build_package = "libpq-dev"};
    if (!config_is_uri(store->config->database))
        return &berkeley_backend;
    const char *error;
    const struct store_module *found = module_load(&store->arena, &postgresql, &error);
    if (!found) {
        store_fail(store, "%s", error);
        return NULL;
    }
    return found->backend;
}
