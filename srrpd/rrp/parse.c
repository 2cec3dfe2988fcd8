/* Finds where a request ends, and sorts its lines into a command and its parameters. */
#include "srrpd/rrp/rrp.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

static const char *const parameter_names[RRP_PARAMETERS + 1] = {
    "EntityName",   "DomainName", "NameServer", "NewNameServer",
    "IPAddress",    "Status",     "-Period",    "-CurrentExpirationYear",
    "-Approve",     "-Target",    "-Id",        "-Password",
    "-NewPassword", NULL};

static bool is_dot(const char *line, size_t length)
{
    size_t blanks = strspn(line, TEXT_BLANKS);
    return line[blanks] == '.' &&
           blanks + 1 + strspn(line + blanks + 1, TEXT_BLANKS "\r") == length;
}

bool rrp_frame(struct session *session)
{
    struct rrp_state *state = session->state;
    const char *input = session->input.data;
    while (state->ending == RRP_OPEN && state->scanned < session->input.length) {
        size_t at = state->scanned++, length = at - state->line_start;
        if (at >= WIRE_REQUEST_LIMIT) {
            state->ending = RRP_TOO_LONG;
        } else if (input[at] == '\n') {
            state->ending = is_dot(input + state->line_start, length) ? RRP_ENDED : RRP_OPEN;
            state->body_length = state->line_start;
            state->line_start = at + 1;
        } else if (length >= WIRE_LINE_LIMIT + (input[at] == '\r')) {
            state->ending = RRP_LONG_LINE;
        }
    }
    session->request_length = state->scanned;
    return state->ending != RRP_OPEN;
}

const char *rrp_value(const struct rrp_request *request, enum rrp_parameter parameter)
{
    return request->values[parameter].count ? request->values[parameter].items[0] : NULL;
}

/* What STATUS shows and only the registry sets, with or without its spaces. */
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
    struct arena *arena = &request->session->arena;
    char *value = strchr(line, ':');
    if (!value)
        return rrp_refuse(request, 507, "line %zu is not name:value", number);
    *value++ = '\0';
    const char *name = unicode_trim(line);
    int parameter = text_choice(name, parameter_names);
    if (parameter < 0 && text_equal(request->verb->name, "MOD") && is_final(arena, name))
        return rrp_refuse(request, 543, "only the registry sets %s", name);
    if (parameter < 0)
        return rrp_refuse(request, *name == '-' ? 501 : 503, "the name on line %zu is not known",
                          number);
    if (parameter != RRP_PASSWORD && parameter != RRP_NEW_PASSWORD)
        value = unicode_trim(value);
    if (text_has_control(value, strlen(value)))
        return rrp_refuse(request, 505, "%s has a control character", parameter_names[parameter]);
    list_add(arena, &request->values[parameter], value);
    return true;
}

static bool read_lines(struct rrp_request *request)
{
    struct session *session = request->session;
    const struct rrp_state *state = session->state;
    char *rest = arena_copy(&session->arena, session->input.data, state->body_length);
    if (strlen(rest) != state->body_length)
        return rrp_refuse(request, 507, "the request holds a NUL byte");
    size_t number = 0;
    for (char *line; (line = text_next_line(&rest));) {
        const char *bare = unicode_trim(arena_string(&session->arena, line));
        number += number > 0 || *bare;
        if (*bare && number == 1 && !(request->verb = rrp_find_verb(bare)))
            return rrp_refuse(request, 500, "the first line is not a command's name");
        if (*bare && number > 1 && !read_line(request, line, number))
            return false;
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
        if (request->values[i].count > 0 && !(allowed >> i & 1))
            return rrp_refuse(request, *name == '-' ? 501 : 503, "this command takes no %s", name);
        if (request->values[i].count > 1 && !(command->repeating >> i & 1))
            return rrp_refuse(request, 507, "%s is given more than once", name);
    }
    for (unsigned i = 0; i < RRP_PARAMETERS; i++)
        if (request->values[i].count == 0 && (command->required >> i & 1))
            return rrp_refuse(request, *parameter_names[i] == '-' ? 509 : 504, "%s is missing",
                              parameter_names[i]);
    return true;
}

bool rrp_parse(struct rrp_request *request)
{
    return read_lines(request) && find_command(request) && check_parameters(request);
}
