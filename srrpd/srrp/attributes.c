/* Checks a request's attributes against its command's row, and reads their values. */
#include "srrpd/srrp/srrp.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    bool repeats;
} attributes[SRRP_ATTRIBUTES] = {
    [SRRP_DOMAIN_NAME] = {"domain-name", false},
    [SRRP_DOMAIN_AUTH] = {"domain-auth", false},
    [SRRP_EXPIRE_DATE] = {"expire-date", false},
    [SRRP_STATUS] = {"status", false},
    [SRRP_CLUSTER_ID] = {"cluster-id", false},
    [SRRP_GET_SPECIFIC] = {"get-specific", true},
    [SRRP_NAME_SERVERS] = {"", true},
    [SRRP_REQUEST_ID] = {"request-id", false},
    [SRRP_DS] = {"ds", true},
    [SRRP_AFTER] = {"after", false},
    [SRRP_LIMIT] = {"limit", false},
};

/* One nsN-name or nsN-address line. */
struct server_line {
    long number;
    size_t place;
    bool is_name;
    struct wire_pair pair;
};

static bool read_server_line(struct wire_pair pair, struct server_line *line)
{
    size_t digits = text_starts(pair.name, "ns") ? strspn(pair.name + 2, TEXT_DIGITS) : 0;
    if (digits == 0 || digits > 9)
        return false;
    const char *rest = pair.name + 2 + digits;
    *line = (struct server_line){.number = strtol(pair.name + 2, NULL, 10),
                                 .is_name = text_equal(rest, "-name"),
                                 .pair = pair};
    return line->number > 0 && (line->is_name || text_equal(rest, "-address"));
}

static const char *main_spelling(const char *name)
{
    return text_equal(name, "expiry-date") ? "expire-date" : name;
}

/* SRRP_ATTRIBUTES if it is none. */
static unsigned identify(struct wire_pair pair)
{
    struct server_line line;
    if (read_server_line(pair, &line))
        return SRRP_NAME_SERVERS;
    unsigned attribute = 0;
    const char *name = main_spelling(pair.name);
    while (attribute < SRRP_ATTRIBUTES && strcmp(attributes[attribute].name, name) != 0)
        attribute++;
    return attribute;
}

bool srrp_sort_attributes(struct srrp_request *request)
{
    const struct srrp_command *command = request->command;
    struct call *call = &request->call;
    unsigned allowed = command->required | command->optional |
                       (command->mode == STORE_WRITE ? SRRP_HAS(REQUEST_ID) : 0);
    memset(request->values, 0, sizeof request->values);
    for (size_t i = 0; i < request->message.count; i++) {
        struct wire_pair pair = request->message.pairs[i];
        unsigned attribute = identify(pair);
        if (!(allowed >> attribute & 1))
            return call_refuse(call, RESULT_UNKNOWN, "%s has no attribute %s", command->words,
                               pair.name);
        if (request->values[attribute].count && !attributes[attribute].repeats)
            return call_refuse(call, RESULT_UNKNOWN, "%s is given more than once", pair.name);
        list_add(call->arena, &request->values[attribute], pair.value);
    }
    for (unsigned attribute = 0; attribute < SRRP_ATTRIBUTES; attribute++)
        if ((command->required >> attribute & 1) && request->values[attribute].count == 0)
            return call_refuse(call, RESULT_MISSING, "%s is missing", attributes[attribute].name);
    return true;
}

const char *srrp_value(const struct srrp_request *request, enum srrp_attribute attribute)
{
    return request->values[attribute].count ? request->values[attribute].items[0] : NULL;
}

bool srrp_read_objects(struct srrp_request *request)
{
    const char *domain = srrp_value(request, SRRP_DOMAIN_NAME);
    const char *cluster = srrp_value(request, SRRP_CLUSTER_ID);
    request->domain = domain ? call_parse_name(&request->call, "domain-name", domain) : NULL;
    request->cluster = cluster ? cluster_parse_id(&request->call, cluster) : 0;
    return call_ok(&request->call);
}

/* For the log. A retry is answered without its attributes having been read. */
void srrp_name_object(struct srrp_request *request)
{
    struct arena *arena = &request->session->arena;
    const char *domain = srrp_value(request, SRRP_DOMAIN_NAME);
    const char *cluster = srrp_value(request, SRRP_CLUSTER_ID);
    const char **object = &request->session->entry.object;
    struct name_fault fault;
    if (domain)
        *object = request->domain ? request->domain : name_parse(arena, domain, &fault);
    else if (request->cluster > 0)
        *object = text_number(arena, request->cluster, 1);
    else if (cluster && text_made_of(cluster, TEXT_DIGITS, 18))
        *object = cluster;
}

bool srrp_read_status(struct srrp_request *request, int64_t *inactive)
{
    const char *status = srrp_value(request, SRRP_STATUS);
    *inactive =
        status ? text_choice(status, config_status_words) : request->call.config->default_inactive;
    return *inactive >= 0 ||
           call_refuse(&request->call, RESULT_INVALID, "status must be active or inactive");
}

static int compare_lines(const void *one, const void *other)
{
    const struct server_line *first = one, *second = other;
    if (first->number != second->number)
        return first->number < second->number ? -1 : 1;
    return first->place < second->place ? -1 : 1;
}

/* Reads the lines of one N. An empty value counts as a line that was left out. */
static void read_entry(struct call *call, const struct server_line *lines, size_t count,
                       struct list *entries)
{
    struct name_server server = {0};
    bool named = false;
    for (size_t i = 0; i < count && call_ok(call); i++) {
        struct wire_pair pair = lines[i].pair;
        if (lines[i].is_name && named)
            call_refuse(call, RESULT_UNKNOWN, "%s is given more than once", pair.name);
        named |= lines[i].is_name;
        if (!*pair.value)
            continue;
        const char *address =
            lines[i].is_name ? NULL : call_parse_address(call, pair.name, pair.value);
        if (lines[i].is_name)
            server.name = cluster_parse_host_name(call, pair.name, pair.value);
        else if (address)
            list_add_new(call->arena, &server.addresses, address);
    }
    if (server.name)
        list_add(call->arena, entries, cluster_format_entry(call->arena, &server));
    else if (server.addresses.count)
        call_refuse(call, RESULT_MISSING, "ns%ld-name is missing", lines[0].number);
}

bool srrp_read_name_servers(struct srrp_request *request, struct list *entries)
{
    const struct wire_message *message = &request->message;
    struct server_line *lines =
        arena_allocate(request->call.arena, (message->count + 1) * sizeof *lines);
    size_t count = 0;
    for (size_t i = 0; i < message->count; i++)
        if (read_server_line(message->pairs[i], &lines[count]))
            lines[count++].place = i;
    qsort(lines, count, sizeof *lines, compare_lines);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && lines[end].number == lines[start].number)
            end++;
        read_entry(&request->call, lines + start, end - start, entries);
    }
    return call_ok(&request->call);
}

/* The same for any order and letter case of the lines. A secret is there by its name alone. */
const char *srrp_canonical_text(struct srrp_request *request)
{
    struct arena *arena = request->call.arena;
    struct list lines = {0};
    for (size_t i = 0; i < request->message.count; i++) {
        struct wire_pair pair = request->message.pairs[i];
        list_add(arena, &lines,
                 text_lower(text_join(arena, main_spelling(pair.name), "=",
                                      wire_is_secret(pair.name) ? "" : pair.value)));
    }
    list_sort(&lines);
    return text_join(arena, request->words, "\n", list_join(arena, &lines, "\n"));
}
