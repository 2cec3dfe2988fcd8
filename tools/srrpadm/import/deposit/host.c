#include "common/dns/name.h"
#include "tools/srrpadm/import/deposit/objects.h"
#include "tools/srrpadm/import/deposit/shape.h"
#include "tools/srrpadm/import/deposit/statuses.h"
#include "tools/srrpadm/import/deposit/values.h"

#define POSSIBLE_STATUSES                                                                          \
    (BAN_CLIENT_DELETE | BAN_CLIENT_UPDATE | BAN_SERVER_DELETE | BAN_SERVER_UPDATE |               \
     STATUS_LINKED | STATUS_OPERATOR_LOCK)

static const struct deposit_part host_parts[] = {
    DEPOSIT_VALUE("rdeHost:name"),
    DEPOSIT_COMMON_PARTS("rdeHost:"),
    {"rdeHost:addr", .attribute = "ip", .repeats = true},
    DEPOSIT_VALUE("rdeHost:trDate"),
    {0}};

/* A host within a domain moves along with that domain, and has its date of transfer. */
static void check_transfer_date(const struct deposit_object *object)
{
    const struct xml_element *date = deposit_child(object->element, "trDate");
    if (date && object->key && !name_within(object->key, object->zone))
        deposit_leave_out_of(object, "for a host outside the zone, ", date);
}

void deposit_take_host(struct deposit_object *object)
{
    const struct xml_element *element = object->element;
    object->key = deposit_read_host_name(object, deposit_require(object, element, "name"));
    deposit_check_shape(object, host_parts);
    check_transfer_date(object);
    struct deposit_origin origin = deposit_read_origin(object);
    struct deposit_statuses statuses = deposit_read_statuses(object, POSSIBLE_STATUSES);
    struct import_host host = {
        .values = {.name = object->key,
                   DEPOSIT_ORIGIN(origin),
                   .addresses = deposit_read_addresses(object, deposit_child(element, "addr")),
                   .lock = statuses.lock_reason},
        .statuses = statuses.bits};
    if (object->key && origin.registrar)
        stage_add_host(object->import->stage, element->line, &host);
}
