#include "tools/srrpadm/own_records.h"

#include "common/base/file.h"
#include "common/base/name.h"
#include "common/base/text.h"
#include "tools/srrpadm/zone_file.h"

static const char *find_fault(const struct own_records *records, const struct zone_record *record)
{
    bool at_apex = text_equal(record->owner, records->zone);
    if (!name_within(record->owner, records->zone))
        return "the record is outside the zone";
    if (text_equal(record->type, "SOA") || (at_apex && text_equal(record->type, "NS")))
        return "the zone's SOA and name servers come from the configuration";
    if (at_apex && text_equal(record->type, "DS"))
        return "the zone's own DS belongs in the zone above";
    if (text_equal(record->type, "CNAME") ? at_apex || list_has(&records->owners, record->owner)
                                          : list_has(&records->aliases, record->owner))
        return "a CNAME cannot stand beside another record of its name";
    return NULL;
}

static const char *take(const struct zone_record *record, void *argument)
{
    struct own_records *records = argument;
    struct arena *arena = records->text.arena;
    const char *fault = find_fault(records, record), *owner = arena_string(arena, record->owner);
    if (fault)
        return fault;
    list_add(arena, &records->owners, owner);
    /* A DS belongs beside a delegation, such as that of a zone below this one. */
    if (!text_equal(owner, records->zone) && !text_equal(record->type, "DS"))
        list_add(arena, &records->reserved.names, owner);
    if (text_equal(record->type, "NS") || text_equal(record->type, "DNAME"))
        list_add(arena, &records->reserved.subtrees, owner);
    if (text_equal(record->type, "A") || text_equal(record->type, "AAAA"))
        list_add(arena, &records->addressed, owner);
    if (text_equal(record->type, "CNAME"))
        list_add(arena, &records->aliases, owner);
    buffer_join(&records->text, owner, ".\t", text_number(arena, record->ttl, 1), "\tIN\t",
                record->type, "\t", record->data, "\n");
    return NULL;
}

const char *own_records_read(struct arena *arena, const struct config_zone *zone,
                             struct own_records *records)
{
    *records = (struct own_records){.zone = zone->name, .text.arena = arena};
    const char *error = NULL;
    uint32_t ttl = (uint32_t)zone->ttl;
    char *text = zone->records ? file_read_text(arena, zone->records, &error) : NULL;
    if (text && (error = zone_file_read(arena, text, zone->name, ttl, take, records)))
        return text_join(arena, zone->records, ":", error);
    /* The default name server lies within the root zone, which then would not load without this. */
    struct zone_record local = {.owner = "localhost", .type = "A", .data = "127.0.0.1", .ttl = ttl};
    if (name_within(local.owner, zone->name) && list_has(&zone->name_servers, local.owner) &&
        !list_has(&records->addressed, local.owner))
        take(&local, records);
    list_sort_unique(&records->reserved.names);
    list_sort_unique(&records->reserved.subtrees);
    return error;
}
