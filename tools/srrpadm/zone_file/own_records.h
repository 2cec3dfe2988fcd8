/* The operator's own records in a zone: the file of the records setting. */
#ifndef ZONE_FILE_OWN_RECORDS_H
#define ZONE_FILE_OWN_RECORDS_H

#include "common/registry/operations/own_names.h"
#include "tools/srrpadm/zone_file/reader.h"

/* A record that sends its clients to another name, as an NS or an MX does. */
struct own_pointer {
    const char *owner, *type, *target;
};

struct own_records {
    const char *zone;
    struct buffer text;     /* as they go into the zone */
    struct list addressed;  /* the names that have an address */
    struct list aliases;    /* those that have a CNAME */
    struct list redirected; /* those that have a DNAME */
    struct list owners;     /* those that have any record */
    struct own_names reserved;
    struct own_pointer *pointers;
    size_t pointer_count;
};

/* Returns NULL; or the fault, such as a record with which the zone would not load. */
const char *own_records_read(struct arena *arena, const struct config_zone *zone,
                             struct own_records *records);

/* The part of that which takes a file's text. It leaves `reserved` unsorted. */
const char *own_records_parse(struct arena *arena, struct zone_file file,
                              struct own_records *records);

#endif
