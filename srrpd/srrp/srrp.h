/* What the files of the SRRP protocol share. */
#ifndef SRRP_SRRP_H
#define SRRP_SRRP_H

#include "srrpd/session/session.h"

enum srrp_ending {
    SRRP_OPEN,   /* more is to come */
    SRRP_MARKED, /* by NUL, Ctrl-D or Ctrl-Z */
    SRRP_CLOSED, /* by the end of the stream, between lines */
    SRRP_CUT,    /* by the end of the stream, inside a line */
    SRRP_LONG_LINE,
    SRRP_TOO_LONG,
    SRRP_NOT_SRRP,
};

/* A session's state: how far the request has been framed. */
struct srrp_frame {
    enum srrp_ending ending;
    size_t scanned, line_start, line_number;
    struct wire_header header; /* its command is NULL until it has been seen */
    size_t body_start, body_line;
};

enum srrp_attribute {
    SRRP_DOMAIN_NAME,
    SRRP_DOMAIN_AUTH,
    SRRP_EXPIRE_DATE,
    SRRP_STATUS,
    SRRP_CLUSTER_ID,
    SRRP_GET_SPECIFIC,
    SRRP_NAME_SERVERS, /* nsN-name and nsN-address */
    SRRP_REQUEST_ID,
    SRRP_DS,
    SRRP_AFTER,
    SRRP_LIMIT,
    SRRP_ATTRIBUTES,
};

#define SRRP_HAS(attribute) (1U << SRRP_##attribute)

/* One request on its way to a reply. */
struct srrp_request {
    struct session *session;
    struct call call;
    const char *words;                  /* the header's command */
    const struct srrp_command *command; /* NULL if unknown */
    struct wire_message message;
    struct login login;

    /* Set by srrp_sort_attributes and srrp_read_objects. */
    struct list values[SRRP_ATTRIBUTES];
    const char *domain; /* in its stored form */
    int64_t cluster;

    struct buffer body; /* the reply's attributes, if the command succeeds */
    const char *replay; /* or the whole first reply, if this is a retry */
};

/* A command that writes also takes a request-id. */
struct srrp_command {
    const char *words;
    void (*run)(struct srrp_request *request);
    enum store_mode mode;
    unsigned required, optional;
};

/* frame.c */
bool srrp_frame(struct session *session);

/* commands.c */
const struct srrp_command *srrp_find_command(const char *words);

/* attributes.c. A function that returns false has refused the request. */
bool srrp_sort_attributes(struct srrp_request *request);
bool srrp_read_objects(struct srrp_request *request);
const char *srrp_value(const struct srrp_request *request, enum srrp_attribute attribute);
bool srrp_read_status(struct srrp_request *request, int64_t *inactive);
bool srrp_read_name_servers(struct srrp_request *request, struct list *entries);
const char *srrp_canonical_text(struct srrp_request *request);
void srrp_name_object(struct srrp_request *request);

/* reply.c */
void srrp_reply(struct srrp_request *request, const char *name, const char *value);
void srrp_reply_number(struct srrp_request *request, const char *name, int64_t number);
void srrp_write_failure(struct buffer *out, const struct config *config);
void srrp_write_outcome(struct buffer *out, const struct srrp_request *request);

/* query.c */
void srrp_query_domain(struct srrp_request *request);
void srrp_query_cluster(struct srrp_request *request);
void srrp_check_domain(struct srrp_request *request);

/* status.c */
void srrp_status_defaults(struct srrp_request *request);
void srrp_status_server(struct srrp_request *request);
void srrp_status_account(struct srrp_request *request);

/* listing.c */
void srrp_list_domains(struct srrp_request *request);
void srrp_list_clusters(struct srrp_request *request);
void srrp_list_messages(struct srrp_request *request);

#endif
