/*
 * The parts of a registrar's record that the SRS can see and change: its name, contacts, keys,
 * zones and roles. srrpadm changes them by the same rules.
 */
#ifndef OPERATIONS_REGISTRAR_PROFILE_H
#define OPERATIONS_REGISTRAR_PROFILE_H

#include "common/registry/operations/contact_edit.h"
#include "common/registry/operations/domain_version.h"
#include "common/registry/schema/registrar_table.h"

#define REGISTRAR_KEY_LIMIT 16

enum registrar_contact {
    REGISTRAR_PUBLIC_CONTACT,
    REGISTRAR_SRS_CONTACT,  /* for the registry's own use */
    REGISTRAR_TECH_CONTACT, /* for its domains that are given none */
    REGISTRAR_CONTACTS,
};

/* What is NULL or not given stays as it is. An empty text clears. */
struct registrar_edit {
    const char *name, *account_ref, *url;
    struct inline_contact contacts[REGISTRAR_CONTACTS];
    bool keys_given, zones_given, roles_given;
    struct list openpgp_keys; /* in their stored form */
    struct list zones;        /* names in their stored form */
    bool any_zone;
    int64_t roles;
    bool default_roles;
};

/* Changes the record, which the caller then saves. */
bool registrar_profile_edit(struct call *call, struct registrar *registrar,
                            const struct registrar_edit *edit);

/* Adds a registrar whose id is its number, and that has no secret and no credit. */
bool registrar_profile_create(struct call *call, int64_t number, const struct registrar_edit *edit);

/* Changes the registrar that is the actor. */
bool registrar_profile_update(struct call *call, const struct registrar_edit *edit);

struct registrar_view {
    const char *name, *account_ref, *url;
    int64_t number;
    struct person contacts[REGISTRAR_CONTACTS];
    struct list openpgp_keys;
    struct list zones; /* all of the registry's, if it is allowed any */
    int64_t roles;
    struct audit audit;
    int64_t from, until; /* the second is 0 for the present version */
    int64_t next;        /* the number of the next version, or 0 */
};

/* The lowest number above this one that a registrar has; or 0. It needs the role Registry. */
int64_t registrar_profile_next_number(struct call *call, int64_t number);

#define REGISTRAR_PRESENT_VERSION 0
#define REGISTRAR_FIRST_VERSION (-1)

/*
 * A version of the registrar with this number; or NULL, and no refusal, if there is none. Another's
 * than the actor's needs the role Registry. A removed registrar has only its earlier versions.
 */
struct registrar_view *registrar_profile_view(struct call *call, int64_t number, int64_t version);

#endif
