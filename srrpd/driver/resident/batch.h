/* Group commit. No reply leaves before the flush, since even a read may have seen a write. */
#ifndef RESIDENT_BATCH_H
#define RESIDENT_BATCH_H

#include "srrpd/driver/resident/state.h"

/* Answers some of the ready queue, with one turn at the store and one flush. */
void batch_run(struct server *server);

#endif
