#include "tools/srrpadm/commands/labels.h"

#include "common/dns/name.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/availability.h"
#include "tools/srrpadm/shared/idn_tables.h"

struct trial {
    struct admin *admin;
    const char *text;
    bool available;
};

static void try_name(struct call *call, void *argument)
{
    struct trial *trial = argument;
    struct buffer *out = &trial->admin->out;
    const char *registrar = admin_option(trial->admin, OPTION_REGISTRAR);
    const char *name =
        value_parse_name(call, arena_format(call->arena, "\"%.300s\"", trial->text), trial->text);
    trial->available = name && availability_check_on_behalf(call, name, registrar);
    if (call_is_temporary(call->result))
        return;
    const char *unicode = name ? name_to_unicode(call->arena, name) : NULL;
    if (unicode)
        buffer_join(out, unicode, ": ");
    else if (name)
        buffer_join(out, name, ": ");
    if (trial->available)
        buffer_add(out, "available\n");
    else
        buffer_join(out, "refused: ", call_withdraw_refusal(call), "\n");
}

bool command_label_check(struct admin *admin)
{
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    bool all_available = true;
    if (registrar && !admin_has_registrar(admin, registrar))
        return false;
    for (size_t i = 0; i < admin->arguments.count; i++) {
        struct trial trial = {admin, .text = admin->arguments.items[i]};
        if (!admin_call(admin, STORE_READ, try_name, &trial))
            return false;
        all_available &= trial.available;
    }
    return all_available;
}

bool command_label_compile(struct admin *admin)
{
    return idn_tables_check(admin, IDN_TABLES_COMPILE);
}
