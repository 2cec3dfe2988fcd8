#include "srrpd/epp/commands/contact_values.h"

#include "common/base/phone.h"
#include "common/base/text.h"
#include "common/epp/contact_reader.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "srrpd/epp/values.h"

#define TYPE XML_ATTRIBUTES({"type", true, epp_postal_types, 0})

static const struct xml_rule address = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ANY_NUMBER("contact:street", epp_text_rule),
                 EPP_ONE("contact:city", epp_text_rule), EPP_OPTIONAL("contact:sp", epp_text_rule),
                 EPP_OPTIONAL("contact:pc", epp_text_rule), EPP_ONE("contact:cc", epp_text_rule))};
static const struct xml_rule whole_form = {XML_SEQUENCE, TYPE,
                                           XML_CHILDREN(EPP_ONE("contact:name", epp_text_rule),
                                                        EPP_OPTIONAL("contact:org", epp_text_rule),
                                                        EPP_ONE("contact:addr", address))};
static const struct xml_rule partial_form = {
    XML_SEQUENCE, TYPE,
    XML_CHILDREN(EPP_OPTIONAL("contact:name", epp_text_rule),
                 EPP_OPTIONAL("contact:org", epp_text_rule),
                 EPP_OPTIONAL("contact:addr", address))};
static const struct xml_rule number = {XML_TEXT, XML_ATTRIBUTES({.name = "x"})};
static const struct xml_rule only_type = {XML_SEQUENCE, TYPE};
static const struct xml_rule disclose = {
    XML_SEQUENCE, XML_ATTRIBUTES({.name = "flag", .required = true}),
    XML_CHILDREN(
        EPP_ANY_NUMBER("contact:name", only_type), EPP_ANY_NUMBER("contact:org", only_type),
        EPP_ANY_NUMBER("contact:addr", only_type), EPP_OPTIONAL("contact:voice", epp_any_rule),
        EPP_OPTIONAL("contact:fax", epp_any_rule), EPP_OPTIONAL("contact:email", epp_any_rule))};

/* The schema wants an authInfo, but some clients leave it out when they were given none. */
const struct xml_rule epp_contact_create_rule = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ONE("contact:id", epp_text_rule),
                 EPP_ONE_OR_MORE("contact:postalInfo", whole_form),
                 EPP_OPTIONAL("contact:voice", number), EPP_OPTIONAL("contact:fax", number),
                 EPP_ONE("contact:email", epp_text_rule),
                 EPP_OPTIONAL("contact:authInfo", epp_contact_auth_rule),
                 EPP_OPTIONAL("contact:disclose", disclose))};
const struct xml_rule epp_contact_change_rule = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ANY_NUMBER("contact:postalInfo", partial_form),
                 EPP_OPTIONAL("contact:voice", number), EPP_OPTIONAL("contact:fax", number),
                 EPP_OPTIONAL("contact:email", epp_text_rule),
                 EPP_OPTIONAL("contact:authInfo", epp_contact_auth_rule),
                 EPP_OPTIONAL("contact:disclose", disclose))};

/* Adds the element's text to the field's values, unless it is blank. */
static bool read_line(struct epp_request *request, const struct xml_element *element,
                      enum contact_field field, struct list *values)
{
    struct call *call = request->call;
    const char *line = value_parse_line(call, element->name, element->text, SIZE_MAX);
    if (line)
        contact_value_parse(call, field, element->name, line, values);
    if (!epp_blame(request, element))
        return false;
    return values->count > 0 || !contact_value_is_required(field) ||
           epp_refuse(request, 2005, element, "it must not be empty");
}

/* A <contact:addr> replaces the whole address, so it clears the fields that it lacks. */
static void read_postal_field(struct epp_request *request, const struct xml_element *postal_info,
                              enum contact_field field, struct postal_edit *edit)
{
    bool in_address = field >= CONTACT_STREET;
    const struct xml_element *parent =
        in_address ? xml_child(postal_info, "contact:addr") : postal_info;
    const struct xml_element *element = xml_child(parent, epp_contact_elements[field]);
    edit->given[field] = in_address ? parent != NULL : element != NULL;
    for (; element && read_line(request, element, field, &edit->values[field]);
         element = xml_next_of_name(element))
        if (epp_postal_form_of(postal_info) == POSTAL_INTERNATIONAL &&
            !contact_value_is_ascii(&edit->values[field]))
            epp_refuse(request, 2005, element, "with type=\"int\" it must be ASCII; use \"loc\"");
}

static void read_postal_info(struct epp_request *request, const struct xml_element *element,
                             struct postal_edit *edit)
{
    if (edit->is_named)
        epp_refuse(request, 2005, element, "each type may be given only once");
    edit->is_named = true;
    for (enum contact_field field = 0; field < CONTACT_POSTAL_FIELDS && call_ok(request->call);
         field++)
        read_postal_field(request, element, field, edit);
}

static void read_number(struct epp_request *request, const struct xml_element *parent,
                        enum contact_field field, struct contact_edit *edit)
{
    struct call *call = request->call;
    const struct xml_element *element = xml_child(parent, epp_contact_elements[field]);
    const char *text = epp_token(request, element), *given = xml_attribute(element, "x");
    edit->given[field] = element != NULL;
    if (!element || !*text)
        return;
    const char *extension = given ? given : "";
    if (!phone_is_exact(text))
        epp_refuse(request, 2005, element,
                   "it must be a plus, a country code, a dot and a number, with at most 15 digits, "
                   "such as +64.44721600");
    if (*extension && !text_made_of(extension, TEXT_DIGITS, PHONE_EXTENSION_LIMIT))
        epp_refuse(request, 2005, element, "the attribute x must be 1 to %d digits",
                   PHONE_EXTENSION_LIMIT);
    if (!call_ok(call))
        return;
    contact_value_parse(call, field, element->name,
                        text_join(call->arena, text, *extension ? "x" : "", extension),
                        &edit->values[field]);
    epp_blame(request, element);
}

static const struct disclosure *read_disclosure(struct epp_request *request,
                                                const struct xml_element *parent)
{
    bool allowed = false;
    if (!parent || !epp_read_boolean(request, parent, "flag", &allowed))
        return NULL;
    struct disclosure *choices = arena_allocate(request->call->arena, sizeof *choices);
    *choices = epp_disclosure_of(parent, allowed);
    return choices;
}

void epp_read_contact_edit(struct epp_request *request, const struct xml_element *parent,
                           struct contact_edit *edit)
{
    for (const struct xml_element *element = xml_child(parent, "contact:postalInfo"); element;
         element = xml_next_of_name(element))
        read_postal_info(request, element, &edit->forms[epp_postal_form_of(element)]);
    read_number(request, parent, CONTACT_PHONE, edit);
    read_number(request, parent, CONTACT_FAX, edit);
    const struct xml_element *email = xml_child(parent, "contact:email");
    edit->given[CONTACT_EMAIL] = email != NULL;
    if (email && call_ok(request->call))
        read_line(request, email, CONTACT_EMAIL, &edit->values[CONTACT_EMAIL]);
    edit->secret = epp_read_new_secret(request, xml_child(parent, "contact:authInfo"));
    edit->disclosure = read_disclosure(request, xml_child(parent, "contact:disclose"));
}
