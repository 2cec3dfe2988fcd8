/* The record of a contact (RFC 5733). */
#ifndef SCHEMA_CONTACT_TABLE_H
#define SCHEMA_CONTACT_TABLE_H

#include "common/registry/schema/ban.h"
#include "common/registry/schema/table.h"
#include "common/registry/schema/transfer_fields.h"

/* The digits of a number's area code, which the SRS gives apart from the rest; or 0. */
struct area_codes {
    int64_t phone, fax;
};

/* RFC 5733 has two forms of the postal fields: "loc", in any script, and "int", in ASCII. */
enum postal_form {
    POSTAL_LOCAL,
    POSTAL_INTERNATIONAL,
    POSTAL_FORMS,
};

/* A contact's choices on what the public sees. Each member has a bit for each field. */
struct disclosure {
    int64_t disclosed, withheld;
    /* The postal fields whose choice named this form. A choice that named none is for both. */
    int64_t named_in[POSTAL_FORMS];
};

/* All of a contact that is personal data, and so all that an erasure removes. */
struct person {
    /* By enum contact_field. Only the street has more than one value. */
    struct list fields[CONTACT_FIELDS];
    struct area_codes area_digits;
    /* `fields` has the "loc" form, and `international` the "int" form if there are both. */
    struct list international[CONTACT_POSTAL_FIELDS];
    int64_t international_only; /* there is only the "int" form, which `fields` then has */
    struct disclosure disclosure;
};

/* The postal fields in that form; or NULL if the person has none in it. */
const struct list *person_form(const struct person *person, enum postal_form form);

struct contact {
    struct record record;
    const char *id, *roid, *registrar, *auth;
    struct person person;
    int64_t bans;
    int64_t created, updated, transferred;
    const char *created_by, *updated_by;
    const char *transfer_to;
    int64_t transfer_requested;
    struct transfer_outcome last_transfer;
    /* For a copy made in a transfer: the id of the first contact in the line of copies. */
    const char *original;
    /* While all of its sponsor's domains are being moved: the copy that the moved ones share. */
    const char *copied_to;
    int64_t unused_since; /* 0 while a domain uses it */
    int64_t erased;
    int64_t automatic; /* it was given along with a domain, and belongs to that domain */
};

/* The key is the contact's id. */
extern const struct table contact_table;
/* The keys of contacts_by_unused start with `unused_since`. */
extern const struct index contacts_by_registrar, contacts_by_unused;
/* Its keys start with the time at which the pending transfer was asked for. */
extern const struct index contacts_by_transfer;

/* Every key in the range ends with a contact's id. */
struct range contacts_of_registrar(struct arena *arena, const char *registrar);

#endif
