#include "srrpd/whois/whois.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/lookup.h"
#include "srrpd/session/request.h"
#include "srrpd/whois/answer.h"

#include <string.h>

#define QUERY_LIMIT 1024

/* WHOIS has no codes. The log has these. */
enum {
    FOUND = 200,
    FAILED = 300,
    NOT_FOUND = 401,
    INVALID = 404,
    UNAVAILABLE = 409,
};

struct query {
    const char *name;
    bool domains, hosts; /* what to look among */
    const char *fault;   /* why it cannot be asked; or NULL */
    /* For a name that IDNA2008 refuses: its fault, unless the registry has it from earlier. */
    const char *fault_if_absent;

    /* What was found. */
    const struct domain_view *domain;
    const struct host_view *host;
    bool withheld;
    const char *cause; /* of that, if the public may know it */
};

static void look_up(struct call *call, void *argument)
{
    struct query *query = argument;
    query->domain = NULL;
    query->host = NULL;
    if (query->domains)
        query->domain =
            lookup_domain(call, query->name, VIEW_DELEGATION | VIEW_SPONSOR | VIEW_CONTACTS);
    if (query->hosts && !query->domain)
        query->host = lookup_host(call, query->name, VIEW_SPONSOR);
    query->withheld = query->domains && !query->domain && !query->host &&
                      availability_for_public(call, query->name) == AVAILABILITY_RESERVED;
    query->cause = query->withheld ? availability_explain_to_public(call, query->name) : NULL;
}

/* Reads a query as the gTLD servers take it: NAME, =NAME, "domain NAME" or "nameserver NAME". */
static const char *parse_line(struct arena *arena, char *line, struct query *query)
{
    static const char *const keywords[] = {"domain", "nameserver", NULL};
    struct list words = list_split(arena, unicode_trim(line), TEXT_BLANKS "=");
    int keyword = words.count == 2 ? text_choice(words.items[0], keywords) : -1;
    struct name_fault fault;
    if (words.count != 1 && keyword < 0)
        return "ask for NAME, \"domain NAME\" or \"nameserver NAME\"";
    query->domains = keyword != 1;
    query->hosts = keyword != 0;
    const char *text = words.items[words.count - 1];
    query->name = name_parse(arena, text, &fault);
    if (query->name)
        return NULL;
    query->fault_if_absent = text_join(arena, "not a valid name: ", fault.why);
    query->name = name_parse_old(arena, text, &fault);
    return query->name ? NULL : query->fault_if_absent;
}

static bool frame(struct session *session)
{
    const char *end = memchr(buffer_text(&session->input), '\n', session->input.length);
    session->request_length = end ? (size_t)(end - session->input.data) + 1 : session->input.length;
    return end || session->input.length > QUERY_LIMIT;
}

static const char *read_query(struct session *session, struct query *query)
{
    char *rest = arena_copy(&session->arena, session->input.data, session->request_length);
    if (session->timed_out)
        return "the query did not arrive in time";
    if (session->request_length > QUERY_LIMIT)
        return arena_format(&session->arena, "the query is longer than %d bytes", QUERY_LIMIT);
    if (strlen(rest) != session->request_length)
        return "the query holds a NUL byte";
    return parse_line(&session->arena, text_next_line(&rest), query);
}

static void parse(struct session *session)
{
    session->closing = true;
    if (session->input.length == 0)
        return;
    struct query *query = session->request = arena_allocate(&session->arena, sizeof *query);
    query->fault = read_query(session, query);
    if (query->fault)
        session->refused_early = true;
    else if (request_count_public(session) == 0)
        session->job = (struct session_job){.work = look_up, .mode = STORE_READ};
}

/* Returns the code for the log. */
static int write_answer(struct buffer *out, const struct query *query)
{
    if (query->domain) {
        answer_describe_domain(out, query->domain);
        return FOUND;
    }
    if (query->host) {
        answer_describe_host(out, query->host);
        return FOUND;
    }
    if (query->withheld) {
        buffer_join(out, "The name \"", query->name, "\" is not available for registration.\r\n");
        if (query->cause)
            buffer_join(out, "Reason: ", query->cause, ".\r\n");
        return UNAVAILABLE;
    }
    buffer_join(out, "No match for \"", query->name, "\".\r\n");
    return NOT_FOUND;
}

static void render(struct session *session)
{
    const struct query *query = session->request;
    const struct call *call = &session->call;
    struct buffer *out = &session->reply;
    if (!query)
        return;
    session->entry.command = "QUERY";
    session->entry.object = query->name;
    session->entry.code = FAILED;
    if (query->fault) {
        session->entry.code = INVALID;
        buffer_join(out, "Error: ", query->fault, ".\r\n");
    } else if (call->result == RESULT_TOO_FAST) {
        buffer_join(out, "Error: ", call->reason, ".\r\n");
    } else if (call->result != RESULT_OK) {
        buffer_add(out, "Error: the registry cannot answer now; try again later.\r\n");
    } else if (query->fault_if_absent && !query->domain && !query->host) {
        session->entry.code = INVALID;
        buffer_join(out, "Error: ", query->fault_if_absent, ".\r\n");
    } else {
        session->entry.code = write_answer(out, query);
        buffer_join(out, ">>> Last update of WHOIS database: ",
                    date_format_time(&session->arena, call->now), " <<<\r\n");
        answer_add_terms(out, call->config);
    }
}

const struct protocol whois_protocol = {
    .name = "whois",
    .input_budget = BUDGET_OF_PUBLIC,
    .too_busy = "Error: too many connections; try again later.\r\n",
    .frame = frame,
    .parse = parse,
    .render = render,
};
