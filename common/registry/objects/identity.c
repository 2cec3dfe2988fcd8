#include "common/registry/objects/identity.h"

#include "common/base/text.h"

/* Many people share a city, a province, a postal code and a country. */
static const enum contact_field pointing_fields[] = {
    CONTACT_NAME, CONTACT_ORGANIZATION, CONTACT_STREET, CONTACT_PHONE, CONTACT_FAX, CONTACT_EMAIL};

/* All of a field's lines, in lower case; "" if it is empty. */
static const char *text_of(struct arena *arena, const struct list *lines)
{
    return text_lower(arena_string(arena, list_join(arena, lines, "\n")));
}

/* The field's text in each postal form in which it is set. */
static struct list texts_of(struct arena *arena, const struct person *person,
                            enum contact_field field)
{
    struct list texts = {0};
    if (person->fields[field].count > 0)
        list_add(arena, &texts, text_of(arena, &person->fields[field]));
    if (field < CONTACT_POSTAL_FIELDS && person->international[field].count > 0)
        list_add(arena, &texts, text_of(arena, &person->international[field]));
    return texts;
}

static bool is_shared(struct arena *arena, const struct identity *identity,
                      const struct person *person, enum contact_field field)
{
    struct list texts = texts_of(arena, person, field);
    for (size_t i = 0; i < texts.count; i++)
        if (list_has(&identity->values[field], texts.items[i]))
            return true;
    return false;
}

void identity_learn(struct arena *arena, struct identity *identity, const struct person *person)
{
    for (size_t i = 0; i < COUNT(pointing_fields); i++) {
        enum contact_field field = pointing_fields[i];
        struct list texts = texts_of(arena, person, field);
        for (size_t k = 0; k < texts.count; k++)
            list_add_new(arena, &identity->values[field], texts.items[k]);
    }
}

/* A second postal form does not count, since it may only have been left as it was. */
static bool stays(struct arena *arena, const struct person *before, const struct person *after,
                  enum contact_field field)
{
    return before->fields[field].count > 0 && text_equal(text_of(arena, &before->fields[field]),
                                                         text_of(arena, &after->fields[field]));
}

bool identity_carries_over(struct arena *arena, const struct person *before,
                           const struct person *after)
{
    return stays(arena, before, after, CONTACT_NAME) || stays(arena, before, after, CONTACT_EMAIL);
}

bool identity_has_email(struct arena *arena, const struct person *person, const char *email)
{
    return *email && text_equal(text_of(arena, &person->fields[CONTACT_EMAIL]),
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
