/* The record of an event: one change to one object. Events are never removed. */
#ifndef SCHEMA_EVENT_TABLE_H
#define SCHEMA_EVENT_TABLE_H

#include "common/registry/schema/table.h"

enum object_type {
    OBJECT_DOMAIN,
    OBJECT_CLUSTER,
    OBJECT_HOST,
    OBJECT_CONTACT,
    OBJECT_REGISTRAR,
    OBJECT_BLOCK,
};

enum event_operation {
    EVENT_OTHER, /* a line of format 1's history that has no operation; `detail` is all of it */
    EVENT_CREATE,
    EVENT_IMPORT,
    EVENT_IMPORT_AGAIN,
    EVENT_UPDATE,
    EVENT_SET_EXPIRY,
    EVENT_SET_CLUSTER,
    EVENT_SET_STATUS,
    EVENT_SET_AUTH,
    EVENT_SET_DNSSEC,
    EVENT_SET_CONTACTS,
    EVENT_SET_NAME_SERVERS,
    EVENT_KEEP_NAME_SERVERS, /* a domain in redemption moves to a copy of its cluster */
    EVENT_RENAME_HOST,
    EVENT_DELETE_CLUSTER,
    EVENT_AUTO_RENEW,
    EVENT_EXPIRE,
    EVENT_DELETE,
    EVENT_RESTORE,
    EVENT_RELEASE, /* the object is removed because its time is up, or because nothing uses it */
    EVENT_LOCK,
    EVENT_UNLOCK,
    EVENT_HOLD,
    EVENT_UNHOLD,
    EVENT_TRANSFER,
    EVENT_TRANSFER_REQUEST,
    EVENT_TRANSFER_REJECT,
    EVENT_TRANSFER_CANCEL,
    EVENT_SUSPEND,
    EVENT_RESUME,
    EVENT_ERASE,
    EVENT_OPERATIONS,
};

/* Both end with NULL. */
extern const char *const object_type_words[];
extern const char *const event_operation_words[];

struct event {
    struct record record;
    int64_t type;     /* enum object_type */
    const char *name; /* the object's name or id */
    /* Rises with each event of one object. Across objects, it is the order in which they began. */
    int64_t number;
    int64_t time;
    int64_t actor;         /* enum actor_kind */
    const char *registrar; /* if the actor is one */
    const char *agent;     /* the registrar that acted as the operator, if one did */
    const char *protocol, *client_transaction, *server_transaction;
    int64_t operation;
    const char *detail; /* for people to read; never personal data */
    const char *reason; /* the operator's */
    const char *audit_text;
    const char *original; /* for the creation of a contact as a copy: the contact's `original` */
    struct list before;   /* the lines of the record as it was, without its secrets */
};

extern const struct table event_table;
/* The keys of events_by_number start with the event's number. */
extern const struct index events_by_number, events_by_original, events_by_former_sponsor;

const char *event_key(struct arena *arena, enum object_type type, const char *name, int64_t number);

/* The events of all objects of one type. */
struct range events_of_type(struct arena *arena, enum object_type type);

/* One object's events, oldest first. Every key ends with the event's number. */
struct range events_of(struct arena *arena, enum object_type type, const char *name);

/* The entries in events_by_original for the copies that transfers have made of a contact. */
struct range events_copying(struct arena *arena, const char *original);

/* The entry in events_by_number of the event that has this number. */
struct range events_with_number(struct arena *arena, int64_t number);

/*
 * The entries for the transfers and deletions of a registrar's domains, in the order of the
 * domains' keys; the place just past those of one name; and the name that an entry has.
 */
struct range events_of_former_sponsor(struct arena *arena, const char *registrar);
const char *event_entry_after_name(struct arena *arena, struct range range, const char *name);
const char *event_name_of_entry(struct arena *arena, const char *entry);

/* The value in a line of the event's `before`, or NULL if it has no such line. */
const char *event_text_before(const struct event *event, const char *attribute);

/* The number in a line of the event's `before`, or 0 if it has no such line. */
int64_t event_number_before(const struct event *event, const char *attribute);

/*
 * A repository id is made of a letter for the type and a number from the events' counter, such as
 * D42. The repository-id setting is added when it is shown. An imported one has its own suffix.
 */
const char *roid_make(struct arena *arena, enum object_type type, int64_t number);
const char *roid_show(struct arena *arena, const struct config *config, const char *roid);

/* Returns whether the repository id came from another registry. */
bool roid_is_imported(const char *roid);

/* The number that roid_make was given; or 0 for a repository id that it did not make. */
int64_t roid_number(const char *roid);

#endif
