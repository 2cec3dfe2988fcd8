#include "tools/srrpadm/escrow/output.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "tools/srrpadm/shared/admin.h"
#include "tools/srrpadm/shared/output_folder.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#define PRIVATE_MODE 0600
#define CHUNK_BYTES 65536

static const char *without_last_slashes(struct arena *arena, const char *path)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return arena_copy(arena, path, length);
}

bool output_choose(struct arena *arena, struct output *output, const char *path,
                   const struct config_zone *zone, bool packed)
{
    *output = (struct output){
        .arena = arena, .zone = *zone->name ? zone->name : "_root", .packed = packed};
    if (!*path || text_equal(path, "-"))
        return admin_fail("-o must name a file or a folder, since a deposit counts as made only "
                          "once it is on disk");
    struct stat found;
    bool exists = stat(path, &found) == 0;
    if (exists ? !S_ISDIR(found.st_mode) : path[strlen(path) - 1] != '/') {
        output->file = path;
        output->folder = file_folder(arena, path);
        return !exists || S_ISREG(found.st_mode) || admin_fail("%s is not a plain file", path);
    }
    output->folder = without_last_slashes(arena, path);
    return exists || output_folder_make(arena, output->folder) ||
           admin_fail("cannot make the folder %s: %s", output->folder, strerror(errno));
}

/* ICANN's name, with `part` between the type and the resend number. */
static const char *name_in_folder(const struct output *output, const char *part)
{
    const struct document *document = output->document;
    return arena_format(output->arena, "%s/%s_%s_%s%s_R%" PRId64, output->folder, output->zone,
                        date_format(output->arena, document->deposit->watermark),
                        text_lower(arena_string(output->arena, document_type(document))), part,
                        document->resend);
}

const char *output_stem(const struct output *output, int64_t part)
{
    if (!output->file)
        return name_in_folder(output, arena_format(output->arena, "_S%" PRId64, part));
    const char *dot = strrchr(output->file, '.');
    if (text_equal(dot, ".xml") || text_equal(dot, ".ryde"))
        return arena_copy(output->arena, output->file, (size_t)(dot - output->file));
    return output->file;
}

const char *output_data_path(const struct output *output, int64_t part)
{
    if (output->file)
        return output->file;
    return text_join(output->arena, output_stem(output, part), output->packed ? ".ryde" : ".xml");
}

const char *output_report_path(const struct output *output)
{
    return text_join(output->arena,
                     output->file ? output_stem(output, 1) : name_in_folder(output, ""), ".rep");
}

/* To replace a differential deposit with the next one would lose its changes. */
bool output_name(struct output *output, const struct document *document)
{
    output->document = document;
    const char *paths[] = {output_data_path(output, 1), output_report_path(output)};
    for (size_t i = 0; !output->file && i < COUNT(paths); i++)
        if (access(paths[i], F_OK) == 0)
            return admin_fail(
                "%s is there already; to make that deposit again, add --resend %" PRId64, paths[i],
                document->resend + 1);
    return true;
}

static bool fail_to_write(const struct replacement *replacement)
{
    return admin_fail("cannot write %s: %s", replacement->path, strerror(errno));
}

bool output_begin_file(struct output *output, struct replacement *replacement, const char *path)
{
    if (!replace_begin(output->arena, replacement, path, PRIVATE_MODE))
        return false;
    /* It has taken the mode of the file that it replaces. */
    if (fchmod(fileno(replacement->file), PRIVATE_MODE) == 0)
        return true;
    fail_to_write(replacement);
    return replace_end(output->arena, replacement, false);
}

bool output_end_file(struct output *output, struct replacement *replacement, bool keep)
{
    if (!replace_end(output->arena, replacement, keep))
        return false;
    list_add(output->arena, &output->written, replacement->path);
    return true;
}

bool output_write_bytes(struct output *output, const char *path, const char *bytes, size_t length)
{
    struct replacement replacement;
    if (!output_begin_file(output, &replacement, path))
        return false;
    bool done = fwrite(bytes, 1, length, replacement.file) == length || fail_to_write(&replacement);
    return output_end_file(output, &replacement, done);
}

bool output_write_stream(struct output *output, const char *path, struct stream *stream)
{
    struct replacement replacement;
    if (!output_begin_file(output, &replacement, path))
        return false;
    char chunk[CHUNK_BYTES];
    bool done = true;
    for (size_t length = 1; done && length > 0;)
        done =
            stream_read(stream, chunk, sizeof chunk, &length) &&
            (fwrite(chunk, 1, length, replacement.file) == length || fail_to_write(&replacement));
    return output_end_file(output, &replacement, done);
}

void output_abandon(struct output *output)
{
    for (size_t i = 0; !output->file && i < output->written.count; i++)
        unlink(output->written.items[i]);
}

static const char *path_of_last(const struct output *output)
{
    return text_join(output->arena, output->folder, "/.", output->zone, ".last-deposit");
}

bool output_read_last(const struct output *output, struct deposit_record *last)
{
    const char *path = path_of_last(output), *fault;
    *last = (struct deposit_record){0};
    if (access(path, F_OK) != 0)
        return true;
    const char *text = file_read_text(output->arena, path, &fault);
    if (!text)
        return admin_fail("%s", fault);
    struct list words = list_split(output->arena, text, " \n");
    if (words.count == 2)
        *last = (struct deposit_record){.id = words.items[0], .run = words.items[1]};
    return true;
}

bool output_write_last(struct output *output)
{
    const struct deposit_record *deposit = output->document->deposit;
    struct replacement replacement;
    if (!output_begin_file(output, &replacement, path_of_last(output)))
        return false;
    fprintf(replacement.file, "%s %s\n", deposit->id, deposit->run);
    return replace_end(output->arena, &replacement, true);
}
