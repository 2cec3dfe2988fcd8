/*
 * Stored records and dumps. The first byte is R for a record, which is tried in every table; D for
 * a dump; or E for a dump whose sums are not compared, as with load --edited.
 */
#include "common/base/text.h"
#include "common/registry/schema/format1.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"
#include "tests/fuzz/fuzz.h"
#include "tools/srrpadm/backup/dump_text.h"

#include <stdlib.h>
#include <string.h>

static void check_record(struct arena *arena, const struct table *table, const void *record)
{
    struct record_fault fault;
    const char *text = record_encode(arena, table, record, &fault),
               *key = table->key(arena, record);
    /* What can be read must pass the checks on writing, or a dump could not be loaded. */
    REQUIRE(!fault.why);
    const void *again = record_decode(arena, table, text, &fault);
    REQUIRE(again && text_equal(record_encode(arena, table, again, &fault), text));
    REQUIRE(text_equal(table->key(arena, again), key) && fuzz_is_printable(key, ""));
    struct index_entries entries = record_entries(arena, table, record);
    for (size_t i = 0; i < entries.count; i++) {
        REQUIRE(fuzz_is_printable(entries.items[i].key, ""));
        REQUIRE(text_equal(record_key_of_entry(arena, entries.items[i].index, entries.items[i].key),
                           key));
    }
}

static void fuzz_record(struct arena *arena, const char *text)
{
    for (const struct table *const *table = all_tables; *table; table++) {
        struct record_fault fault;
        const void *record = record_decode(arena, *table, text, &fault);
        REQUIRE(!record != !fault.why);
        if (record)
            check_record(arena, *table, record);
    }
}

/* Loads a dump and dumps it again. NULL if it is refused. */
static const char *copy_dump(struct fuzz_input input, bool edited)
{
    char *written = NULL;
    size_t size = 0;
    char *bytes = arena_copy(input.arena, input.bytes, input.length);
    struct dump_stream in = {.file = fmemopen(bytes, input.length, "r"), .edited = edited};
    struct dump_stream out = {.file = open_memstream(&written, &size)};
    REQUIRE(in.file && out.file);
    struct dump_item item;
    const char *fault;
    dump_write_start(&out);
    while (!(fault = dump_read(&in, input.arena, &item)) && item.table) {
        check_record(input.arena, item.table, item.record);
        if (item.table != &format1_history_table)
            dump_write_record(&out, input.arena, item.table, item.record);
    }
    dump_write_end(&out, input.arena, item.last_cluster);
    REQUIRE(fclose(in.file) == 0 && fclose(out.file) == 0);
    REQUIRE(!fault ||
            (text_starts(fault, "line ") && fuzz_names_line(fault + strlen("line "), in.line + 1)));
    const char *copy = fault ? NULL : arena_copy(input.arena, written, size);
    free(written);
    return copy;
}

static void fuzz_dump(struct fuzz_input input, bool edited)
{
    const char *copy = copy_dump(input, edited);
    if (!copy)
        return;
    struct fuzz_input again = {input.arena, copy, strlen(copy)};
    REQUIRE(text_equal(copy_dump(again, false), copy));
    /* Only the last line's end may be missing. */
    again.length = input.length % (again.length - 1);
    REQUIRE(!copy_dump(again, false));
}

void fuzz_one(struct fuzz_input input)
{
    size_t choice = fuzz_select(&input, "RDE");
    if (choice == 0)
        fuzz_record(input.arena, fuzz_text(input));
    else
        fuzz_dump(input, choice == 2);
}
