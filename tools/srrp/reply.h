/* Reading a server's reply, and writing it out again. Pure: no I/O. */
#ifndef SRRP_REPLY_H
#define SRRP_REPLY_H

#include "common/base/json.h"
#include "common/wire/wire.h"

#define REPLY_LIMIT_MIB 8

/* The first digit of a code. */
enum reply_class {
    REPLY_NONE = 0,
    REPLY_SUCCESS = 2,
    REPLY_TEMPORARY = 3,
    REPLY_PERMANENT = 4,
};

/* The description and the values are the server's bytes, and may hold control characters. */
struct reply {
    int code; /* 0 for no reply */
    const char *description;
    struct wire_message body;
};

/* Reads up to the closing NUL. Returns NULL, or a fault and leaves `reply` as it was. */
const char *reply_parse(struct arena *arena, const char *bytes, size_t length, struct reply *reply);

enum reply_class reply_class(const struct reply *reply);

/* The code, the description and the `text` lines, in one line of printable ASCII. */
const char *reply_summarize(struct arena *arena, const struct reply *reply);

/* The protocol's lines, in printable ASCII with LF line ends. */
void reply_write_text(struct buffer *out, const struct reply *reply);

/* The attributes as a JSON object. One that can repeat is an array, however many values it has. */
void reply_write_json(struct json *json, const struct reply *reply);

#endif
