#include "common/registry/schema/fields.h"

#include "common/base/address.h"
#include "common/base/secret.h"
#include "common/base/text.h"

#include <string.h>

#define NAME_LIMIT 253
/* A name in a zone file may have an escape of four characters for each of its bytes. */
#define WORD_LIMIT 1024

const char *const field_flag_words[] = {"no", "yes", NULL};

/* Not name_parse: a stored name must stay readable whatever a later Unicode thinks of it. */
bool field_is_name(struct arena *arena, const char *text)
{
    (void)arena;
    char previous = '.';
    for (const char *at = text; *at; previous = *at++)
        if ((*at >= 'A' && *at <= 'Z') || (*at == '.' && previous == '.'))
            return false;
    return previous != '.' && text_is_word(text, "-.", NAME_LIMIT);
}

bool field_is_zone_name(struct arena *arena, const char *text)
{
    return text_equal(text, ".") || field_is_name(arena, text);
}

bool field_is_word(struct arena *arena, const char *text)
{
    (void)arena;
    const char *end = text;
    while (*end > ' ' && *end <= '~')
        end++;
    return !*end && end > text && end - text <= WORD_LIMIT;
}

bool field_is_registrar_id(struct arena *arena, const char *text)
{
    (void)arena;
    return text_is_word(text, "-_", REGISTRAR_ID_LIMIT) && *text != '-' && *text != '_';
}

bool field_is_contact_id(struct arena *arena, const char *text)
{
    (void)arena;
    return contact_value_is_id(text);
}

bool field_is_hash(struct arena *arena, const char *text)
{
    (void)arena;
    return secret_is_hash(text);
}

bool field_is_address(struct arena *arena, const char *text)
{
    return text_equal(address_parse(arena, text), text);
}
