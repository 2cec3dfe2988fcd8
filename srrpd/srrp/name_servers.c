#include "srrpd/srrp/name_servers.h"

#include "common/base/text.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/old_name.h"
#include "common/registry/schema/cluster_table.h"

#include <stdlib.h>
#include <string.h>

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

bool srrp_is_name_server_line(struct wire_pair pair)
{
    struct server_line line;
    return read_server_line(pair, &line);
}

static int compare_lines(const void *one, const void *other)
{
    const struct server_line *first = one, *second = other;
    if (first->number != second->number)
        return first->number < second->number ? -1 : 1;
    return first->place < second->place ? -1 : 1;
}

static void read_address(struct call *call, struct wire_pair pair, struct name_server *server)
{
    const char *address = value_parse_address(call, pair.name, pair.value);
    if (address)
        list_add_new(call->arena, &server->addresses, address);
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
        if (lines[i].is_name)
            named = true;
        if (!*pair.value)
            continue;
        if (lines[i].is_name)
            server.name = old_name_parse_host(call, pair.name, pair.value);
        else
            read_address(call, pair, &server);
    }
    if (server.name)
        list_add(call->arena, entries, cluster_format_entry(call->arena, &server));
    else if (server.addresses.count)
        call_refuse(call, RESULT_MISSING, "ns%ld-name is missing", lines[0].number);
}

bool srrp_read_name_servers(struct call *call, const struct wire_message *message,
                            struct list *entries)
{
    struct server_line *lines = arena_allocate(call->arena, (message->count + 1) * sizeof *lines);
    size_t count = 0;
    for (size_t i = 0; i < message->count; i++)
        if (read_server_line(message->pairs[i], &lines[count]))
            lines[count++].place = i;
    qsort(lines, count, sizeof *lines, compare_lines);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && lines[end].number == lines[start].number)
            end++;
        read_entry(call, lines + start, end - start, entries);
    }
    return call_ok(call);
}
