#include "common/base/module.h"

#include "common/base/file.h"
#include "common/base/text.h"

#include <dlfcn.h>
#include <limits.h>
#include <unistd.h>

/* Looks beside the program, where `make` builds a module, then where `make install` puts it. */
static const char *find_file(struct arena *arena, const char *package)
{
    static const char *const places[] = {"/", "/../lib/srrpd/"};
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return NULL;
    for (size_t i = 0; i < COUNT(places); i++) {
        const char *path = text_join(arena, file_folder(arena, program), places[i], package, ".so");
        if (access(path, F_OK) == 0)
            return path;
    }
    return NULL;
}

const void *module_load(struct arena *arena, const struct module *module, const char **error)
{
    const char *path = find_file(arena, module->package);
    if (!path) {
        *error =
            arena_format(arena, "%s support is not installed: install %s, or build with %s present",
                         module->feature, module->package, module->build_package);
        return NULL;
    }
    void *file = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const char *const *version = file ? dlsym(file, module->symbol) : NULL;
    if (!version) {
        *error = arena_format(arena, "cannot load %s support: %s", module->feature, dlerror());
        return NULL;
    }
    if (!text_equal(*version, SRRPD_VERSION)) {
        *error =
            arena_format(arena, "%s is of srrpd %s, and this is " SRRPD_VERSION, path, *version);
        return NULL;
    }
    return version;
}
