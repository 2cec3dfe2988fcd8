#include "srrpd/rdap/route.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "srrpd/http/form.h"
#include "srrpd/http/preference.h"
#include "srrpd/rdap/subject.h"

#include <string.h>

#define PARAMETER_LIMIT 32
/* An answer repeats the URL several times. This is room for the longest name in Unicode. */
#define ENCODED_TARGET_LIMIT 4096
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

/*
 * A browser names HTML, and takes JSON only as it takes anything. Java's HTTP client does the same
 * by default, and is told apart by a lone *, which no browser sends.
 */
static bool prefers_page(const struct http_request *request)
{
    int html = http_quality(request, "text/html");
    return html > 0 && html >= http_quality(request, "*/*") &&
           html >= http_quality(request, "application/*") &&
           html > http_quality(request, RDAP_MEDIA_TYPE) &&
           html > http_quality(request, "application/json") && http_quality(request, "*") < 0;
}

/* Sets the request's host, which may be NULL, and its path. Returns NULL, or what is wrong. */
static const char *read_host_and_path(struct arena *arena, const struct http_request *request,
                                      struct url *url)
{
    *url = (struct url){.authority = http_header(request, "host"),
                        .rest = request->target ? request->target : "/"};
    /* A target that is a whole URL overrides the Host header. */
    bool is_whole_url = url_split(arena, url->rest, url);
    bool is_path =
        *url->rest == '/' || (text_equal(url->rest, "*") && text_equal(request->method, "OPTIONS"));
    bool names_host = url->authority && *url->authority;
    bool has_valid_host = names_host && url_is_authority(arena, url->authority);
    if (!has_valid_host)
        url->authority = NULL;
    if (names_host && !has_valid_host)
        return "the Host header is not a host and a port";
    if ((is_whole_url && !names_host) || (!is_whole_url && !is_path))
        return "the target is neither a path nor a URL with a host";
    return NULL;
}

/* The base is the setting `url`, or else the request's own host. */
static void set_base(struct query *query, const char *host, bool has_tls)
{
    struct arena *arena = query->arena;
    /* A copy, since a resident server may read its configuration again before it answers. */
    if (query->config->rdap_base_url)
        query->base_url = arena_string(arena, query->config->rdap_base_url);
    else
        query->base_url =
            text_join(arena, has_tls ? "https://" : "http://", host ? host : "localhost", "/");
    struct url base;
    query->base_path = url_split(arena, query->base_url, &base) ? base.rest : "/";
}

/* A proxy in front may have removed the base's path, or may have left it. */
static const char *path_below_base(const char *path, const char *base_path)
{
    size_t length = strlen(base_path) - 1;
    if (strncmp(path, base_path, length) == 0 && strchr("/?", path[length]))
        path += length;
    return *path == '/' ? path + 1 : path;
}

static bool require_utf8(struct query *query, const char *text)
{
    return unicode_from_unknown(query->arena, text) == text ||
           query_refuse(query, HTTP_BAD_REQUEST, "the URL is not in UTF-8");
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
    const char *typed = *type ? NULL : find_parameter(parameters, "q");
    if (!require_utf8(query, typed ? typed : subject))
        return;
    if (typed)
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
    else if (text_equal(type, "robots.txt") || text_equal(type, "favicon.ico"))
        query_refuse(query, HTTP_NOT_FOUND, "this server has no files");
    else
        query_refuse(query, HTTP_BAD_REQUEST, "this is no path of RDAP; " WHAT_TO_ASK);
}

/* NULL, after refusing the query, if the encoding is wrong. */
static char *decode(struct query *query, const char *text)
{
    char *decoded = url_decode(query->arena, text);
    if (!decoded)
        query_refuse(query, HTTP_BAD_REQUEST,
                     "each % in the URL must start two hexadecimal digits, other than 00");
    return decoded;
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

bool route_read(struct query *query, const struct http_request *request, bool has_tls)
{
    struct url url;
    const char *fault = read_host_and_path(query->arena, request, &url);
    if (fault)
        query_refuse(query, HTTP_BAD_REQUEST, fault);
    query->form = prefers_page(request) ? FORM_PAGE : FORM_JSON;
    set_base(query, url.authority, has_tls);
    const char *target = path_below_base(url.rest, query->base_path);
    const char *encoded = url_encode_rest(
        query->arena, arena_copy(query->arena, target, strnlen(target, ENCODED_TARGET_LIMIT + 1)));
    query->asked_url = text_join(query->arena, query->base_url, encoded);
    if (strlen(encoded) > ENCODED_TARGET_LIMIT)
        query_refuse(query, HTTP_URI_TOO_LONG, "the URL is too long");
    else if (request->target)
        read_target(query, target);
    return !fault;
}
