/* The command line, and the environment variables that stand in for it. */
#ifndef SRRP_OPTIONS_H
#define SRRP_OPTIONS_H

#include "common/base/endpoint.h"
#include "common/base/list.h"

#include <stdio.h>

struct options {
    struct endpoint *servers;
    size_t server_count;
    const char *ca_file, *certificate, *key, *server_name;
    const char *credentials, *file;
    double timeout, warning, critical; /* seconds */
    int64_t retries;
    bool plain, json, quiet, monitor, help, version;
    struct list words;
};

/* Returns NULL, or the first fault. Even then the switches are set, so `monitor` can be trusted. */
const char *options_parse(struct arena *arena, char **words, struct options *options);

void options_write_help(FILE *out);

/* An environment variable's value; NULL if it is unset or empty. */
const char *options_variable(const char *name);

#endif
