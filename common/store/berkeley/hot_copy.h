/*
 * Copies the live store while requests go on. The table files are copied a slice at a time, each
 * inside the gate so that no page is caught half written. The logs are pinned meanwhile, and copied
 * last. Recovering the copy then brings every page to the moment when the newest log was copied.
 */
#ifndef BERKELEY_HOT_COPY_H
#define BERKELEY_HOT_COPY_H

#include "common/store/backend.h"

/* Fills in and opens `copy`, with the journal only if `whole`. An error fails either store. */
void berkeley_snapshot(struct store *store, struct store *copy, bool whole);

#endif
