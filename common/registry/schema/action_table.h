/* The records of the action log, which has each SRS action that had an ActionId. */
#ifndef SCHEMA_ACTION_TABLE_H
#define SCHEMA_ACTION_TABLE_H

#include "common/registry/schema/table.h"

/* Kept for ever: a request has no nonce, so one that was forgotten could be sent again by anyone.
 */
struct action_record {
    struct record record;
    const char *registrar, *id;
    int64_t number; /* among the registrar's actions */
    int64_t time;
    const char *fingerprint; /* of what it asked */
    const char *key_id;      /* tells which key made the fingerprint */
};

/* What an action was answered. Kept for message-retention, as is its document. */
struct action_reply {
    struct record record;
    const char *registrar, *id, *name, *audit_text;
    int64_t number, time;
    int64_t after_message; /* the number of the registrar's latest message at that time */
    int64_t document;      /* the number of the signed request and reply; 0 until they are stored */
    struct list response;  /* sealed */
};

/* A signed request and its signed reply, all sealed. It has the number of its last action. */
struct action_document {
    struct record record;
    const char *registrar;
    int64_t number;
    struct list request, request_signature, reply, reply_signature;
};

extern const struct table action_table, action_reply_table, action_document_table;

const char *action_key(struct arena *arena, const char *registrar, const char *id);

/* The key of a reply or of a document. */
const char *action_key_of_number(struct arena *arena, const char *registrar, int64_t number);

/* A registrar's replies, oldest first. Every key ends with the action's number. */
struct range action_replies_of(struct arena *arena, const char *registrar);

#endif
