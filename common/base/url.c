#include "common/base/url.h"

#include "common/base/address.h"
#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <idn2.h>
#include <string.h>
#include <strings.h>

#define UNRESERVED_MARKS "-._~"
#define PATH_AND_QUERY_MARKS UNRESERVED_MARKS "!$&'()*+,;=:@/?"
#define HOST_LIMIT 255
#define PORT_LIMIT 65535
#define PORT_DIGITS 5

bool url_split(struct arena *arena, const char *text, struct url *url)
{
    if (strncasecmp(text, "https://", strlen("https://")) == 0)
        url->scheme = "https";
    else if (strncasecmp(text, "http://", strlen("http://")) == 0)
        url->scheme = "http";
    else
        return false;
    const char *authority = text + strlen(url->scheme) + strlen("://");
    size_t length = strcspn(authority, "/?#");
    url->authority = arena_copy(arena, authority, length);
    url->rest = authority + length;
    return true;
}

static bool is_host(struct arena *arena, const char *host)
{
    size_t length = strlen(host);
    if (host[0] != '[' || host[length - 1] != ']')
        return text_is_word(host, "-._", HOST_LIMIT);
    const char *address = arena_copy(arena, host + 1, length - 2);
    return strchr(address, ':') && address_parse(arena, address);
}

bool url_is_authority(struct arena *arena, const char *text)
{
    const char *colon = strrchr(text, ':');
    if (!colon || strchr(colon, ']'))
        return is_host(arena, text);
    int64_t port;
    bool has_valid_port = !colon[1] || (text_made_of(colon + 1, TEXT_DIGITS, PORT_DIGITS) &&
                                        text_parse_number(colon + 1, 0, PORT_LIMIT, &port));
    return has_valid_port && is_host(arena, arena_copy(arena, text, (size_t)(colon - text)));
}

static int hex_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    if (digit >= 'a' && digit <= 'f')
        return digit - 'a' + 10;
    return digit >= 'A' && digit <= 'F' ? digit - 'A' + 10 : -1;
}

int url_escaped_byte(const char *text)
{
    if (text[0] != '%' || hex_value(text[1]) < 0 || hex_value(text[2]) < 0)
        return -1;
    return hex_value(text[1]) * 16 + hex_value(text[2]);
}

/* Letters, digits and `marks` stay as they are. */
static const char *encode(struct arena *arena, const char *text, const char *marks,
                          bool keeps_escapes)
{
    if (!text[text_word_length(text, marks)])
        return arena_string(arena, text);
    static const char digits[] = "0123456789ABCDEF";
    struct buffer out = {.arena = arena};
    for (;;) {
        size_t plain = text_word_length(text, marks);
        buffer_append(&out, text, plain);
        text += plain;
        unsigned char byte = (unsigned char)*text;
        if (!byte)
            return buffer_text(&out);
        if (keeps_escapes && url_escaped_byte(text) >= 0)
            buffer_add(&out, "%");
        else
            buffer_append(&out, (char[]){'%', digits[byte >> 4], digits[byte & 15]}, 3);
        text++;
    }
}

const char *url_encode_part(struct arena *arena, const char *text)
{
    return encode(arena, text, UNRESERVED_MARKS, false);
}

const char *url_encode_rest(struct arena *arena, const char *text)
{
    return encode(arena, text, PATH_AND_QUERY_MARKS, true);
}

/* NULL if it is in Unicode, and IDNA2008 refuses it. */
static const char *authority_in_ascii(struct arena *arena, const char *authority)
{
    if (text_is_ascii(authority))
        return authority;
    char *converted = NULL;
    int code = idn2_to_ascii_8z(authority, &converted, IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL);
    const char *ascii = code == IDN2_OK ? arena_string(arena, converted) : NULL;
    idn2_free(converted);
    return ascii;
}

const char *url_normalize(struct arena *arena, const char *text)
{
    struct url url;
    if (!url_split(arena, text, &url) || strpbrk(text, " <>\"\\") || unicode_has_control(text))
        return NULL;
    const char *authority = authority_in_ascii(arena, url.authority);
    if (!authority || !url_is_authority(arena, authority))
        return NULL;
    return text_join(arena, url.scheme, "://", authority,
                     encode(arena, url.rest, PATH_AND_QUERY_MARKS "#", true));
}

const char *url_normalize_base(struct arena *arena, const char *text)
{
    const char *url = url_normalize(arena, text);
    if (!url || strpbrk(url, "?#"))
        return NULL;
    return url[strlen(url) - 1] == '/' ? url : text_join(arena, url, "/");
}

char *url_decode(struct arena *arena, const char *text)
{
    char *decoded = arena_allocate(arena, strlen(text) + 1);
    for (char *at = decoded; *text; at++) {
        if (*text != '%') {
            *at = *text++;
            continue;
        }
        int byte = url_escaped_byte(text);
        if (byte <= 0)
            return NULL;
        *at = (char)byte;
        text += strlen("%00");
    }
    return decoded;
}
