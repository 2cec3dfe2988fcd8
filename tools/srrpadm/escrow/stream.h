/* Bytes in memory and sealed files, read one after another as a single file. */
#ifndef ESCROW_STREAM_H
#define ESCROW_STREAM_H

#include "tools/srrpadm/escrow/sealed_file.h"

/* Start with `{.arena = arena}`. */
struct stream {
    struct arena *arena;
    struct stream_piece *pieces;
    size_t count, next;
    int64_t size; /* of all the pieces */
    bool failed;  /* a read has failed, and has said why */
};

/* Nothing is copied, so each piece must last until it has been read. */
void stream_add_bytes(struct stream *stream, const char *bytes, size_t length);
void stream_add_text(struct stream *stream, const char *text);
void stream_add_file(struct stream *stream, struct sealed_file *rewound);
void stream_add_stream(struct stream *stream, const struct stream *unread);

/*
 * Reads up to `room` bytes, and counts them as progress. `length` is 0 only at the end. The first
 * argument is a struct stream.
 */
bool stream_read(void *context, void *out, size_t room, size_t *length);

#endif
