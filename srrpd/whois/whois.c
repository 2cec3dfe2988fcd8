/* WHOIS (RFC 3912): one line in, and the public facts of a domain or a name server out. */
#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "common/registry/objects/status.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/name_server.h"
#include "common/registry/operations/registration.h"
#include "srrpd/session/session.h"

#include <string.h>
#include <strings.h>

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
    bool domains, hosts;
    int code;
    struct buffer out;
};

static void add_line(struct query *query, const char *key, const char *value)
{
    if (value)
        buffer_join(&query->out, key, ": ", escape_controls(query->out.arena, value), "\r\n");
}

static void add_lines(struct query *query, const char *key, struct list values)
{
    for (size_t i = 0; i < values.count; i++)
        add_line(query, key, values.items[i]);
}

static void add_registrar(struct call *call, struct query *query, const char *id)
{
    const struct registrar *registrar = id ? record_load(call, &registrar_table, id) : NULL;
    add_line(query, "Registrar", registrar && registrar->name ? registrar->name : id);
}

static void describe_domain(struct call *call, struct query *query, const struct domain *domain)
{
    struct arena *arena = call->arena;
    struct list servers = cluster_names_of(call, domain);
    add_line(query, "Domain Name", domain->name);
    add_line(query, "Internationalized Domain Name", name_to_unicode(arena, domain->name));
    add_line(query, "Updated Date",
             date_format_time(arena, domain->updated ? domain->updated : domain->created));
    add_line(query, "Creation Date", date_format_time(arena, domain->created));
    add_line(query, "Registry Expiry Date", date_format_time(arena, domain->expires));
    add_registrar(call, query, domain->registrar);
    add_lines(query, "Domain Status", status_of_domain(arena, domain, servers.count > 0));
    add_lines(query, "Name Server", servers);
    add_line(query, "DNSSEC", domain->ds.count ? "signedDelegation" : "unsigned");
    add_lines(query, "DNSSEC DS Data", domain->ds);
}

static void look_up(struct call *call, void *argument)
{
    struct query *query = argument;
    struct host_view view;
    query->out = (struct buffer){.arena = call->arena};
    query->code = FOUND;
    const struct domain *domain = query->domains ? domain_load(call, query->name) : NULL;
    if (domain) {
        describe_domain(call, query, domain);
    } else if (query->hosts && glue_load_host(call, query->name) &&
               host_find_own(call, query->name, &view)) {
        add_line(query, "Server Name", view.host->name);
        add_lines(query, "IP Address", view.host->addresses);
        add_registrar(call, query, view.sponsor);
    } else if (query->domains && registration_is_withheld(call, query->name)) {
        query->code = UNAVAILABLE;
        buffer_join(&query->out, "The name \"", query->name,
                    "\" is not available for registration.\r\n");
    } else {
        query->code = NOT_FOUND;
        buffer_join(&query->out, "No match for \"", query->name, "\".\r\n");
    }
}

/* As the gTLD servers take it: NAME, =NAME, "domain NAME" or "nameserver NAME". */
static const char *parse(struct arena *arena, char *line, struct query *query)
{
    static const char *const keywords[] = {"domain", "nameserver", NULL};
    struct list words = list_split(arena, unicode_trim(line), TEXT_BLANKS "=");
    int keyword = words.count == 2 ? text_choice(words.items[0], keywords) : -1;
    struct name_fault fault;
    if (words.count != 1 && keyword < 0)
        return "ask for NAME, \"domain NAME\" or \"nameserver NAME\"";
    query->domains = keyword != 1;
    query->hosts = keyword != 0;
    query->name = name_parse(arena, words.items[words.count - 1], &fault);
    return query->name ? NULL : text_join(arena, "not a valid name: ", fault.why);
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
    return parse(&session->arena, text_next_line(&rest), query);
}

static void fail(struct session *session)
{
    session->entry.code = FAILED;
    buffer_add(&session->reply, "Error: the registry cannot answer now; try again later.\r\n");
}

static void answer(struct session *session)
{
    struct query query = {0};
    struct call call = {0};
    session->closing = true;
    if (session->input.length == 0)
        return;
    const char *error = read_query(session, &query);
    session->entry =
        (struct session_entry){.command = "QUERY", .object = query.name, .code = INVALID};
    session->refused_early = error;
    if (error) {
        buffer_join(&session->reply, "Error: ", error, ".\r\n");
        return;
    }
    session_call(session, &call, STORE_READ, look_up, &query);
    if (call.result != RESULT_OK) {
        fail(session);
        return;
    }
    session->entry.code = query.code;
    buffer_join(&session->reply, query.out.data,
                ">>> Last update of WHOIS database: ", date_format_time(&session->arena, call.now),
                " <<<\r\n");
}

const struct protocol whois_protocol = {.name = "whois",
                                        .too_busy =
                                            "Error: too many connections; try again later.\r\n",
                                        .frame = frame,
                                        .answer = answer,
                                        .fail = fail};
