/* What all sessions of a process share: the configuration, the store and the log. */
#ifndef SESSION_SERVICE_H
#define SESSION_SERVICE_H

#include "common/base/log.h"
#include "common/store/store.h"
#include "srrpd/session/rate_limit.h"

struct service {
    struct config config;
    struct store *store;
    struct log log;
    const char *fault;    /* what is wrong with the configuration; then every request fails */
    unsigned store_flags; /* STORE_KEEP_OPEN if the server is resident */
    bool is_stopping;     /* a resident server has been told to stop */
    struct registrar_rates registrar_rates;
    struct peer_rates public_requests, failed_logins;
};

/*
 * Always gives a service that can at least refuse requests. Returns whether its configuration is
 * sound.
 */
bool service_open(struct service *service, const char *config_path, unsigned store_flags);
void service_close(struct service *service);

bool service_is_resident(const struct service *service);

/* Reads the configuration again. Returns NULL; or its fault, and then the old one stays. */
const char *service_reload(struct service *service, struct arena *arena);

#endif
