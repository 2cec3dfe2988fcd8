#include "tools/srrpadm/zone_file/own_records.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/dns/ds.h"
#include "common/dns/name.h"
#include "tools/srrpadm/zone_file/data.h"
#include "tools/srrpadm/zone_file/mnemonic.h"

#include <stdlib.h>
#include <string.h>

#define TYPE_OPT 41
#define FIRST_META_TYPE 128
#define LAST_META_TYPE 255

static bool is_type(const struct zone_record *record, const char *type)
{
    return text_equal(record->type, type);
}

static const char *find_type_fault(const struct zone_record *record)
{
    int number = record->type_number;
    if (number == TYPE_OPT || (number >= FIRST_META_TYPE && number <= LAST_META_TYPE))
        return "this type belongs in a message, and not in a zone";
    if (is_type(record, "MD") || is_type(record, "MF"))
        return "this type is obsolete, and name servers refuse it; use MX";
    return record->ttl > INT32_MAX ? "a TTL is at most 2147483647 seconds" : NULL;
}

static const char *find_place_fault(const struct own_records *records,
                                    const struct zone_record *record)
{
    bool at_apex = text_equal(record->owner, records->zone);
    if (!name_within(record->owner, records->zone))
        return "the record is outside the zone";
    if (is_type(record, "SOA") || (at_apex && is_type(record, "NS")))
        return "the zone's SOA and name servers come from the configuration";
    if (at_apex && is_type(record, "DS"))
        return "the zone's own DS belongs in the zone above";
    if (is_type(record, "NS") && text_starts(record->owner, "*."))
        return "a wildcard cannot be delegated";
    if (is_type(record, "CNAME") ? at_apex || list_has(&records->owners, record->owner)
                                 : list_has(&records->aliases, record->owner))
        return "a CNAME cannot stand beside another record of its name";
    return NULL;
}

static bool is_below(const char *name, const char *ancestor)
{
    return name_within(name, ancestor) && !text_equal(name, ancestor);
}

static const char *find_dname_fault(const struct own_records *records,
                                    const struct zone_record *record)
{
    const char *const below = "no record can stand below a DNAME";
    for (size_t i = 0; i < records->redirected.count; i++)
        if (is_below(record->owner, records->redirected.items[i]))
            return below;
    if (!is_type(record, "DNAME"))
        return NULL;
    for (size_t i = 0; i < records->owners.count; i++)
        if (is_below(records->owners.items[i], record->owner))
            return below;
    return list_has(&records->redirected, record->owner) ? "a name has only one DNAME" : NULL;
}

/* In these types a number says which hash function made the digest that follows it. */
static const char *const digest_types[] = {"DS",   "CDS",    "DLV",    "SSHFP",
                                           "TLSA", "SMIMEA", "ZONEMD", NULL};

/* 0 for a function whose digests may have any length. */
static size_t digest_digits(const struct zone_record *record, size_t function)
{
    static const size_t sshfp[] = {0, 40, 64}, tlsa[] = {0, 64, 128}, zonemd[] = {0, 96, 128};
    const size_t *digits = NULL;
    if (is_type(record, "SSHFP"))
        digits = sshfp;
    else if (is_type(record, "TLSA") || is_type(record, "SMIMEA"))
        digits = tlsa;
    else if (is_type(record, "ZONEMD"))
        digits = zonemd;
    else
        return ds_digest_digits(function);
    return function < COUNT(tlsa) ? digits[function] : 0;
}

static const char *find_digest_fault(struct arena *arena, const struct zone_record *record,
                                     const struct list *fields)
{
    if (text_choice(record->type, digest_types) < 0)
        return NULL;
    size_t function = strtoul(fields->items[fields->count - 2], NULL, 10);
    size_t wanted = digest_digits(record, function);
    size_t given = strlen(fields->items[fields->count - 1]);
    if (!wanted || given == wanted)
        return NULL;
    return arena_format(arena, "a digest of type %zu is %zu hexadecimal digits, not %zu", function,
                        wanted, given);
}

/* A NAPTR's expression is empty, or has three delimiters: !PATTERN!REPLACEMENT!FLAGS. */
static const char *find_expression_fault(const struct zone_record *record)
{
    if (!is_type(record, "NAPTR") || record->word_count != 6)
        return NULL;
    const char *expression = record->words[4].text;
    size_t delimiters = 0;
    for (const char *at = expression; *at; at++)
        delimiters += *at == *expression && (at == expression || at[-1] != '\\');
    if (*expression && *expression != '\\' && delimiters != 3)
        return "a NAPTR's expression must be like !PATTERN!REPLACEMENT!";
    return NULL;
}

static void add_record(struct own_records *records, const struct zone_record *record,
                       const char *data)
{
    struct arena *arena = records->text.arena;
    const char *owner = arena_string(arena, record->owner);
    list_add(arena, &records->owners, owner);
    /* A DS belongs beside a delegation, such as that of a zone below this one. */
    if (is_type(record, "DS"))
        list_add(arena, &records->reserved.ds, owner);
    else if (!text_equal(owner, records->zone))
        list_add(arena, &records->reserved.names, owner);
    if (is_type(record, "NS") || is_type(record, "DNAME"))
        list_add(arena, &records->reserved.subtrees, owner);
    if (is_type(record, "A") || is_type(record, "AAAA"))
        list_add(arena, &records->addressed, owner);
    if (is_type(record, "CNAME"))
        list_add(arena, &records->aliases, owner);
    if (is_type(record, "DNAME"))
        list_add(arena, &records->redirected, owner);
    buffer_join(&records->text, owner, ".\t", text_number(arena, record->ttl, 1), "\tIN\t",
                mnemonic_of_type_in_file(arena, record->type_number), "\t", data, "\n");
}

/* In these types the last field is the name that is pointed to. */
static void note_pointer(struct own_records *records, const struct zone_record *record,
                         const struct list *fields)
{
    static const char *const types[] = {"NS", "MX", "CNAME", "DNAME", "SRV", NULL};
    struct arena *arena = records->text.arena;
    int type = text_choice(record->type, types);
    struct name_fault fault;
    const char *target =
        type < 0 ? NULL : name_parse(arena, fields->items[fields->count - 1], &fault);
    if (!target)
        return;
    records->pointers =
        arena_grow(arena, records->pointers, records->pointer_count, sizeof *records->pointers);
    records->pointers[records->pointer_count++] =
        (struct own_pointer){arena_string(arena, record->owner), types[type], target};
}

static const char *take_record(struct zone_record *record, void *argument)
{
    struct own_records *records = argument;
    struct arena *arena = records->text.arena;
    const char *fault, *data;
    if ((fault = find_type_fault(record)) || (fault = find_place_fault(records, record)) ||
        (fault = find_dname_fault(records, record)) ||
        !(data = zone_data_read(arena, record, &fault)))
        return fault;
    struct list fields = list_split(arena, data, " ");
    if ((fault = find_digest_fault(arena, record, &fields)) ||
        (fault = find_expression_fault(record)))
        return fault;
    add_record(records, record, data);
    note_pointer(records, record, &fields);
    return NULL;
}

const char *own_records_parse(struct arena *arena, struct zone_file file,
                              struct own_records *records)
{
    *records = (struct own_records){.zone = file.zone, .text.arena = arena};
    return zone_file_read(arena, file, take_record, records);
}

const char *own_records_read(struct arena *arena, const struct config_zone *zone,
                             struct own_records *records)
{
    const char *error = NULL;
    struct zone_file file = {.path = zone->records, .zone = zone->name, .ttl = (uint32_t)zone->ttl};
    file.text =
        zone->records ? file_read_text(arena, zone->records, &error) : arena_string(arena, "");
    if (!file.text || (error = own_records_parse(arena, file, records)))
        return error;
    /* The default name server lies within the root zone, which then would not load without this. */
    struct zone_record local = {.owner = "localhost",
                                .type = "A",
                                .type_number = mnemonic_parse_type("A"),
                                .ttl = file.ttl};
    if (name_within(local.owner, zone->name) && list_has(&zone->name_servers, local.owner) &&
        !list_has(&records->addressed, local.owner))
        add_record(records, &local, "127.0.0.1");
    list_sort_unique(&records->reserved.names);
    list_sort_unique(&records->reserved.subtrees);
    list_sort_unique(&records->reserved.ds);
    return NULL;
}
