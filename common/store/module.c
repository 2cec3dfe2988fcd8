/* Chooses the back end. PostgreSQL's is a module, so that only its users need and load libpq. */
#include "common/store/backend.h"

#include "common/base/file.h"
#include "common/base/text.h"

#include <dlfcn.h>
#include <limits.h>
#include <unistd.h>

/* Looks beside the program, where `make` builds the module, then where `make install` puts it. */
static const char *find_module(struct arena *arena)
{
    static const char *const places[] = {"/" STORE_MODULE_FILE, "/../lib/srrpd/" STORE_MODULE_FILE};
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return NULL;
    for (size_t i = 0; i < COUNT(places); i++) {
        const char *path = text_join(arena, file_folder(arena, program), places[i]);
        if (access(path, F_OK) == 0)
            return path;
    }
    return NULL;
}

const struct store_backend *store_find_backend(struct store *store)
{
    if (!config_is_uri(store->config->database))
        return &berkeley_backend;
    const char *path = find_module(&store->arena);
    if (!path) {
        store_fail(store, "PostgreSQL support is not installed: install srrpd-postgresql, or build "
                          "with libpq-dev present");
        return NULL;
    }
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const struct store_module *found = module ? dlsym(module, "store_module") : NULL;
    if (!found) {
        store_fail(store, "cannot load PostgreSQL support: %s", dlerror());
        return NULL;
    }
    if (!text_equal(found->version, SRRPD_VERSION)) {
        store_fail(store, "%s is of srrpd %s, and this is " SRRPD_VERSION, path, found->version);
        return NULL;
    }
    return found->backend;
}
