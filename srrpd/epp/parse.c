#include "srrpd/epp/parse.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "srrpd/epp/catalog.h"
#include "srrpd/epp/values.h"

#include <string.h>

#define TRANSACTION_ID_LEAST 3
#define TRANSACTION_ID_MOST 64

static const struct xml_limits limits = {.depth = 16, .elements = 4096, .attributes = 16};

static bool has_text(struct epp_request *request, const struct xml_element *element)
{
    return *epp_token(request, element) != '\0';
}

/* The only child of an element that may hold just one; or NULL, having refused the call. */
static const struct xml_element *only_child(struct epp_request *request,
                                            const struct xml_element *parent)
{
    if (parent->first_child && !parent->first_child->next && !has_text(request, parent))
        return parent->first_child;
    epp_refuse(request, 2001, parent, "it must hold exactly one element, and no text");
    return NULL;
}

/* An empty one is what a library sends when its caller has set none. */
static bool read_transaction_id(struct epp_request *request, const struct xml_element *element)
{
    const char *id = epp_token(request, element);
    if (!id || !*id)
        return true;
    size_t length = unicode_length(id);
    if (length < TRANSACTION_ID_LEAST || length > TRANSACTION_ID_MOST || unicode_has_control(id))
        return epp_refuse(request, 2001, element,
                          "it must have %d to %d characters, and no control character",
                          TRANSACTION_ID_LEAST, TRANSACTION_ID_MOST);
    request->call->client_transaction = id;
    return true;
}

static bool check_order(struct epp_request *request, const struct xml_element *command)
{
    const struct xml_element *verb = command->first_child;
    if (!verb || text_equal(verb->name, "extension") || text_equal(verb->name, "clTRID"))
        return epp_refuse(request, 2001, command, "it must start with a command, such as <info>");
    const struct xml_element *rest = verb->next;
    if (rest && text_equal(rest->name, "extension")) {
        request->extension = rest->first_child ? rest : NULL;
        rest = rest->next;
    }
    if (rest && text_equal(rest->name, "clTRID"))
        rest = rest->next;
    if (rest || has_text(request, command))
        return epp_refuse(request, 2001, rest ? rest : command,
                          "a command can be followed only by <extension> and then <clTRID>");
    return true;
}

/* Says why no row of the catalog fits the verb's element. */
static bool refuse_unknown(struct epp_request *request, const struct xml_element *verb)
{
    const struct xml_element *object = verb->first_child;
    const char *op = xml_attribute(verb, "op");
    const struct epp_command *any = epp_find_verb(verb->name, NULL);
    if (!any)
        return epp_refuse(request, 2000, verb, "EPP has no such command");
    if (any->op && !(op && epp_find_verb(verb->name, op)))
        return epp_refuse(request, 2001, verb, "its attribute op is missing or unknown");
    if (!only_child(request, verb))
        return false;
    enum epp_namespace which = epp_namespace_of_name(object->name);
    if (which == EPP_NAMESPACES)
        return epp_refuse(request, 2307, object, "the greeting does not offer its namespace");
    if (epp_is_object(which) && text_equal(strchr(object->name, ':') + 1, verb->name))
        return epp_refuse(request, 2101, object, "this kind of object has no such command");
    return epp_refuse(request, 2001, object, "<%s> cannot hold this element", verb->name);
}

static bool find_command(struct epp_request *request, const struct xml_element *verb)
{
    const struct epp_command *command =
        epp_find_command(verb, xml_attribute(verb, "op"), request->extension);
    if (!command)
        return refuse_unknown(request, verb);
    request->command = command;
    request->element = command->object ? only_child(request, verb) : verb;
    if (command->object && verb->attribute_count > (command->op ? 1U : 0U))
        return epp_refuse(request, 2001, verb, "it has an attribute that it may not have");
    return request->element != NULL;
}

bool epp_parse(struct epp_request *request, const char *xml, size_t length)
{
    const char *fault = NULL;
    const struct xml_element *root =
        xml_read_with_namespaces(request->call->arena, xml, length, limits, epp_namespaces, &fault);
    if (!root)
        return epp_refuse(request, 2001, NULL, "%s", fault);
    if (!text_equal(root->name, "epp"))
        return epp_refuse(request, 2001, root, "the root must be <epp> in the namespace %s",
                          epp_namespaces[EPP_CORE].uri);
    const struct xml_element *body = only_child(request, root);
    if (!body)
        return false;
    request->is_hello = text_equal(body->name, "hello");
    if (request->is_hello)
        return true;
    if (text_equal(body->name, "extension"))
        return epp_refuse(request, 2103, body,
                          "the server has no extension of the protocol itself");
    if (!text_equal(body->name, "command"))
        return epp_refuse(request, 2001, body, "a client can send only <hello> or <command>");
    return read_transaction_id(request, xml_child(body, "clTRID")) && check_order(request, body) &&
           find_command(request, body->first_child);
}

static bool validate(struct epp_request *request, const struct xml_element *element,
                     const struct xml_rule *rule)
{
    struct arena *arena = request->call->arena;
    struct xml_fault fault = xml_validate(arena, element, rule, 0);
    request->used_namespaces |= 1U << epp_namespace_of_name(element->name);
    if (!fault.element)
        return true;
    /* The reply leaves out its text, since it may be a password's element that is misspelled. */
    struct xml_element *shown = arena_allocate(arena, sizeof *shown);
    *shown = *fault.element;
    shown->text = "";
    return epp_refuse(request, 2001, shown, "%s", fault.reason);
}

static bool is_used(const struct epp_request *request, const struct xml_element *element)
{
    for (size_t i = 0; i < request->extension_count; i++)
        if (request->extensions[i].element == element)
            return true;
    return false;
}

static bool refuse_extension(struct epp_request *request, const struct xml_element *element)
{
    if (xml_child(request->extension, element->name) != element)
        return epp_refuse(request, 2001, element, "a command may have it only once");
    if (epp_namespace_of_name(element->name) == EPP_NAMESPACES)
        return epp_refuse(request, 2103, element, "the greeting does not offer its namespace");
    return epp_refuse(request, 2103, element, "it does not extend the command \"%s\"",
                      request->command->name);
}

static bool validate_extensions(struct epp_request *request)
{
    const struct xml_element *element = request->extension ? request->extension->first_child : NULL;
    for (; element; element = element->next)
        if (!is_used(request, element))
            return refuse_extension(request, element);
    for (size_t i = 0; i < request->extension_count; i++) {
        const struct epp_extension_use *use = &request->extensions[i];
        if (use->element && !validate(request, use->element, use->row->rule))
            return false;
    }
    return true;
}

bool epp_read_values(struct epp_request *request)
{
    struct call *call = request->call;
    const struct epp_command *command = request->command;
    if (!epp_is_offered(call->config, epp_namespace_of_name(request->element->name)))
        return epp_refuse(request, 2307, request->element,
                          "the greeting does not offer its namespace");
    epp_find_extensions(request);
    if (!validate(request, request->element, command->rule) || !validate_extensions(request))
        return false;
    request->data = arena_allocate(call->arena, command->data_size);
    if (command->read)
        command->read(request);
    for (size_t i = 0; i < request->extension_count && call_ok(call); i++) {
        const struct epp_extension_use *use = &request->extensions[i];
        if (use->element && use->row->read)
            use->row->read(request, use->element, use->data);
    }
    /* What the registry refuses here is a value's form. Its policy comes in the transaction. */
    if (call->result == RESULT_INVALID && !request->code)
        request->code = 2005;
    return call_ok(call);
}
