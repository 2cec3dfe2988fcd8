#include "srrpd/epp/values.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/old_name.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define LONGEST_PERIOD 99 /* in either unit, by the schema */

static const char *const units[] = {"y", "m", NULL};
static const char *const ip_versions[] = {"v4", "v6", NULL};

const struct xml_rule epp_text_rule = {.content = XML_TEXT};
const struct xml_rule epp_any_rule = {.content = XML_UNCHECKED};
const struct xml_rule epp_period_rule = {XML_TEXT, XML_ATTRIBUTES({"unit", true, units, 0})};
const struct xml_rule epp_address_rule = {XML_TEXT, XML_ATTRIBUTES({"ip", false, ip_versions, 0})};

static const struct xml_rule password = {XML_TEXT, XML_ATTRIBUTES({.name = "roid"})};

const struct xml_rule epp_domain_auth_rule = {
    XML_CHOICES, XML_CHILDREN({.name = "domain:pw", .rule = &password},
                              {.name = "domain:ext", .rule = &epp_any_rule})};
const struct xml_rule epp_domain_auth_change_rule = {
    XML_CHOICES, XML_CHILDREN({.name = "domain:pw", .rule = &password},
                              {.name = "domain:ext", .rule = &epp_any_rule},
                              {.name = "domain:null", .rule = &epp_any_rule})};
const struct xml_rule epp_contact_auth_rule = {
    XML_CHOICES, XML_CHILDREN({.name = "contact:pw", .rule = &password},
                              {.name = "contact:ext", .rule = &epp_any_rule})};

const char *epp_token(struct epp_request *request, const struct xml_element *element)
{
    return element ? xml_collapse(request->call->arena, element->text) : NULL;
}

static void note_value(struct epp_request *request, const struct xml_element *element,
                       const char *stored)
{
    request->values = arena_grow(request->call->arena, request->values, request->value_count,
                                 sizeof *request->values);
    request->values[request->value_count++] =
        (struct epp_value){.element = element, .stored = stored};
}

/* RFC 5731, section 2.1: only the letter case may differ from the stored form. */
static const char *require_stored_spelling(struct call *call, const char *what, const char *text,
                                           const char *stored)
{
    if (!stored || strcasecmp(text, stored) == 0)
        return stored;
    call_refuse(call, RESULT_INVALID, "%s must be ASCII, with no final dot: write %s", what,
                stored);
    return NULL;
}

const char *epp_parse_name(struct call *call, const char *what, const char *text)
{
    return require_stored_spelling(call, what, text, old_name_parse(call, what, text));
}

const char *epp_parse_host_name(struct call *call, const char *what, const char *text)
{
    return require_stored_spelling(call, what, text, old_name_parse_host(call, what, text));
}

typedef const char *value_parser(struct call *call, const char *what, const char *text);

static const char *read_with(value_parser *parse, struct epp_request *request,
                             const struct xml_element *element)
{
    if (!element)
        return NULL;
    const char *value = parse(request->call, element->name, epp_token(request, element));
    if (!epp_blame(request, element))
        return NULL;
    note_value(request, element, value);
    return value;
}

const char *epp_read_name(struct epp_request *request, const struct xml_element *element)
{
    return read_with(epp_parse_name, request, element);
}

const char *epp_read_host_name(struct epp_request *request, const struct xml_element *element)
{
    return read_with(epp_parse_host_name, request, element);
}

const char *epp_read_contact_id(struct epp_request *request, const struct xml_element *element)
{
    const char *id = epp_token(request, element);
    size_t length = id ? unicode_length(id) : 0;
    /* The schema bounds only the length. The choice of characters is the registry's policy. */
    if (length >= CONTACT_ID_LEAST && length <= CONTACT_ID_MOST && !contact_value_is_id(id))
        epp_refuse(request, 2306, element, "it must be printable ASCII, with no space");
    return read_with(contact_value_parse_id, request, element);
}

const char *epp_read_contact_in_role(struct epp_request *request, const struct xml_element *element,
                                     enum contact_role role)
{
    const char *id = epp_read_contact_id(request, element);
    /* An id that was read is the value that was noted last. */
    if (id)
        request->values[request->value_count - 1].role = contact_role_words[role];
    return id;
}

const char *epp_read_address(struct epp_request *request, const struct xml_element *element)
{
    const char *address = read_with(value_parse_address, request, element);
    const char *named = xml_attribute(element, "ip");
    if (!address || text_equal(epp_address_version(address), named ? named : "v4"))
        return address;
    epp_refuse(request, 2005, element, "%s is an IP%s address, and needs ip=\"%s\"", address,
               epp_address_version(address), epp_address_version(address));
    return NULL;
}

bool epp_read_number(struct epp_request *request, const struct xml_element *element, int64_t least,
                     int64_t most, int64_t *number)
{
    const char *text = epp_token(request, element);
    if (!text)
        return true;
    const char *digits = text + (*text == '+' || *text == '-');
    if (!text_made_of(digits, TEXT_DIGITS, SIZE_MAX))
        return epp_refuse(request, 2005, element, "it must be a whole number");
    if (!text_parse_number(*text == '+' ? digits : text, least, most, number))
        return epp_refuse(request, 2004, element, "it must be from %" PRId64 " to %" PRId64, least,
                          most);
    note_value(request, element, text_number(request->call->arena, *number, 1));
    return true;
}

bool epp_read_boolean(struct epp_request *request, const struct xml_element *element,
                      const char *attribute, bool *value)
{
    const char *text = attribute ? xml_attribute(element, attribute) : epp_token(request, element);
    if (!text)
        return true;
    *value = text_equal(text, "1") || text_equal(text, "true");
    return *value || text_equal(text, "0") || text_equal(text, "false") ||
           epp_refuse(request, 2005, element, "%s must be 1, 0, true or false",
                      attribute ? attribute : "it");
}

int64_t epp_read_period(struct epp_request *request, const struct xml_element *element)
{
    int64_t count = 0;
    if (text_equal(epp_token(request, element), "0") ||
        !epp_read_number(request, element, 1, LONGEST_PERIOD, &count))
        return 0;
    return text_equal(xml_attribute(element, "unit"), "y") ? count * 12 : count;
}

/* Blanks inside a secret count. Those around it are layout, as in the RFCs' own examples. */
static const char *secret_of(struct arena *arena, const struct xml_element *element)
{
    char *secret = arena_string(arena, element->text);
    for (char *blank = secret; (blank = strpbrk(blank, XML_WHITE_SPACE)); blank++)
        *blank = ' ';
    return text_trim(secret);
}

struct epp_auth epp_read_auth(struct epp_request *request, const struct xml_element *auth_info)
{
    const struct xml_element *choice = auth_info ? auth_info->first_child : NULL;
    if (!choice)
        return (struct epp_auth){0};
    const char *kind = strchr(choice->name, ':') + 1;
    if (choice->next)
        epp_refuse(request, 2001, auth_info, "it may hold only one element");
    if (text_equal(kind, "ext"))
        epp_refuse(request, 2102, choice, "a secret can only be given as <pw>");
    if (!text_equal(kind, "pw"))
        return (struct epp_auth){.secret = ""};
    return (struct epp_auth){secret_of(request->call->arena, choice),
                             xml_attribute(choice, "roid")};
}

const char *epp_read_new_secret(struct epp_request *request, const struct xml_element *auth_info)
{
    struct epp_auth auth = epp_read_auth(request, auth_info);
    if (auth.roid)
        epp_refuse(request, 2306, auth_info, "an object's own secret takes no attribute roid");
    return auth.secret;
}

/* The element's rule has checked that the word is one of the schema's. */
static const char *read_status(struct epp_request *request, const struct xml_element *element)
{
    const char *word = xml_attribute(element, "s");
    note_value(request, element, word);
    return word;
}

struct edits epp_read_status_edits(struct epp_request *request, const struct xml_element *added,
                                   const struct xml_element *removed, const char *name)
{
    struct arena *arena = request->call->arena;
    struct edits edits = {0};
    for (const struct xml_element *at = xml_child(added, name); at; at = xml_next_of_name(at))
        edit_add(arena, &edits, NULL, read_status(request, at));
    for (const struct xml_element *at = xml_child(removed, name); at; at = xml_next_of_name(at))
        edit_add(arena, &edits, read_status(request, at), NULL);
    return edits;
}

void epp_write_sponsor_and_dates(struct xml_writer *writer, const char *prefix, const char *sponsor,
                                 const struct view_dates *dates, int64_t expires)
{
    struct arena *arena = writer->out->arena;
    epp_write_registrar(writer, text_join(arena, prefix, "clID"), sponsor);
    epp_write_registrar(writer, text_join(arena, prefix, "crID"), dates->created_by);
    epp_write_time(writer, text_join(arena, prefix, "crDate"), dates->created);
    epp_write_registrar(writer, text_join(arena, prefix, "upID"), dates->updated_by);
    epp_write_time(writer, text_join(arena, prefix, "upDate"), dates->updated);
    epp_write_time(writer, text_join(arena, prefix, "exDate"), expires);
    epp_write_time(writer, text_join(arena, prefix, "trDate"), dates->transferred);
}

void epp_write_secret_mark(struct xml_writer *writer, const char *prefix)
{
    struct arena *arena = writer->out->arena;
    const char *auth_info = text_join(arena, prefix, "authInfo");
    xml_open(writer, auth_info);
    xml_add_element(writer, text_join(arena, prefix, "pw"), "");
    xml_close(writer, auth_info);
}
