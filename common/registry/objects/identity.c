#include "common/registry/objects/identity.h"

#include "common/base/text.h"

/* Many people share a city, a province, a postal code and a country. */
static const enum contact_field pointing_fields[] = {
    CONTACT_NAME, CONTACT_ORGANIZATION, CONTACT_STREET, CONTACT_PHONE, CONTACT_FAX, CONTACT_EMAIL};

/* All of the field's lines, in lower case; "" if it is empty. */
static const char *value_of(struct arena *arena, const struct person *person,
                            enum contact_field field)
{
    return text_lower(arena_string(arena, list_join(arena, &person->fields[field], "\n")));
}

static bool is_shared(struct arena *arena, const struct identity *identity,
                      const struct person *person, enum contact_field field)
{
    return list_has(&identity->values[field], value_of(arena, person, field));
}

void identity_learn(struct arena *arena, struct identity *identity, const struct person *person)
{
    for (size_t i = 0; i < COUNT(pointing_fields); i++) {
        enum contact_field field = pointing_fields[i];
        if (person->fields[field].count > 0)
            list_add_new(arena, &identity->values[field], value_of(arena, person, field));
    }
}

bool identity_carries_over(struct arena *arena, const struct person *before,
                           const struct person *after)
{
    struct identity identity = {0};
    identity_learn(arena, &identity, before);
    return is_shared(arena, &identity, after, CONTACT_NAME) ||
           is_shared(arena, &identity, after, CONTACT_EMAIL);
}

bool identity_has_email(struct arena *arena, const struct person *person, const char *email)
{
    return *email && text_equal(value_of(arena, person, CONTACT_EMAIL),
                                text_lower(arena_string(arena, email)));
}

bool identity_matches(struct arena *arena, const struct identity *identity,
                      const struct person *person)
{
    return is_shared(arena, identity, person, CONTACT_NAME) &&
           is_shared(arena, identity, person, CONTACT_EMAIL);
}

struct list identity_shared_fields(struct arena *arena, const struct identity *identity,
                                   const struct person *person)
{
    struct list fields = {0};
    for (size_t i = 0; i < COUNT(pointing_fields); i++)
        if (is_shared(arena, identity, person, pointing_fields[i]))
            list_add(arena, &fields, contact_field_words[pointing_fields[i]]);
    return fields;
}
