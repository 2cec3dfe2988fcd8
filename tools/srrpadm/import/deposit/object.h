/* The object of a deposit that is being read, and the findings on it. */
#ifndef DEPOSIT_OBJECT_H
#define DEPOSIT_OBJECT_H

#include "common/registry/call/call.h"
#include "common/xml/tree.h"
#include "tools/srrpadm/import/stage.h"

/* What lasts from one object to the next, through all the files of an import. */
struct deposit_import {
    struct arena *arena;
    struct findings *findings;
    struct import_stage *stage;
    struct list said_once;  /* the findings that are not repeated */
    struct list idn_tables; /* the ids of those that the deposits name */
    /* The ids of the registrars so far, and in the same order what the files call them. */
    struct list registrar_ids, registrar_names;
};

struct deposit_object {
    struct deposit_import *import;
    struct arena *arena; /* which lasts as long as the object */
    struct call *call;   /* for the registry's readers of values; it has no store */
    const char *path, *zone;
    const struct xml_element *element;
    const char *kind; /* such as "domain" */
    const char *key;  /* its name or id, once that has been read */
};

/* Each gives the line of `element`, and names the object. The text must hold no personal data. */
void deposit_fault(const struct deposit_object *object, const struct xml_element *element,
                   const char *format, ...) PRINTF(3, 4);
void deposit_warn(const struct deposit_object *object, const struct xml_element *element,
                  const char *format, ...) PRINTF(3, 4);

/* Returns whether the text is new, so that what holds for many objects is said of the first. */
bool deposit_is_news(struct deposit_import *import, const char *text);

/* Warns that `what` is left out, unless that has been said before. */
void deposit_leave_out(struct deposit_import *import, struct place place, const char *what);

/* The same for the element, or a part of it such as "the text of ". */
void deposit_leave_out_of(const struct deposit_object *object, const char *part,
                          const struct xml_element *element);

/* The text in quotes, and cut if it is long. */
const char *deposit_quote(struct arena *arena, const char *text);

#endif
