/* One RDAP request: what it asks for, what the registry has found, and how to answer. */
#ifndef RDAP_QUERY_H
#define RDAP_QUERY_H

#include "common/registry/operations/availability.h"
#include "common/registry/operations/lookup.h"
#include "srrpd/http/status.h"

#define RDAP_MEDIA_TYPE "application/rdap+json"

/* All that the public is told of a failure. The log has its cause. */
#define RDAP_FAILURE "the registry cannot answer now; try again later"

enum query_kind {
    QUERY_NONE, /* the path is not one that is served */
    QUERY_HELP,
    QUERY_DOMAIN,
    QUERY_HOST,
    QUERY_REGISTRAR,
    QUERY_ADDRESS,    /* the search for name servers */
    QUERY_TYPED_NAME, /* from the search box: a domain, a name server, or a name below a domain */
};

enum answer_form {
    FORM_JSON,
    FORM_JSON_FOR_BROWSER, /* as application/json, which a browser shows and does not download */
    FORM_PAGE,
};

/* The members of RDAP's error object. */
struct problem {
    int status; /* 0 if there is no problem */
    const char *title, *description;
};

struct query {
    struct arena *arena;
    const struct config *config;
    int64_t now;

    enum answer_form form;
    const char *base_url, *base_path; /* of the service; each ends with a slash */
    const char *asked_url;

    enum query_kind kind;
    const char *subject; /* a name or an address in its stored form, or any text for a registrar */
    const char *typed;   /* what was in the search box; or NULL */
    /* For a name that IDNA2008 refuses: its fault, unless the registry has it from earlier. */
    const char *fault_if_absent;

    /* What was found. At most one of the first four is set. */
    const struct domain_view *domain;
    const struct host_view *host;
    const struct public_registrar *registrar;
    const struct found_hosts *hosts;
    const char *unregistered;       /* the name, if a domain was looked for and nothing found */
    enum availability availability; /* of that name */
    const char *cause;              /* why it is reserved, if the public may know */

    struct problem problem;
};

/* Notes the problem, with the status's usual title, unless there is one already. Returns false. */
bool query_refuse(struct query *query, int status, const char *description);

/* The path, below the base, at which an object is found, such as "domain/kiwi.example". */
const char *query_path_of(struct arena *arena, enum query_kind kind, const char *subject);

/* What names a registrar in a path, and as its handle. */
const char *query_handle_of(const struct query *query, const char *id,
                            const struct registrar_details *registrar);

#endif
