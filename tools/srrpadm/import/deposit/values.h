/*
 * Reads the values that several kinds of object have. Each reader takes an element that may be
 * NULL, and reports what is wrong with it. It returns NULL or 0 if there is no good value.
 */
#ifndef DEPOSIT_VALUES_H
#define DEPOSIT_VALUES_H

#include "tools/srrpadm/import/deposit/object.h"

/* The child with this local name, in the namespace of `parent`, which may be NULL. */
const struct xml_element *deposit_child(const struct xml_element *parent, const char *name);

/* As deposit_child, but a child that is absent or empty is a fault. */
const struct xml_element *deposit_require(const struct deposit_object *object,
                                          const struct xml_element *parent, const char *name);

/* The collapsed text; or NULL if that is empty. */
const char *deposit_token(struct arena *arena, const struct xml_element *element);

/* The text as one trimmed line, which may be empty. Control characters are left out. */
const char *deposit_read_line(const struct deposit_object *object,
                              const struct xml_element *element);

/* A line that is cut, with a warning, to the length of the registry's free text. */
const char *deposit_read_text(const struct deposit_object *object,
                              const struct xml_element *element);

/* A bad one of these is a fault. The names may be old ones. */
const char *deposit_read_name(const struct deposit_object *object,
                              const struct xml_element *element);
const char *deposit_read_host_name(const struct deposit_object *object,
                                   const struct xml_element *element);
const char *deposit_read_contact_id(const struct deposit_object *object,
                                    const struct xml_element *element);

/* Those of `first` and of the further elements of its name, each once. */
struct list deposit_read_addresses(const struct deposit_object *object,
                                   const struct xml_element *first);

/* Reads a dateTime from 1970 to 9999. `text` may be NULL. */
bool deposit_parse_time(struct arena *arena, const char *text, int64_t *time);

/* A bad time is left out with a warning. */
int64_t deposit_read_time(const struct deposit_object *object, const struct xml_element *element);

/* A valid id for a registrar: `name` itself, or that with hyphens for what an id cannot have. */
const char *deposit_registrar_id(struct arena *arena, const char *name);

/* A reference to a registrar: its id, or the alias that srrpd's own deposits have for that. */
const char *deposit_read_registrar(const struct deposit_object *object,
                                   const struct xml_element *element);

/* What domains, hosts and contacts all have. */
struct deposit_origin {
    const char *roid, *registrar, *created_by, *updated_by;
    int64_t created, updated;
};

/* An object with no sponsor is a fault. */
struct deposit_origin deposit_read_origin(const struct deposit_object *object);

/* The designated initializers that put those into the record of a domain, host or contact. */
#define DEPOSIT_ORIGIN(origin)                                                                     \
    .roid = (origin).roid, .registrar = (origin).registrar, .created = (origin).created,           \
    .created_by = (origin).created_by, .updated = (origin).updated,                                \
    .updated_by = (origin).updated_by

#endif
