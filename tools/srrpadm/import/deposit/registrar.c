#include "common/base/text.h"
#include "common/epp/contact_reader.h"
#include "common/registry/call/alias.h"
#include "common/registry/call/value.h"
#include "common/registry/schema/fields.h"
#include "tools/srrpadm/deposit/words.h"
#include "tools/srrpadm/import/deposit/objects.h"
#include "tools/srrpadm/import/deposit/person.h"
#include "tools/srrpadm/import/deposit/shape.h"
#include "tools/srrpadm/import/deposit/values.h"

#include <inttypes.h>

#define ID_INSTRUCTION "?" DEPOSIT_REGISTRAR_ID_INSTRUCTION

static const struct deposit_part address_parts[] = {DEPOSIT_ADDRESS_PARTS("rdeRegistrar:"), {0}};
static const struct deposit_part postal_parts[] = {{"rdeRegistrar:addr", .parts = address_parts},
                                                   {0}};
static const struct deposit_part registrar_parts[] = {
    DEPOSIT_VALUE(ID_INSTRUCTION),
    DEPOSIT_VALUE("rdeRegistrar:id"),
    DEPOSIT_VALUE("rdeRegistrar:name"),
    DEPOSIT_VALUE("rdeRegistrar:gurid"),
    DEPOSIT_VALUE("rdeRegistrar:status"),
    {"rdeRegistrar:postalInfo", postal_parts, "type", .repeats = true},
    DEPOSIT_REACH_PARTS("rdeRegistrar:"),
    DEPOSIT_VALUE("rdeRegistrar:url"),
    DEPOSIT_VALUE("rdeRegistrar:crDate"),
    {0}};

/* The id here of the registrar that the file calls `name`. */
static const char *choose_id(const struct deposit_object *object, const char *name)
{
    struct arena *arena = object->arena;
    const struct xml_element *instruction = xml_child(object->element, ID_INSTRUCTION);
    const char *id = deposit_token(arena, instruction);
    if (id && field_is_registrar_id(arena, id) && text_equal(alias_of_registrar(arena, id), name))
        return id;
    if (instruction)
        deposit_warn(object, instruction, "<%s?> is left out, since %s is not the alias of its id",
                     instruction->name, name);
    id = deposit_registrar_id(arena, name);
    if (!text_equal(id, name))
        deposit_warn(object, object->element, "that id is not valid here, so it gets the id %s",
                     id);
    return id;
}

/* Two registrars with one id would become one, and each would have the other's domains. */
static bool claim_id(const struct deposit_object *object, const char *id, const char *name)
{
    struct deposit_import *import = object->import;
    for (size_t i = 0; i < import->registrar_ids.count; i++) {
        const char *other = import->registrar_names.items[i];
        if (!text_equal(import->registrar_ids.items[i], id))
            continue;
        if (!text_equal(other, name))
            deposit_fault(object, object->element,
                          "it and the registrar %s would both have the id %s; rename one of them "
                          "throughout the deposit",
                          other, id);
        return text_equal(other, name);
    }
    list_add(import->arena, &import->registrar_ids, arena_string(import->arena, id));
    list_add(import->arena, &import->registrar_names, arena_string(import->arena, name));
    return true;
}

static int64_t read_iana_id(const struct deposit_object *object)
{
    const struct xml_element *element = deposit_child(object->element, "gurid");
    const char *text = deposit_token(object->arena, element);
    int64_t id = 0;
    if (!text || text_parse_number(text + (*text == '+'), 1, REGISTRAR_NUMBER_LIMIT, &id))
        return id;
    deposit_warn(object, element, "<%s> is not a number from 1 to %" PRId64 ", and is left out",
                 element->name, REGISTRAR_NUMBER_LIMIT);
    return 0;
}

static void read_status(const struct deposit_object *object, struct registrar *registrar)
{
    const struct xml_element *element = deposit_child(object->element, "status");
    const char *status = deposit_token(object->arena, element);
    if (!status || text_equal(status, "ok"))
        return;
    registrar->suspended = true;
    registrar->removed = text_equal(status, DEPOSIT_REMOVED);
    if (!registrar->removed && !text_equal(status, DEPOSIT_SUSPENDED))
        deposit_warn(object, element, "its status %s is not known, so it is suspended",
                     deposit_quote(object->arena, status));
}

static const char *read_url(const struct deposit_object *object)
{
    const struct xml_element *element = deposit_child(object->element, "url");
    const char *text = deposit_token(object->arena, element);
    const char *url = text ? value_parse_url(object->call, "", text) : NULL;
    if (text && !url)
        deposit_warn(object, element, "<%s>%s, and is left out", element->name,
                     call_withdraw_refusal(object->call));
    return url;
}

/* A registrar has one address here, which is the local form if there are two. */
static void read_address(const struct deposit_object *object, struct list *fields)
{
    const struct xml_element *chosen = deposit_child(object->element, "postalInfo");
    const struct xml_element *second = xml_next_of_name(chosen);
    if (second) {
        deposit_leave_out_of(object, "the int form beside the loc form of ", second);
        if (epp_postal_form_of(second) == POSTAL_LOCAL)
            chosen = second;
    }
    deposit_read_fields(object, deposit_child(chosen, "addr"), CONTACT_STREET, CONTACT_COUNTRY,
                        fields);
}

static struct registrar_details read_details(const struct deposit_object *object, const char *id)
{
    struct registrar_details details = {0};
    const char *name = deposit_read_text(object, deposit_child(object->element, "name"));
    /* The schema requires a name, so srrpd writes the id of a registrar that has none. */
    if (name && *name && !text_equal(name, id))
        details.name = name;
    details.iana_id = read_iana_id(object);
    read_address(object, details.contact);
    deposit_read_fields(object, object->element, CONTACT_PHONE, CONTACT_EMAIL, details.contact);
    details.url = read_url(object);
    return details;
}

void deposit_take_registrar(struct deposit_object *object)
{
    const struct xml_element *element = object->element;
    const char *name = object->key =
        deposit_token(object->arena, deposit_require(object, element, "id"));
    deposit_check_shape(object, registrar_parts);
    if (!name)
        return;
    const char *id = choose_id(object, name);
    struct import_registrar registrar = {.values = {.id = id},
                                         .name_in_file = text_equal(id, name) ? NULL : name};
    read_status(object, &registrar.values);
    registrar.values.details = read_details(object, id);
    registrar.values.created = deposit_read_time(object, deposit_child(element, "crDate"));
    if (claim_id(object, id, name))
        stage_add_registrar(object->import->stage, element->line, &registrar);
}
