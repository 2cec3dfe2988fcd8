#include "srrpd/rdap/route.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "srrpd/http/form.h"
#include "srrpd/rdap/subject.h"

#include <string.h>

#define PARAMETER_LIMIT 32
#define WHAT_TO_ASK                                                                                \
    "ask for domain/NAME, nameserver/NAME, entity/REGISTRAR, nameservers?ip=ADDRESS or help"

struct parameters {
    struct form_field fields[PARAMETER_LIMIT];
    size_t count;
};

static const char *find_parameter(const struct parameters *parameters, const char *name)
{
    for (size_t i = 0; i < parameters->count; i++)
        if (text_equal(parameters->fields[i].name, name))
            return parameters->fields[i].value;
    return NULL;
}

/* A browser names HTML, and takes JSON only as it takes anything. */
static bool prefers_page(const struct http_request *request)
{
    int html = http_quality(request, "text/html");
    return html > 0 && html >= http_quality(request, "*/*") &&
           html >= http_quality(request, "application/*") &&
           html > http_quality(request, RDAP_MEDIA_TYPE) &&
           html > http_quality(request, "application/json");
}

/* The base is the setting `url`, or else the request's own host. Returns the request's path. */
static const char *find_base(struct query *query, const struct http_request *request, bool has_tls)
{
    struct arena *arena = query->arena;
    struct url url = {.authority = http_header(request, "host"), .rest = request->target};
    /* A target that is a whole URL overrides the Host header. */
    bool is_whole_url = request->target && url_split(arena, request->target, &url);
    if (is_whole_url ? !*url.authority : request->target && !text_starts(request->target, "/"))
        query_refuse(query, HTTP_BAD_REQUEST, "the target is neither a path nor a URL with a host");
    bool has_host = url.authority && *url.authority;
    if (has_host && !url_is_authority(arena, url.authority))
        has_host =
            query_refuse(query, HTTP_BAD_REQUEST, "the Host header is not a host and a port");
    /* A copy, since a resident server may read its configuration again before it answers. */
    if (query->config->rdap_url)
        query->base_url = arena_string(arena, query->config->rdap_url);
    else
        query->base_url = text_join(arena, has_tls ? "https://" : "http://",
                                    has_host ? url.authority : "localhost", "/");
    struct url base;
    query->base_path = url_split(arena, query->base_url, &base) ? base.rest : "/";
    return url.rest ? url.rest : "";
}

/* A proxy in front may have removed the base's path, or may have left it. */
static const char *path_below_base(const char *path, const char *base_path)
{
    size_t length = strlen(base_path) - 1;
    if (strncmp(path, base_path, length) == 0 && strchr("/?", path[length]))
        path += length;
    return *path == '/' ? path + 1 : path;
}

static void read_look_up(struct query *query, enum query_kind kind, const char *subject)
{
    query->kind = kind;
    if (!*subject)
        query_refuse(query, HTTP_BAD_REQUEST, "the path ends before it says what to look up");
    else if (kind == QUERY_REGISTRAR)
        query->subject = subject;
    else
        subject_read_name(query, subject);
}

static void refuse_search(struct query *query)
{
    query_refuse(query, HTTP_NOT_IMPLEMENTED, "the only search here is nameservers?ip=ADDRESS");
}

static void read_host_search(struct query *query, const struct parameters *parameters)
{
    const char *address = find_parameter(parameters, "ip");
    query->kind = QUERY_ADDRESS;
    if (address)
        subject_read_address(query, address);
    else if (find_parameter(parameters, "name"))
        refuse_search(query);
    else
        query_refuse(query, HTTP_BAD_REQUEST,
                     "the search needs an address: nameservers?ip=ADDRESS");
}

/* `type` is the path's first segment, and `subject` the rest. */
static void read_path(struct query *query, const char *type, const char *subject,
                      const struct parameters *parameters)
{
    const char *typed = find_parameter(parameters, "q");
    if (!*type && typed)
        subject_read_typed(query, typed);
    else if (!*type || (text_equal(type, "help") && !*subject))
        query->kind = QUERY_HELP;
    else if (text_equal(type, "domain"))
        read_look_up(query, QUERY_DOMAIN, subject);
    else if (text_equal(type, "nameserver"))
        read_look_up(query, QUERY_HOST, subject);
    else if (text_equal(type, "entity"))
        read_look_up(query, QUERY_REGISTRAR, subject);
    else if (text_equal(type, "nameservers") && !*subject)
        read_host_search(query, parameters);
    else if (text_equal(type, "domains") || text_equal(type, "nameservers") ||
             text_equal(type, "entities"))
        refuse_search(query);
    else if (text_equal(type, "ip") || text_equal(type, "autnum"))
        query_refuse(query, HTTP_NOT_IMPLEMENTED,
                     "this is a registry of names, not of addresses or AS numbers");
    else
        query_refuse(query, HTTP_BAD_REQUEST, "this is no path of RDAP; " WHAT_TO_ASK);
}

/* NULL, after refusing the query, unless the encoding is right and gives UTF-8. */
static char *decode(struct query *query, const char *text)
{
    char *decoded = url_decode(query->arena, text);
    if (!decoded)
        query_refuse(query, HTTP_BAD_REQUEST,
                     "each % in the URL must start two hexadecimal digits, other than 00");
    else if (unicode_from_unknown(query->arena, decoded) != decoded)
        query_refuse(query, HTTP_BAD_REQUEST, "the URL is not in UTF-8");
    else
        return decoded;
    return NULL;
}

/* Clients that join a base and a path often double the slash, and people add one at the end. */
static const char *without_outer_slashes(struct arena *arena, const char *path, size_t length)
{
    size_t start = strspn(path, "/");
    while (length > start && path[length - 1] == '/')
        length--;
    return arena_copy(arena, path + start, length - start);
}

static void read_target(struct query *query, const char *target)
{
    struct arena *arena = query->arena;
    const char *mark = strchrnul(target, '?'), *encoded_parameters = *mark ? mark + 1 : mark;
    struct parameters parameters;
    parameters.count = form_read(arena, encoded_parameters, strlen(encoded_parameters),
                                 parameters.fields, PARAMETER_LIMIT);
    if (query->form == FORM_PAGE && text_equal(find_parameter(&parameters, "format"), "json"))
        query->form = FORM_JSON_FOR_BROWSER;

    const char *path = without_outer_slashes(arena, target, (size_t)(mark - target));
    const char *slash = strchrnul(path, '/');
    char *type = decode(query, arena_copy(arena, path, (size_t)(slash - path)));
    char *subject = decode(query, *slash ? slash + 1 : slash);
    if (type && subject && decode(query, encoded_parameters))
        read_path(query, text_lower(type), unicode_trim(subject), &parameters);
}

void route_read(struct query *query, const struct http_request *request, bool has_tls)
{
    query->form = prefers_page(request) ? FORM_PAGE : FORM_JSON;
    const char *path = find_base(query, request, has_tls);
    const char *target = path_below_base(path, query->base_path);
    query->asked_url =
        text_join(query->arena, query->base_url, url_encode_rest(query->arena, target));
    read_target(query, target);
}
