/* Building a request from words or from a file's text. Pure: no I/O, no clock, no randomness. */
#ifndef SRRP_REQUEST_H
#define SRRP_REQUEST_H

#include "common/base/list.h"
#include "common/wire/wire.h"

/* A zeroed struct is an empty request. No value in it ever holds a control character. */
struct request {
    const char *command; /* as in wire_header */
    struct wire_message body;
};

/* Each function that returns a string returns NULL, or a fault that quotes no value. */

/* Reads the header and the attributes. `text` is cut up in place. */
const char *request_parse_file(struct arena *arena, char *text, struct request *request);

/* Reads attribute=value lines, skipping comments. `line` is the number of the first. */
const char *request_parse_lines(struct arena *arena, char *text, size_t line,
                                struct wire_message *message);

/*
 * Reads a command line's words: the command unless the request has one, then attribute=value
 * pairs, which replace the attributes of the same names. Refuses the registrar's credentials.
 */
const char *request_parse_words(struct arena *arena, const struct list *words,
                                struct request *request);

/* Gives an attribute one value, in place of any that it has. */
const char *request_set(struct arena *arena, struct request *request, const char *name,
                        const char *value);

/* Gives a write the id `fresh` unless it has one, and checks the id. */
const char *request_identify(struct arena *arena, struct request *request, const char *fresh);

/* Checks the protocol's limits on the length of a line and of a request. */
const char *request_check_size(struct arena *arena, const struct request *request);

/* The bytes to send, with the closing NUL. */
struct buffer request_render(struct arena *arena, const struct request *request);

#endif
