/* Moving registrars and reserved names in. */
#ifndef OPERATIONS_IMPORT_REGISTRAR_H
#define OPERATIONS_IMPORT_REGISTRAR_H

#include "common/registry/operations/import_objects.h"
#include "common/registry/operations/import_step.h"

/* A new one has no secret, so it cannot log in, and no credit. One that is here keeps its terms. */
enum import_outcome import_registrar(struct import_step *step,
                                     const struct import_registrar *object);

/* This only suspends it. Whether it has nothing left, and can be removed, takes a longer search. */
enum import_outcome import_registrar_deletion(struct import_step *step, const char *id);

enum import_outcome import_block(struct import_step *step, const char *name);
enum import_outcome import_block_deletion(struct import_step *step, const char *name);

#endif
