/*
 * What an object says of others: its registrars, contacts, name servers and parent. Each of those
 * may be in the files or in the registry. A sponsor that is in neither refuses the call, and any
 * other reference that leads nowhere is a warning of the step.
 */
#ifndef IMPORT_REFERENCES_H
#define IMPORT_REFERENCES_H

#include "common/registry/operations/import_host.h"
#include "tools/srrpadm/import/host_moves.h"
#include "tools/srrpadm/import/registrar_names.h"

struct references {
    const struct import_stage *stage;
    struct registrar_names registrars;
    struct host_moves host_moves;
    struct hash_map
        domains_by_line; /* of a table; each number is a place among the entries, from 1 */
};

/* Adds to the stage what follows from its hosts' ROIDs, settles it, and reads the registrars. */
bool references_open(struct references *references, struct admin *admin,
                     struct import_stage *stage);
void references_close(struct references *references);

/* Each gives the object's registrars their ids here. It returns whether the call is still fine. */
bool references_resolve_contact(const struct references *references, struct import_step *step,
                                const struct stage_entry *entry, struct import_contact *object);
bool references_resolve_host(const struct references *references, struct import_step *step,
                             const struct stage_entry *entry, struct import_host *object,
                             enum import_host_place *place);
bool references_resolve_domain(const struct references *references, struct import_step *step,
                               const struct stage_entry *entry, struct import_domain *object);

enum import_host_place references_place_of_host(const struct references *references,
                                                struct call *call, const struct stage_entry *entry,
                                                const char *name);

/* Warns of each name server that is absent, lacks glue, or lies under a name that is free. */
void references_review_name_servers(const struct references *references, struct import_step *step,
                                    const struct import_domain *object);

#endif
