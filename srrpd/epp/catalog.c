#include "srrpd/epp/catalog.h"

#include "common/base/text.h"
#include "srrpd/epp/commands/contact.h"
#include "srrpd/epp/commands/domain.h"
#include "srrpd/epp/commands/host.h"
#include "srrpd/epp/commands/poll.h"
#include "srrpd/epp/commands/session.h"
#include "srrpd/epp/commands/transfer.h"
#include "srrpd/epp/extensions/fee.h"
#include "srrpd/epp/extensions/rgp.h"
#include "srrpd/epp/extensions/secdns.h"
#include "srrpd/epp/extensions/ttl.h"

static const struct epp_command *const command_tables[] = {
    epp_session_commands, epp_domain_commands,   epp_host_commands,
    epp_contact_commands, epp_transfer_commands, epp_poll_commands};

/* A reply has their elements in this order. */
static const struct epp_extension *const extension_tables[] = {
    epp_login_security_extensions, epp_secdns_extensions, epp_rgp_extensions, epp_ttl_extensions,
    epp_fee_extensions};

static bool fits(const struct epp_command *row, const struct xml_element *verb, const char *op)
{
    return text_equal(row->verb, verb->name) && (!row->op || text_equal(row->op, op)) &&
           (!row->object || xml_child(verb, row->object));
}

const struct epp_command *epp_find_command(const struct xml_element *verb, const char *op,
                                           const struct xml_element *extension)
{
    const struct epp_command *found = NULL;
    for (size_t i = 0; i < COUNT(command_tables); i++) {
        for (const struct epp_command *row = command_tables[i]; row->name; row++) {
            if (!fits(row, verb, op))
                continue;
            if (!row->chosen_by)
                found = row;
            else if (xml_child(extension, row->chosen_by))
                return row;
        }
    }
    return found;
}

const struct epp_command *epp_find_verb(const char *verb, const char *op)
{
    for (size_t i = 0; i < COUNT(command_tables); i++)
        for (const struct epp_command *row = command_tables[i]; row->name; row++)
            if (text_equal(row->verb, verb) && (!op || text_equal(row->op, op)))
                return row;
    return NULL;
}

static void add_use(struct epp_request *request, const struct epp_extension *row)
{
    struct arena *arena = request->call->arena;
    struct epp_extension_use use = {
        .row = row, .element = row->element ? xml_child(request->extension, row->element) : NULL};
    if (row->element && !use.element && !row->always)
        return;
    use.data = arena_allocate(arena, row->data_size);
    request->extensions =
        arena_grow(arena, request->extensions, request->extension_count, sizeof use);
    request->extensions[request->extension_count++] = use;
}

void epp_find_extensions(struct epp_request *request)
{
    for (size_t i = 0; i < COUNT(extension_tables); i++)
        for (const struct epp_extension *row = extension_tables[i]; row->command; row++)
            if (text_equal(row->command, request->command->name))
                add_use(request, row);
}
