#include "srrpd/epp/request.h"

bool epp_refuse(struct epp_request *request, int code, const struct xml_element *element,
                const char *format, ...)
{
    struct call *call = request->call;
    if (call->result != RESULT_OK)
        return false;
    va_list arguments;
    va_start(arguments, format);
    const char *reason = arena_vformat(call->arena, format, arguments);
    va_end(arguments);
    request->code = code;
    request->blamed = element;
    return call_refuse(call, RESULT_INVALID, "%s", reason);
}

bool epp_blame(struct epp_request *request, const struct xml_element *element)
{
    if (request->call->result == RESULT_OK)
        return true;
    if (!request->blamed && !request->code)
        request->blamed = element;
    return false;
}

bool epp_client_knows(const struct epp_request *request, enum epp_namespace which)
{
    return (request->login_namespaces | request->used_namespaces) & 1U << which;
}

struct xml_writer *epp_add_part(struct epp_request *request, const char *name)
{
    struct arena *arena = request->call->arena;
    struct epp_part **end = &request->parts;
    while (*end)
        end = &(*end)->next;
    struct epp_part *part = *end = arena_allocate(arena, sizeof *part);
    *part = (struct epp_part){.name = name, .xml.arena = arena, .writer.out = &part->xml};
    epp_open_declared(&part->writer, name);
    return &part->writer;
}
