#include "srrpd/rdap/query.h"

#include "common/base/text.h"
#include "common/base/url.h"

bool query_refuse(struct query *query, int status, const char *description)
{
    if (!query->problem.status)
        query->problem = (struct problem){status, http_status_reason(status), description};
    return false;
}

const char *query_path_of(struct arena *arena, enum query_kind kind, const char *subject)
{
    switch (kind) {
    case QUERY_DOMAIN:
    case QUERY_TYPED_NAME:
        return text_join(arena, "domain/", subject);
    case QUERY_HOST:
        return text_join(arena, "nameserver/", subject);
    case QUERY_REGISTRAR:
        return text_join(arena, "entity/", url_encode_part(arena, subject));
    case QUERY_ADDRESS:
        return text_join(arena, "nameservers?ip=", subject);
    case QUERY_NONE:
    case QUERY_HELP:
        break;
    }
    return "help";
}

const char *query_handle_of(const struct query *query, const char *id,
                            const struct registrar_details *registrar)
{
    if (query->config->gtld_profile && registrar->iana_id)
        return text_number(query->arena, registrar->iana_id, 1);
    return id;
}
