#include "srrpd/session/service.h"

#include "common/base/escape.h"
#include "common/config/config_file.h"

/* Replaces a configuration that has a fault by the defaults, but keeps its log and its contact. */
static void fall_back(struct service *service, const char *path)
{
    struct config broken = service->config, *config = &service->config;
    *config = (struct config){.arena = broken.arena};
    config_parse(config, path, arena_string(&config->arena, "[zone invalid]"));
    config->log = broken.log;
    if (broken.contact && *broken.contact)
        config->contact = broken.contact;
}

static void use_config(struct service *service)
{
    service->log.path = service->config.log;
    service->store = store_open(&service->config, service->store_flags);
}

bool service_open(struct service *service, const char *config_path, unsigned store_flags)
{
    *service = (struct service){.store_flags = store_flags};
    service->fault = config_load(&service->config, config_path);
    if (service->fault) {
        service->fault = escape_controls(&service->config.arena, service->fault);
        fall_back(service, config_path);
    }
    use_config(service);
    return !service->fault;
}

void service_close(struct service *service)
{
    log_flush(&service->log);
    store_close(service->store);
    config_free(&service->config);
}

bool service_is_resident(const struct service *service)
{
    return service->store_flags & STORE_KEEP_OPEN;
}

const char *service_reload(struct service *service, struct arena *arena)
{
    struct config config;
    const char *fault = config_load(&config, service->config.path);
    if (fault) {
        fault = arena_string(arena, fault);
        config_free(&config);
        return fault;
    }
    service_close(service);
    *service = (struct service){
        .config = config, .store_flags = service->store_flags, .is_stopping = service->is_stopping};
    use_config(service);
    return NULL;
}
