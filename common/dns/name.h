/* DNS names. The stored form is lower-case A-labels with no trailing dot; the root is "". */
#ifndef DNS_NAME_H
#define DNS_NAME_H

#include "common/base/arena.h"

struct name_fault {
    const char *why;
    bool encoding; /* an xn-- label or a Unicode name that IDNA2008 refuses */
};

/* The stored form of a name in any case, in Unicode or with a trailing dot; or NULL and a fault. */
const char *name_parse(struct arena *arena, const char *text, struct name_fault *fault);

/*
 * As name_parse, but it also takes an old name: one that IDNA2008 refuses, and that a registry may
 * have from earlier. That is any xn-- label of letters, digits and hyphens, and in Unicode a label
 * with symbols such as emoji. A name that name_parse takes gives the same result here.
 */
const char *name_parse_old(struct arena *arena, const char *text, struct name_fault *fault);

/* As name_parse, but "." is the root. */
const char *name_parse_zone(struct arena *arena, const char *text, struct name_fault *fault);

/* A zone's name as people write it: "." for the root. */
const char *name_show(const char *name);

/* The name in U-labels, or NULL if it has no A-label, or an old one that no text spells. */
const char *name_to_unicode(struct arena *arena, const char *name);

/* Whether `name` is `ancestor` or lies below it, by whole labels. */
bool name_within(const char *name, const char *ancestor);

/* The name without its first label; NULL for the root. */
const char *name_parent(const char *name);

int64_t name_label_count(const char *name);

/* "com.example." for example.com: the keys of all names within a name start with its key. */
const char *name_to_key(struct arena *arena, const char *name);

/* The name that name_to_key made this key from. The key ends at a space, if there is one. */
const char *name_from_key(struct arena *arena, const char *key);

#endif
