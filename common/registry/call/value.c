#include "common/registry/call/value.h"

#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "common/dns/name.h"
#include "common/wire/wire.h"

#include <string.h>

const char *value_parse_name(struct call *call, const char *what, const char *text)
{
    struct name_fault fault;
    const char *name = name_parse(call->arena, text, &fault);
    if (!name)
        call_refuse(call, fault.encoding ? RESULT_BAD_ENCODING : RESULT_INVALID,
                    "%s is not a valid name: %s", what, fault.why);
    return name;
}

const char *value_parse_address(struct call *call, const char *what, const char *text)
{
    const char *address = address_parse(call->arena, text);
    if (!address)
        call_refuse(call, RESULT_INVALID, "%s is not an IPv4 or IPv6 address", what);
    return address;
}

const char *value_parse_text(struct call *call, const char *what, const char *text)
{
    text = unicode_trim(arena_string(call->arena, unicode_from_unknown(call->arena, text)));
    if (!*text || strlen(text) > VALUE_TEXT_LIMIT) {
        call_refuse(call, RESULT_INVALID, "%s must be 1 to %d bytes", what, VALUE_TEXT_LIMIT);
        return NULL;
    }
    if (unicode_has_control(text)) {
        call_refuse(call, RESULT_INVALID, "%s must have no control characters, and is \"%s\"", what,
                    escape_controls(call->arena, text));
        return NULL;
    }
    return text;
}

const char *value_parse_line(struct call *call, const char *what, const char *text, size_t limit)
{
    struct arena *arena = call->arena;
    struct list lines = list_split(arena, unicode_from_unknown(arena, text), "\r\n\t"), kept = {0};
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = unicode_trim(arena_string(arena, lines.items[i]));
        if (*line)
            list_add(arena, &kept, line);
    }
    text = list_join(arena, &kept, " ");
    if (strlen(text) > limit)
        call_refuse(call, RESULT_INVALID, "%s is longer than %zu bytes", what, limit);
    else if (unicode_has_control(text))
        call_refuse(call, RESULT_INVALID, "%s has a control character", what);
    else
        return text;
    return NULL;
}

const char *value_parse_host_name(struct call *call, const char *what, const char *text)
{
    const char *name = value_parse_name(call, what, text);
    if (!name || strchr(name, '.'))
        return name;
    call_refuse(call, RESULT_INVALID, "%s is not a fully qualified host name", what);
    return NULL;
}

bool value_parse_expiry(struct call *call, const char *text, int64_t *date)
{
    enum date_reading reading = date_parse(text, date);
    if (reading == DATE_MALFORMED)
        return call_refuse(call, RESULT_INVALID, "the expiry date must be written as YYYY-MM-DD");
    if (reading == DATE_IMPOSSIBLE)
        return call_refuse(call, RESULT_BAD_DATE, "there is no such date as %s", text);
    return true;
}

int64_t value_parse_cluster_id(struct call *call, const char *text)
{
    int64_t id = -1;
    if (!text_is_word(text, "-", WIRE_LINE_LIMIT))
        call_refuse(call, RESULT_INVALID, "a cluster-id is made of letters, digits and hyphens");
    return text_parse_number(text, 1, INT64_MAX, &id) ? id : -1;
}

const char *value_hash_auth(struct call *call, const char *secret)
{
    return secret && *secret ? secret_hash(call->arena, secret) : NULL;
}

/* Other schemes are refused, since the address will be a link on a public page. */
const char *value_parse_url(struct call *call, const char *what, const char *text)
{
    const char *url = value_parse_text(call, what, text);
    if (url && url_normalize(call->arena, url))
        return url;
    call_refuse(call, RESULT_INVALID, "%s must be like https://www.example.org/", what);
    return NULL;
}

const char *value_parse_base_url(struct call *call, const char *what, const char *text)
{
    const char *url = value_parse_url(call, what, text);
    const char *base = url ? url_normalize_base(call->arena, url) : NULL;
    if (!base)
        call_refuse(call, RESULT_INVALID, "%s must have no ? or #", what);
    return base;
}
