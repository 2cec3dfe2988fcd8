#include "tools/srrpadm/zone_file/reader.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "tools/srrpadm/zone_file/generate.h"
#include "tools/srrpadm/zone_file/mnemonic.h"
#include "tools/srrpadm/zone_file/name.h"

#include <string.h>
#include <strings.h>

#define INCLUDE_DEPTH_LIMIT 16
/* A name has up to 255 bytes, and each may be written as \DDD. */
#define NAME_SIZE 1024
/* What dig prints in place of the rest of the zone. */
#define FAILED_TRANSFER "; Transfer failed."

/* A file that is being read. The origin and the owner that an included one sets end with it. */
struct source {
    const char *path;
    struct arena arena; /* holds an included file's text */
    struct zone_text text;
    bool unended;
    char origin[NAME_SIZE], owner[NAME_SIZE];
};

struct reader {
    struct arena *lasting;
    struct source sources[INCLUDE_DEPTH_LIMIT];
    size_t depth; /* how many sources are open; the last of them is being read */
    uint32_t ttl;
    zone_file_visitor *visit;
    void *argument;
};

static struct source *current(struct reader *reader)
{
    return &reader->sources[reader->depth - 1];
}

static void set_name(char kept[static NAME_SIZE], const char *name)
{
    size_t length = strnlen(name, NAME_SIZE - 1);
    memmove(kept, name, length);
    kept[length] = '\0';
}

static const char *not_a_name(struct arena *arena, const char *text)
{
    return arena_format(arena, "\"%.300s\" is not a valid name", text);
}

static bool is_word(const struct zone_word *word, const char *text)
{
    return strcasecmp(word->text, text) == 0;
}

/* dig prints the signature of each message of a transfer as a record of the class ANY. */
static bool is_transfer_signature(const struct zone_entry *entry)
{
    return entry->count > 3 && is_word(&entry->words[2], "ANY") &&
           (is_word(&entry->words[3], "TSIG") || is_word(&entry->words[3], "SIG"));
}

/* Takes the TTL and the class, which may come in either order or be left out, and then the type. */
static const char *read_type(struct arena *arena, struct zone_record *record)
{
    bool has_ttl = false, has_class = false;
    while (record->word_count > 0) {
        const struct zone_word *word = record->words++;
        record->word_count--;
        if (!has_class && (is_word(word, "IN") || is_word(word, "CLASS1"))) {
            has_class = true;
        } else if (!has_ttl && strspn(word->text, TEXT_DIGITS) > 0) {
            has_ttl = true;
            if (!zone_words_parse_time(word->text, &record->ttl))
                return arena_format(arena, "\"%.100s\" is not a TTL", word->text);
        } else if ((record->type_number = mnemonic_parse_type(word->text)) < 0) {
            return arena_format(arena, "expected a record's type of class IN, not \"%.100s\"",
                                word->text);
        } else {
            record->type = mnemonic_of_type(arena, record->type_number);
            return NULL;
        }
    }
    return "the record ends before its type";
}

/* `owner` is that of the record before, and becomes this one's. */
static const char *read_record(struct reader *reader, struct arena *arena, struct zone_entry *entry,
                               char owner[static NAME_SIZE])
{
    const struct source *source = current(reader);
    struct zone_record record = {.path = source->path,
                                 .line = entry->line,
                                 .ttl = reader->ttl,
                                 .unended = source->unended && !*source->text.rest,
                                 .words = entry->words,
                                 .word_count = entry->count,
                                 .origin = source->origin};
    if (!entry->indented && entry->count > 0) {
        const char *name = zone_name_read(arena, record.words->text, source->origin);
        if (!name)
            return not_a_name(arena, record.words->text);
        set_name(owner, name);
        record.words++;
        record.word_count--;
    }
    const char *name = *owner ? owner : source->origin;
    record.owner = text_lower(arena_copy(arena, name, strlen(name) - 1));
    const char *fault = read_type(arena, &record);
    if (!fault)
        fault = reader->visit(&record, reader->argument);
    entry->line = record.line;
    return fault;
}

static const char *generate(struct reader *reader, struct arena *arena,
                            const struct zone_entry *directive)
{
    struct generate_range range = {0};
    char owner[NAME_SIZE] = "";
    const char *fault = generate_parse_range(arena, directive, &range);
    for (int64_t number = range.start; !fault && number <= range.stop; number += range.step) {
        struct arena scratch = {0};
        struct zone_entry entry;
        fault = generate_record(&scratch, directive, number, &entry);
        if (!fault)
            fault = read_record(reader, &scratch, &entry, owner);
        if (fault)
            fault = arena_string(arena, fault);
        arena_free(&scratch);
    }
    return fault;
}

static void start_source(struct reader *reader, const char *path, char *text, const char *origin)
{
    struct source *source = &reader->sources[reader->depth++];
    source->path = path;
    source->text = (struct zone_text){.rest = text};
    source->unended = *text && text[strlen(text) - 1] != '\n';
    set_name(source->origin, origin);
    set_name(source->owner, reader->depth > 1 ? source[-1].owner : "");
}

/*
 * A name server looks in its own folder, which is most often that of the first file. Failing that,
 * this looks beside the file with the directive, and then in the current folder.
 */
static const char *find_included_file(struct reader *reader, const char *name)
{
    struct arena *arena = reader->lasting;
    const char *const folders[] = {file_folder(arena, reader->sources[0].path),
                                   file_folder(arena, current(reader)->path), "."};
    for (size_t i = 0; i < COUNT(folders); i++) {
        const char *path = file_resolve(arena, folders[i], arena_string(arena, name));
        struct stat file;
        if (stat(path, &file) == 0 && S_ISREG(file.st_mode))
            return path;
    }
    return NULL;
}

static const char *include(struct reader *reader, struct arena *arena,
                           const struct zone_entry *entry)
{
    if (entry->count != 2 && entry->count != 3)
        return "$INCLUDE takes a file, and may take an origin";
    const char *origin = current(reader)->origin, *error = NULL;
    if (entry->count == 3 && !(origin = zone_name_read(arena, entry->words[2].text, origin)))
        return not_a_name(arena, entry->words[2].text);
    if (reader->depth == INCLUDE_DEPTH_LIMIT)
        return "$INCLUDE is nested too deeply; does a file include itself?";
    const char *path = find_included_file(reader, entry->words[1].text);
    if (!path)
        return arena_format(
            arena, "$INCLUDE: there is no file %.300s beside this one or in the current folder",
            entry->words[1].text);
    char *text = file_read_text(&reader->sources[reader->depth].arena, path, &error);
    if (text)
        start_source(reader, path, text, origin);
    return error;
}

static const char *set_origin(struct reader *reader, struct arena *arena,
                              const struct zone_entry *entry)
{
    if (entry->count != 2)
        return "$ORIGIN takes one name";
    const char *origin = zone_name_read(arena, entry->words[1].text, current(reader)->origin);
    if (!origin)
        return not_a_name(arena, entry->words[1].text);
    set_name(current(reader)->origin, origin);
    return NULL;
}

static const char *obey_directive(struct reader *reader, struct arena *arena,
                                  const struct zone_entry *entry)
{
    if (is_word(entry->words, "$ORIGIN"))
        return set_origin(reader, arena, entry);
    if (is_word(entry->words, "$INCLUDE"))
        return include(reader, arena, entry);
    if (is_word(entry->words, "$GENERATE"))
        return generate(reader, arena, entry);
    if (!is_word(entry->words, "$TTL"))
        return "the directives are $ORIGIN, $TTL, $INCLUDE and $GENERATE";
    if (entry->count != 2 || !zone_words_parse_time(entry->words[1].text, &reader->ttl))
        return "$TTL takes one time, such as 3600 or 1h";
    return NULL;
}

static const char *read_entry(struct reader *reader, struct arena *arena, struct zone_entry *entry)
{
    struct source *source = current(reader);
    bool transfer_failed = text_starts(source->text.rest, FAILED_TRANSFER);
    const char *fault = zone_words_next(arena, &source->text, entry);
    if (transfer_failed)
        return "the transfer that made this file failed";
    if (fault || entry->count == 0 || is_transfer_signature(entry))
        return fault;
    if (*entry->words->text == '$')
        return obey_directive(reader, arena, entry);
    return read_record(reader, arena, entry, source->owner);
}

const char *zone_file_read(struct arena *arena, struct zone_file file, zone_file_visitor *visit,
                           void *argument)
{
    struct reader reader = {
        .lasting = arena, .ttl = file.ttl, .visit = visit, .argument = argument};
    const char *fault = NULL;
    start_source(&reader, file.path, file.text, text_join(arena, file.zone, "."));
    while (reader.depth > 0 && !fault) {
        struct source *source = current(&reader);
        struct arena scratch = {0};
        struct zone_entry entry;
        if (!*source->text.rest) {
            arena_free(&source->arena);
            reader.depth--;
        } else if ((fault = read_entry(&reader, &scratch, &entry))) {
            fault = arena_format(arena, "%s:%zu: %s", source->path, entry.line, fault);
        }
        arena_free(&scratch);
    }
    for (size_t i = 0; i < COUNT(reader.sources); i++)
        arena_free(&reader.sources[i].arena);
    return fault;
}
