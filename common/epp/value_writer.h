/* Writes the values that EPP's replies and escrow deposits have in the same form. */
#ifndef EPP_VALUE_WRITER_H
#define EPP_VALUE_WRITER_H

#include "common/base/list.h"
#include "common/registry/schema/transfer_fields.h"
#include "common/xml/writer.h"

/* Each adds nothing for a time of 0 or an id of NULL. A registrar is named by its alias. */
void epp_write_time(struct xml_writer *writer, const char *name, int64_t time);
void epp_write_registrar(struct xml_writer *writer, const char *name, const char *id);

/* Adds an element for each text. */
void epp_write_each(struct xml_writer *writer, const char *name, const struct list *texts);

/* Adds an empty element with the attribute `s` for each word. */
void epp_write_statuses(struct xml_writer *writer, const char *name, const struct list *words);

/* Adds an element with the attribute `ip` for each address. */
void epp_write_addresses(struct xml_writer *writer, const char *name, const struct list *addresses);

/* "v4" or "v6". */
const char *epp_address_version(const char *address);

/* Who is to answer, or has answered. For an answer by the server it is the losing registrar. */
const char *epp_acting_registrar(const struct transfer_outcome *transfer);

#endif
