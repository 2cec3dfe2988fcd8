/* The objects of another registry, as the reader of a file hands them to an import. */
#ifndef OPERATIONS_IMPORT_OBJECTS_H
#define OPERATIONS_IMPORT_OBJECTS_H

#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/host_table.h"
#include "common/registry/schema/registrar_table.h"

/*
 * A reader puts each single value into its stored form, and trims it. It does not judge how the
 * values fit together: the import mends a pair of statuses that EPP forbids, a pending transfer
 * with no details, an address that cannot be glue, and a reference to an object that is absent.
 *
 * A registrar is named as the file names it. A time that the file lacks is 0.
 */

struct import_domain {
    /*
     * Its name, roid, registrar, created, created_by, updated, updated_by, transferred, expires,
     * expiry_second, ds, keys, contacts, transfer_to, transfer_requested, transfer_terms (but its
     * price) and last_transfer. registry_lock and registry_hold may have the operator's reasons.
     */
    struct domain values;
    /*
     * Of enum ban and enum status. STATUS_LAPSED, STATUS_DELETE_NOTIFY and STATUS_OPERATOR_LOCK may
     * stand for a cause, where the file tells it.
     */
    int64_t statuses;
    struct list name_servers; /* as a cluster's entries: each is a name, and then any addresses */
    struct list glue;   /* the same for hosts within the domain that are not its name servers */
    const char *secret; /* the transfer secret, not hashed */
    /* The row's cells may have slipped, so no message quotes its registrar or its contacts' ids. */
    int64_t hides_values;
    /* By enum contact_role: a contact that has no id, and so will belong to this domain alone. */
    struct person persons[CONTACT_ROLES];
};

struct import_host {
    struct host values; /* name, roid, addresses, registrar, lock, and the times and authors */
    int64_t statuses;
};

struct import_contact {
    /* id, roid, registrar, person, the times and authors, and the transfers as a domain has them */
    struct contact values;
    int64_t statuses;
};

struct import_registrar {
    struct registrar values;  /* id, created, suspended, removed, and details without the number */
    const char *name_in_file; /* by which the file's objects name it, if that is not its id */
};

#endif
