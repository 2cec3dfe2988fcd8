/* The XML of a deposit (RFC 8909), around its objects; and that of its report. */
#ifndef ESCROW_DOCUMENT_H
#define ESCROW_DOCUMENT_H

#include "common/registry/schema/deposit_table.h"
#include "tools/srrpadm/escrow/elements.h"
#include "tools/srrpadm/escrow/stream.h"

struct document {
    const struct config *config;
    const struct config_zone *zone;
    const struct deposit_record *deposit;
    int64_t resend;
    int64_t counts[ESCROW_KINDS]; /* of all the zone's objects, also in a differential deposit */
    int64_t deleted[ESCROW_KINDS];
    struct sealed_file *deletes, *contents;
};

/* "FULL" or "DIFF". */
const char *document_type(const struct document *document);

/* Both files must have been rewound. */
struct stream document_stream(struct arena *arena, const struct document *document);

const char *document_report(struct arena *arena, const struct document *document, int64_t now);

#endif
