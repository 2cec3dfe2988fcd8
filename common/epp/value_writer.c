#include "common/epp/value_writer.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/alias.h"

#include <string.h>

void epp_write_time(struct xml_writer *writer, const char *name, int64_t time)
{
    if (time)
        xml_add_element(writer, name, date_format_time(writer->out->arena, time));
}

void epp_write_registrar(struct xml_writer *writer, const char *name, const char *id)
{
    xml_add_element(writer, name, alias_of_registrar(writer->out->arena, id));
}

void epp_write_each(struct xml_writer *writer, const char *name, const struct list *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        xml_add_element(writer, name, texts->items[i]);
}

void epp_write_statuses(struct xml_writer *writer, const char *name, const struct list *words)
{
    for (size_t i = 0; i < words->count; i++) {
        xml_open(writer, name);
        xml_set(writer, "s", words->items[i]);
        xml_close(writer, name);
    }
}

void epp_write_addresses(struct xml_writer *writer, const char *name, const struct list *addresses)
{
    for (size_t i = 0; i < addresses->count; i++) {
        xml_open(writer, name);
        xml_set(writer, "ip", epp_address_version(addresses->items[i]));
        /* Format 1 could store this one, and the schema wants 3 characters. */
        xml_add_text(writer, text_equal(addresses->items[i], "::") ? "0::0" : addresses->items[i]);
        xml_close(writer, name);
    }
}

const char *epp_address_version(const char *address)
{
    return strchr(address, ':') ? "v6" : "v4";
}

const char *epp_acting_registrar(const struct transfer_outcome *transfer)
{
    return transfer->status == TRANSFER_CLIENT_CANCELLED ? transfer->gaining : transfer->losing;
}
