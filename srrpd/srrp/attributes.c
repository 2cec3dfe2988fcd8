#include "srrpd/srrp/attributes.h"

#include "common/base/text.h"
#include "srrpd/srrp/name_servers.h"

#define REPEATING                                                                                  \
    (SRRP_HAS(GET_SPECIFIC) | SRRP_HAS(NAME_SERVERS) | SRRP_HAS(DS) | SRRP_HAS(DISCLOSE) |         \
     1U << (SRRP_FIRST_FIELD + CONTACT_STREET))

const char *srrp_attribute_name(enum srrp_attribute attribute)
{
    static const char *const names[SRRP_FIRST_ROLE] = {
        [SRRP_DOMAIN_NAME] = "domain-name",
        [SRRP_DOMAIN_AUTH] = "domain-auth",
        [SRRP_EXPIRE_DATE] = "expire-date",
        [SRRP_STATUS] = "status",
        [SRRP_CLUSTER_ID] = "cluster-id",
        [SRRP_GET_SPECIFIC] = "get-specific",
        [SRRP_NAME_SERVERS] = "",
        [SRRP_REQUEST_ID] = "request-id",
        [SRRP_DS] = "ds",
        [SRRP_AFTER] = "after",
        [SRRP_LIMIT] = "limit",
        [SRRP_CONTACT_ID] = "contact-id",
        [SRRP_DISCLOSE] = "disclose",
        [SRRP_PRICE] = "price",
        [SRRP_RESTORE_PRICE] = "restore-price",
    };
    if (attribute >= SRRP_FIRST_FIELD)
        return contact_field_words[attribute - SRRP_FIRST_FIELD];
    if (attribute >= SRRP_FIRST_ROLE)
        return domain_contact_attributes[attribute - SRRP_FIRST_ROLE];
    return names[attribute];
}

static const char *main_spelling(const char *name)
{
    return text_equal(name, "expiry-date") ? "expire-date" : name;
}

/* SRRP_ATTRIBUTES for a line that is none of them. */
static enum srrp_attribute identify(struct wire_pair pair)
{
    if (srrp_is_name_server_line(pair))
        return SRRP_NAME_SERVERS;
    const char *name = main_spelling(pair.name);
    enum srrp_attribute attribute = 0;
    while (attribute < SRRP_ATTRIBUTES && !text_equal(srrp_attribute_name(attribute), name))
        attribute++;
    return attribute;
}

bool srrp_sort_attributes(struct srrp_request *request)
{
    const struct srrp_command *command = request->command;
    struct call *call = request->call;
    unsigned allowed = command->required | command->optional;
    if (command->mode == STORE_WRITE)
        allowed |= SRRP_HAS(REQUEST_ID);
    for (size_t i = 0; i < request->message.count; i++) {
        struct wire_pair pair = request->message.pairs[i];
        enum srrp_attribute attribute = identify(pair);
        if (!(allowed & 1U << attribute))
            return call_refuse(call, RESULT_UNKNOWN, "%s has no attribute %s", command->words,
                               pair.name);
        if (request->attributes[attribute].count && !(REPEATING & 1U << attribute))
            return call_refuse(call, RESULT_UNKNOWN, "%s is given more than once", pair.name);
        list_add(call->arena, &request->attributes[attribute], pair.value);
    }
    for (enum srrp_attribute attribute = 0; attribute < SRRP_ATTRIBUTES; attribute++)
        if ((command->required & 1U << attribute) && request->attributes[attribute].count == 0)
            return call_refuse(call, RESULT_MISSING, "%s is missing",
                               srrp_attribute_name(attribute));
    return true;
}

const char *srrp_value(const struct srrp_request *request, enum srrp_attribute attribute)
{
    return list_first(&request->attributes[attribute]);
}

/* In contacts' ids and fields the letter case counts, and so does the order of a street's lines. */
static const char *canonical_value(const struct srrp_request *request, struct wire_pair pair)
{
    struct arena *arena = request->call->arena;
    enum srrp_attribute attribute = identify(pair);
    if (wire_is_secret(pair.name))
        return "";
    if (attribute == SRRP_CONTACT_ID || attribute >= SRRP_FIRST_ROLE)
        return list_join(arena, &request->attributes[attribute], "\t");
    return text_lower(arena_string(arena, pair.value));
}

const char *srrp_canonical_text(const struct srrp_request *request)
{
    struct arena *arena = request->call->arena;
    struct list lines = {0};
    bool has_street = false;
    for (size_t i = 0; i < request->message.count; i++) {
        struct wire_pair pair = request->message.pairs[i];
        bool is_street = text_equal(pair.name, contact_field_words[CONTACT_STREET]);
        /* The first of a street's lines stands for them all. */
        if (!is_street || !has_street)
            list_add(
                arena, &lines,
                text_join(arena, main_spelling(pair.name), "=", canonical_value(request, pair)));
        if (is_street)
            has_street = true;
    }
    list_sort(&lines);
    return text_join(arena, request->words, "\n", list_join(arena, &lines, "\n"));
}
