/* What the call's actor may see of a contact. */
#ifndef OBJECTS_CONTACT_VIEW_H
#define OBJECTS_CONTACT_VIEW_H

#include "common/registry/objects/view_parts.h"

struct contact_view {
    enum contact_role role; /* in a domain's view */
    struct list fields[CONTACT_FIELDS];
    struct area_codes area_digits;

    /* Only in the public's view. */
    int64_t redacted; /* a bit for each field that is not public, even if the contact lacks it */
    bool has_public_value;

    /* Not public. */
    const char *id, *roid, *registrar;
    unsigned statuses;
    int64_t disclosed, erased;
    struct view_dates dates;
    /* The postal fields in each form. A contact that has none at all has an empty "loc" form. */
    struct postal_view {
        bool exists;
        struct list fields[CONTACT_POSTAL_FIELDS];
    } forms[POSTAL_FORMS];
    struct disclosure disclosure;

    bool has_secret; /* for the sponsor alone */
};

struct contact_view view_contact(struct call *call, const struct contact *contact);

/* For a registrar that has given the contact's secret. */
struct contact_view view_contact_by_secret(struct call *call, const struct contact *contact);

#endif
