/* Where a deposit's files go: to the file that -o names, or under ICANN's names into its folder. */
#ifndef ESCROW_OUTPUT_H
#define ESCROW_OUTPUT_H

#include "tools/srrpadm/escrow/document.h"
#include "tools/srrpadm/shared/replace.h"

struct output {
    struct arena *arena;
    const char *folder;
    const char *file; /* NULL if -o names a folder */
    const char *zone; /* as a part of a file's name */
    bool packed;
    const struct document *document; /* set once the watermark is known */
    struct list written;             /* the paths of the files that are in place */
};

/* The functions that return false have said why. */

/* A path that ends with a slash is a folder, and is made if it is not there. */
bool output_choose(struct arena *arena, struct output *output, const char *path,
                   const struct config_zone *zone, bool packed);

/* Names the files. In a folder, fails if a deposit has these names already. */
bool output_name(struct output *output, const struct document *document);

/* The path of a part, from 1, without its extension; and that of the file with its data. */
const char *output_stem(const struct output *output, int64_t part);
const char *output_data_path(const struct output *output, int64_t part);
const char *output_report_path(const struct output *output);

/* As replace_begin and replace_end, for a file that only its owner can read. */
bool output_begin_file(struct output *output, struct replacement *replacement, const char *path);
bool output_end_file(struct output *output, struct replacement *replacement, bool keep);

bool output_write_bytes(struct output *output, const char *path, const char *bytes, size_t length);
bool output_write_stream(struct output *output, const char *path, struct stream *stream);

/* Removes from a folder the files of a deposit that could not be finished. */
void output_abandon(struct output *output);

/*
 * A folder has a hidden file that names the zone's last deposit in it, since the deposits
 * themselves are taken away, and the store forgets them when a backup is restored. output_read_last
 * sets the id and the run of `last`, or leaves them NULL if there is no such file.
 */
bool output_read_last(const struct output *output, struct deposit_record *last);
bool output_write_last(struct output *output);

#endif
