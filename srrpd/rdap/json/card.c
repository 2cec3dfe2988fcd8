#include "srrpd/rdap/json/card.h"

#include "common/base/phone.h"

static const char *value_of(const struct list *field)
{
    return field->count > 0 ? field->items[0] : "";
}

/* A property is an array: its name, its parameters, its type and its value. */
static void begin_property(struct json *json, const char *name, const char *parameter,
                           const char *parameter_value, const char *type)
{
    json_begin_array(json);
    json_string(json, name);
    json_begin_object(json);
    if (parameter)
        json_member(json, parameter, parameter_value);
    json_end_object(json);
    json_string(json, type);
}

static void write_text(struct json *json, const char *name, const char *value)
{
    begin_property(json, name, NULL, NULL, "text");
    json_string(json, value);
    json_end_array(json);
}

/* The country is the parameter cc of RFC 8605, and the place for its name stays empty. */
static void write_address(struct json *json, const struct list *fields)
{
    const struct list *street = &fields[CONTACT_STREET], *country = &fields[CONTACT_COUNTRY];
    begin_property(json, "adr", country->count > 0 ? "cc" : NULL, value_of(country), "text");
    json_begin_array(json);
    json_string(json, ""); /* post office box */
    json_string(json, ""); /* apartment */
    if (street->count > 1)
        json_strings(json, street);
    else
        json_string(json, value_of(street));
    json_string(json, value_of(&fields[CONTACT_CITY]));
    json_string(json, value_of(&fields[CONTACT_PROVINCE]));
    json_string(json, value_of(&fields[CONTACT_POSTAL_CODE]));
    json_string(json, "");
    json_end_array(json);
    json_end_array(json);
}

static void write_phone(struct json *json, const char *type, const struct list *field)
{
    if (field->count == 0)
        return;
    const char *uri = phone_to_uri(json->out->arena, value_of(field));
    begin_property(json, "tel", "type", type, uri ? "uri" : "text");
    json_string(json, uri ? uri : value_of(field));
    json_end_array(json);
}

bool card_has_address(const struct list *fields)
{
    for (enum contact_field field = CONTACT_STREET; field <= CONTACT_COUNTRY; field++)
        if (fields[field].count > 0)
            return true;
    return false;
}

void card_write(struct json *json, const char *role, const struct list *fields)
{
    json_member(json, "objectClassName", "entity");
    json_begin_array_member(json, "roles");
    json_string(json, role);
    json_end_array(json);
    json_begin_array_member(json, "vcardArray");
    json_string(json, "vcard");
    json_begin_array(json);
    write_text(json, "version", "4.0");
    /* A card must have "fn", even an empty one. */
    write_text(json, "fn", value_of(&fields[CONTACT_NAME]));
    if (fields[CONTACT_ORGANIZATION].count > 0)
        write_text(json, "org", value_of(&fields[CONTACT_ORGANIZATION]));
    if (card_has_address(fields))
        write_address(json, fields);
    write_phone(json, "voice", &fields[CONTACT_PHONE]);
    write_phone(json, "fax", &fields[CONTACT_FAX]);
    if (fields[CONTACT_EMAIL].count > 0)
        write_text(json, "email", value_of(&fields[CONTACT_EMAIL]));
    json_end_array(json);
    json_end_array(json);
}
