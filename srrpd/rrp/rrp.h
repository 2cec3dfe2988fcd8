/* What the files of the RRP protocol (RFC 2832 and RFC 3632) share. */
#ifndef RRP_RRP_H
#define RRP_RRP_H

#include "srrpd/session/session.h"

#define RRP_VERSION "2.0.0"

enum rrp_ending {
    RRP_OPEN,
    RRP_ENDED, /* by a dot on a line of its own */
    RRP_LONG_LINE,
    RRP_TOO_LONG,
};

struct rrp_state {
    enum rrp_ending ending;
    size_t scanned, line_start, body_length;

    struct login login; /* its id is NULL until the client has logged in */
    int failed_logins, refusals_before_login;
    bool seated;
    int seat;
};

/* Attributes and options, which a client may write in any letter case. */
enum rrp_parameter {
    RRP_ENTITY_NAME,
    RRP_DOMAIN_NAME,
    RRP_NAME_SERVER,
    RRP_NEW_NAME_SERVER,
    RRP_IP_ADDRESS,
    RRP_STATUS,
    RRP_PERIOD,
    RRP_CURRENT_EXPIRATION_YEAR,
    RRP_APPROVE,
    RRP_TARGET,
    RRP_ID,
    RRP_PASSWORD,
    RRP_NEW_PASSWORD,
    RRP_PARAMETERS,
};

#define RRP_HAS(parameter) (1U << RRP_##parameter)

struct rrp_request {
    struct session *session;
    struct call call;
    const struct rrp_verb *verb; /* NULL if unknown */
    const struct rrp_command *command;
    struct list values[RRP_PARAMETERS];
    struct login login;

    int code;           /* the protocol's own answer, if it has one; else the call's result is */
    const char *reason; /* for `code` */
    const char *name;   /* of the domain or name server, in its stored form */
    struct buffer body;
};

/* A command's name, and the codes that section 5.2 allows it beyond those that all have. */
struct rrp_verb {
    const char *name, *codes;
};

struct rrp_command {
    const char *verb;
    const char *entity; /* NULL for a command that takes none */
    void (*run)(struct rrp_request *request);
    enum store_mode mode;
    unsigned required, optional, repeating;
};

/* parse.c */
bool rrp_frame(struct session *session);
bool rrp_parse(struct rrp_request *request);
const char *rrp_value(const struct rrp_request *request, enum rrp_parameter parameter);

/* commands.c. NULL if there is none; a NULL entity finds the verb's first row. */
const struct rrp_command *rrp_find_command(const char *verb, const char *entity);

/* dialogue.c */
void rrp_session(struct rrp_request *request);

/* reply.c. rrp_refuse keeps the first refusal, and always returns false. */
const struct rrp_verb *rrp_find_verb(const char *name);
bool rrp_refuse(struct rrp_request *request, int code, const char *format, ...) PRINTF(3, 4);
void rrp_reply(struct rrp_request *request, const char *name, const char *value);
void rrp_reply_list(struct rrp_request *request, const char *name, struct list values);
void rrp_reply_time(struct rrp_request *request, const char *name, int64_t time);
void rrp_write_reply(struct rrp_request *request);

#endif
