/*
 * A zone file, as an import and as the operator's own records. The first byte is Z for the zone
 * "ex", or R for the root.
 */
#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/ds.h"
#include "common/dns/name.h"
#include "tests/fuzz/fuzz.h"
#include "tools/srrpadm/import/plan.h"
#include "tools/srrpadm/zone_file/own_records.h"

#include <string.h>

#define PATH "zone"

/* Checks the delegation, and writes its records. */
static void write_delegation(struct buffer *out, const struct import_delegation *delegation)
{
    struct arena *arena = out->arena;
    struct list servers = list_split(arena, delegation->set->names, " ");
    const char *fault;
    REQUIRE(servers.count > 0);
    for (size_t i = 0; i < servers.count; i++) {
        REQUIRE(fuzz_is_stored_name(arena, servers.items[i]) && strchr(servers.items[i], '.'));
        REQUIRE(i == 0 || strcmp(servers.items[i - 1], servers.items[i]) < 0);
        buffer_join(out, delegation->name, ". NS ", servers.items[i], ".\n");
    }
    for (size_t i = 0; i < delegation->ds.count; i++) {
        const char *ds = delegation->ds.items[i];
        REQUIRE(text_equal(ds_parse(arena, ds, &fault), ds));
        buffer_join(out, delegation->name, ". DS ", ds, "\n");
    }
    for (size_t i = 0; i < delegation->host_count; i++) {
        const struct name_server *host = &delegation->hosts[i];
        REQUIRE(fuzz_is_stored_name(arena, host->name));
        REQUIRE(name_within(host->name, delegation->name) && host->addresses.count > 0);
        for (size_t j = 0; j < host->addresses.count; j++) {
            const char *address = host->addresses.items[j];
            REQUIRE(text_equal(address_parse(arena, address), address));
            buffer_join(out, host->name, strchr(address, ':') ? ". AAAA " : ". A ", address, "\n");
        }
    }
}

static const char *write_plan(const struct import_plan *plan)
{
    struct buffer out = {.arena = plan->arena};
    for (size_t i = 0; i < plan->count; i++) {
        const char *name = plan->delegations[i].name;
        REQUIRE(fuzz_is_stored_name(plan->arena, name));
        REQUIRE(name_within(name, plan->zone) && !text_equal(name, plan->zone));
        REQUIRE(i == 0 || !name_within(name, plan->delegations[i - 1].name));
        write_delegation(&out, &plan->delegations[i]);
    }
    return buffer_text(&out);
}

static bool names_place(const char *message, size_t line_count)
{
    return text_starts(message, PATH ":") && fuzz_names_line(message + sizeof PATH, line_count);
}

static void fuzz_import(struct arena *arena, const char *zone, const char *text)
{
    struct config config = {.ds_algorithms = list_split(arena, "8 13", " ")};
    struct import_plan plan = {.arena = arena, .config = &config, .zone = zone}, again = plan;
    size_t line_count = fuzz_count(text, '\n') + 1;
    const char *fault = import_plan_read(&plan, PATH, arena_string(arena, text));
    if (fault) {
        REQUIRE(names_place(fault, line_count) && plan.count == 0);
        return;
    }
    for (size_t i = 0; i < plan.notes.count; i++)
        REQUIRE(names_place(plan.notes.items[i], line_count) &&
                fuzz_is_printable(plan.notes.items[i], ""));
    const char *written = write_plan(&plan);
    REQUIRE(!import_plan_read(&again, PATH, arena_string(arena, written)));
    REQUIRE(text_equal(write_plan(&again), written));
}

/* What goes into the zone must read back as the same records. */
static void fuzz_own_records(struct arena *arena, const char *zone, const char *text)
{
    struct own_records records, again;
    struct zone_file file = {.path = PATH, .text = arena_string(arena, text), .zone = zone};
    const char *fault = own_records_parse(arena, file, &records);
    if (fault) {
        REQUIRE(names_place(fault, fuzz_count(text, '\n') + 1));
        return;
    }
    file.text = arena_string(arena, buffer_text(&records.text));
    REQUIRE(!own_records_parse(arena, file, &again));
    REQUIRE(text_equal(buffer_text(&again.text), buffer_text(&records.text)));
}

/* $INCLUDE would read this machine's files, and a long range of $GENERATE is only slow. */
static bool is_self_contained(const char *text)
{
    if (strcasestr(text, "$INCLUDE"))
        return false;
    for (const char *at = text; strcasestr(text, "$GENERATE") && *at; at++)
        if (*at == '-' && strspn(at + 1, TEXT_DIGITS) > 2)
            return false;
    return true;
}

void fuzz_one(struct fuzz_input input)
{
    const char *zone = fuzz_select(&input, "ZR") ? "" : "ex";
    const char *text = fuzz_file(input);
    if (!text || !is_self_contained(text))
        return;
    fuzz_import(input.arena, zone, text);
    fuzz_own_records(input.arena, zone, text);
}
