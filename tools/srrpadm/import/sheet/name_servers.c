#include "tools/srrpadm/import/sheet/name_servers.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/cluster_table.h"

#include <string.h>

#define SEPARATORS " \t\n,;|/=()[]{}\"'"
/* Far more than a delegation can have. It bounds the work for one row. */
#define WORD_LIMIT 1000

struct server {
    struct name_server host;
    size_t number;    /* of its column, if it is alone there */
    bool is_delegate; /* the row lists it as a name server, and not only in its glue */
};

struct servers {
    struct sheet *sheet;
    const char *domain;
    struct server *items;
    size_t count, words;
};

/* Splits "ns1.example:192.0.2.1" too, and leaves out a label such as "NS:". */
static struct list split_words(struct arena *arena, const char *text)
{
    struct list pieces = list_split(arena, text, SEPARATORS), words = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        const char *piece = pieces.items[i], *colon = strchr(piece, ':');
        size_t length = colon ? (size_t)(colon - piece) : 0;
        if (colon && memchr(piece, '.', length)) {
            list_add(arena, &words, arena_copy(arena, piece, length));
            piece = colon + 1;
        } else if (colon && !colon[1]) {
            continue;
        }
        if (*piece)
            list_add(arena, &words, piece);
    }
    return words;
}

static bool looks_like_address(const char *word)
{
    return strchr(word, ':') || !word[strspn(word, TEXT_DIGITS ".")];
}

/* Returns NULL after a fault. The result lasts until the next server is added. */
static struct server *add_server(struct servers *servers, const struct sheet_column *column,
                                 const char *word)
{
    struct arena *arena = sheet_row_arena(servers->sheet);
    struct name_fault fault;
    const char *name = name_parse_old(arena, word, &fault);
    if (!name || !strchr(name, '.')) {
        sheet_refuse(servers->sheet, column, word, "is not a valid host name: %s",
                     name ? "it must be a whole name, such as ns1.example.net" : fault.why);
        return NULL;
    }
    for (size_t i = 0; i < servers->count; i++)
        if (text_equal(servers->items[i].host.name, name))
            return &servers->items[i];
    servers->items = arena_grow(arena, servers->items, servers->count, sizeof *servers->items);
    servers->items[servers->count] = (struct server){
        {.name = name}, column->meaning.number, column->meaning.field == SHEET_NAME_SERVERS};
    return &servers->items[servers->count++];
}

/*
 * The server that an address with no name before it belongs to: that of "NS2" for "NS2 IP", or else
 * the only one within the domain. NULL if there is not exactly one.
 */
static struct server *find_owner(struct servers *servers, const struct sheet_column *column)
{
    struct server *owner = NULL;
    size_t number = column->meaning.number;
    for (size_t i = 0; i < servers->count && column->meaning.field == SHEET_GLUE; i++) {
        struct server *server = &servers->items[i];
        bool fits = number ? server->number == number
                           : servers->count == 1 || name_within(server->host.name, servers->domain);
        if (fits && owner)
            return NULL;
        if (fits)
            owner = server;
    }
    return owner;
}

static bool add_address(struct servers *servers, const struct sheet_column *column,
                        struct server *server, const char *word)
{
    struct arena *arena = sheet_row_arena(servers->sheet);
    const char *address = address_parse(arena, word);
    if (!address)
        return sheet_refuse(servers->sheet, column, word, "is not an IPv4 or IPv6 address");
    if (!server && !(server = find_owner(servers, column)))
        return sheet_refuse(
            servers->sheet, column, word,
            "could not be given to one name server; write the server's name before it");
    list_add_new(arena, &server->host.addresses, address);
    return true;
}

/* Each address belongs to the name before it. */
static bool read_cell(struct servers *servers, const struct sheet_column *column)
{
    struct list words =
        split_words(sheet_row_arena(servers->sheet), sheet_cell(servers->sheet, column));
    struct server *server = NULL;
    servers->words += words.count;
    if (servers->words > WORD_LIMIT)
        return sheet_refuse(servers->sheet, column, NULL,
                            "gives the row more than %d name servers and addresses", WORD_LIMIT);
    for (size_t i = 0; i < words.count; i++) {
        if (looks_like_address(words.items[i])) {
            if (!add_address(servers, column, server, words.items[i]))
                return false;
        } else if (!(server = add_server(servers, column, words.items[i]))) {
            return false;
        }
    }
    return true;
}

static bool read_columns(struct servers *servers, enum sheet_field field)
{
    bool all_read = true;
    for (const struct sheet_column *column = sheet_column_of(servers->sheet, field);
         column && servers->words <= WORD_LIMIT; column = sheet_next_column(servers->sheet, column))
        all_read &= read_cell(servers, column);
    return all_read;
}

void sheet_read_name_servers(struct sheet *sheet, struct import_domain *domain)
{
    struct arena *arena = sheet_row_arena(sheet);
    struct servers servers = {.sheet = sheet,
                              .domain = domain->values.name ? domain->values.name : ""};
    if (read_columns(&servers, SHEET_NAME_SERVERS))
        read_columns(&servers, SHEET_GLUE);
    for (size_t i = 0; i < servers.count; i++) {
        const struct server *server = &servers.items[i];
        const char *entry = cluster_format_entry(arena, &server->host);
        if (server->is_delegate)
            list_add(arena, &domain->name_servers, entry);
        else if (!name_within(server->host.name, servers.domain))
            findings_warn(sheet->findings, sheet_place(sheet),
                          "the glue of %s is left out: it is neither a name server of the domain "
                          "nor within it",
                          server->host.name);
        else if (server->host.addresses.count > 0)
            list_add(arena, &domain->glue, entry);
    }
}
