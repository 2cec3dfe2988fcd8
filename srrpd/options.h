/* srrpd's command line. */
#ifndef SRRPD_OPTIONS_H
#define SRRPD_OPTIONS_H

#include "srrpd/driver/listener.h"

struct options {
    const char *config;
    struct offer offer;
    struct {
        struct endpoint endpoint;
        struct offer offer;
    } places[LISTENER_LIMIT];
    size_t place_count;
    const char *answer; /* to --help or --version; or NULL */
};

/* Returns NULL, or the fault. */
const char *options_parse(struct arena *arena, char **words, struct options *options);

#endif
