#include "srrpd/rrp/codes.h"

#include "common/base/text.h"

#include <string.h>
#include <strings.h>

#define CODES_OF_ALL "220 420 421 500 507 520 547 549"
#define CODES_WITH_ENTITY "502 503 504 505 508 541 "

static const struct rrp_verb verbs[] = {
    {"ADD", CODES_WITH_ENTITY "200 510 531 535 540 545 546 550 554"},
    {"CHECK", CODES_WITH_ENTITY "210 211 212 213"},
    {"DEL", CODES_WITH_ENTITY "200 531 532 533 544 545 551 552 553 557"},
    {"DESCRIBE", "200 501 506 509"},
    {"MOD", CODES_WITH_ENTITY "200 510 531 535 540 542 543 544 545 550 551 552 553 557"},
    {"QUIT", ""},
    {"RENEW", CODES_WITH_ENTITY "200 531 545 546 548 552 553 555 556"},
    {"SESSION", "200 501 506 508 509 521 530 531"},
    {"STATUS", CODES_WITH_ENTITY "200 501 506 531 545"},
    {"TRANSFER", CODES_WITH_ENTITY "200 501 506 531 534 536 544 545 546 552 553"},
};

static const struct rrp_code codes[] = {
    {200, "Command completed successfully", {0}},
    {210, "Domain name available", {0}},
    {211, "Domain name not available", {0}},
    {212, "Name server available", {0}},
    {213, "Name server not available", {0}},
    {220, "Command completed successfully. Server closing connection", {0}},
    {420, "Command failed due to server error. Server closing connection", {0}},
    {421, "Command failed due to server error. Client should try again", {0}},
    {500, "Invalid command name", {0}},
    {501, "Invalid command option", {503, 507}},
    {502, "Invalid entity value", {0}},
    {503, "Invalid attribute name", {501, 507}},
    {504, "Missing required attribute", {0}},
    {505, "Invalid attribute value syntax", {506, 507}},
    {506, "Invalid option value", {0}},
    {507, "Invalid command format", {0}},
    {508, "Missing required entity", {0}},
    {509, "Missing command option", {504}},
    {510, "Invalid encoding", {541}},
    {520, "Server closing connection. Client should try opening new connection", {0}},
    {521, "Too many sessions open. Server closing connection", {0}},
    {530, "Authentication failed", {0}},
    {531, "Authorization failed", {0}},
    {532, "Domain names linked with name server", {0}},
    {533, "Domain name has active name servers", {0}},
    {534, "Domain name has not been flagged for transfer", {0}},
    {535, "Restricted IP address", {0}},
    {536, "Domain already flagged for transfer", {0}},
    {540, "Attribute value is not unique", {0}},
    {541, "Invalid attribute value", {0}},
    {542, "Invalid old value for an attribute", {0}},
    {543, "Final or implicit attribute cannot be updated", {0}},
    {544, "Entity on hold", {552}},
    {545, "Entity reference not found", {0}},
    {546, "Credit limit exceeded", {0}},
    {547, "Invalid command sequence", {0}},
    {548, "Domain is not up for renewal", {0}},
    {550, "Parent domain not registered", {0}},
    {551, "Parent domain status does not allow for operation", {531}},
    {552, "Domain status does not allow for operation", {0}},
    {553, "Operation not allowed. Domain pending transfer", {0}},
    {554, "Domain already registered", {0}},
    {555, "Domain already renewed", {0}},
    {556, "Maximum registration period exceeded", {541}},
    {557, "Name server locked", {0}},
    {549, "Command failed", {0}}, /* last: it stands for any code that is not here */
};

static const int result_codes[RESULT_COUNT] = {
    [RESULT_OK] = 200,
    [RESULT_FAILED] = 421,
    [RESULT_TOO_FAST] = 421,
    [RESULT_TOO_MANY_SESSIONS] = 521,
    [RESULT_MISSING] = 504,
    [RESULT_NO_GLUE] = 504,
    [RESULT_BAD_ENCODING] = 510,
    [RESULT_WRONG_SECRET] = 530,
    [RESULT_DENIED] = 531,
    [RESULT_HOST_IN_USE] = 532,
    [RESULT_SERVES_OTHERS] = 533,
    [RESULT_NO_TRANSFER] = 534,
    [RESULT_RESTRICTED_ADDRESS] = 535,
    [RESULT_TRANSFER_REQUESTED] = 536,
    [RESULT_NOT_UNIQUE] = 540,
    [RESULT_TAKEN] = 540,
    [RESULT_HOST_TAKEN] = 540,
    [RESULT_OWN_OBJECT] = 541,
    [RESULT_INVALID] = 541,
    [RESULT_BAD_DATE] = 541,
    [RESULT_BLOCKED] = 541,
    [RESULT_NAME_SERVER_COUNT] = 541,
    [RESULT_NO_SUCH_VALUE] = 542,
    [RESULT_NOT_SETTABLE] = 543,
    [RESULT_HELD] = 544,
    [RESULT_NO_DOMAIN] = 545,
    [RESULT_NO_HOST] = 545,
    [RESULT_NO_CREDIT] = 546,
    [RESULT_PRICE_REQUIRED] = 549,
    [RESULT_NOT_RENEWABLE] = 548,
    [RESULT_UNREADABLE] = 549,
    [RESULT_TOO_LARGE] = 549,
    [RESULT_NO_PARENT] = 550,
    [RESULT_PARENT_LOCKED] = 551,
    [RESULT_LOCKED] = 552,
    [RESULT_TRANSFER_PENDING] = 553,
    [RESULT_TAKEN_BY_CALLER] = 554,
    [RESULT_RENEWED_ALREADY] = 555,
    [RESULT_PERIOD_TOO_LONG] = 556,
    [RESULT_HOST_LOCKED] = 557,
};

const struct rrp_verb *rrp_find_verb(const char *name)
{
    for (size_t i = 0; i < COUNT(verbs); i++)
        if (strcasecmp(verbs[i].name, name) == 0)
            return &verbs[i];
    return NULL;
}

int rrp_code_of_result(enum result result)
{
    return result_codes[result];
}

static const struct rrp_code *find_code(int number)
{
    const struct rrp_code *code = codes;
    while (code->number != number && code < codes + COUNT(codes) - 1)
        code++;
    return code;
}

const struct rrp_code *rrp_allowed_code(struct arena *arena, const struct rrp_verb *verb,
                                        int number)
{
    const struct rrp_code *code = find_code(number);
    const int choices[] = {code->number, code->instead[0], code->instead[1]};
    for (size_t i = 0; i < COUNT(choices); i++) {
        const char *digits = text_number(arena, choices[i], 3);
        if (strstr(CODES_OF_ALL, digits) || (verb && strstr(verb->codes, digits)))
            return find_code(choices[i]);
    }
    return find_code(0);
}
