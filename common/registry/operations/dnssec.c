#include "common/registry/operations/dnssec.h"

#include "common/base/text.h"
#include "common/registry/objects/domain.h"

#include <string.h>

#define RECORD_LIMIT 13

/* By IANA's digest types: SHA-1, SHA-256, GOST 94, SHA-384, GOST 2012 and SM3. */
static const size_t digest_digits[] = {0, 40, 64, 64, 96, 64, 64};

size_t dnssec_digest_digits(size_t type)
{
    return type < COUNT(digest_digits) ? digest_digits[type] : 0;
}

const char *dnssec_parse(struct arena *arena, const char *text, const char **fault)
{
    struct list words = list_split(arena, text, TEXT_BLANKS);
    int64_t tag, algorithm, type;
    *fault = NULL;
    if (words.count < 4)
        *fault = "it must be TAG ALGORITHM TYPE DIGEST";
    else if (!text_parse_number(words.items[0], 0, 65535, &tag))
        *fault = "the key tag must be from 0 to 65535";
    else if (!text_parse_number(words.items[1], 1, 255, &algorithm))
        *fault = "the algorithm must be from 1 to 255";
    else if (!text_parse_number(words.items[2], 1, COUNT(digest_digits) - 1, &type))
        *fault = "the digest type must be from 1 to 6";
    if (*fault)
        return NULL;
    /* Tools print a long digest in several pieces. */
    struct list pieces = {words.items + 3, words.count - 3};
    char *digest = text_upper(arena_string(arena, list_join(arena, &pieces, "")));
    size_t digits = digest_digits[type];
    if (strlen(digest) == digits && text_made_of(digest, TEXT_DIGITS "ABCDEF", digits))
        return arena_format(arena, "%d %d %d %s", (int)tag, (int)algorithm, (int)type, digest);
    *fault =
        arena_format(arena, "a digest of type %d is %zu hexadecimal digits", (int)type, digits);
    return NULL;
}

const char *dnssec_algorithm_fault(struct arena *arena, const struct config *config, const char *ds)
{
    const char *algorithm = list_split(arena, ds, " ").items[1];
    if (list_has(&config->ds_algorithms, algorithm))
        return NULL;
    return text_join(arena, "the algorithm ", algorithm, " is not among the ds-algorithms, ",
                     list_join(arena, &config->ds_algorithms, " "));
}

bool dnssec_set(struct call *call, const char *name, const struct list *records)
{
    struct list ds = {0};
    for (size_t i = 0; i < records->count; i++) {
        const char *fault, *record = dnssec_parse(call->arena, records->items[i], &fault);
        if (!record)
            return call_refuse(call, RESULT_INVALID, "ds number %zu is not valid: %s", i + 1,
                               fault);
        list_add_new(call->arena, &ds, record);
    }
    if (ds.count > RECORD_LIMIT)
        return call_refuse(call, RESULT_INVALID, "a domain has at most %d ds records",
                           RECORD_LIMIT);
    struct domain *domain = domain_find_changeable(call, name);
    if (!domain || list_same(&domain->ds, &ds))
        return domain;
    for (size_t i = 0; i < ds.count; i++) {
        const char *fault = dnssec_algorithm_fault(call->arena, call->config, ds.items[i]);
        if (fault && !list_has(&domain->ds, ds.items[i]))
            return call_refuse(call, RESULT_INVALID, "ds is not valid: %s", fault);
    }
    list_sort(&ds);
    domain->ds = ds;
    return domain_save(call, domain,
                       arena_format(call->arena, "SET DNSSEC (to %zu records)", ds.count));
}
