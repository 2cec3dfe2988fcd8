#include "common/openpgp/stored_key.h"

#include "common/base/text.h"
#include "common/openpgp/armour.h"
#include "common/openpgp/openpgp.h"

#include <string.h>

#define FINGERPRINT_LENGTH 40

const char *stored_key_write(struct arena *arena, const char *fingerprint,
                             const struct buffer *packets)
{
    return text_join(arena, fingerprint, " ",
                     armour_encode(arena, buffer_text(packets), packets->length));
}

const char *stored_key_read(const char *text, struct buffer *packets, struct packet_key *key)
{
    if (strspn(text, TEXT_DIGITS "ABCDEF") != FINGERPRINT_LENGTH ||
        text[FINGERPRINT_LENGTH] != ' ' || !armour_decode(text + FINGERPRINT_LENGTH + 1, packets))
        return "the stored key is not a fingerprint and base64";
    struct packet_bytes rest = packet_bytes_of(packets);
    const char *fault = packet_take_key(&rest, key);
    if (!fault && (rest.length > 0 || key->has_secret_packets))
        return "the stored key is not one public key";
    return fault;
}

bool openpgp_is_stored_key(struct arena *arena, const char *text)
{
    struct buffer packets = {.arena = arena};
    struct packet_key key;
    return !stored_key_read(text, &packets, &key);
}

const char *openpgp_fingerprint(struct arena *arena, const char *key)
{
    return arena_copy(arena, key, strcspn(key, " "));
}

const char *openpgp_armour(struct arena *arena, const char *key)
{
    struct buffer packets = {.arena = arena};
    const char *space = strchr(key, ' ');
    if (space)
        armour_decode(space + 1, &packets);
    return armour_write(arena, ARMOUR_PUBLIC_KEY, &packets);
}
