/*
 * An import's objects as bytes, for the spool. Unlike a record's text, these are not checked, since
 * an object still names registrars as its file does, and may lack what a record must have.
 */
#ifndef IMPORT_PACKING_H
#define IMPORT_PACKING_H

#include "common/registry/operations/import_objects.h"

void pack_registrar(struct buffer *out, const struct import_registrar *object);
void pack_contact(struct buffer *out, const struct import_contact *object);
void pack_host(struct buffer *out, const struct import_host *object);
void pack_domain(struct buffer *out, const struct import_domain *object);

/* The strings of each object point into `bytes`. */
struct import_registrar *unpack_registrar(struct arena *arena, const char *bytes);
struct import_contact *unpack_contact(struct arena *arena, const char *bytes);
struct import_host *unpack_host(struct arena *arena, const char *bytes);
struct import_domain *unpack_domain(struct arena *arena, const char *bytes);

#endif
