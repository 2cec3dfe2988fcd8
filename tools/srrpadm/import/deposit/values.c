#include "tools/srrpadm/import/deposit/values.h"

#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "common/registry/call/alias.h"
#include "common/registry/call/value.h"
#include "common/registry/schema/fields.h"
#include "common/xml/schema_value.h"

#include <string.h>

static size_t prefix_length(const struct xml_element *element)
{
    return strcspn(element->name, ":") + 1;
}

const struct xml_element *deposit_child(const struct xml_element *parent, const char *name)
{
    if (!parent)
        return NULL;
    size_t length = prefix_length(parent);
    const struct xml_element *child = parent->first_child;
    while (child && (strncmp(child->name, parent->name, length) != 0 ||
                     strcmp(child->name + length, name) != 0))
        child = child->next;
    return child;
}

const struct xml_element *deposit_require(const struct deposit_object *object,
                                          const struct xml_element *parent, const char *name)
{
    const struct xml_element *child = deposit_child(parent, name);
    if (child && child->text[strspn(child->text, XML_WHITE_SPACE)])
        return child;
    deposit_fault(object, child ? child : parent, "<%.*s%s> is %s", (int)prefix_length(parent),
                  parent->name, name, child ? "empty" : "missing");
    return NULL;
}

const char *deposit_token(struct arena *arena, const struct xml_element *element)
{
    const char *token = element ? xml_collapse(arena, element->text) : "";
    return *token ? token : NULL;
}

static const char *without_controls(struct arena *arena, const char *text)
{
    struct buffer kept = {.arena = arena};
    while (*text) {
        uint32_t character = unicode_next(&text);
        if (!unicode_is_control(character))
            unicode_add(&kept, character);
    }
    return unicode_trim(arena_string(arena, buffer_text(&kept)));
}

const char *deposit_read_line(const struct deposit_object *object,
                              const struct xml_element *element)
{
    if (!element)
        return NULL;
    const char *line = value_parse_line(object->call, element->name, element->text, SIZE_MAX);
    if (line)
        return line;
    call_withdraw_refusal(object->call);
    deposit_warn(object, element, "<%s> has control characters, which are left out", element->name);
    return without_controls(object->arena, xml_collapse(object->arena, element->text));
}

const char *deposit_read_text(const struct deposit_object *object,
                              const struct xml_element *element)
{
    const char *line = deposit_read_line(object, element);
    if (!line || strlen(line) <= VALUE_TEXT_LIMIT)
        return line;
    deposit_warn(object, element, "the text of <%s> is cut to %d bytes", element->name,
                 VALUE_TEXT_LIMIT);
    for (size_t length = VALUE_TEXT_LIMIT; strlen(line) > VALUE_TEXT_LIMIT; length--)
        line = unicode_cut(object->arena, line, length);
    return unicode_trim(arena_string(object->arena, line));
}

static void refuse_value(const struct deposit_object *object, const struct xml_element *element,
                         const char *cause)
{
    deposit_fault(object, element, "<%s> %s %s", element->name,
                  deposit_quote(object->arena, xml_collapse(object->arena, element->text)), cause);
}

const char *deposit_read_name(const struct deposit_object *object,
                              const struct xml_element *element)
{
    if (!element)
        return NULL;
    struct name_fault fault;
    const char *name =
        name_parse_old(object->arena, xml_collapse(object->arena, element->text), &fault);
    if (!name)
        refuse_value(object, element, text_join(object->arena, "is not a valid name: ", fault.why));
    return name;
}

const char *deposit_read_host_name(const struct deposit_object *object,
                                   const struct xml_element *element)
{
    const char *name = deposit_read_name(object, element);
    if (!name || strchr(name, '.'))
        return name;
    refuse_value(object, element, "is not a fully qualified host name");
    return NULL;
}

const char *deposit_read_contact_id(const struct deposit_object *object,
                                    const struct xml_element *element)
{
    const char *text = deposit_token(object->arena, element);
    const char *id =
        text ? contact_value_parse_id(object->call, "is not an id, which", text) : NULL;
    if (text && !id)
        refuse_value(object, element, call_withdraw_refusal(object->call));
    return id;
}

struct list deposit_read_addresses(const struct deposit_object *object,
                                   const struct xml_element *first)
{
    struct arena *arena = object->arena;
    struct list addresses = {0};
    for (const struct xml_element *at = first; at; at = xml_next_of_name(at)) {
        const char *address = address_parse(arena, xml_collapse(arena, at->text));
        if (address)
            list_add_new(arena, &addresses, address);
        else
            refuse_value(object, at, "is not an IPv4 or IPv6 address");
    }
    return addresses;
}

bool deposit_parse_time(struct arena *arena, const char *text, int64_t *time)
{
    struct xml_time written;
    /* RFC 3339 also allows "t" and "z", and a space before the time of day. */
    if (!text || !xml_parse_time(arena, text_upper(text_replace(arena, text, " ", 'T')), &written))
        return false;
    *time = written.date + written.second - written.offset;
    return *time >= 0 && *time < DATE_LAST + DATE_DAY;
}

int64_t deposit_read_time(const struct deposit_object *object, const struct xml_element *element)
{
    const char *text = deposit_token(object->arena, element);
    int64_t time = 0;
    if (!text || deposit_parse_time(object->arena, text, &time))
        return time;
    deposit_warn(object, element, "<%s> %s is not a time from 1970 on, and is left out",
                 element->name, deposit_quote(object->arena, text));
    return 0;
}

const char *deposit_registrar_id(struct arena *arena, const char *name)
{
    if (field_is_registrar_id(arena, name))
        return name;
    struct list words = {0};
    for (const char *at = name; *at;) {
        size_t length = text_word_length(at, "");
        if (length)
            list_add(arena, &words, arena_copy(arena, at, length));
        at += length ? length : 1;
    }
    const char *id = list_join(arena, &words, "-");
    if (text_is_ascii(name) && field_is_registrar_id(arena, id))
        return id;
    /* Too little of the name may be left to tell it from others. */
    return arena_format(arena, "%.9s-%.6s", *id ? id : "registrar",
                        secret_fingerprint(arena, NULL, name));
}

const char *deposit_read_registrar(const struct deposit_object *object,
                                   const struct xml_element *element)
{
    const char *name = deposit_token(object->arena, element);
    if (!name || alias_has_form(name))
        return name;
    return deposit_registrar_id(object->arena, name);
}

static const char *read_roid(const struct deposit_object *object)
{
    const struct xml_element *element = deposit_child(object->element, "roid");
    const char *roid = deposit_token(object->arena, element);
    if (roid && field_is_word(object->arena, roid))
        return roid;
    deposit_warn(object, element ? element : object->element,
                 "it has no valid ROID, and gets a new one");
    return NULL;
}

struct deposit_origin deposit_read_origin(const struct deposit_object *object)
{
    const struct xml_element *parent = object->element;
    struct deposit_origin origin = {.roid = read_roid(object)};
    origin.registrar = deposit_read_registrar(object, deposit_require(object, parent, "clID"));
    origin.created_by = deposit_read_registrar(object, deposit_child(parent, "crRr"));
    origin.created = deposit_read_time(object, deposit_child(parent, "crDate"));
    origin.updated_by = deposit_read_registrar(object, deposit_child(parent, "upRr"));
    origin.updated = deposit_read_time(object, deposit_child(parent, "upDate"));
    return origin;
}
