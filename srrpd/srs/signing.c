#include "srrpd/srs/signing.h"

#include "common/base/file.h"
#include "common/base/text.h"

struct signing signing_read_keys(struct arena *arena, const struct config *config)
{
    struct signing signing = {.arena = arena, .allow_sha1 = config->srs_allow_sha1};
    const char *error = "the setting key of [srs] is empty";
    if (config->srs_key)
        signing.key = file_read_text(arena, config->srs_key, &error);
    if (!signing.key)
        signing.fault = text_join(arena, error, "; srrpadm srs-key create makes a key");
    else if (config->srs_earlier_key)
        signing.earlier_key = file_read_text(arena, config->srs_earlier_key, &signing.fault);
    return signing;
}

/* Loading the library costs as much as twenty requests, so it stays until the process ends. */
static bool open_library(struct signing *signing)
{
    static struct openpgp *library;
    if (!library && !signing->fault)
        library = openpgp_open(signing->arena, &signing->fault);
    signing->openpgp = library;
    return !signing->fault;
}

/* `fault` may be NULL. Returns whether it is. */
static bool take_fault(struct signing *signing, const char *setting, const char *fault)
{
    if (fault)
        signing->fault =
            text_join(signing->arena, "the ", setting, " of [srs] cannot be used: ", fault);
    return !fault;
}

bool signing_prepare(struct signing *signing)
{
    struct arena *arena = signing->arena;
    if (!open_library(signing))
        return false;
    struct openpgp *openpgp = signing->openpgp;
    return take_fault(signing, "key", openpgp_check_secret_key(openpgp, arena, signing->key)) &&
           take_fault(signing, "key",
                      openpgp_derive_key(openpgp, arena, signing->key, signing->log_key)) &&
           (!signing->earlier_key ||
            take_fault(signing, "earlier-key",
                       openpgp_derive_key(openpgp, arena, signing->earlier_key,
                                          signing->earlier_log_key)));
}

struct action_log_keys signing_log_keys(const struct signing *signing)
{
    return (struct action_log_keys){signing->log_key,
                                    signing->earlier_key ? signing->earlier_log_key : NULL};
}

const char *signing_sign(struct signing *signing, const char *text)
{
    const char *signature = NULL;
    if (open_library(signing) &&
        take_fault(signing, "key",
                   openpgp_sign(signing->openpgp, signing->arena, signing->key, text, &signature)))
        return signature;
    return NULL;
}
