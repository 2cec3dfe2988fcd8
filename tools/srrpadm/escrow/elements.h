/* Writes each object as its element of RFC 9022. */
#ifndef ESCROW_ELEMENTS_H
#define ESCROW_ELEMENTS_H

#include "common/registry/objects/view.h"
#include "common/xml/writer.h"
#include "tools/srrpadm/escrow/idn_tables.h"

/* In the order in which a deposit has them. A manifest is in this order too, so keep it. */
enum escrow_kind {
    ESCROW_DOMAIN,
    ESCROW_HOST,
    ESCROW_CONTACT,
    ESCROW_REGISTRAR,
    ESCROW_BLOCKED_NAME,
    ESCROW_IDN_TABLE,
    ESCROW_KINDS,
};

struct element_writer {
    struct xml_writer xml;
    struct call *call;
    const struct config_zone *zone;
    const struct list *registrars; /* the ids of those in the deposit, sorted */
};

/* `linked` says whether a domain of the same deposit uses the object. */
void element_write_domain(struct element_writer *writer, const struct domain *domain);
void element_write_host(struct element_writer *writer, const struct host *host, bool linked);
void element_write_contact(struct element_writer *writer, const struct contact *contact,
                           bool linked);
void element_write_registrar(struct element_writer *writer, const struct registrar *registrar);
void element_write_blocked_name(struct element_writer *writer, const char *name);
void element_write_idn_table(struct element_writer *writer, struct idn_reference table);

/* Writes the deletion of an object. `key` is as the walk gave it. */
void element_write_deletion(struct xml_writer *xml, enum escrow_kind kind, const char *key);

#endif
