#include "common/base/address.h"

#include "common/base/text.h"

#include <arpa/inet.h>
#include <string.h>

struct range {
    int family;
    unsigned char bytes[16];
    int64_t bits;
};

/* Not inet_pton, which refuses the leading zeros that both protocols' grammars allow. */
static bool read_ipv4(const char *text, unsigned char *bytes)
{
    for (int i = 0; i < 4; i++) {
        size_t digits = strspn(text, TEXT_DIGITS);
        int value = 0;
        for (size_t k = 0; k < digits && k < 3; k++)
            value = value * 10 + text[k] - '0';
        if (digits == 0 || digits > 3 || value > 255 || text[digits] != (i < 3 ? '.' : '\0'))
            return false;
        bytes[i] = (unsigned char)value;
        text += digits + 1;
    }
    return true;
}

static bool read_range(const char *text, struct range *range)
{
    char address[INET6_ADDRSTRLEN] = "";
    size_t length = strcspn(text, "/");
    if (length >= sizeof address)
        return false;
    memcpy(address, text, length);
    bool is_ipv6 = strchr(address, ':');
    *range = (struct range){.family = is_ipv6 ? AF_INET6 : AF_INET, .bits = is_ipv6 ? 128 : 32};
    if (is_ipv6 && inet_pton(AF_INET6, address, range->bytes) != 1)
        return false;
    if (!is_ipv6 && !read_ipv4(address, range->bytes))
        return false;
    return !text[length] || text_parse_number(text + length + 1, 0, range->bits, &range->bits);
}

static bool bit(const struct range *range, int64_t number)
{
    return range->bytes[number / 8] >> (7 - number % 8) & 1;
}

const char *address_format(struct arena *arena, int family, const void *bytes)
{
    return inet_ntop(family, bytes, arena_allocate(arena, INET6_ADDRSTRLEN), INET6_ADDRSTRLEN);
}

const char *address_parse_range(struct arena *arena, const char *text)
{
    struct range range;
    if (!read_range(text, &range))
        return NULL;
    const char *address = address_format(arena, range.family, range.bytes);
    if (!strchr(text, '/'))
        return address;
    for (int64_t i = range.bits; i < 128; i++)
        if (bit(&range, i))
            return NULL;
    return text_join(arena, address, "/", text_number(arena, range.bits, 1));
}

const char *address_parse(struct arena *arena, const char *text)
{
    return strchr(text, '/') ? NULL : address_parse_range(arena, text);
}

/* a.b.c.d for the canonical ::ffff:a.b.c.d; any other address as it is. */
static const char *without_ipv4_mapping(const char *address)
{
    bool mapped = text_starts(address, "::ffff:") && strchr(address, '.');
    return mapped ? address + strlen("::ffff:") : address;
}

const char *address_parse_peer(struct arena *arena, const char *text)
{
    const char *address = address_parse(arena, text);
    return address ? without_ipv4_mapping(address) : NULL;
}

bool address_in_range(const char *address, const char *range)
{
    struct range inner, outer;
    if (!read_range(address, &inner) || !read_range(range, &outer) || inner.family != outer.family)
        return false;
    for (int64_t i = 0; i < outer.bits; i++)
        if (bit(&inner, i) != bit(&outer, i))
            return false;
    return true;
}

bool address_in_any(const char *address, const struct list *ranges)
{
    for (size_t i = 0; i < ranges->count; i++)
        if (address_in_range(address, ranges->items[i]))
            return true;
    return false;
}

bool address_is_for_documentation(const char *address)
{
    static const char *ranges[] = {"192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24",
                                   "2001:db8::/32"};
    return address_in_any(address, &(struct list){ranges, COUNT(ranges)});
}

bool address_is_restricted(const char *address)
{
    /* RFC 6890's special-purpose blocks that are not globally reachable, and multicast. */
    static const char *const restricted[] = {
        "0.0.0.0/8",      "10.0.0.0/8",    "100.64.0.0/10", "127.0.0.0/8",
        "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24",  "192.168.0.0/16",
        "198.18.0.0/15",  "224.0.0.0/3",   "2001:2::/48",   "::/16",
        "100::/64",       "fc00::/7",      "fe80::/9",      "ff00::/8",
    };
    for (size_t i = 0; i < COUNT(restricted); i++)
        if (address_in_range(address, restricted[i]))
            return true;
    return address_is_for_documentation(address);
}

const char *address_unusable_kind(const char *address)
{
    static const struct {
        const char *range, *kind;
    } unusable[] = {
        {"0.0.0.0/8", "unspecified"},        {"::/128", "unspecified"},
        {"169.254.0.0/16", "link-local"},    {"fe80::/10", "link-local"},
        {"224.0.0.0/4", "multicast"},        {"ff00::/8", "multicast"},
        {"255.255.255.255/32", "broadcast"},
    };
    for (size_t i = 0; i < COUNT(unusable); i++)
        if (address_in_range(without_ipv4_mapping(address), unusable[i].range))
            return unusable[i].kind;
    return NULL;
}

const char *address_first_of_family(const struct list *addresses, bool ipv6)
{
    for (size_t i = 0; i < addresses->count; i++)
        if ((strchr(addresses->items[i], ':') != NULL) == ipv6)
            return addresses->items[i];
    return NULL;
}
