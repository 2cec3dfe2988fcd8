/* RDAP's connections. The first byte chooses the settings; see `variants`. */
#include "common/base/text.h"
#include "srrpd/rdap/query.h"
#include "tests/fuzz/documents.h"
#include "tests/fuzz/rdap_registry.h"
#include "tests/fuzz/scratch.h"
#include "tests/fuzz/serve.h"

#include <stdlib.h>
#include <string.h>

#define BASE_URL "https://nic.ex/rdap/"
#define TERMS_URL "https://nic.ex/terms?a='&b#c"

/* By the letters D (default), G (gTLD), U (url), A (all) and C (closing after each answer). */
static const struct variant {
    const char *url, *terms_of_use, *terms_url;
    bool gtld_profile, has_host_attributes, has_tls, closes;
} variants[] = {
    {0},
    {.gtld_profile = true, .has_tls = true},
    {.url = BASE_URL, .terms_of_use = AWKWARD_TEXT},
    {BASE_URL, AWKWARD_TEXT, TERMS_URL, .gtld_profile = true, .has_host_attributes = true},
    {.terms_url = TERMS_URL, .closes = true},
};

struct response {
    long status;
    const char *head; /* each of its lines ends with CRLF */
    const char *body;
};

/* NULL if there is no such header. Requires that there are not two. */
static const char *header(struct arena *arena, const struct response *response, const char *name)
{
    const char *start = text_join(arena, "\r\n", name, ": ");
    const char *value = strstr(response->head, start);
    if (!value)
        return NULL;
    value += strlen(start);
    REQUIRE(!strstr(value, start));
    return arena_copy(arena, value, strcspn(value, "\r"));
}

static struct response read_response(struct arena *arena, const char *text)
{
    const char *blank_line = strstr(text, "\r\n\r\n");
    REQUIRE(blank_line && text_starts(text, "HTTP/1.1 "));
    char *head = arena_copy(arena, text, (size_t)(blank_line - text) + 2), *reason;
    REQUIRE(serve_is_lines(head) && fuzz_is_printable(head, "\r\n"));
    long status = strtol(head + strlen("HTTP/1.1 "), &reason, 10);
    REQUIRE(reason == head + strlen("HTTP/1.1 200") && reason[0] == ' ' && reason[1] > ' ');
    for (const char *line = strchr(head, '\n') + 1; *line; line = strchr(line, '\n') + 1) {
        size_t name_length = text_word_length(line, "-");
        REQUIRE(name_length > 0 && text_starts(line + name_length, ": "));
    }
    return (struct response){status, head, blank_line + 4};
}

static void check_body(struct arena *arena, const struct response *response)
{
    const char *type = header(arena, response, "Content-Type");
    documents_check_text(response->body);
    if (text_equal(type, "text/html; charset=utf-8")) {
        const char *policy = header(arena, response, "Content-Security-Policy");
        REQUIRE(policy && text_starts(policy, "default-src 'none';"));
        documents_check_page(arena, response->body);
    } else {
        REQUIRE(text_equal(type, "application/rdap+json") || text_equal(type, "application/json"));
        long error_code = documents_check_json(arena, response->body);
        REQUIRE(error_code == (response->status == 200 ? 0 : response->status));
    }
}

static void check_response(struct arena *arena, const struct session *session, const char *text)
{
    struct response response = read_response(arena, text);
    long status = response.status;
    REQUIRE(status == session->entry.code);
    REQUIRE(status == 200 || status == 204 || (status >= 400 && status < 500) || status == 501);
    REQUIRE(text_equal(header(arena, &response, "Access-Control-Allow-Origin"), "*"));
    REQUIRE(text_equal(header(arena, &response, "Connection"),
                       session->closing ? "close" : "keep-alive"));
    const char *length = header(arena, &response, "Content-Length");
    const char *request = buffer_text(&session->input);
    bool is_head = text_starts(request + strspn(request, "\r\n"), "HEAD ");
    if (status == 204) {
        REQUIRE(!length && !*response.body);
    } else if (is_head && !*response.body) {
        REQUIRE(length && strtol(length, NULL, 10) > 0);
    } else {
        /* A request that could not be read has no method, and is the connection's last. */
        REQUIRE(!is_head || (session->refused_early && session->closing));
        REQUIRE(text_equal(length, text_number(arena, (int64_t)strlen(response.body), 1)));
        check_body(arena, &response);
    }
}

/* An answer repeats what was asked for, and the fuzzer can learn the marker. */
static bool request_has_marker(const struct session *session)
{
    const struct query *query = session->request;
    return strstr(query->asked_url, PRIVATE_MARKER) ||
           (query->typed && strstr(query->typed, PRIVATE_MARKER));
}

static bool judge(const struct session *session)
{
    const char *text = buffer_text(&session->reply);
    REQUIRE(strlen(text) == session->reply.length);
    if (!*text) {
        REQUIRE(session->closing && session->input.length == 0);
        return false;
    }
    struct arena arena = {0};
    check_response(&arena, session, text);
    REQUIRE(!strstr(text, PRIVATE_MARKER) || request_has_marker(session));
    arena_free(&arena);
    return false;
}

void fuzz_one(struct fuzz_input input)
{
    static const struct table *const no_tables[] = {NULL};
    static struct arena lasting;
    static struct config *config;
    static const char *first_records;
    if (!config) {
        config = rdap_registry_open(&lasting);
        config->name = AWKWARD_TEXT;
        first_records = scratch_records(&lasting, no_tables);
    }
    const struct variant *variant = &variants[fuzz_select(&input, "DGUAC")];
    config->rdap_base_url = variant->url;
    const char *terms = variant->terms_of_use;
    config->terms_of_use = (struct list){.items = &terms, .count = terms ? 1 : 0};
    config->terms_url = variant->terms_url;
    config->gtld_profile = variant->gtld_profile;
    config->epp_host_form =
        variant->has_host_attributes ? CONFIG_HOST_ATTRIBUTES : CONFIG_HOST_OBJECTS;
    config->keep_alive_timeout = variant->closes ? 0 : 5;
    serve_public_input(input, "rdap", variant->has_tls, judge);
    REQUIRE(text_equal(scratch_records(input.arena, no_tables), first_records));
}
