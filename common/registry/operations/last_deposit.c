#include "common/registry/operations/last_deposit.h"

#include "common/dns/name.h"
#include "common/registry/schema/record.h"

struct imported_deposit *last_deposit_load(struct call *call, const char *zone)
{
    return record_load(call, &imported_deposit_table, name_show(zone));
}

void last_deposit_note(struct call *call, const char *zone, const struct imported_deposit *values)
{
    const struct imported_deposit *stored = last_deposit_load(call, zone);
    struct imported_deposit deposit = *values;
    deposit.record = stored ? stored->record : (struct record){0};
    deposit.zone = name_show(zone);
    record_save(call, &imported_deposit_table, &deposit);
}
