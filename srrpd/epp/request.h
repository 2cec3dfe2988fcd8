/*
 * One EPP command, and what its row in a table may rely on. A command takes three steps:
 *
 *   read     from the XML, which its rule has validated, to values. There is no store, and no
 *            [policy] setting. A refusal is put aside until the login has been checked again.
 *   execute  in a transaction, as the registrar. It may run more than once, so it sets all that it
 *            finds anew each time.
 *   write    the reply's data, if the command succeeded. There is no store.
 *
 * Extensions take the same steps, each after the command's own.
 */
#ifndef EPP_REQUEST_H
#define EPP_REQUEST_H

#include "common/epp/namespaces.h"
#include "common/registry/objects/view.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/login.h"
#include "common/registry/operations/ttl.h"
#include "common/xml/validator.h"
#include "common/xml/writer.h"

struct epp_request;

/*
 * How a command reports one of the registry's refusals. A list of them ends with RESULT_OK. A
 * result may have a row for each element that can cause it, and refusal.h says which is blamed.
 */
struct epp_refusal {
    enum result result;
    int code;            /* 0 for the usual one, from codes.c */
    const char *element; /* NULL for the object's name or id */
};

#define EPP_REFUSALS(...) .refusals = ((const struct epp_refusal[]){__VA_ARGS__, {0}})

/* A table of them ends with a NULL name. */
struct epp_command {
    const char *name;      /* for the log and for extensions, such as "domain transfer request" */
    const char *verb;      /* the element within <command> */
    const char *op;        /* that element's attribute; or NULL */
    const char *object;    /* the element within that one, such as "domain:transfer"; or NULL */
    const char *chosen_by; /* an extension's element without which this row does not apply */
    const struct xml_rule *rule; /* of `object` if there is one, and otherwise of `verb` */
    enum store_mode mode;
    size_t data_size;
    /* Each may be NULL. */
    void (*read)(struct epp_request *request);
    void (*execute)(struct call *call, struct epp_request *request);
    void (*write)(struct epp_request *request);
    void (*write_refusal)(struct epp_request *request);
    const struct epp_refusal *refusals;
};

/* What an extension adds to one command. A table of them ends with a NULL command. */
struct epp_extension {
    const char *command; /* its name */
    const char *element; /* within <extension>; NULL if the extension only adds to the reply */
    bool always;         /* it runs even if the request lacks `element` */
    const struct xml_rule *rule;
    size_t data_size;
    /* Each may be NULL. `before` and `after` are in the transaction, around the command's execute.
     */
    void (*read)(struct epp_request *request, const struct xml_element *element, void *data);
    void (*before)(struct call *call, struct epp_request *request, void *data);
    void (*after)(struct call *call, struct epp_request *request, void *data);
    void (*write)(struct epp_request *request, void *data);
    const struct epp_refusal *refusals;
};

struct epp_extension_use {
    const struct epp_extension *row;
    const struct xml_element *element; /* may be NULL */
    void *data;                        /* zeroed at the start */
};

/* One name or id of a <check>. */
struct epp_checked {
    const char *sent;
    const char *name;   /* its stored form; NULL if it is not valid */
    const char *reason; /* why it is not available, in up to 32 characters; NULL if it is */
    const char *reason_if_invalid;
};

/* An element's value, spelled as the registry stores it and quotes it in a reason. */
struct epp_value {
    const struct xml_element *element;
    const char *stored;
    const char
        *role; /* that a contact is given; a reason that is logged has it in place of the id */
};

/* What a poll's <msgQ> says. It is left out if `id` is NULL, and a date of 0 is too. */
struct epp_queue {
    const char *id, *text;
    int64_t count, date;
};

/* An element of the reply's <resData> or <extension>. */
struct epp_part {
    const char *name;
    struct buffer xml;
    struct xml_writer writer;
    struct epp_part *next;
};

struct epp_request {
    struct call *call;
    bool is_hello;
    const struct epp_command *command;   /* NULL until it is known */
    const struct xml_element *element;   /* the one that the command's rule is for */
    const struct xml_element *extension; /* <extension>; NULL if absent or empty */
    void *data;                          /* the command's own, zeroed at the start */
    struct epp_extension_use *extensions;
    size_t extension_count;
    struct login login;
    unsigned login_namespaces; /* a bit for each that the client named at its login */
    unsigned used_namespaces;  /* a bit for each that this command uses */

    /* A `read` sets it if this request may write although the command's mode is STORE_READ. */
    bool may_write;

    /* Values that a command and its extensions share. */
    const char *name; /* the object's, in its stored form */
    int64_t months;   /* of the <period>; 0 if there is none */
    struct epp_checked *checked;
    size_t checked_count;
    struct dnssec_change dnssec;
    struct ttl_change ttls;

    /* What was found. */
    const struct domain_view *domain; /* by an info */
    const struct host_view *host;     /* by an info */
    int success_code;                 /* 0 for 1000 */
    struct epp_queue queue;
    struct epp_part *parts;

    int code; /* of a refusal that is the protocol's own; otherwise 0 */
    const struct xml_element *blamed;
    struct refusal bad_value;
    struct epp_value *values; /* noted by the readers of values.h */
    size_t value_count;
};

/*
 * Refuses the call with one of EPP's codes, unless it is refused already. The reply names the
 * element, which may be NULL, so the reason need not. Always returns false.
 */
bool epp_refuse(struct epp_request *request, int code, const struct xml_element *element,
                const char *format, ...) PRINTF(4, 5);

/*
 * For use after one of the registry's functions has read an element's value: a refusal is then put
 * down to that element. Returns whether there is none.
 */
bool epp_blame(struct epp_request *request, const struct xml_element *element);

/* Returns whether the client named the namespace at its login, or uses it in this command. */
bool epp_client_knows(const struct epp_request *request, enum epp_namespace which);

/*
 * Adds an element such as "domain:infData" to the reply, and returns the writer for its attributes
 * and content. The element is declared, closed and put in its place later: an object's in
 * <resData>, an extension's in <extension>, and one that the client does not know as RFC 9038 says.
 */
struct xml_writer *epp_add_part(struct epp_request *request, const char *name);

#endif
