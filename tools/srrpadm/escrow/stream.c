#include "tools/srrpadm/escrow/stream.h"

#include "common/base/progress.h"

#include <string.h>

struct stream_piece {
    struct sealed_file *sealed; /* if NULL, the piece is `bytes` */
    const char *bytes;
    size_t length;
};

static void add_piece(struct stream *stream, struct stream_piece piece)
{
    stream->pieces = arena_grow(stream->arena, stream->pieces, stream->count, sizeof piece);
    stream->pieces[stream->count++] = piece;
    stream->size += piece.sealed ? sealed_file_size(piece.sealed) : (int64_t)piece.length;
}

void stream_add_bytes(struct stream *stream, const char *bytes, size_t length)
{
    add_piece(stream, (struct stream_piece){.bytes = bytes, .length = length});
}

void stream_add_text(struct stream *stream, const char *text)
{
    stream_add_bytes(stream, text, strlen(text));
}

void stream_add_file(struct stream *stream, struct sealed_file *rewound)
{
    add_piece(stream, (struct stream_piece){.sealed = rewound});
}

void stream_add_stream(struct stream *stream, const struct stream *unread)
{
    for (size_t i = 0; i < unread->count; i++)
        add_piece(stream, unread->pieces[i]);
}

static bool read_piece(struct stream_piece *piece, char *out, size_t room, size_t *length)
{
    if (piece->sealed)
        return sealed_file_read(piece->sealed, out, room, length);
    *length = room < piece->length ? room : piece->length;
    memcpy(out, piece->bytes, *length);
    piece->bytes += *length;
    piece->length -= *length;
    return true;
}

bool stream_read(void *context, void *out, size_t room, size_t *length)
{
    struct stream *stream = context;
    *length = 0;
    while (*length < room && stream->next < stream->count) {
        size_t got;
        if (!read_piece(&stream->pieces[stream->next], (char *)out + *length, room - *length,
                        &got)) {
            stream->failed = true;
            return false;
        }
        *length += got;
        if (got == 0)
            stream->next++;
    }
    progress_count(*length);
    return true;
}
