#include "srrpd/rrp/values.h"

#include "common/base/text.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/old_name.h"
#include "common/wire/wire.h"

#include <string.h>

#define PASSWORD_LEAST 4
#define PASSWORD_MOST 128

/* Gives a value's stored form, or refuses the call. */
typedef const char *value_reader(struct call *call, const char *what, const char *text);

static const char *read_status(struct call *call, const char *what, const char *text)
{
    for (const struct status_name *status = rrp_statuses; status->word; status++)
        if (strcasecmp(status->word, text) == 0)
            return status->word;
    call_refuse(call, RESULT_INVALID, "%s is not one of the six statuses", what);
    return NULL;
}

/* In MOD a value is `new`, `old=` or `old=new`. */
static bool read_edits(struct rrp_request *request, enum rrp_parameter parameter, const char *what,
                       value_reader *read, struct edits *edits)
{
    struct call *call = request->call;
    const struct list *values = &request->parameters[parameter];
    bool modifying = rrp_is_verb(request, "MOD");
    for (size_t i = 0; i < values->count && call_ok(call); i++) {
        char *first = arena_string(call->arena, values->items[i]);
        char *second = modifying ? strchr(first, '=') : NULL;
        if (second)
            *second++ = '\0';
        const char *value = read(call, what, text_trim(first));
        if (second)
            edit_add(call->arena, edits, value,
                     *second ? read(call, what, text_trim(second)) : NULL);
        else
            edit_add(call->arena, edits, NULL, value);
    }
    return call_ok(call);
}

/* Leaves `number` as it is if the option is not there. */
static bool read_number(struct rrp_request *request, enum rrp_parameter parameter, const char *what,
                        int64_t least, int64_t most, int64_t *number)
{
    const char *text = rrp_value(request, parameter);
    if (!text || text_parse_number(text, least, most, number))
        return true;
    return rrp_refuse(request, text_made_of(text, TEXT_DIGITS, WIRE_LINE_LIMIT) ? 541 : 505,
                      "%s must be a number from %d to %d", what, (int)least, (int)most);
}

static bool read_names(struct rrp_request *request)
{
    struct call *call = request->call;
    const char *new_name = rrp_value(request, RRP_NEW_NAME_SERVER);
    if (request->command->required & RRP_HAS(DOMAIN_NAME))
        request->values.name =
            old_name_parse(call, "DomainName", rrp_value(request, RRP_DOMAIN_NAME));
    if (request->command->required & RRP_HAS(NAME_SERVER))
        request->values.name =
            old_name_parse_host(call, "NameServer", rrp_value(request, RRP_NAME_SERVER));
    if (new_name)
        request->values.new_name = old_name_parse_host(call, "NewNameServer", new_name);
    return call_ok(call);
}

static bool read_period(struct rrp_request *request)
{
    int64_t years = 0;
    if (!read_number(request, RRP_PERIOD, "-Period", 1, 99, &years))
        return false;
    request->values.months = years * 12;
    return read_number(request, RRP_CURRENT_EXPIRATION_YEAR, "-CurrentExpirationYear", 1000, 9999,
                       &request->values.current_year);
}

static bool read_name_servers(struct rrp_request *request)
{
    struct rrp_values *values = &request->values;
    if (!(request->command->repeating & RRP_HAS(NAME_SERVER)))
        return true;
    if (!read_edits(request, RRP_NAME_SERVER, "NameServer", old_name_parse_host,
                    &values->name_servers))
        return false;
    return !rrp_is_verb(request, "ADD") ||
           edit_apply(request->call, &values->name_servers, &values->new_name_servers);
}

static bool is_password(const char *text)
{
    size_t length = strlen(text);
    return text_is_printable(text) && length >= PASSWORD_LEAST && length <= PASSWORD_MOST;
}

static bool read_options(struct rrp_request *request)
{
    const char *approve = rrp_value(request, RRP_APPROVE), *target = rrp_value(request, RRP_TARGET);
    const char *password = rrp_value(request, RRP_NEW_PASSWORD);
    request->values.approved = approve && strcasecmp(approve, "Yes") == 0;
    if (approve && !request->values.approved && strcasecmp(approve, "No") != 0)
        return rrp_refuse(request, 506, "-Approve must be Yes or No");
    if (target && strcasecmp(target, "Protocol") != 0)
        return rrp_refuse(request, 506, "-Target must be Protocol");
    if (password && !is_password(password))
        return rrp_refuse(request, 506, "-NewPassword must be %d to %d printable ASCII characters",
                          PASSWORD_LEAST, PASSWORD_MOST);
    return true;
}

bool rrp_read_values(struct rrp_request *request)
{
    struct rrp_values *values = &request->values;
    bool has_period = rrp_value(request, RRP_PERIOD) != NULL;
    bool has_year = rrp_value(request, RRP_CURRENT_EXPIRATION_YEAR) != NULL;
    if (rrp_is_verb(request, "RENEW") && has_period != has_year)
        return rrp_refuse(request, 504, "-Period and -CurrentExpirationYear go together");
    return read_names(request) && read_period(request) && read_name_servers(request) &&
           read_edits(request, RRP_STATUS, "Status", read_status, &values->statuses) &&
           read_edits(request, RRP_IP_ADDRESS, "IPAddress", value_parse_address,
                      &values->addresses) &&
           read_options(request);
}
