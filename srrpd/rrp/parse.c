#include "srrpd/rrp/parse.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "srrpd/rrp/codes.h"
#include "srrpd/rrp/commands.h"

#include <string.h>

static const char *const parameter_names[RRP_PARAMETERS + 1] = {
    "EntityName",   "DomainName", "NameServer", "NewNameServer",
    "IPAddress",    "Status",     "-Period",    "-CurrentExpirationYear",
    "-Approve",     "-Target",    "-Id",        "-Password",
    "-NewPassword", NULL};

/*
 * Returns whether STATUS shows an attribute of this name, with or without its spaces, that only the
 * registry sets.
 */
static bool is_final(struct arena *arena, const char *name)
{
    static const char *const final[] = {"Registrar",
                                        "RegistrarTransferDate",
                                        "RegistrationExpirationDate",
                                        "CreatedDate",
                                        "CreatedBy",
                                        "UpdatedDate",
                                        "UpdatedBy",
                                        NULL};
    struct list words = list_split(arena, name, " ");
    return text_choice(list_join(arena, &words, ""), final) >= 0;
}

/* A refusal names a line by its number, or by a name of ours, since it may hold a secret. */
static bool read_line(struct rrp_request *request, char *line, size_t number)
{
    struct arena *arena = request->call->arena;
    char *value = strchr(line, ':');
    if (!value)
        return rrp_refuse(request, 507, "line %zu is not name:value", number);
    *value++ = '\0';
    const char *name = unicode_trim(line);
    int parameter = text_choice(name, parameter_names);
    if (parameter < 0 && rrp_is_verb(request, "MOD") && is_final(arena, name))
        return rrp_refuse(request, 543, "only the registry sets %s", name);
    if (parameter < 0)
        return rrp_refuse(request, *name == '-' ? 501 : 503, "the name on line %zu is not known",
                          number);
    if (parameter != RRP_PASSWORD && parameter != RRP_NEW_PASSWORD)
        value = unicode_trim(value);
    if (text_has_control(value, strlen(value)))
        return rrp_refuse(request, 505, "%s has a control character", parameter_names[parameter]);
    list_add(arena, &request->parameters[parameter], value);
    return true;
}

/* Lines are numbered from the command's name, which blank lines may precede. */
static bool read_lines(struct rrp_request *request, const char *body, size_t length)
{
    struct arena *arena = request->call->arena;
    char *rest = arena_copy(arena, body, length);
    if (strlen(rest) != length)
        return rrp_refuse(request, 507, "the request holds a NUL byte");
    size_t number = 1;
    for (char *line; (line = text_next_line(&rest));) {
        const char *bare = unicode_trim(arena_string(arena, line));
        if (request->verb) {
            number++;
            if (*bare && !read_line(request, line, number))
                return false;
        } else if (*bare) {
            request->verb = rrp_find_verb(bare);
            if (!request->verb)
                return rrp_refuse(request, 500, "the first line is not a command's name");
        }
    }
    return request->verb || rrp_refuse(request, 507, "the request is empty");
}

static bool find_command(struct rrp_request *request)
{
    const char *verb = request->verb->name, *entity = rrp_value(request, RRP_ENTITY_NAME);
    request->command = rrp_find_command(verb, NULL);
    if (!request->command->entity)
        return true;
    if (!entity)
        return rrp_refuse(request, 508, "EntityName is missing");
    request->command = rrp_find_command(verb, entity);
    return request->command || rrp_refuse(request, 502, "%s does not take that EntityName", verb);
}

static bool check_parameters(struct rrp_request *request)
{
    const struct rrp_command *command = request->command;
    unsigned allowed = command->required | command->optional | command->repeating |
                       (command->entity ? RRP_HAS(ENTITY_NAME) : 0);
    for (unsigned i = 0; i < RRP_PARAMETERS; i++) {
        const char *name = parameter_names[i];
        if (request->parameters[i].count > 0 && !(allowed & 1U << i))
            return rrp_refuse(request, *name == '-' ? 501 : 503, "this command takes no %s", name);
        if (request->parameters[i].count > 1 && !(command->repeating & 1U << i))
            return rrp_refuse(request, 507, "%s is given more than once", name);
    }
    for (unsigned i = 0; i < RRP_PARAMETERS; i++)
        if (request->parameters[i].count == 0 && (command->required & 1U << i))
            return rrp_refuse(request, *parameter_names[i] == '-' ? 509 : 504, "%s is missing",
                              parameter_names[i]);
    return true;
}

bool rrp_parse(struct rrp_request *request, const char *body, size_t length)
{
    return read_lines(request, body, length) && find_command(request) && check_parameters(request);
}
