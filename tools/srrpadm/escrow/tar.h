/* A tar archive of one file, in POSIX's ustar format. */
#ifndef ESCROW_TAR_H
#define ESCROW_TAR_H

#include "tools/srrpadm/escrow/stream.h"

/* A name or a size that ustar has no room for gets a pax header. */
struct stream tar_wrap(struct arena *arena, const char *name, int64_t modified,
                       const struct stream *content);

#endif
