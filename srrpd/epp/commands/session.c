#include "srrpd/epp/commands/session.h"

#include "common/base/text.h"
#include "common/registry/operations/registrar_request.h"
#include "srrpd/epp/values.h"

#include <string.h>
#include <strings.h>

/* As a password, it says that the real one is in the extension. */
#define IN_EXTENSION "[LOGIN-SECURITY]"

#define PASSWORD_LEAST 6
#define PASSWORD_MOST 128
#define BAD_NEW_PASSWORD 2306

struct login_data {
    const struct xml_element *new_password; /* or NULL */
};

static const struct xml_rule options = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("version", epp_text_rule), EPP_ONE("lang", epp_text_rule))};
static const struct xml_rule extension_uris = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ANY_NUMBER("extURI", epp_text_rule))};
static const struct xml_rule services = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE_OR_MORE("objURI", epp_text_rule),
                               EPP_OPTIONAL("svcExtension", extension_uris))};
static const struct xml_rule login = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("clID", epp_text_rule), EPP_ONE("pw", epp_text_rule),
                               EPP_OPTIONAL("newPW", epp_text_rule), EPP_ONE("options", options),
                               EPP_ONE("svcs", services))};

static const struct xml_rule user_agent = {
    XML_SEQUENCE, XML_CHILDREN(EPP_OPTIONAL("loginSec:app", epp_text_rule),
                               EPP_OPTIONAL("loginSec:tech", epp_text_rule),
                               EPP_OPTIONAL("loginSec:os", epp_text_rule))};
static const struct xml_rule login_security = {
    XML_SEQUENCE, XML_CHILDREN(EPP_OPTIONAL("loginSec:userAgent", user_agent),
                               EPP_OPTIONAL("loginSec:pw", epp_text_rule),
                               EPP_OPTIONAL("loginSec:newPW", epp_text_rule))};

static bool read_options(struct epp_request *request, const struct xml_element *parent)
{
    const struct xml_element *version = xml_child(parent, "version");
    const struct xml_element *language = xml_child(parent, "lang");
    if (!text_equal(epp_token(request, version), "1.0"))
        return epp_refuse(request, 2100, version, "the server has only version 1.0");
    return strcasecmp(epp_token(request, language), "en") == 0 ||
           epp_refuse(request, 2102, language, "the server has only the language en");
}

/* Some clients name a fixed list without reading the greeting, so what is not offered is ignored.
 */
static unsigned read_uris(struct epp_request *request, const struct xml_element *element)
{
    unsigned named = 0;
    for (; element; element = xml_next_of_name(element)) {
        enum epp_namespace which = epp_namespace_of_uri(epp_token(request, element));
        if (epp_is_offered(request->call->config, which))
            named |= 1U << which;
    }
    return named;
}

static bool has_object(unsigned namespaces)
{
    for (enum epp_namespace which = EPP_CORE; which < EPP_NAMESPACES; which++)
        if (epp_is_object(which) && (namespaces & 1U << which))
            return true;
    return false;
}

static bool read_services(struct epp_request *request, const struct xml_element *parent)
{
    const struct xml_element *first = xml_child(parent, "objURI");
    unsigned objects = read_uris(request, first);
    request->login_namespaces =
        objects | read_uris(request, xml_child(xml_child(parent, "svcExtension"), "extURI"));
    return has_object(objects) ||
           epp_refuse(request, 2307, first, "the greeting offers none of these objects");
}

/* The element that has the password: the one called `name`, or the extension's in its place. */
static const struct xml_element *find_password(struct epp_request *request, const char *name)
{
    const struct xml_element *plain = xml_child(request->element, name);
    const char *other_name = text_join(request->call->arena, "loginSec:", name);
    const struct xml_element *other =
        xml_child(xml_child(request->extension, "loginSec:loginSec"), other_name);
    bool is_in_extension = text_equal(epp_token(request, plain), IN_EXTENSION);
    if (is_in_extension && !other)
        epp_refuse(request, 2003, plain, "it is " IN_EXTENSION ", but there is no %s", other_name);
    if (!is_in_extension && other)
        epp_refuse(request, 2002, other, "with it, <%s> must be " IN_EXTENSION, name);
    return other ? other : plain;
}

static void read_login(struct epp_request *request)
{
    const struct xml_element *element = request->element;
    struct login_data *data = request->data;
    if (!read_options(request, xml_child(element, "options")) ||
        !read_services(request, xml_child(element, "svcs")))
        return;
    request->login = (struct login){.id = epp_token(request, xml_child(element, "clID")),
                                    .secret = epp_token(request, find_password(request, "pw")),
                                    .takes_alias = true};
    data->new_password = find_password(request, "newPW");
    request->may_write = data->new_password != NULL;
}

static bool is_password(const char *text)
{
    return text_is_printable(text) && strlen(text) >= PASSWORD_LEAST &&
           strlen(text) <= PASSWORD_MOST && !text_equal(text, IN_EXTENSION);
}

static void change_password(struct call *call, struct epp_request *request)
{
    const struct login_data *data = request->data;
    const char *chosen = epp_token(request, data->new_password);
    if (chosen && is_password(chosen))
        registrar_request_choose_auth(call, &request->login, chosen);
    else if (chosen)
        epp_refuse(request, BAD_NEW_PASSWORD, data->new_password,
                   "it must be %d to %d printable ASCII characters, and not " IN_EXTENSION,
                   PASSWORD_LEAST, PASSWORD_MOST);
}

static void write_security_event(struct epp_request *request)
{
    if (request->code != BAD_NEW_PASSWORD || !epp_client_knows(request, EPP_LOGIN_SECURITY))
        return;
    struct xml_writer *writer = epp_add_part(request, "loginSec:loginSecData");
    xml_open(writer, "loginSec:event");
    xml_set(writer, "type", "newPW");
    xml_set(writer, "level", "error");
    xml_add_text(writer, "The new password was not accepted");
    xml_close(writer, "loginSec:event");
}

const struct epp_command epp_session_commands[] = {
    {.name = "login",
     .verb = "login",
     .rule = &login,
     .mode = STORE_READ,
     .data_size = sizeof(struct login_data),
     .read = read_login,
     .execute = change_password,
     .write_refusal = write_security_event},
    {.name = "logout", .verb = "logout", .rule = &epp_any_rule},
    {0},
};

const struct epp_extension epp_login_security_extensions[] = {
    {.command = "login", .element = "loginSec:loginSec", .rule = &login_security},
    {0},
};
