/* What the heading of a column means, as in "Expiry Date", "NS2" or "Registrant Email". */
#ifndef IMPORT_SHEET_HEADING_H
#define IMPORT_SHEET_HEADING_H

#include "common/base/arena.h"
#include "common/config/contact_words.h"

enum sheet_field {
    SHEET_IGNORED,
    SHEET_NAME,
    SHEET_ZONE,
    SHEET_ROID,
    SHEET_REGISTRAR,
    SHEET_CREATED,
    SHEET_UPDATED,
    SHEET_TRANSFERRED,
    SHEET_EXPIRES,
    SHEET_STATUS,
    SHEET_CONDITIONS,
    SHEET_LOCK,
    SHEET_TRANSFER_LOCK,
    SHEET_NAME_SERVERS,
    SHEET_GLUE,
    SHEET_DS,
    SHEET_DS_KEY_TAG,
    SHEET_DS_ALGORITHM,
    SHEET_DS_DIGEST_TYPE,
    SHEET_DS_DIGEST,
    SHEET_DNSSEC, /* has DS records, or only says yes or no: its values tell */
    SHEET_SECRET,

    /* The rest have a role. The first ones are in the order of enum contact_field. */
    SHEET_PERSON,
    SHEET_FIRST_NAME = SHEET_PERSON + CONTACT_FIELDS,
    SHEET_LAST_NAME,
    SHEET_PHONE_EXTENSION,
    SHEET_FAX_EXTENSION,
    SHEET_CONTACT_ID,
    SHEET_CONTACT, /* such as "Registrant": ids, names or email addresses, as its values tell */
    SHEET_FIELDS,
};

struct sheet_meaning {
    enum sheet_field field;
    enum contact_role role;
    size_t number; /* the 2 of "NS2" or "Registrant Street 2"; or 0 */
    size_t rank;   /* of two headings for one field, the lower is the likelier */
};

/* Its field is SHEET_IGNORED if the heading is not known. */
struct sheet_meaning sheet_heading_meaning(struct arena *arena, const char *heading);

/* The name that --column has for the field, such as "expires" or "registrant-email". */
const char *sheet_field_name(struct arena *arena, struct sheet_meaning meaning);

/* Whether several columns may add to the field. */
bool sheet_field_repeats(enum sheet_field field);

bool sheet_field_is_date(enum sheet_field field);

#endif
