/* SRRP's attribute=value messages, as the server and the client both read and write them. */
#ifndef WIRE_WIRE_H
#define WIRE_WIRE_H

#include "common/base/buffer.h"

#define WIRE_VERSION "SRRP/1.0"
#define WIRE_PORT "6480"
#define WIRE_REQUEST_LIMIT ((size_t)64 * 1024)
#define WIRE_LINE_LIMIT ((size_t)4 * 1024) /* without the line's end */

struct wire_pair {
    const char *name, *value;
};

/* Pairs in the order of their lines. A zeroed struct is an empty message. */
struct wire_message {
    struct wire_pair *pairs;
    size_t count;
};

struct wire_header {
    const char *command; /* two words in upper case, with one space between */
    bool supported;      /* the version is 1.0 */
};

enum wire_fault {
    WIRE_VALID,
    WIRE_NOT_A_PAIR, /* no "=", or not an attribute's name before it */
    WIRE_CONTROL_CHARACTER,
};

/* Whether the byte ends a message: NUL, Ctrl-D or Ctrl-Z. */
bool wire_is_end(char byte);

/* Whether the attribute's value is a secret: exact bytes, never to be shown or logged. */
bool wire_is_secret(const char *name);

/* Whether the attribute is one of a contact's texts, whose escapes both sides turn back. */
bool wire_is_contact_text(const char *name);

/* Whether the command (as in wire_header) changes the registry, and so takes a request-id. */
bool wire_is_write(const char *command);

/* Whether it is known to change nothing. A verb of a later version is neither. */
bool wire_is_read(const char *command);

/* NULL, or why the text cannot be a request-id. */
const char *wire_check_request_id(const char *id);

/* Reads a request's first line. False unless it is three fields that end in SRRP/<n>.<n>. */
bool wire_parse_header(struct arena *arena, const char *line, struct wire_header *header);

/*
 * Adds the pairs in `body`, which is cut up in place. Blank lines are skipped, names are put in
 * lower case, and names and values are trimmed, secrets excepted. `line` is raised by one for
 * each line that is read, so after a fault it is that line's number.
 */
enum wire_fault wire_parse_body(struct arena *arena, char *body, struct wire_message *message,
                                size_t *line);

void wire_add(struct arena *arena, struct wire_message *message, const char *name,
              const char *value);

/* The first value of an attribute, or NULL. */
const char *wire_get(const struct wire_message *message, const char *name);

/* Writes one line of a reply, in printable ASCII whatever the value holds. */
void wire_write_reply_line(struct buffer *out, const char *name, const char *value);

#endif
