/*
 * A struct is packed by a list of its fields. Each field that is set becomes its place in the list,
 * and then its value; each item of a list is packed as a field of its own. END follows the last.
 */
#include "tools/srrpadm/import/packing.h"

#include "common/registry/schema/fields.h"

#include <string.h>

#define END '\x7f'

static void pack_text(struct buffer *out, char place, const char *text)
{
    buffer_add_byte(out, place);
    buffer_append(out, text, strlen(text) + 1);
}

static void pack_field(struct buffer *out, char place, const struct field *field,
                       const void *member)
{
    if (field->type == FIELD_TEXT) {
        const char *const *text = member;
        if (*text)
            pack_text(out, place, *text);
    } else if (field->type == FIELD_LIST) {
        const struct list *list = member;
        for (size_t i = 0; i < list->count; i++)
            pack_text(out, place, list->items[i]);
    } else if (*(const int64_t *)member) {
        buffer_add_byte(out, place);
        buffer_append(out, member, sizeof(int64_t));
    }
}

static void pack(struct buffer *out, const struct field *fields, const void *object)
{
    for (size_t place = 0; fields[place].name; place++)
        pack_field(out, (char)place, &fields[place], (const char *)object + fields[place].offset);
    buffer_add_byte(out, END);
}

/* Returns the bytes that follow. */
static const char *unpack(struct arena *arena, const char *bytes, const struct field *fields,
                          void *object)
{
    while (*bytes != END) {
        const struct field *field = &fields[(unsigned char)*bytes++];
        void *member = (char *)object + field->offset;
        bool is_text = field->type == FIELD_TEXT || field->type == FIELD_LIST;
        if (field->type == FIELD_TEXT)
            *(const char **)member = bytes;
        else if (field->type == FIELD_LIST)
            list_add(arena, member, bytes);
        else
            memcpy(member, bytes, sizeof(int64_t));
        bytes += is_text ? strlen(bytes) + 1 : sizeof(int64_t);
    }
    return bytes + 1;
}

/* What each object has beside its record. */
#define RECORD import_registrar
static const struct field registrar_extras[] = {{"name-in-file", AT(TEXT, name_in_file)}, {0}};
#undef RECORD
#define RECORD import_contact
static const struct field contact_extras[] = {{"statuses", AT(NUMBER, statuses)}, {0}};
#undef RECORD
#define RECORD import_host
static const struct field host_extras[] = {{"statuses", AT(NUMBER, statuses)}, {0}};
#undef RECORD
#define RECORD import_domain
static const struct field domain_extras[] = {
    {"statuses", AT(NUMBER, statuses)},
    {"name-server", AT(LIST, name_servers)},
    {"glue", AT(LIST, glue)},
    {"secret", AT(TEXT, secret)},
    {"hides-values", AT(NUMBER, hides_values)},
    {0},
};

void pack_registrar(struct buffer *out, const struct import_registrar *object)
{
    pack(out, registrar_table.fields, &object->values);
    pack(out, registrar_extras, object);
}

void pack_contact(struct buffer *out, const struct import_contact *object)
{
    pack(out, contact_table.fields, &object->values);
    pack(out, contact_extras, object);
}

void pack_host(struct buffer *out, const struct import_host *object)
{
    pack(out, host_table.fields, &object->values);
    pack(out, host_extras, object);
}

void pack_domain(struct buffer *out, const struct import_domain *object)
{
    pack(out, domain_table.fields, &object->values);
    pack(out, domain_extras, object);
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        pack(out, contact_table.fields, &(struct contact){.person = object->persons[role]});
}

struct import_registrar *unpack_registrar(struct arena *arena, const char *bytes)
{
    struct import_registrar *object = arena_allocate(arena, sizeof *object);
    unpack(arena, unpack(arena, bytes, registrar_table.fields, &object->values), registrar_extras,
           object);
    return object;
}

struct import_contact *unpack_contact(struct arena *arena, const char *bytes)
{
    struct import_contact *object = arena_allocate(arena, sizeof *object);
    unpack(arena, unpack(arena, bytes, contact_table.fields, &object->values), contact_extras,
           object);
    return object;
}

struct import_host *unpack_host(struct arena *arena, const char *bytes)
{
    struct import_host *object = arena_allocate(arena, sizeof *object);
    unpack(arena, unpack(arena, bytes, host_table.fields, &object->values), host_extras, object);
    return object;
}

struct import_domain *unpack_domain(struct arena *arena, const char *bytes)
{
    struct import_domain *object = arena_allocate(arena, sizeof *object);
    bytes = unpack(arena, bytes, domain_table.fields, &object->values);
    bytes = unpack(arena, bytes, domain_extras, object);
    for (size_t role = 0; role < CONTACT_ROLES; role++) {
        struct contact contact = {0};
        bytes = unpack(arena, bytes, contact_table.fields, &contact);
        object->persons[role] = contact.person;
    }
    return object;
}
