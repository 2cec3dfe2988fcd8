#include "tools/srrp/credentials.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "tools/srrp/options.h"

struct credentials {
    const char *id, *secret;
};

static const char *read_file(struct arena *arena, const char *path, struct credentials *found)
{
    const char *error = NULL;
    char *text = file_read_text(arena, path, &error);
    if (!text)
        return error;
    struct wire_message lines = {0};
    const char *fault = request_parse_lines(arena, text, 1, &lines);
    if (fault)
        return text_join(arena, path, ": ", fault);
    *found =
        (struct credentials){wire_get(&lines, "registrar-id"), wire_get(&lines, "registrar-auth")};
    if (lines.count != 2 || !found->id || !*found->id || !found->secret || !*found->secret)
        return text_join(arena, path,
                         ": expected two lines, registrar-id=ID and registrar-auth=SECRET");
    return NULL;
}

static const char *read_environment(struct arena *arena, struct credentials *found)
{
    const char *path = options_variable("SRRP_CREDENTIALS");
    const char *id = options_variable("SRRP_REGISTRAR_ID");
    const char *secret = options_variable("SRRP_REGISTRAR_AUTH");
    if (path && (id || secret))
        return "set either SRRP_CREDENTIALS or SRRP_REGISTRAR_ID and SRRP_REGISTRAR_AUTH, not both";
    if (path)
        return read_file(arena, path, found);
    if (!id || !secret)
        return "no credentials: give --credentials FILE, or set SRRP_CREDENTIALS, or both "
               "SRRP_REGISTRAR_ID and SRRP_REGISTRAR_AUTH";
    *found = (struct credentials){unicode_trim(arena_string(arena, id)), secret};
    return NULL;
}

const char *credentials_apply(struct arena *arena, const char *path, struct request *request)
{
    const char *named = wire_get(&request->body, "registrar-id");
    if (!path && named && wire_get(&request->body, "registrar-auth"))
        return NULL;
    struct credentials found = {0};
    const char *fault;
    if (path)
        fault = read_file(arena, path, &found);
    else
        fault = read_environment(arena, &found);
    if (fault)
        return fault;
    if (named && !text_equal(named, found.id))
        return text_join(arena, "the request names the registrar ", named,
                         ", but the credentials are those of ", found.id);
    fault = request_set(arena, request, "registrar-id", found.id);
    if (fault)
        return fault;
    return request_set(arena, request, "registrar-auth", found.secret);
}
